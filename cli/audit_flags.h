// What the audit commands share: the flags that name a log and say how to verify it, and the summary.
#pragma once

#include "cli/command.h"
#include "consumer/audit/auditor.h"

// clang-format off
#define LOG_RANGE_OPTIONS \
    {"from", "TIME", "start at this time, or on the topic at this offset"}, \
    {"to", "TIME", "stop before this time, or on the topic before this offset"}

#define VERIFY_OPTIONS \
    {"checkpoint", "FILE", "signed checkpoints that the log must reach; may be repeated"}, \
    {"checkpoint-key", "KEY.pub", "key of the checkpoints, if not that of the decisions; may be repeated"}, \
    {"other-policy", "POLICY", "another version or folder of policies that decided; may be repeated"}, \
    {"trimmed", NULL, "the log may start late and end early, but has no gaps"}, \
    {"partial", NULL, "the log was filtered, so gaps are expected"}
// clang-format on

// The file that the first operand names, or else the topic, within LOG_RANGE_OPTIONS.
MUST_USE struct decision_source *audit_open_log(const struct invocation *invocation, struct error *error);

// Verifies that log as VERIFY_OPTIONS and -p say. `keys` signed its decisions. `visit` may be NULL. The
// summary lies in the invocation's arena.
MUST_USE bool audit_verify_log(const struct invocation *invocation, const struct keyring *keys,
                               audit_visitor *visit, void *context, struct audit_summary *summary,
                               struct error *error);

void audit_print_summary(const struct invocation *invocation, const struct audit_summary *summary);
