// Decides one pending record on a view of the ledger. It has no effect but on that view. Private to the
// engine.
#pragma once

#include "reconcile/engine/pending.h"
#include "solver/remote/remote.h"

// One pass over a run of records, in order.
struct pass {
    struct effects effects;
    struct arena *arena; // of the decisions
};

// Wants all that deciding the record will read.
void decide_want(const struct pass *pass, struct pending *pending);

// Starts the decision. Returns true when it is for the verifiers, with the totals put into the facts;
// otherwise its result and reasons are set.
bool decide_begin(const struct pass *pass, struct pending *pending, struct decision *decision);

// Both verdicts into one. `answer` is NULL when no remote verifier ran.
void decide_reconcile(const struct pass *pass, const struct pending *pending, const struct verdict *verdict,
                      const struct remote_answer *answer, struct decision *decision);

// Sets the outcome and the disposition. `verdict` is NULL when the verifiers were not asked.
void decide_outcome(const struct pass *pass, const struct pending *pending, const struct verdict *verdict,
                    struct decision *decision);

// Sets what the agent is told to do next.
void decide_advice(const struct pass *pass, const struct pending *pending, const struct verdict *verdict,
                   struct decision *decision);

// The steps of decide_begin for the two kinds of signed record. The second returns whether the action is
// to be decided again.
void decide_report(const struct pass *pass, const struct pending *pending, struct decision *decision);
bool decide_approval(const struct pass *pass, struct pending *pending, struct decision *decision);

// Whether a broken rule reads this variable, which stands for evidence that is not there.
bool decide_lacks_evidence(const struct pending *pending, const struct verdict *verdict, size_t variable);

void decide_add_reason(const struct pass *pass, struct decision *decision, size_t at, struct reason reason);

// Sets the result, and adds a reason that names no rule. Returns false.
bool decide_as(const struct pass *pass, struct decision *decision, enum result result, str code, str message);
bool decide_as_damaged(const struct pass *pass, struct decision *decision, const struct ledger_entry *entry);
