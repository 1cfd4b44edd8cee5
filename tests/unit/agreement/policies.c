#include "generate.h"
#include "solver/local/applies.h"
#include "support/test.h"
#include "vocabulary.h"

#define TYPES(type) (1U << (type))

enum {
    NUMBERS = TYPES(TYPE_INTEGER) | TYPES(TYPE_DECIMAL),
    TEXTS = TYPES(TYPE_STRING) | TYPES(TYPE_ENUM) | TYPES(TYPE_URL) | TYPES(TYPE_PATH),
    MAX_RULES = 6,
};

struct maker {
    const struct policy *policy;
    const struct expr *matches; // a compiled MATCHES to copy
    uint64_t *seed;
    struct arena *arena;
    size_t kind;
    uint64_t favoured; // a bit per variable: rules that share variables interact
    bool *read;        // per variable
};

static struct expr *node(struct maker *maker, enum expr_op op, enum expr_sort sort, const struct expr *a,
                         const struct expr *b) {
    struct expr *expr = ARENA_NEW(maker->arena, struct expr);
    *expr = (struct expr){op, sort, ARENA_ARRAY(maker->arena, const struct expr *, 8),
                          .operand_count = !!a + !!b};
    expr->operands[0] = a;
    expr->operands[1] = b;
    return expr;
}

static struct expr *variable_node(struct maker *maker, size_t index) {
    enum value_type type = maker->policy->variables[index].type;
    enum expr_sort sort = type == TYPE_BOOL      ? SORT_BOOL
                          : type == TYPE_INTEGER ? SORT_INTEGER
                          : type == TYPE_DECIMAL ? SORT_REAL
                                                 : SORT_TEXT;
    struct expr *expr = node(maker, EXPR_VARIABLE, sort, NULL, NULL);
    expr->variable = index;
    maker->read[index] = true;
    return expr;
}

static struct expr *some_variable(struct maker *maker, unsigned types) {
    for (int tries = 0;; tries++) {
        size_t index = roll(maker->seed, maker->policy->variable_count);
        const struct variable *variable = &maker->policy->variables[index];
        bool belongs = variable->total != NO_INDEX
                           ? maker->kind == 0
                           : source_for(variable, (struct index_list){&maker->kind, 1}) != NULL;
        if (belongs && TYPES(variable->type) & types && (tries > 30 || maker->favoured >> index & 1))
            return variable_node(maker, index);
    }
}

static struct expr *named(struct maker *maker, const char *name) {
    return variable_node(maker, policy_find_variable(maker->policy, str_from(name)));
}

static struct expr *constant(struct maker *maker, bool whole, bool nonzero) {
    struct expr *expr = node(maker, EXPR_NUMBER, SORT_REAL, NULL, NULL);
    do
        expr->number = random_number(whole, maker->seed);
    while (nonzero && (!expr->number.units || expr->number.units > decimal_from_int(100).units ||
                       expr->number.units < -DECIMAL_SCALE));
    expr->sort = decimal_is_integer(expr->number) ? SORT_INTEGER : SORT_REAL;
    return expr;
}

static struct expr *condition(struct maker *maker, int depth);

static struct expr *arithmetic(struct maker *maker, enum expr_op op, const struct expr *a,
                               const struct expr *b) {
    bool whole = op != EXPR_DIVIDE && a->sort == SORT_INTEGER && b->sort == SORT_INTEGER;
    return node(maker, op, whole ? SORT_INTEGER : SORT_REAL, a, b);
}

static struct expr *number(struct maker *maker, int depth) {
    size_t choice = depth ? roll(maker->seed, 16) : 15;
    if (choice == 0 || choice == 1)
        return arithmetic(maker, choice ? EXPR_INT_DIVIDE : EXPR_MODULO,
                          some_variable(maker, TYPES(TYPE_INTEGER)), constant(maker, true, true));
    if (choice == 2)
        return node(maker, EXPR_LENGTH, SORT_INTEGER, some_variable(maker, TEXTS), NULL);
    if (choice > 7)
        return some_variable(maker, NUMBERS);
    const struct expr *first = number(maker, depth - 1);
    if (choice == 3 || choice == 4)
        return arithmetic(maker, choice == 3 ? EXPR_MULTIPLY : EXPR_DIVIDE, first,
                          constant(maker, false, true));
    struct expr *sum =
        arithmetic(maker, choice == 5 ? EXPR_SUBTRACT : EXPR_ADD, first, number(maker, depth - 1));
    if (choice == 7 && !roll(maker->seed, 2)) {
        sum->op = EXPR_IF;
        sum->operands[2] = sum->operands[0];
        sum->operands[0] = condition(maker, 0);
        sum->operand_count = 3;
    }
    return sum;
}

static struct expr *text_comparison(struct maker *maker) {
    static const enum expr_op tests[] = {EXPR_CONTAINS, EXPR_STARTS_WITH, EXPR_ENDS_WITH};
    struct expr *subject = some_variable(maker, TEXTS),
                *literal = node(maker, EXPR_TEXT, SORT_TEXT, NULL, NULL);
    const struct variable *variable = &maker->policy->variables[subject->variable];
    literal->text = random_value(variable, true, maker->seed, maker->arena).text;
    size_t choice = roll(maker->seed, 8);
    if (choice < 3 || variable->type == TYPE_ENUM)
        return node(maker, EXPR_EQUAL, SORT_BOOL, subject, literal);
    if (variable->type == TYPE_PATH)
        return node(maker, choice == 3 ? EXPR_STARTS_WITH : EXPR_UNDER, SORT_BOOL, subject, literal);
    if (choice == 3 || variable->type == TYPE_URL)
        return node(maker, choice < 6 ? EXPR_IN_REGISTRY : EXPR_RAW_IP, SORT_BOOL, subject, NULL);
    if (choice == 4) // no rule seeks a list's elements in that same list
        return roll(maker->seed, 2) && !str_is(variable->name, "grants")
                   ? node(maker, EXPR_IN_LIST, SORT_BOOL, subject, named(maker, "grants"))
                   : node(maker, EXPR_EQUAL, SORT_BOOL, subject, named(maker, "memo"));
    if (choice > 5)
        return node(maker, tests[roll(maker->seed, COUNT_OF(tests))], SORT_BOOL, subject, literal);
    struct expr *matches = node(maker, EXPR_MATCHES, SORT_BOOL, subject, NULL);
    matches->pattern = maker->matches->pattern;
    matches->text = maker->matches->text;
    return matches;
}

static struct expr *comparison(struct maker *maker) {
    size_t choice = roll(maker->seed, 20);
    if (choice < 6)
        return text_comparison(maker);
    if (choice == 6)
        return node(maker, EXPR_PRESENT, SORT_BOOL, named(maker, maker->kind ? "quiet" : "tip"), NULL);
    if (choice == 7)
        return node(maker, EXPR_EQUAL, SORT_BOOL, some_variable(maker, TYPES(TYPE_BOOL)),
                    condition(maker, 0));
    if (choice < 10)
        return some_variable(maker, TYPES(TYPE_BOOL));
    const struct expr *left = number(maker, 2);
    return node(maker, (enum expr_op)(EXPR_EQUAL + roll(maker->seed, 5)), SORT_BOOL, left,
                choice < 13 ? number(maker, 1) : constant(maker, false, false));
}

static struct expr *condition(struct maker *maker, int depth) {
    size_t choice = depth ? roll(maker->seed, 20) : 19;
    if (choice > 12)
        return comparison(maker);
    enum expr_op op = choice < 3 ? EXPR_NOT : choice < 9 ? EXPR_AND : choice < 12 ? EXPR_OR : EXPR_IF;
    struct expr *expr = node(maker, op, SORT_BOOL, NULL, NULL);
    expr->operand_count = op == EXPR_NOT ? 1 : op == EXPR_IF ? 3 : roll(maker->seed, 12) ? 2 : 6;
    for (size_t i = 0; i < expr->operand_count; i++)
        expr->operands[i] = condition(maker, expr->operand_count > 2 ? 0 : depth - 1);
    return expr;
}

static struct rule random_rule(struct maker *maker, bool assumed) {
    static const enum effect effects[] = {EFFECT_FORBID,   EFFECT_FORBID, EFFECT_FORBID, EFFECT_TERMINAL,
                                          EFFECT_APPROVAL, EFFECT_WARN,   EFFECT_PERMIT};
    const struct policy *policy = maker->policy;
    maker->kind = !roll(maker->seed, 5);
    maker->read = ARENA_ARRAY(maker->arena, bool, policy->variable_count);
    struct rule rule = {.label = STR("?"),
                        .text = STR("A random rule."),
                        .effect = effects[roll(maker->seed, COUNT_OF(effects))]};
    if (policy->default_deny && roll(maker->seed, 2))
        rule.effect = EFFECT_PERMIT;
    rule.condition = condition(maker, 2);
    if (assumed && roll(maker->seed, 2)) // one that usually holds
        rule.condition = node(maker, EXPR_OR, SORT_BOOL, rule.condition, comparison(maker));
    *ARENA_PUSH(maker->arena, rule.kinds.items, rule.kinds.count) = maker->kind;
    for (size_t i = 0; i < policy->variable_count; i++)
        if (maker->read[i])
            *ARENA_PUSH(maker->arena, rule.variables.items, rule.variables.count) = i;
    return rule;
}

static void rehash(struct policy *policy, const uint64_t *seed) {
    policy->hash = sha256((str){(const char *)seed, sizeof *seed});
}

static struct maker maker_for(const struct policy *policy, uint64_t *seed, struct arena *arena) {
    const struct rule *spare = &policy->rules[MAX_RULES + 1];
    uint64_t half = test_random(seed);
    return (struct maker){policy, spare->condition, seed, arena, .favoured = half & test_random(seed)};
}

struct policy random_policy(const struct policy *vocabulary, uint64_t *seed, struct arena *arena) {
    struct policy policy = *vocabulary;
    policy.default_deny = !roll(seed, 4);
    policy.variables = ARENA_ARRAY(arena, struct variable, policy.variable_count);
    for (size_t i = 0; i < policy.variable_count; i++) {
        policy.variables[i] = vocabulary->variables[i];
        policy.variables[i].used = true;
    }
    // Room for an edit, and past that the rule whose pattern is copied.
    policy.rules = ARENA_ARRAY(arena, struct rule, MAX_RULES + 2);
    policy.rules[MAX_RULES + 1] = vocabulary->rules[2];
    struct maker maker = maker_for(&policy, seed, arena);
    ck_assert_int_eq(maker.matches->op, EXPR_MATCHES);
    policy.rule_count = 1 + roll(seed, MAX_RULES);
    for (size_t i = 0; i < policy.rule_count; i++)
        policy.rules[i] = random_rule(&maker, false);
    policy.assumption_count = roll(seed, 3) ? 0 : 1 + roll(seed, 2);
    policy.assumptions = ARENA_ARRAY(arena, struct rule, policy.assumption_count);
    for (size_t i = 0; i < policy.assumption_count; i++)
        policy.assumptions[i] = random_rule(&maker, true);
    rehash(&policy, seed);
    return policy;
}

struct policy random_edit(const struct policy *policy, uint64_t *seed, struct arena *arena) {
    struct policy edited = *policy;
    edited.rules = memcpy(ARENA_ARRAY(arena, struct rule, MAX_RULES + 2), policy->rules,
                          (MAX_RULES + 2) * sizeof *policy->rules);
    struct maker maker = maker_for(&edited, seed, arena);
    size_t choice = roll(seed, 3);
    if (choice) {
        struct rule *dropped = &edited.rules[roll(seed, edited.rule_count)];
        *dropped = edited.rules[--edited.rule_count];
    }
    if (choice < 2)
        edited.rules[edited.rule_count++] = random_rule(&maker, false);
    rehash(&edited, seed);
    return edited;
}
