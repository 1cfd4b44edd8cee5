// What lint, diff and prove print: JSON Lines, or text that is safe for a terminal.
#pragma once

#include "base/buf.h"
#include "solver/analysis/diff.h"
#include "solver/analysis/lint.h"
#include "solver/analysis/prove.h"

struct report_output {
    struct buf text;
    bool json;
};

// `path` names the policy's file.
void report_findings(struct report_output *output, const char *path, const struct policy *policy,
                     const struct lint_finding *findings, size_t count);

void report_diff(struct report_output *output, const struct policy *old, const struct policy *new,
                 const struct diff *diff);

void report_proof(struct report_output *output, const struct policy *policy, str claim,
                  const struct proof *proof);
