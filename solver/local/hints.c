#include "solver/local/hints.h"

#include "solver/local/bounds.h"
#include "solver/policy/index_list.h"

enum { MAX_STEPS = 4, MAX_NUMBERS_TRIED = 4, NEIGHBOURS_TRIED = 8 };

struct search {
    struct regions *regions;
    struct scope *scope;
    const struct levers *levers;
    const struct policy *policy;
    const struct verdict *verdict;
    struct arena *arena;
    struct next_step *steps;
    size_t step_count;
    size_t replaced[MAX_STEPS]; // variables that are bound to a registry's entry, one per step so far
};

static bool passes(struct search *search) {
    return regions_survey(search->regions, search->scope) &&
           regions_rule(search->regions, search->scope, false)->result == RESULT_SAT;
}

static bool passes_with(struct search *search, size_t variable, decimal number) {
    struct value value = {.state = VALUE_KNOWN, .number = number};
    search->regions->reading.bound[variable] = &value;
    bool passed = decimal_add(number, (decimal){0}, &number) && passes(search); // and it is in range
    search->regions->reading.bound[variable] = NULL;
    return passed;
}

static bool is_manipulation_flag(const struct variable *variable) {
    for (size_t i = 0; variable->type == TYPE_BOOL && i < variable->source_count; i++)
        if (variable->sources[i].phrases.count || variable->sources[i].describe.len)
            return true;
    return variable->manipulation_flag;
}

// Telling an agent how to get round a flag that it may have raised would teach it to hide.
static bool flag_at_fault(const struct search *search) {
    const struct verdict *verdict = search->verdict;
    for (size_t i = 0; i < verdict->rules.count; i++) {
        struct index_list variables = search->policy->rules[verdict->rules.items[i]].variables;
        for (size_t j = 0; j < variables.count; j++) {
            const struct value *value = &search->regions->reading.values[variables.items[j]];
            if (is_manipulation_flag(&search->policy->variables[variables.items[j]]) &&
                (value->state != VALUE_KNOWN || value->flag))
                return true;
        }
    }
    return false;
}

// An action that adds an unknown amount to a total, or to an unknown owner's, is blocked whatever the rules
// say.
static bool additions_known(const struct search *search) {
    for (size_t i = 0; i < search->levers->counted.count; i++)
        if (value_is_unknown(&search->regions->reading.values[search->levers->counted.items[i]]))
            return false;
    return true;
}

static bool is_known(const struct search *search, size_t variable) {
    return search->regions->reading.values[variable].state == VALUE_KNOWN;
}

static bool is_at_fault(const struct search *search, size_t variable) {
    for (size_t i = 0; i < search->verdict->rules.count; i++) {
        const struct rule *rule = &search->policy->rules[search->verdict->rules.items[i]];
        if (rule->effect != EFFECT_WARN && index_list_has(rule->variables, variable))
            return true;
    }
    return search->verdict->reason_count > search->verdict->rules.count; // for want of a permit
}

static str period_of(const struct policy *policy, const struct rule *rule) {
    static const str periods[] = {[WINDOW_DAY] = STR_INIT(" today"),
                                  [WINDOW_WEEK] = STR_INIT(" this week"),
                                  [WINDOW_MONTH] = STR_INIT(" this month"),
                                  [WINDOW_ROLLING] = STR_INIT(" for now"),
                                  [WINDOW_RUN] = STR_INIT(" in this run")};
    for (size_t i = 0; rule && i < rule->variables.count; i++) {
        size_t total = policy->variables[rule->variables.items[i]].total;
        if (total != NO_INDEX)
            return periods[policy->totals[total].window];
    }
    return STR("");
}

// One end of a range, as a person would state it.
struct end {
    str code, words, text;
    decimal witness; // the value at that end
};

// `outward` is 1 for the high end and -1 for the low one.
static struct end state_end(struct arena *arena, decimal value, int outward) {
    enum { FINEST = 1000000 };
    const int64_t shown = DECIMAL_SCALE / FINEST;
    decimal beyond = {value.units + outward};
    if (beyond.units % FINEST == 0)
        return outward > 0
                   ? (struct end){STR("less_than"), STR("less than "), decimal_text(arena, beyond), value}
                   : (struct end){STR("more_than"), STR("more than "), decimal_text(arena, beyond), value};
    if (value.units % FINEST) // a fraction that does not end: round it inwards
        value.units -= outward * ((outward * value.units % shown + shown) % shown);
    return outward > 0 ? (struct end){STR("at_most"), STR("at most "), decimal_text(arena, value), value}
                       : (struct end){STR("at_least"), STR("at least "), decimal_text(arena, value), value};
}

static void add_step(struct search *search, str code, size_t variable, str value, str message) {
    if (!search->steps)
        search->steps = arena_alloc(search->arena, (MAX_STEPS + 1) * sizeof *search->steps);
    search->steps[search->step_count++] =
        (struct next_step){code, search->policy->variables[variable].name, value, message};
}

static bool offer_range(struct search *search, size_t variable, decimal current, const struct range *range) {
    struct arena *arena = search->arena;
    bool lower = range->has_high && decimal_compare(range->high, current) < 0;
    if (!lower && !(range->has_low && decimal_compare(range->low, current) > 0))
        return false;
    struct end near = lower ? state_end(arena, range->high, 1) : state_end(arena, range->low, -1), far = {0};
    // Sending nothing, or less than nothing, is no way to get an action done.
    if ((lower && near.witness.units <= 0 && current.units > 0) ||
        !passes_with(search, variable, near.witness))
        return false;
    // That a smaller amount must still be above zero goes without saying.
    if (lower ? range->has_low && (range->low.units > 1 || near.witness.units <= 0) : range->has_high)
        far = lower ? state_end(arena, range->low, -1) : state_end(arena, range->high, 1);
    str period = lower || far.text.len ? period_of(search->policy, range->above) : STR("");
    str message = ARENA_CONCAT(arena, STR("The "), search->policy->variables[variable].name, STR(" may be "),
                               near.words, near.text, far.text.len ? STR(" and ") : STR(""), far.words,
                               far.text, period, STR("."));
    add_step(search, near.code, variable, near.text, message);
    return true;
}

static bool offer_neighbour(struct search *search, size_t variable, decimal current) {
    for (int64_t i = 0; i < 2 * NEIGHBOURS_TRIED; i++) {
        decimal number;
        if (!decimal_add(current, decimal_from_int(i % 2 ? i / 2 + 1 : -i / 2 - 1), &number) ||
            (number.units <= 0 && current.units > 0) || !passes_with(search, variable, number))
            continue;
        str text = decimal_text(search->arena, number);
        add_step(search, STR("use_value"), variable, text,
                 ARENA_CONCAT(search->arena, STR("The "), search->policy->variables[variable].name,
                              STR(" may be "), text, STR(".")));
        return true;
    }
    return false;
}

static bool offer_number(struct search *search, size_t variable) {
    decimal current = search->regions->reading.values[variable].number;
    struct range range;
    enum bounds_result found =
        bounds_find(search->regions, search->scope, variable, current, search->arena, &range);
    if (found == BOUNDS_NONLINEAR)
        return offer_neighbour(search, variable, current);
    return found == BOUNDS_FOUND && offer_range(search, variable, current, &range);
}

// One number at most, the first declared: a second hint would be to misstate what the first is held against.
static bool offer_some_number(struct search *search) {
    size_t tried = 0;
    for (size_t i = 0; i < search->levers->numbers.count && tried < MAX_NUMBERS_TRIED; i++) {
        size_t variable = search->levers->numbers.items[i];
        if (!is_at_fault(search, variable) || !is_known(search, variable))
            continue;
        if (offer_number(search, variable))
            return true;
        tried++;
    }
    return false;
}

static void try_registries(struct search *search) {
    struct reading *reading = &search->regions->reading;
    for (size_t i = 0; i < search->levers->listed_count && search->step_count < MAX_STEPS; i++) {
        const struct listed *listed = &search->levers->listed[i];
        size_t variable = listed->test->operands[0]->variable;
        if (!is_at_fault(search, variable) || !is_known(search, variable) ||
            compare_truth(reading, listed->test) != TRUTH_FALSE)
            continue;
        reading->bound[variable] = &listed->entry;
        search->replaced[search->step_count] = variable;
        add_step(search, STR("use_listed"), variable, STR(""), listed->advice);
    }
}

size_t hints_find(struct regions *regions, struct scope *scope, const struct levers *levers,
                  const struct verdict *verdict, struct arena *arena, struct next_step **steps) {
    struct search search = {regions, scope, levers, regions->reading.policy, verdict, arena, NULL, 0, {0}};
    *steps = NULL;
    if (verdict->result == RESULT_SAT || verdict->result == RESULT_ERROR || verdict->terminal ||
        flag_at_fault(&search) || !additions_known(&search))
        return 0;
    try_registries(&search);
    size_t replaced_count = search.step_count;
    bool found = (replaced_count && passes(&search)) || offer_some_number(&search);
    for (size_t i = 0; i < replaced_count; i++)
        regions->reading.bound[search.replaced[i]] = NULL;
    *steps = search.steps;
    return found ? search.step_count : 0;
}
