// Verifies a log of decisions as it is read: every receipt, each partition's chain, the checkpoints and,
// given the policies, every local verdict and every total. One thread.
#pragma once

#include "consumer/audit/chains.h"

// All of it must outlive the auditor.
struct audit_config {
    const struct settings *settings;
    struct arena *arena; // for the summary
    const struct keyring *keys;
    enum log_extent extent;
    const struct checkpoint *checkpoints;
    size_t checkpoint_count;
    struct str_list policy_paths; // empty to recompute nothing
};

struct audit_summary {
    struct finding finding; // the earliest; FINDING_NONE when the log verifies
    size_t decisions;       // every record that was read
    size_t failed;          // of those, the unreadable ones and those whose receipts do not hold
    size_t redacted;
    size_t verdicts, totals; // that were recomputed
    struct chain_totals chains;
    struct str_list limits; // a sentence for each thing that this audit could not show
};

struct auditor;

MUST_USE struct auditor *auditor_new(const struct audit_config *config, struct error *error);
void auditor_free(struct auditor *auditor); // takes NULL

// Told of each readable decision, and whether its receipt holds. False ends the audit with its error.
typedef bool audit_visitor(void *context, const struct decision *decision, bool authentic,
                           struct error *error);

// Reads the source to its end, once for each auditor. `visit` may be NULL. False means that the audit could
// not be done, not that the log is bad.
MUST_USE bool auditor_run(struct auditor *auditor, struct decision_source *source, audit_visitor *visit,
                          void *context, struct audit_summary *summary, struct error *error);
