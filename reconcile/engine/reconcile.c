// Both verdicts, and what the ledger makes of the action, into one result.
#include "reconcile/engine/decide.h"

#include "reconcile/engine/fact_list.h"
#include "solver/policy/index_list.h"

static void block(const struct pass *pass, struct decision *decision, enum result result, str code,
                  str message) {
    decide_as(pass, decision, result < decision->result ? result : decision->result, code, message);
}

static void add_missing(const struct pass *pass, struct decision *decision, str name) {
    str *names = (str *)decision->missing.items;
    for (size_t i = 0; i < decision->missing.count; i++)
        if (str_eq(names[i], name))
            return;
    *ARENA_PUSH(pass->arena, names, decision->missing.count) = name;
    decision->missing.items = names;
}

// Names what keeps a total's owner unknown.
static void add_missing_owner(const struct pass *pass, const struct pending *pending,
                              const struct total *total, struct decision *decision) {
    if (total->per_run && !pending->action.run.len)
        add_missing(pass, decision, STR("run"));
    for (size_t i = 0; i < total->per_variables.count; i++)
        if (value_is_unknown(&pending->facts.values[total->per_variables.items[i]]))
            add_missing(pass, decision,
                        pending->checker->policy->variables[total->per_variables.items[i]].name);
}

static void take_local(const struct pass *pass, const struct pending *pending, const struct verdict *verdict,
                       struct decision *decision) {
    const struct policy *policy = pending->checker->policy;
    decision->result = verdict->result;
    decision->local =
        (struct opinion){.backend = STR("z3"), .result = verdict->result, .cached = verdict->cached};
    decision->reasons = verdict->reasons;
    decision->reason_count = verdict->reason_count;
    for (size_t i = 0; i < verdict->missing.count; i++) {
        const struct variable *variable = &policy->variables[verdict->missing.items[i]];
        add_missing(pass, decision, variable->name);
        if (variable->total != NO_INDEX)
            add_missing_owner(pass, pending, &policy->totals[variable->total], decision);
    }
}

static size_t rule_position(const struct policy *policy, str label) {
    size_t position = 0;
    while (position < policy->rule_count && !str_eq(policy->rules[position].label, label))
        position++;
    return position;
}

// Keeps the reasons in policy order, and names no rule twice.
static void add_remote_reason(const struct pass *pass, const struct policy *policy, struct reason reason,
                              struct decision *decision) {
    size_t position = rule_position(policy, reason.rule), at = decision->reason_count;
    for (size_t i = decision->reason_count; i-- > 0;) {
        if (reason.rule.len && str_eq(decision->reasons[i].rule, reason.rule))
            return;
        if (rule_position(policy, decision->reasons[i].rule) > position)
            at = i;
    }
    decide_add_reason(pass, decision, at, reason);
}

static void take_remote(const struct pass *pass, const struct policy *policy,
                        const struct remote_answer *answer, struct decision *decision) {
    enum result ours = decision->local.result, theirs = answer->opinion.result;
    decision->remote = answer->opinion;
    decision->disagreement = ours != theirs && ours != RESULT_ERROR && theirs != RESULT_ERROR;
    decision->result = theirs < decision->result ? theirs : decision->result;
    if (theirs == ours || theirs == RESULT_SAT)
        return;
    decision->retryable = answer->retryable && ours == RESULT_SAT;
    for (size_t i = 0; i < answer->reason_count; i++)
        add_remote_reason(pass, policy, answer->reasons[i], decision);
    for (size_t i = 0; i < answer->missing.count; i++)
        add_missing(pass, decision, answer->missing.items[i]);
}

static bool same_value(const struct variable *variable, const struct value *ours,
                       const struct value *theirs) {
    bool is_number = variable->type == TYPE_INTEGER || variable->type == TYPE_DECIMAL;
    // A service may say 0 or nothing of what was not given.
    if (ours->state == VALUE_ABSENT)
        return theirs->state != VALUE_KNOWN ||
               (!decimal_sign(theirs->number) && !theirs->flag && !theirs->text.len);
    if (theirs->state != VALUE_KNOWN)
        return false;
    if (is_number)
        return decimal_compare(ours->number, theirs->number) == 0;
    return variable->type == TYPE_BOOL ? ours->flag == theirs->flag : str_eq(ours->text, theirs->text);
}

static bool feeds_a_total(const struct pending *pending, size_t variable) {
    for (size_t i = 0; i < pending->total_count; i++) {
        const struct total *total = pending->totals[i].total;
        if ((pending->totals[i].adds && total->summed == variable) ||
            index_list_has(total->per_variables, variable))
            return true;
    }
    return false;
}

// Both may find their own reading within the rules, but a total can take only one of them.
static void compare_readings(const struct pass *pass, const struct pending *pending,
                             const struct remote_answer *answer, struct decision *decision) {
    const struct policy *policy = pending->checker->policy;
    for (size_t i = 0; pending->total_count && i < answer->fact_count; i++) {
        size_t index = policy_find_variable(policy, answer->facts[i].name);
        if (index == NO_INDEX || !feeds_a_total(pending, index) ||
            value_is_unknown(&pending->facts.values[index]))
            continue;
        const struct variable *variable = &policy->variables[index];
        struct value theirs = fact_list_value(variable, &answer->facts[i], pass->arena);
        if (same_value(variable, &pending->facts.values[index], &theirs))
            continue;
        decision->disagreement = true;
        block(pass, decision, RESULT_IMPOSSIBLE, STR("readings_differ"),
              arena_printf(pass->arena, "The remote verifier read another %.*s from the action than we did.",
                           STR_ARG(variable->name)));
    }
}

static void block_uncounted(const struct pass *pass, const struct pending *pending,
                            const struct total_use *use, bool amount_known, struct decision *decision) {
    if (!amount_known)
        add_missing(pass, decision, pending->checker->policy->variables[use->total->summed].name);
    add_missing_owner(pass, pending, use->total, decision);
    block(pass, decision, RESULT_SATISFIABLE, STR("total_unknown"),
          arena_printf(pass->arena,
                       amount_known ? "It is unknown whose %.*s the action would add to."
                                    : "It is unknown what the action would add to the %.*s.",
                       STR_ARG(use->addition.total)));
}

// Works out what the action adds to its totals. It cannot pass unless all of that is known.
static void add_to_totals(const struct pass *pass, const struct pending *pending, struct decision *decision) {
    const struct value *values = pending->facts.values;
    for (size_t i = 0; i < pending->total_count; i++) {
        const struct total_use *use = &pending->totals[i];
        struct addition addition = use->addition;
        decimal after;
        if (!use->adds ||
            (use->total->summed != NO_INDEX && values[use->total->summed].state == VALUE_ABSENT))
            continue;
        bool amount_known = total_amount(use->total, values, &addition.amount);
        if (!amount_known || !use->entry)
            block_uncounted(pass, pending, use, amount_known, decision);
        else if (!decimal_add(values[use->total->variable].number, addition.amount, &after))
            block(pass, decision, RESULT_ERROR, STR("total_overflow"),
                  arena_printf(pass->arena, "The %.*s would pass the limit of 10^20.",
                               STR_ARG(addition.total)));
        else if (decimal_sign(addition.amount) > 0)
            *ARENA_PUSH(pass->arena, decision->added, decision->added_count) = addition;
    }
}

void decide_reconcile(const struct pass *pass, const struct pending *pending, const struct verdict *verdict,
                      const struct remote_answer *answer, struct decision *decision) {
    take_local(pass, pending, verdict, decision);
    if (verdict->result == RESULT_SAT)
        add_to_totals(pass, pending, decision);
    if (answer) {
        take_remote(pass, pending->checker->policy, answer, decision);
        compare_readings(pass, pending, answer, decision);
    }
    decision->retryable &= decision->result == RESULT_ERROR;
    if (decision->result != RESULT_SAT)
        decision->added_count = 0;
}
