#include "solver/verifier/problem.h"

#include "solver/verifier/term.h"

enum { MAX_COMBINATIONS = 1000000, MAX_PROBLEM_BYTES = 8 << 20 };

struct draft {
    struct scene scene;
    struct symbols symbols;
    struct buf body;
    struct term_writer writer;
    size_t combinations;
};

// The list variables that the expression reads element by element.
static void find_lists(struct draft *draft, const struct expr *expr, struct index_list *lists) {
    if (expr->op == EXPR_VARIABLE && draft->scene.policy->variables[expr->variable].is_list) {
        for (size_t i = 0; i < lists->count; i++)
            if (lists->items[i] == expr->variable)
                return;
        *ARENA_PUSH(draft->symbols.arena, lists->items, lists->count) = expr->variable;
    }
    size_t count = expr->op == EXPR_PRESENT ? 0 : expr->op == EXPR_IN_LIST ? 1 : expr->operand_count;
    for (size_t i = 0; i < count; i++)
        find_lists(draft, expr->operands[i], lists);
}

// One element stands for an unknown list, but for this: each permit may fail on an element of its own.
static size_t element_count(const struct scene *scene, size_t variable) {
    const struct value *list = &scene->facts->values[variable];
    size_t permits = 0;
    if (!value_is_unknown(list))
        return list->item_count;
    for (size_t i = 0; scene->policy->default_deny && i < scene->policy->rule_count; i++) {
        const struct rule *rule = &scene->policy->rules[i];
        for (size_t j = 0; rule->effect == EFFECT_PERMIT && j < rule->variables.count; j++)
            permits += rule->variables.items[j] == variable;
    }
    return permits;
}

// Brings the next combination of elements into view. After the last it is back at the first, and says no.
static bool turn(struct scene *scene, struct index_list lists) {
    for (size_t i = 0; i < lists.count; i++) {
        size_t variable = lists.items[i];
        if (++scene->element[variable] < element_count(scene, variable))
            return true;
        scene->element[variable] = 0;
    }
    return false;
}

// Elements that give the same term are written once, so a long list makes a short problem.
static bool write_combinations(struct draft *draft, const struct expr *condition, bool negated,
                               struct index_list lists, struct error *error) {
    struct term_writer writer = {&draft->symbols, &draft->body, .folds = true};
    struct map *written = map_new();
    bool fits;
    do {
        size_t start = draft->body.len;
        buf_add_char(&draft->body, ' ');
        term_write(&writer, condition, negated);
        str term = str_slice(buf_str(&draft->body), start, draft->body.len);
        if (map_get(written, term))
            draft->body.len = start;
        else
            map_put(written, arena_copy(draft->symbols.arena, term), draft);
        fits = ++draft->combinations <= MAX_COMBINATIONS && draft->body.len <= MAX_PROBLEM_BYTES &&
               arena_used_bytes(draft->symbols.arena) <= 16 * MAX_PROBLEM_BYTES;
    } while (fits && turn(&draft->scene, lists));
    map_free(written);
    return fits || error_set(error, "the action's lists have too many combinations of elements");
}

// That the condition holds for some combination of elements, or for all.
static bool write_condition(struct draft *draft, const struct expr *condition, bool for_all, bool negated,
                            struct error *error) {
    struct index_list lists = {0};
    find_lists(draft, condition, &lists);
    if (!lists.count) {
        term_write(&draft->writer, condition, negated);
        return true;
    }
    buf_add_cstr(&draft->body, for_all ? "(and true" : "(or false");
    bool written = write_combinations(draft, condition, negated, lists, error);
    buf_add_char(&draft->body, ')');
    return written;
}

static bool write_assumptions(struct draft *draft, struct error *error) {
    const struct policy *policy = draft->scene.policy;
    draft->symbols.assuming = true;
    for (size_t i = 0; i < policy->assumption_count; i++) {
        if (!scene_has_assumption(&draft->scene, &policy->assumptions[i]))
            continue;
        buf_add(&draft->body, STR("(assert "));
        if (!write_condition(draft, policy->assumptions[i].condition, true, true, error))
            return false;
        buf_add(&draft->body, STR(")\n"));
    }
    draft->symbols.assuming = false;
    return true;
}

static bool write_rules(struct draft *draft, struct problem *problem, struct error *error) {
    const struct policy *policy = draft->scene.policy;
    for (size_t at = 0; at < draft->scene.rules.count; at++) {
        size_t i = draft->scene.rules.items[at];
        bool permits = policy->rules[i].effect == EFFECT_PERMIT;
        size_t uses = draft->symbols.uses;
        buf_printf(&draft->body, "(define-fun r%zu () Bool ", i);
        if (!write_condition(draft, policy->rules[i].condition, permits, false, error))
            return false;
        buf_add(&draft->body, STR(")\n"));
        *ARENA_PUSH(draft->symbols.arena, problem->rules, problem->rule_count) =
            (struct problem_rule){i, permits, draft->symbols.uses > uses};
    }
    return true;
}

static void write_any(struct draft *draft, const struct problem *problem, unsigned effects) {
    buf_add(&draft->body, STR("(or false false"));
    for (size_t i = 0; i < problem->rule_count; i++)
        if (effects & 1U << draft->scene.policy->rules[problem->rules[i].index].effect)
            buf_printf(&draft->body, " r%zu", problem->rules[i].index);
    buf_add_char(&draft->body, ')');
}

static void write_outcome(struct draft *draft, const struct problem *problem) {
    buf_add(&draft->body, STR("(define-fun forbidden () Bool "));
    write_any(draft, problem, 1U << EFFECT_FORBID | 1U << EFFECT_TERMINAL);
    buf_add(&draft->body, STR(")\n(define-fun broken () Bool (or forbidden "));
    write_any(draft, problem, 1U << EFFECT_APPROVAL);
    if (draft->scene.policy->default_deny) {
        buf_add(&draft->body, STR(" (not "));
        write_any(draft, problem, 1U << EFFECT_PERMIT);
        buf_add_char(&draft->body, ')');
    }
    buf_add(&draft->body, STR("))\n"));
}

bool problem_write(const struct scene *scene, bool folds, struct arena *arena, struct problem *problem,
                   struct error *error) {
    struct draft draft = {.scene = *scene};
    draft.scene.element = ARENA_ARRAY(arena, size_t, scene->policy->variable_count);
    draft.symbols = (struct symbols){.scene = &draft.scene, .arena = arena};
    draft.writer = (struct term_writer){&draft.symbols, &draft.body, folds};
    *problem = (struct problem){0};
    bool written = write_assumptions(&draft, error) && write_rules(&draft, problem, error);
    if (written) {
        write_outcome(&draft, problem);
        symbols_finish(&draft.symbols);
        problem->text = ARENA_CONCAT(arena, buf_str(&draft.symbols.declarations), buf_str(&draft.body));
        problem->is_open = draft.symbols.uses > 0;
    }
    symbols_free(&draft.symbols);
    buf_free(&draft.body);
    return written;
}
