#include "reconcile/trust/attest.h"

#include "schemas/action_codec.h"

// Each message opens with its own purpose, so a signature made for one is worthless for another. Only its
// last part has no length, so no two sets of fields give the same bytes. docs/executors.md states both.

static void write_approval(struct buf *out, const struct action *action, const struct approval *approval) {
    struct digest hash = action_hash(action, out);
    out->len = 0;
    buf_add(out, STR("interlock-approval-v1\n"));
    buf_add(out, digest_str(&hash));
    buf_add(out, digest_str(&approval->policy_hash));
    buf_add_u64(out, (uint64_t)approval->held_time_ms);
    buf_add_u64(out, (uint64_t)approval->expires_ms);
    buf_add_char(out, approval->granted ? 1 : 0);
    buf_add(out, approval->note);
}

static void write_report(struct buf *out, const struct action *action, const struct report *report) {
    buf_add(out, STR("interlock-report-v1\n"));
    buf_add_u64(out, action->agent.len);
    buf_add(out, action->agent);
    buf_add_u64(out, action->id.len);
    buf_add(out, action->id);
    buf_add_u64(out, (uint64_t)report->decision_time_ms);
    buf_add_char(out, (char)report->status);
    buf_add(out, report->detail);
}

void approval_sign(const struct signing_key *key, const struct action *action, struct approval *approval) {
    struct buf message = {0};
    write_approval(&message, action, approval);
    approval->signature = signing_key_sign(key, buf_str(&message));
    buf_free(&message);
}

void report_sign(const struct signing_key *key, const struct action *action, struct report *report) {
    struct buf message = {0};
    write_report(&message, action, report);
    report->signature = signing_key_sign(key, buf_str(&message));
    buf_free(&message);
}

bool approval_verify(const struct keyring *keys, const struct action *action, struct error *error) {
    if (!action->approval)
        return error_set(error, "the record holds no approval");
    struct buf message = {0};
    write_approval(&message, action, action->approval);
    bool ok = keyring_verify(keys, buf_str(&message), &action->approval->signature, error);
    buf_free(&message);
    return ok;
}

bool report_verify(const struct keyring *keys, const struct action *action, struct error *error) {
    if (!action->report)
        return error_set(error, "the record holds no report");
    struct buf message = {0};
    write_report(&message, action, action->report);
    bool ok = keyring_verify(keys, buf_str(&message), &action->report->signature, error);
    buf_free(&message);
    return ok;
}
