// The local verifier: Z3, with its answers remembered by region. Pure: facts in, verdict out.
#pragma once

#include "solver/extract/extract.h"

struct verdict {
    enum result result;
    bool cached; // Z3 had already answered for this region
    // Every rule that is broken or warns, in policy order. Never empty unless the result is SAT.
    struct reason *reasons;
    size_t reason_count;
    struct index_list rules;   // that the reasons name
    struct index_list missing; // the unknown variables that the result depends on
    bool warns;                // a warning rule holds
    bool terminal;             // a terminal rule surely holds
    bool awaits_approval;      // UNSAT, and with an approval it would be SAT
};

// One per policy and thread. The policy must outlive it.
struct local;

// `solver_work` is Z3's resource limit for one check.
struct local *local_new(const struct policy *policy, int64_t solver_work);
void local_free(struct local *local);

// Decides facts that extraction did not refuse, with their totals filled. `approved` lifts approval rules.
void local_check(struct local *local, const struct facts *facts, bool approved, struct arena *arena,
                 struct verdict *verdict);

// The same with no native comparisons and nothing remembered, to test local_check against.
void local_check_plain(struct local *local, const struct facts *facts, bool approved, struct arena *arena,
                       struct verdict *verdict);

// Whether two sets of facts that differ only in their totals must get the same verdict for the same rules.
bool local_same_region(struct local *local, const struct facts *a, const struct facts *b);

// What would make a blocked action pass, such as "at most 199.7 today". Returns how many steps it found;
// they are to be followed together. It says nothing when a manipulation flag or a terminal rule is at fault.
// An approval does not carry over to a changed action, so the steps pass without one.
size_t local_hints(struct local *local, const struct facts *facts, bool approved,
                   const struct verdict *verdict, struct arena *arena, struct next_step **steps);
