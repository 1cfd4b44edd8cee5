#include "reconcile/engine/effects.h"

#include "reconcile/ledger/marks.h"
#include "reconcile/ledger/stored.h"
#include "reconcile/ledger/tally.h"
#include "schemas/action_codec.h"

#include <stdlib.h>

const struct digest *effects_content(const struct effects *effects, const struct action *action,
                                     struct action_entries *entries) {
    if (!entries->has_content)
        entries->content = action_content_hash(action, effects->scratch);
    entries->has_content = true;
    return &entries->content;
}

void effects_want(const struct effects *effects, const struct action *action, bool may_hold,
                  bool counts_retries, struct action_entries *entries) {
    struct view *view = effects->view;
    struct buf *key = effects->scratch;
    entries->allowed = view_want(view, allowed_mark_key(key, action->agent, action->id));
    entries->hold = entries->report = entries->retries = NULL;
    if (action->report) {
        entries->report = view_want(view, report_mark_key(key, action, action->report->decision_time_ms));
        return;
    }
    if (may_hold || action->approval)
        entries->hold = view_want(view, hold_mark_key(key, action));
    if (counts_retries && action->run.len && !action->approval)
        entries->retries =
            view_want(view, retries_key(key, action, effects_content(effects, action, entries)));
}

static void remember_allowed(const struct effects *effects, const struct decision *decision,
                             struct action_entries *entries) {
    struct allowed_mark mark = {
        .time_ms = decision->time_ms,
        .until_ms = decision->time_ms + effects->settings->id_lifetime_ms,
        .warnings = decision->reasons,
        .warning_count = decision->reason_count,
        .added = decision->added,
        .added_count = entries->refundable ? decision->added_count : 0,
    };
    memcpy(mark.content, effects_content(effects, decision->action, entries)->bytes, sizeof mark.content);
    view_set(effects->view, entries->allowed, allowed_mark_write(effects->scratch, &mark),
             mark.until_ms + STORED_GRACE_MS);
}

// Opens the hold, or closes it. The same action held again keeps the earlier decisions answerable, so an
// agent that retries cannot outrun its approver.
static void move_hold(const struct effects *effects, const struct decision *decision,
                      struct ledger_entry *entry) {
    struct hold_mark old, mark = {
                              .since_ms = decision->time_ms,
                              .until_ms = decision->time_ms + effects->settings->hold_lifetime_ms,
                              .open = decision->type == DECISION_ON_ACTION,
                              .trusted = decision->trusted,
                              .policy_hash = decision->policy_hash,
                          };
    const struct approval *approval = decision->action->approval;
    if (approval && approval->held_time_ms >= mark.since_ms)
        mark.since_ms = approval->held_time_ms + 1;
    if (hold_mark_read(view_value(entry), decision->time_ms, &old) == MARK_PRESENT) {
        bool same_hold = old.open && mark.open && old.trusted == mark.trusted &&
                         digest_eq(&old.policy_hash, &mark.policy_hash);
        if (same_hold || old.since_ms > mark.since_ms)
            mark.since_ms = old.since_ms;
    }
    view_set(effects->view, entry, hold_mark_write(effects->scratch, &mark), mark.until_ms + STORED_GRACE_MS);
}

static void remember_report(const struct effects *effects, const struct decision *decision,
                            const struct action_entries *entries) {
    enum report_status status = decision->action->report->status;
    if (status == REPORT_UNKNOWN && view_value(entries->report).len)
        return;
    // It must outlast the allowed action's mark, which may have been made under a longer lifetime.
    int64_t until_ms = decision->time_ms + effects->settings->id_lifetime_ms;
    struct allowed_mark allowed;
    if (allowed_mark_read(view_value(entries->allowed), until_ms, NULL, &allowed) == MARK_PRESENT)
        until_ms = allowed.until_ms;
    view_set(effects->view, entries->report, report_mark_write(effects->scratch, status),
             until_ms + STORED_GRACE_MS);
}

static void count_retry(const struct effects *effects, const struct decision *decision,
                        struct ledger_entry *entry) {
    struct addition once = {.amount = decimal_from_int(1),
                            .time_ms = decision->time_ms,
                            .expires_ms = decision->time_ms + effects->settings->run_lifetime_ms};
    tally_add(effects->view, entry, &once, effects->scratch);
}

// An ERROR is no verdict on the action, and anyone who can publish can cause one: it changes nothing.
static bool has_effects(const struct decision *decision) {
    return decision->action && decision->result != RESULT_ERROR;
}

void effects_apply(const struct effects *effects, const struct decision *decision,
                   struct action_entries *entries) {
    if (!has_effects(decision))
        return;
    for (size_t i = 0; i < decision->added_count; i++) {
        const struct addition *addition = &decision->added[i];
        tally_add(effects->view, view_want(effects->view, addition->key), addition, effects->scratch);
    }
    if (decision->type == DECISION_ON_REPORT) {
        remember_report(effects, decision, entries);
        return;
    }
    if (decision->type == DECISION_ON_APPROVAL || decision->disposition == DISPOSITION_HUMAN_REVIEW)
        move_hold(effects, decision, entries->hold);
    if (!outcome_allows(decision->outcome) && entries->retries)
        count_retry(effects, decision, entries->retries);
    else if (outcome_allows(decision->outcome) && !decision->duplicate)
        remember_allowed(effects, decision, entries);
}

static bool is_restored(const struct decision *decision) {
    return has_effects(decision) && !(decision->type == DECISION_ON_REPORT && decision->duplicate);
}

static void want_for_restore(const struct effects *effects, const struct decision *decision,
                             struct action_entries *entries) {
    // The decision does not say whether its policy limits retries, so they are always counted.
    effects_want(effects, decision->action, decision->disposition == DISPOSITION_HUMAN_REVIEW,
                 !outcome_allows(decision->outcome), entries);
    entries->refundable = true;
    if (decision->type != DECISION_ON_REPORT && decision->added_count)
        entries->report =
            view_want(effects->view, report_mark_key(effects->scratch, decision->action, decision->time_ms));
    for (size_t i = 0; i < decision->added_count; i++)
        view_want(effects->view, decision->added[i].key);
}

// Partitions come in any order. So an id may already hold a later use, and a refund may come before what it
// undoes: then neither moves a total, since a total never goes below zero and would lose the refund.
static void restore_one(const struct effects *effects, struct decision decision,
                        struct action_entries *entries) {
    struct allowed_mark allowed;
    enum report_status status;
    bool seen = allowed_mark_read(view_value(entries->allowed), 0, NULL, &allowed) == MARK_PRESENT;
    if (decision.type == DECISION_ON_REPORT) {
        if (!seen || allowed.time_ms != decision.action->report->decision_time_ms)
            decision.added_count = 0;
    } else {
        decision.duplicate |= seen && allowed.time_ms > decision.time_ms;
        if (entries->report && report_mark_read(view_value(entries->report), &status) == MARK_PRESENT &&
            status == REPORT_FAILED)
            decision.added_count = 0;
    }
    effects_apply(effects, &decision, entries);
}

bool effects_restore(struct view *view, const struct settings *settings, const struct decision *decisions,
                     size_t count, struct error *error) {
    struct buf scratch = {0};
    const struct effects effects = {view, settings, &scratch};
    struct action_entries *entries = memory_zalloc(count, sizeof *entries);
    for (size_t i = 0; i < count; i++)
        if (is_restored(&decisions[i]))
            want_for_restore(&effects, &decisions[i], &entries[i]);
    bool loaded = view_load(view, error);
    for (size_t i = 0; loaded && i < count; i++)
        if (is_restored(&decisions[i]))
            restore_one(&effects, decisions[i], &entries[i]);
    free(entries);
    buf_free(&scratch);
    return loaded;
}
