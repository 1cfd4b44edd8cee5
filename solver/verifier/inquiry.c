#include "solver/verifier/inquiry.h"

// Naming a rule that depends on an unknown takes a check of its own, so only the first few are tried.
enum { MAX_CHECKS_FOR_NAMES = 32 };

// After a failure nothing more is asked, and the answers mean nothing.
struct inquiry {
    struct cvc5 *cvc5;
    const struct problem *problem;
    struct arena *arena;
    bool *in_example; // for each rule, whether it takes effect in one completion
    struct index_list idle;
    bool failed;
    struct error *error;
};

static str run(struct inquiry *inquiry, str commands) {
    str output = {0};
    inquiry->failed = inquiry->failed || !cvc5_run(inquiry->cvc5, commands, &output, inquiry->error);
    return output;
}

static void fail(struct inquiry *inquiry, str output) {
    if (!inquiry->failed)
        error_format(inquiry->error, "cvc5 gave no answer: %.*s", STR_ARG(str_slice(output, 0, 80)));
    inquiry->failed = true;
}

static bool is_satisfied(struct inquiry *inquiry, str commands) {
    str output = run(inquiry, commands);
    if (!str_is(output, "sat") && !str_is(output, "unsat"))
        fail(inquiry, output);
    return str_is(output, "sat");
}

// Whether some completion makes the term true.
static bool may(struct inquiry *inquiry, str term) {
    return is_satisfied(inquiry, ARENA_CONCAT(inquiry->arena, STR("(check-sat-assuming ("), term, STR("))")));
}

// Takes the next "(NAME VALUE)" of what get-value printed.
static bool take_value(struct inquiry *inquiry, str *values) {
    str pair;
    str_cut(*values, ')', &pair, values);
    if (!str_ends_with(pair, STR(" true")) && !str_ends_with(pair, STR(" false")))
        fail(inquiry, pair);
    return str_ends_with(pair, STR(" true"));
}

// Reads the completion that the last check found, and returns whether it breaks the policy.
static bool read_example(struct inquiry *inquiry) {
    struct buf command = {0};
    buf_add(&command, STR("(get-value (broken"));
    for (size_t i = 0; i < inquiry->problem->rule_count; i++)
        buf_printf(&command, " r%zu", inquiry->problem->rules[i].index);
    buf_add(&command, STR("))"));
    str values = run(inquiry, buf_str(&command));
    buf_free(&command);
    bool broken = take_value(inquiry, &values);
    for (size_t i = 0; i < inquiry->problem->rule_count; i++) {
        const struct problem_rule *rule = &inquiry->problem->rules[i];
        inquiry->in_example[i] = take_value(inquiry, &values);
        if (!inquiry->in_example[i] && !rule->is_open)
            *ARENA_PUSH(inquiry->arena, inquiry->idle.items, inquiry->idle.count) = rule->index;
    }
    return broken;
}

static bool is_sure(struct inquiry *inquiry, size_t at) {
    const struct problem_rule *rule = &inquiry->problem->rules[at];
    return inquiry->in_example[at] &&
           !(rule->is_open && may(inquiry, arena_printf(inquiry->arena, "(not r%zu)", rule->index)));
}

static bool is_possible(struct inquiry *inquiry, size_t at) {
    const struct problem_rule *rule = &inquiry->problem->rules[at];
    return inquiry->in_example[at] ||
           (rule->is_open && may(inquiry, arena_printf(inquiry->arena, "r%zu", rule->index)));
}

static struct index_list name_rules(struct inquiry *inquiry, bool (*fits)(struct inquiry *, size_t)) {
    struct index_list named = {0};
    size_t open = 0;
    for (size_t i = 0; i < inquiry->problem->rule_count; i++) {
        const struct problem_rule *rule = &inquiry->problem->rules[i];
        if (!rule->permits && !(rule->is_open && open++ >= MAX_CHECKS_FOR_NAMES) && fits(inquiry, i))
            *ARENA_PUSH(inquiry->arena, named.items, named.count) = rule->index;
    }
    return named;
}

static bool surely_permitted(struct inquiry *inquiry) {
    for (size_t i = 0; i < inquiry->problem->rule_count; i++)
        if (inquiry->problem->rules[i].permits && is_sure(inquiry, i))
            return true;
    return false;
}

static struct finding find(struct inquiry *inquiry) {
    if (!is_satisfied(inquiry, ARENA_CONCAT(inquiry->arena, inquiry->problem->text, STR("(check-sat)"))))
        return (struct finding){.result = RESULT_IMPOSSIBLE};
    bool broken = read_example(inquiry);
    if (inquiry->problem->is_open && may(inquiry, broken ? STR("(not broken)") : STR("broken"))) {
        bool conflicts = surely_permitted(inquiry) && may(inquiry, STR("forbidden"));
        return (struct finding){.result = conflicts ? RESULT_IMPOSSIBLE : RESULT_SATISFIABLE,
                                .rules = name_rules(inquiry, is_possible)};
    }
    if (!broken)
        return (struct finding){.result = RESULT_SAT};
    struct index_list sure = name_rules(inquiry, is_sure);
    return (struct finding){.result = RESULT_UNSAT,
                            .rules = sure.count ? sure : name_rules(inquiry, is_possible)};
}

bool inquire(struct cvc5 *cvc5, const struct problem *problem, struct arena *arena, struct finding *finding,
             struct error *error) {
    struct inquiry inquiry = {.cvc5 = cvc5,
                              .problem = problem,
                              .arena = arena,
                              .in_example = ARENA_ARRAY(arena, bool, problem->rule_count),
                              .error = error};
    if (!cvc5_begin(cvc5, error))
        return false;
    *finding = find(&inquiry);
    finding->idle = inquiry.idle;
    return !inquiry.failed;
}
