// The two signed records: an approver's answer to a held action, and an executor's report on an allowed one.
#include "reconcile/engine/decide.h"

#include "reconcile/ledger/marks.h"

static bool reject(const struct pass *pass, struct decision *decision, str code, const char *message) {
    return decide_as(pass, decision, RESULT_ERROR, code, str_from(message));
}

static bool approval_fits(const struct pass *pass, struct pending *pending, struct decision *decision) {
    const struct approval *approval = pending->action.approval;
    struct hold_mark hold;
    enum mark_state state = hold_mark_read(view_value(pending->entries.hold), pending->time_ms, &hold);
    if (state == MARK_DAMAGED)
        return decide_as_damaged(pass, decision, pending->entries.hold);
    if (pending->time_ms >= approval->expires_ms)
        return reject(pass, decision, STR("approval_expired"), "The approver's answer has expired.");
    if (!digest_eq(&approval->policy_hash, &decision->policy_hash))
        return reject(pass, decision, STR("approval_policy_changed"),
                      "The approver answered under another policy than the one now in force.");
    if (state == MARK_ABSENT || !digest_eq(&hold.policy_hash, &approval->policy_hash))
        return reject(pass, decision, STR("approval_not_awaited"),
                      "This exact action does not wait for approval.");
    if (!hold.open || approval->held_time_ms < hold.since_ms)
        return reject(pass, decision, STR("approval_used"), "The request has already been answered.");
    if (!hold.trusted && pending->trusted)
        pending_distrust(pending);
    return true;
}

bool decide_approval(const struct pass *pass, struct pending *pending, struct decision *decision) {
    const struct approval *approval = pending->action.approval;
    if (!pending->recorded && !approval_fits(pass, pending, decision))
        return false;
    if (approval->granted)
        return true;
    return decide_as(pass, decision, RESULT_UNSAT, STR("approval_refused"),
                     approval->note.len
                         ? ARENA_CONCAT(pass->arena, STR("An approver refused the action: "), approval->note)
                         : STR("An approver refused the action."));
}

// What a certain failure gives back: all that the action added and that still counts.
static void refund(const struct pass *pass, const struct allowed_mark *allowed, struct decision *decision) {
    for (size_t i = 0; i < allowed->added_count; i++) {
        struct addition addition = allowed->added[i];
        addition.amount = decimal_negate(addition.amount);
        if (decision->time_ms < addition.expires_ms)
            *ARENA_PUSH(pass->arena, decision->added, decision->added_count) = addition;
    }
}

void decide_report(const struct pass *pass, const struct pending *pending, struct decision *decision) {
    const struct report *report = pending->action.report;
    const struct action_entries *entries = &pending->entries;
    struct allowed_mark allowed;
    enum report_status earlier = REPORT_UNKNOWN;
    enum mark_state known =
        allowed_mark_read(view_value(entries->allowed), pending->time_ms, pass->arena, &allowed);
    enum mark_state reported = report_mark_read(view_value(entries->report), &earlier);
    if (known == MARK_DAMAGED || reported == MARK_DAMAGED) {
        decide_as_damaged(pass, decision, known == MARK_DAMAGED ? entries->allowed : entries->report);
    } else if (known == MARK_ABSENT || (!pending->recorded && allowed.time_ms != report->decision_time_ms)) {
        reject(pass, decision, STR("report_unmatched"),
               "No remembered decision allowed this action at that time.");
    } else if (earlier != REPORT_UNKNOWN && report->status != REPORT_UNKNOWN && earlier != report->status) {
        reject(pass, decision, STR("report_conflicts"), "An earlier report gave this action another end.");
    } else {
        decision->result = RESULT_RECORDED;
        decision->duplicate = reported == MARK_PRESENT && earlier == report->status;
        if (report->status == REPORT_FAILED && !decision->duplicate)
            refund(pass, &allowed, decision);
    }
}
