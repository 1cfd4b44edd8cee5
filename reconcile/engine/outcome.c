// From a result to what it means for the agent: may it go on, and who must act if not.
#include "reconcile/engine/decide.h"

#include "reconcile/ledger/tally.h"
#include "solver/policy/index_list.h"

static bool lacks_upstream_input(const struct pending *pending, const struct verdict *verdict,
                                 const struct decision *decision) {
    const struct policy *policy = pending->checker->policy;
    for (size_t i = 0; i < decision->missing.count; i++) {
        size_t variable = policy_find_variable(policy, decision->missing.items[i]);
        if (variable != NO_INDEX && variable_is_trusted(&policy->variables[variable]))
            return true;
    }
    for (size_t i = 0; i < pending->checker->evidence.count; i++)
        if (decide_lacks_evidence(pending, verdict, pending->checker->evidence.items[i]))
            return true;
    return false;
}

bool decide_lacks_evidence(const struct pending *pending, const struct verdict *verdict, size_t variable) {
    const struct value *value = &pending->facts.values[variable];
    if (value->state != VALUE_KNOWN || value->flag)
        return false;
    for (size_t i = 0; i < verdict->rules.count; i++) {
        const struct rule *rule = &pending->checker->policy->rules[verdict->rules.items[i]];
        if (rule->effect != EFFECT_WARN && index_list_has(rule->variables, variable))
            return true;
    }
    return false;
}

static bool out_of_retries(const struct pending *pending, const struct decision *decision) {
    decimal earlier;
    return decision->result != RESULT_ERROR && pending->entries.retries &&
           tally_read(view_value(pending->entries.retries), pending->time_ms, &earlier) &&
           decimal_compare(earlier, decimal_from_int(pending->checker->policy->max_retries)) >= 0;
}

static enum disposition blocked_disposition(const struct pass *pass, const struct pending *pending,
                                            const struct verdict *verdict, struct decision *decision) {
    const struct approval *approval = pending->readable ? pending->action.approval : NULL;
    if ((verdict && verdict->terminal) ||
        (approval && !approval->granted && decision->result != RESULT_ERROR))
        return DISPOSITION_TERMINAL_BLOCK;
    if (out_of_retries(pending, decision)) {
        decide_add_reason(
            pass, decision, decision->reason_count,
            (struct reason){.code = STR("too_many_retries"),
                            .message = STR("The same action has been blocked more often in this "
                                           "run than max_retries permits.")});
        return DISPOSITION_TERMINAL_BLOCK;
    }
    if (verdict && verdict->awaits_approval)
        return DISPOSITION_HUMAN_REVIEW;
    if (pending->refused_upstream || (verdict && lacks_upstream_input(pending, verdict, decision)))
        return DISPOSITION_UPSTREAM_REPLAN;
    return DISPOSITION_LOCAL_REPLAN;
}

void decide_outcome(const struct pass *pass, const struct pending *pending, const struct verdict *verdict,
                    struct decision *decision) {
    decision->disposition = DISPOSITION_CONTINUE_DOWNSTREAM;
    if (decision->result == RESULT_RECORDED) {
        decision->outcome = OUTCOME_RECORDED;
    } else if (decision->result == RESULT_SAT) {
        bool warns = verdict ? verdict->warns : decision->reason_count > 0;
        decision->outcome = warns ? OUTCOME_ALLOW_WITH_WARNING : OUTCOME_ALLOW;
    } else {
        decision->disposition = blocked_disposition(pass, pending, verdict, decision);
        bool terminal = decision->disposition == DISPOSITION_TERMINAL_BLOCK;
        decision->outcome = terminal ? OUTCOME_GOAL_FAIL_TERMINAL : OUTCOME_REPLAN_REQUIRED;
    }
}
