#include "solver/local/scope.h"

#include "solver/local/encode.h"

// Below this many constants, comparing texts is quicker than hashing one.
enum { MIN_HASHED_TEXTS = 8 };

struct builder {
    const struct policy *policy;
    struct scope *scope;
    struct shapes *shapes;
    struct map *slots, *families; // by an expression's key
    struct arena *scratch;
    struct buf key, logic;
};

static void write_key(struct buf *key, const struct expr *expr) {
    buf_add_long(key, expr->op);
    buf_add_long(key, (int64_t)expr->operand_count);
    if (expr->op == EXPR_NUMBER)
        buf_add_bytes(key, &expr->number, sizeof expr->number);
    else if (expr->op == EXPR_TEXT || expr->op == EXPR_MATCHES)
        buf_add_sized(key, expr->text);
    else if (expr->op == EXPR_VARIABLE || expr->op == EXPR_IN_REGISTRY)
        buf_add_long(key, (int64_t)(expr->op == EXPR_VARIABLE ? expr->variable : expr->registry));
    for (size_t i = 0; i < expr->operand_count; i++)
        write_key(key, expr->operands[i]);
}

// The index that `map` has for an equal expression; a new one gets `next`.
static size_t intern(struct builder *builder, struct map *map, const struct expr *expr, size_t next) {
    builder->key.len = 0;
    write_key(&builder->key, expr);
    size_t *index = map_get(map, buf_str(&builder->key));
    if (!index) {
        index = ARENA_NEW(builder->scratch, size_t);
        *index = next;
        map_put(map, arena_copy(builder->scratch, buf_str(&builder->key)), index);
    }
    return *index;
}

static bool has_constant_side(const struct expr *comparison) {
    return comparison->op >= EXPR_EQUAL && comparison->op <= EXPR_GREATER_EQUAL &&
           (comparison->operands[1]->op == EXPR_NUMBER ||
            (comparison->operands[1]->op == EXPR_TEXT && comparison->operands[0]->op == EXPR_VARIABLE));
}

static void join_family(struct builder *builder, const struct expr *comparison, uint32_t slot) {
    struct scope *scope = builder->scope;
    const struct expr *subject = comparison->operands[0];
    size_t index = intern(builder, builder->families, subject, scope->family_count);
    if (index == scope->family_count)
        *ARENA_PUSH(builder->scratch, scope->families, scope->family_count) = (struct family){
            .subject = subject, .text_variable = subject->sort == SORT_TEXT ? subject->variable : NO_INDEX};
    struct family *family = &scope->families[index];
    struct threshold *member = ARENA_PUSH(builder->scratch, family->members, family->member_count);
    *member = (struct threshold){.bound = comparison->operands[1]->number, .slot = slot};
    if (family->text_variable != NO_INDEX)
        member->text = comparison->operands[1]->text;
    for (int sign = -1; sign <= 1; sign++)
        member->by_sign[sign + 1] = compare_sign(comparison->op, sign);
}

static uint32_t slot_of(struct builder *builder, const struct expr *comparison) {
    struct scope *scope = builder->scope;
    uint32_t slot = (uint32_t)intern(builder, builder->slots, comparison, scope->comparison_count);
    if (slot < scope->comparison_count)
        return slot;
    *ARENA_PUSH(builder->scratch, scope->comparisons, scope->comparison_count) = comparison;
    struct index_list lists = {0};
    encode_find_lists(builder->policy, comparison, builder->scratch, &lists);
    if (!lists.count && has_constant_side(comparison))
        join_family(builder, comparison, slot);
    else if (!lists.count)
        *ARENA_PUSH(builder->scratch, scope->singles.items, scope->singles.count) = slot;
    return slot;
}

// Visits comparisons in the order of encode_logic.
static void lay_out(struct builder *builder, struct clause *clause, const struct expr *expr) {
    if (!compare_is_logic(expr)) {
        buf_add_long(&builder->logic, -1);
        uint32_t slot = slot_of(builder, expr);
        *ARENA_PUSH(builder->scratch, clause->slots, clause->arity) = slot;
        return;
    }
    buf_add_long(&builder->logic, expr->op);
    buf_add_long(&builder->logic, (int64_t)expr->operand_count);
    for (size_t i = 0; i < expr->operand_count; i++)
        lay_out(builder, clause, expr->operands[i]);
}

static void add_clause(struct builder *builder, const struct rule *rule, unsigned role) {
    struct scope *scope = builder->scope;
    struct clause clause = {.rule = rule, .role = (uint8_t)role};
    builder->logic.len = 0;
    buf_add_long(&builder->logic, role == ROLE_ASSUMPTION);
    lay_out(builder, &clause, rule->condition);
    encode_find_lists(builder->policy, rule->condition, builder->scratch, &clause.lists);

    struct shapes *shapes = builder->shapes;
    bool dense = clause.arity <= DENSE_ARITY;
    uint8_t *regions = map_get(shapes->by_logic, buf_str(&builder->logic));
    if (!regions) {
        regions = ARENA_ARRAY(shapes->arena, uint8_t, dense ? (size_t)1 << (2 * clause.arity) : 1);
        map_put(shapes->by_logic, arena_copy(shapes->arena, buf_str(&builder->logic)), regions);
    }
    clause.shape = regions;
    clause.regions = dense ? regions : NULL;
    *ARENA_PUSH(builder->scratch, scope->clauses, scope->clause_count) = clause;
}

#define MOVE(items, count) ((items) = arena_duplicate(scope->arena, items, count, sizeof *(items)))

// Moves all that an action reads next to the scope itself. A large policy has too many scopes for the
// processor's cache, and this way one can be fetched in a single go.
static void pack(struct scope *scope) {
    MOVE(scope->families, scope->family_count);
    for (size_t f = 0; f < scope->family_count; f++) {
        struct family *family = &scope->families[f];
        MOVE(family->members, family->member_count);
        for (size_t i = 0; family->text_variable != NO_INDEX && i < family->member_count; i++)
            family->members[i].text = arena_copy(scope->arena, family->members[i].text);
    }
    MOVE(scope->singles.items, scope->singles.count);
    MOVE(scope->comparisons, scope->comparison_count);
    scope->truths = ARENA_ARRAY(scope->arena, uint8_t, scope->comparison_count);
    MOVE(scope->clauses, scope->clause_count);
    for (size_t i = 0; i < scope->clause_count; i++) {
        MOVE(scope->clauses[i].slots, scope->clauses[i].arity);
        MOVE(scope->clauses[i].lists.items, scope->clauses[i].lists.count);
    }
}

static void hash_texts(struct scope *scope, struct family *family) {
    if (family->text_variable == NO_INDEX || family->member_count < MIN_HASHED_TEXTS)
        return;
    family->by_text = map_new();
    for (size_t i = 0; i < family->member_count; i++)
        map_put(family->by_text, family->members[i].text, &scope->truths[family->members[i].slot]);
}

struct scope *scope_new(const struct policy *policy, struct index_list assumptions, struct index_list rules,
                        struct shapes *shapes) {
    struct arena *arena = arena_new();
    struct scope *scope = ARENA_NEW(arena, struct scope);
    scope->arena = arena;
    struct builder builder = {policy, scope, shapes, map_new(), map_new(), arena_new(), {0}, {0}};
    for (size_t i = 0; i < assumptions.count; i++)
        add_clause(&builder, &policy->assumptions[assumptions.items[i]], ROLE_ASSUMPTION);
    for (size_t i = 0; i < rules.count; i++)
        add_clause(&builder, &policy->rules[rules.items[i]], policy->rules[rules.items[i]].effect);
    pack(scope);
    for (size_t i = 0; i < scope->family_count; i++)
        hash_texts(scope, &scope->families[i]);
    map_free(builder.slots);
    map_free(builder.families);
    arena_free(builder.scratch);
    buf_free(&builder.key);
    buf_free(&builder.logic);
    return scope;
}

void scope_free(struct scope *scope) {
    if (!scope)
        return;
    for (size_t i = 0; i < scope->family_count; i++)
        map_free(scope->families[i].by_text);
    arena_free(scope->arena);
}

static void set_all(uint8_t *truths, const struct family *family, enum truth truth) {
    const struct threshold *end = family->members + family->member_count;
    for (const struct threshold *member = family->members; member < end; member++)
        truths[member->slot] = (uint8_t)truth;
}

static void read_texts(struct scope *scope, const struct family *family, const struct reading *reading) {
    const struct value *value = reading_value(reading, family->text_variable);
    if (value->state != VALUE_KNOWN) {
        set_all(scope->truths, family, compare_state(value));
    } else if (family->by_text) {
        set_all(scope->truths, family, TRUTH_FALSE);
        uint8_t *equal = map_get(family->by_text, value->text);
        if (equal)
            *equal = TRUTH_TRUE;
    } else {
        for (size_t i = 0; i < family->member_count; i++)
            scope->truths[family->members[i].slot] = str_eq(value->text, family->members[i].text);
    }
}

static void read_numbers(uint8_t *truths, const struct family *family, const struct reading *reading) {
    decimal number = {0};
    enum truth state = compare_number(reading, family->subject, &number);
    if (state != TRUTH_TRUE) {
        set_all(truths, family, state);
        return;
    }
    const struct threshold *end = family->members + family->member_count;
    for (const struct threshold *member = family->members; member < end; member++)
        truths[member->slot] = member->by_sign[decimal_compare(number, member->bound) + 1];
}

void scope_read(struct scope *scope, const struct reading *reading) {
    for (size_t i = 0; i < scope->family_count; i++) {
        if (scope->families[i].text_variable != NO_INDEX)
            read_texts(scope, &scope->families[i], reading);
        else
            read_numbers(scope->truths, &scope->families[i], reading);
    }
    for (size_t i = 0; i < scope->singles.count; i++) {
        size_t slot = scope->singles.items[i];
        scope->truths[slot] = (uint8_t)compare_truth(reading, scope->comparisons[slot]);
    }
}
