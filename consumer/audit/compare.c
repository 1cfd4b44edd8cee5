#include "consumer/audit/compare.h"

#include "schemas/decision_fit.h"

static bool only_gives_back(const struct decision *recorded) {
    const struct report *report = recorded->action ? recorded->action->report : NULL;
    for (size_t i = 0; i < recorded->added_count; i++)
        if (decimal_sign(recorded->added[i].amount) >= 0)
            return false;
    return recorded->result == RESULT_RECORDED && report && report->status == REPORT_FAILED;
}

bool compare_with_itself(const struct decision *recorded, struct error *difference) {
    const struct action *action = recorded->action;
    bool allows = outcome_allows(recorded->outcome);
    if (allows != (recorded->result == RESULT_SAT))
        return error_set(difference, "its result is %s, but its outcome is %s",
                         result_names[recorded->result], outcome_names[recorded->outcome]);
    if (recorded->added_count && (recorded->duplicate || !(allows || only_gives_back(recorded))))
        return error_set(difference, "it moves a total, which such a decision must not");
    if (action && !(str_eq(action->agent, recorded->agent) && str_eq(action->id, recorded->action_id) &&
                    str_eq(action->run, recorded->run)))
        return error_set(difference, "it carries another action than the one that it names");
    if (!allows)
        return true;
    if (!action || action->report || (action->approval && !action->approval->granted))
        return error_set(difference, "it allows what is not an action that may run");
    if (!recorded->duplicate && !opinion_given(&recorded->local))
        return error_set(difference, "it allows without a local verdict");
    if (opinion_given(&recorded->remote) && recorded->remote.result != RESULT_SAT)
        return error_set(difference, "it allows although the remote verifier said %s",
                         result_names[recorded->remote.result]);
    return true;
}

static bool names_rule(const struct decision *recorded, str rule) {
    for (size_t i = 0; i < recorded->reason_count; i++)
        if (str_eq(recorded->reasons[i].rule, rule))
            return true;
    return false;
}

bool compare_verdict(const struct decision *recorded, const struct verdict *verdict,
                     struct error *difference) {
    // The solver's work limit is a setting, so a verdict may be had now where none was had then.
    if (recorded->local.result == RESULT_ERROR && recorded->result != RESULT_SAT)
        return true;
    if (verdict->result != recorded->local.result)
        return error_set(difference, "its local verdict is %s, but the policy gives %s",
                         result_names[recorded->local.result], result_names[verdict->result]);
    if (recorded->result > verdict->result)
        return error_set(difference, "its result is %s, although its local verdict is %s",
                         result_names[recorded->result], result_names[verdict->result]);
    if (recorded->outcome == OUTCOME_ALLOW && verdict->warns)
        return error_set(difference, "it leaves out a warning that the policy gives");
    for (size_t i = 0; i < verdict->reason_count && recorded->reason_count < DECISION_FEWEST_KEPT; i++)
        if (verdict->reasons[i].rule.len && !names_rule(recorded, verdict->reasons[i].rule))
            return error_set(difference, "its reasons leave out rule %.*s",
                             STR_ARG(verdict->reasons[i].rule));
    return true;
}

static bool same_text(str recorded, str worked) {
    return str_eq(recorded, worked) ||
           (str_ends_with(recorded, DECISION_CUT_MARK) &&
            str_starts_with(worked, str_slice(recorded, 0, recorded.len - DECISION_CUT_MARK.len)));
}

static bool same_items(struct str_list recorded, struct str_list worked) {
    bool cut = recorded.count && str_eq(recorded.items[recorded.count - 1], DECISION_CUT_MARK);
    if (cut ? recorded.count > worked.count : recorded.count != worked.count)
        return false;
    for (size_t i = 0; i < recorded.count; i++)
        if (!same_text(recorded.items[i], worked.items[i]))
            return false;
    return true;
}

bool compare_facts(const struct decision *recorded, const struct decision *worked, struct error *difference) {
    for (size_t i = 0; i < recorded->fact_count; i++) {
        const struct fact *shown = &recorded->facts[i], *found = decision_find_fact(worked, shown->name);
        if (!found || shown->form != found->form || !same_text(shown->text, found->text) ||
            !same_items(shown->items, found->items))
            return error_set(difference, "its fact \"%.*s\" is not what the policy reads from its action",
                             STR_ARG(shown->name));
    }
    return recorded->fact_count == worked->fact_count || recorded->fact_count >= DECISION_FEWEST_KEPT ||
           error_set(difference, "it leaves out a fact that the policy reads from its action");
}
