#include "reconcile/engine/decide.h"

#include "base/clock.h"
#include "reconcile/ledger/marks.h"
#include "reconcile/ledger/tally.h"
#include "solver/policy/index_list.h"

// The totals of all the action's kinds, each once. They are the same on every pass.
static void list_totals(struct pending *pending) {
    const struct checker *checker = pending->checker;
    const struct index_list kinds = pending->facts.kinds;
    for (size_t i = 0; i < kinds.count; i++) {
        struct index_list of_kind = checker->totals_by_kind[kinds.items[i]];
        for (size_t j = 0; j < of_kind.count; j++) {
            const struct total *total = &checker->policy->totals[of_kind.items[j]];
            bool listed = false;
            for (size_t k = 0; i > 0 && k < pending->total_count; k++)
                listed |= pending->totals[k].total == total;
            if (!listed)
                *ARENA_PUSH(pending->arena, pending->totals, pending->total_count) =
                    (struct total_use){.total = total, .adds = index_list_overlaps(kinds, total->kinds)};
        }
    }
}

void decide_want(const struct pass *pass, struct pending *pending) {
    const struct effects *effects = &pass->effects;
    struct checker *checker = pending->checker;
    if (pending->refusal.code.len)
        return;
    effects_want(effects, &pending->action, checker && checker->may_hold,
                 checker && checker->policy->max_retries >= 0, &pending->entries);
    if (!checker || pending->facts.refused)
        return;
    if (!pending->totals)
        list_totals(pending);
    const struct total_scope scope = {checker->policy,
                                      &checker->calendar,
                                      pending->action.agent,
                                      pending->action.run,
                                      pending->facts.values,
                                      pending->time_ms,
                                      effects->settings->run_lifetime_ms};
    for (size_t i = 0; i < pending->total_count; i++) {
        struct total_use *use = &pending->totals[i];
        bool located = total_locate(&scope, use->total, effects->scratch, &use->addition);
        use->entry = located ? view_want(effects->view, use->addition.key) : NULL;
        use->addition.key = located ? use->entry->key : (str){0};
    }
}

void decide_add_reason(const struct pass *pass, struct decision *decision, size_t at, struct reason reason) {
    struct reason *reasons = ARENA_ARRAY(pass->arena, struct reason, decision->reason_count + 1);
    for (size_t i = 0; i < decision->reason_count; i++)
        reasons[i + (i >= at)] = decision->reasons[i];
    reasons[at] = reason;
    decision->reasons = reasons;
    decision->reason_count++;
}

bool decide_as(const struct pass *pass, struct decision *decision, enum result result, str code,
               str message) {
    decision->result = result;
    decide_add_reason(pass, decision, decision->reason_count,
                      (struct reason){.code = code, .message = message});
    return false;
}

bool decide_as_damaged(const struct pass *pass, struct decision *decision, const struct ledger_entry *entry) {
    return decide_as(pass, decision, RESULT_ERROR, STR("ledger_damaged"),
                     arena_printf(pass->arena, "The ledger's entry %.*s cannot be read; rebuild the ledger.",
                                  STR_ARG(entry->key)));
}

static void write_heading(const struct pass *pass, const struct pending *pending, struct decision *decision) {
    const struct action *action = &pending->action;
    *decision = (struct decision){
        .type = !pending->readable ? DECISION_ON_ACTION
                : action->report   ? DECISION_ON_REPORT
                : action->approval ? DECISION_ON_APPROVAL
                                   : DECISION_ON_ACTION,
        .action_id = action->id,
        .agent = action->agent,
        .run = action->run,
        .partition = pending->partition,
        .offset = pending->offset,
        .result = RESULT_ERROR,
        .local.backend = STR("none"),
        .remote.backend = STR("none"),
        .time_ms = pending->time_ms,
        .expires_ms = pending->time_ms + pass->effects.settings->decision_lifetime_ms,
        .action = pending->readable ? action : NULL,
    };
    if (decision->expires_ms > CLOCK_MAX_MS)
        decision->expires_ms = CLOCK_MAX_MS;
    if (pending->checker) {
        decision->policy = pending->checker->policy->name;
        decision->policy_hash = pending->checker->policy->hash;
    }
}

// Whether no allowed action has this id. Otherwise the decision is that of a repeat.
static bool id_is_free(const struct pass *pass, struct pending *pending, struct decision *decision) {
    struct allowed_mark first;
    struct ledger_entry *entry = pending->entries.allowed;
    enum mark_state state = allowed_mark_read(view_value(entry), pending->time_ms, pass->arena, &first);
    if (state != MARK_PRESENT)
        return state == MARK_ABSENT || decide_as_damaged(pass, decision, entry);
    const struct digest *content = effects_content(&pass->effects, &pending->action, &pending->entries);
    if (memcmp(content->bytes, first.content, sizeof first.content) != 0)
        return decide_as(
            pass, decision, RESULT_ERROR, STR("id_reused"),
            STR("An action with this id was already allowed, with another tool, arguments or text."));
    decision->result = RESULT_SAT;
    decision->duplicate = true;
    decision->reasons = first.warnings;
    decision->reason_count = first.warning_count;
    return false;
}

static bool fill_totals(const struct pass *pass, struct pending *pending, struct decision *decision) {
    for (size_t i = 0; i < pending->total_count; i++) {
        const struct total_use *use = &pending->totals[i];
        struct value *value = &pending->facts.values[use->total->variable];
        if (!use->entry)
            continue;
        if (!tally_read(view_value(use->entry), pending->time_ms, &value->number))
            return decide_as_damaged(pass, decision, use->entry);
        value->state = VALUE_KNOWN;
        value->source = FACT_FROM_LEDGER;
    }
    return true;
}

bool decide_begin(const struct pass *pass, struct pending *pending, struct decision *decision) {
    write_heading(pass, pending, decision);
    for (size_t i = 0; i < pending->total_count; i++)
        pending->facts.values[pending->totals[i].total->variable] = (struct value){.state = VALUE_MISSING};
    if (pending->refusal.code.len)
        return decide_as(pass, decision, RESULT_ERROR, pending->refusal.code, pending->refusal.message);
    if (decision->type == DECISION_ON_REPORT) {
        decide_report(pass, pending, decision);
        return false;
    }
    if (decision->type == DECISION_ON_APPROVAL && !decide_approval(pass, pending, decision))
        return false;
    decision->trusted = pending->trusted;
    if (!id_is_free(pass, pending, decision))
        return false;
    if (pending->facts.refused) {
        decision->retryable = pending->extraction_retryable;
        return decide_as(pass, decision, pending->facts.result, pending->facts.reason.code,
                         pending->facts.reason.message);
    }
    return fill_totals(pass, pending, decision);
}
