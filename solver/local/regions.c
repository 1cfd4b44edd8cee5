#include "solver/local/regions.h"

#include "solver/local/encode.h"

enum { TABLE_BYTES = 4 << 20, MAX_KEY_BYTES = 64 << 10, MAX_COMBINATIONS = 1000000 };

void regions_init(struct regions *regions, const struct policy *policy, int64_t solver_work) {
    struct arena *arena = arena_new();
    *regions = (struct regions){
        .smt = {.work = solver_work},
        .shapes = {map_new(), arena},
        .reading = {policy, NULL, ARENA_ARRAY(arena, const struct value *, policy->variable_count)},
        .hits = ARENA_ARRAY(arena, struct hit, policy->rule_count + policy->assumption_count),
        .table = map_new(),
        .table_arena = arena_new(),
        .keyed = ARENA_ARRAY(arena, bool, policy->variable_count)};
}

void regions_free(struct regions *regions) {
    smt_free(&regions->smt);
    map_free(regions->shapes.by_logic);
    arena_free(regions->shapes.arena);
    map_free(regions->table);
    arena_free(regions->table_arena);
    buf_free(&regions->key);
}

static void make_room(struct regions *regions) {
    if (arena_used_bytes(regions->table_arena) > TABLE_BYTES) {
        map_clear(regions->table);
        arena_reset(regions->table_arena);
    }
}

static void remember(struct regions *regions, void *answer) {
    if (regions->key.len <= MAX_KEY_BYTES)
        map_put(regions->table, arena_copy(regions->table_arena, buf_str(&regions->key)), answer);
}

struct leaves {
    struct smt *smt;
    const uint8_t *truths;
    const uint32_t *next;
};

static Z3_ast truth_leaf(void *context, const struct expr *comparison, bool negated) {
    (void)comparison;
    struct leaves *leaves = context;
    enum truth truth = leaves->truths[*leaves->next++];
    if (truth == TRUTH_OPEN)
        return smt_fresh(leaves->smt, leaves->smt->bools);
    return smt_bool(leaves->smt, truth == TRUTH_ABSENT ? negated : truth == TRUTH_TRUE);
}

static uint8_t ask_status(struct regions *regions, const struct scope *scope, const struct clause *clause) {
    struct smt *smt = &regions->smt;
    bool negated = clause->role == ROLE_ASSUMPTION;
    regions->asked = true;
    smt_begin(smt);
    struct leaves leaves = {smt, scope->truths, clause->slots};
    Z3_ast holds = encode_logic(smt, clause->rule->condition, negated, truth_leaf, &leaves);
    Z3_ast effect = smt_hold(smt, Z3_simplify(smt->z3, negated ? smt_not(smt, holds) : holds));
    enum status status = effect == smt->no ? STATUS_NEVER : effect == smt->yes ? STATUS_ALWAYS : STATUS_MAYBE;
    smt_end(smt);
    return (uint8_t)status;
}

static enum status wide_status(struct regions *regions, const struct scope *scope,
                               const struct clause *clause) {
    regions->key.len = 0;
    buf_add_char(&regions->key, 's');
    buf_add_bytes(&regions->key, &clause->shape, sizeof clause->shape);
    for (size_t i = 0; i < clause->arity; i++)
        buf_add_char(&regions->key, (char)scope->truths[clause->slots[i]]);
    uint8_t *status = map_get(regions->table, buf_str(&regions->key));
    if (!status) {
        make_room(regions);
        status = ARENA_NEW(regions->table_arena, uint8_t);
        *status = ask_status(regions, scope, clause);
        remember(regions, status);
    }
    return *status;
}

static inline uint8_t *dense_region(const uint8_t *truths, const struct clause *clause) {
    size_t region = 0;
    for (size_t i = 0; i < clause->arity; i++)
        region = region << 2 | truths[clause->slots[i]];
    return &clause->regions[region];
}

enum status regions_status(struct regions *regions, const struct scope *scope, const struct clause *clause) {
    if (!clause->regions)
        return wide_status(regions, scope, clause);
    uint8_t *status = dense_region(scope->truths, clause);
    if (*status == STATUS_UNASKED)
        *status = ask_status(regions, scope, clause);
    return *status;
}

// An unknown list is read as one unknown element, and an empty one as one absent element.
static size_t width_of(const struct value *list) {
    return list->state == VALUE_KNOWN && list->item_count ? list->item_count : 1;
}

void regions_bind(struct regions *regions, const struct clause *clause, size_t combination) {
    static const struct value nothing = {.state = VALUE_ABSENT};
    for (size_t i = 0; i < clause->lists.count; i++) {
        const struct value *list = &regions->reading.values[clause->lists.items[i]], *element = NULL;
        if (combination != NO_INDEX && list->state == VALUE_KNOWN) {
            element = list->item_count ? &list->items[combination % list->item_count] : &nothing;
            combination /= width_of(list);
        }
        regions->reading.bound[clause->lists.items[i]] = element;
    }
}

static enum status element_status(struct regions *regions, struct scope *scope, const struct clause *clause) {
    for (size_t i = 0; i < clause->arity; i++)
        scope->truths[clause->slots[i]] =
            (uint8_t)compare_truth(&regions->reading, scope->comparisons[clause->slots[i]]);
    return regions_status(regions, scope, clause);
}

// An unknown list may be empty, which makes its comparisons absent: one of the cases of an open comparison.
static bool survey_lists(struct regions *regions, struct scope *scope, struct hit *hit) {
    const struct clause *clause = hit->clause;
    size_t combinations = 1;
    for (size_t i = 0; i < clause->lists.count; i++) {
        combinations *= width_of(&regions->reading.values[clause->lists.items[i]]);
        if (combinations > MAX_COMBINATIONS)
            return false;
    }
    enum status deciding = clause->role == EFFECT_PERMIT ? STATUS_NEVER : STATUS_ALWAYS;
    hit->status = deciding == STATUS_NEVER ? STATUS_ALWAYS : STATUS_NEVER;
    for (size_t combination = 0; combination < combinations && hit->status != deciding; combination++) {
        regions_bind(regions, clause, combination);
        enum status status = element_status(regions, scope, clause);
        if (status == deciding)
            hit->combination = combination;
        if (status == deciding || status == STATUS_MAYBE)
            hit->status = status;
    }
    regions_bind(regions, clause, NO_INDEX);
    return true;
}

static bool survey_clause(struct regions *regions, struct scope *scope, const struct clause *clause) {
    struct hit hit = {clause, STATUS_NEVER, NO_INDEX};
    if (!clause->lists.count)
        hit.status = regions_status(regions, scope, clause);
    else if (!survey_lists(regions, scope, &hit))
        return false;
    if (hit.status == STATUS_NEVER)
        return true;
    regions->hits[regions->hit_count++] = hit;
    if (hit.status == STATUS_ALWAYS)
        regions->sure_roles |= ROLE_BIT(clause->role);
    else
        regions->open_count++;
    return true;
}

bool regions_survey(struct regions *regions, struct scope *scope) {
    regions->hit_count = regions->open_count = regions->sure_roles = 0;
    scope_read(scope, &regions->reading);
    const uint8_t *truths = scope->truths;
    const struct clause *clause = scope->clauses;
    for (size_t left = scope->clause_count; left; left--, clause++) {
        bool quiet = clause->regions && !clause->lists.count && *dense_region(truths, clause) == STATUS_NEVER;
        if (!quiet && !survey_clause(regions, scope, clause))
            return false;
    }
    return true;
}

void regions_survey_nothing(struct regions *regions, const struct scope *scope) {
    regions->hit_count = regions->open_count = scope->clause_count;
    regions->sure_roles = 0;
    for (size_t i = 0; i < scope->clause_count; i++)
        regions->hits[i] = (struct hit){&scope->clauses[i], STATUS_MAYBE, NO_INDEX};
}

static void write_value(struct buf *key, const struct variable *variable, const struct value *value,
                        bool is_list) {
    buf_add_char(key, (char)value->state);
    if (value->state != VALUE_KNOWN)
        return;
    if (is_list) {
        buf_add_long(key, (int64_t)value->item_count);
        for (size_t i = 0; i < value->item_count; i++)
            write_value(key, variable, &value->items[i], false);
    } else if (variable->type == TYPE_BOOL) {
        buf_add_char(key, (char)value->flag);
    } else if (value_type_is_number(variable->type)) {
        buf_add_bytes(key, &value->number, sizeof value->number);
    } else {
        buf_add_sized(key, value->text);
    }
}

static void write_variables(struct regions *regions, const struct expr *expr, struct buf *key) {
    if (expr->op == EXPR_VARIABLE && !regions->keyed[expr->variable]) {
        const struct variable *variable = &regions->reading.policy->variables[expr->variable];
        regions->keyed[expr->variable] = true;
        write_value(key, variable, reading_value(&regions->reading, expr->variable), variable->is_list);
    }
    for (size_t i = 0; i < expr->operand_count; i++)
        write_variables(regions, expr->operands[i], key);
}

// A comparison that was worked out counts by its truth alone, so other values of its variables share a key.
void regions_write_open(struct regions *regions, const struct scope *scope, struct buf *key) {
    memset(regions->keyed, 0, regions->reading.policy->variable_count * sizeof *regions->keyed);
    for (size_t i = 0; i < regions->hit_count; i++) {
        const struct clause *clause = regions->hits[i].clause;
        if (regions->hits[i].status != STATUS_MAYBE)
            continue;
        buf_add_bytes(key, &clause->rule, sizeof clause->rule);
        for (size_t j = 0; j < clause->arity; j++) {
            enum truth truth = clause->lists.count ? TRUTH_OPEN : scope->truths[clause->slots[j]];
            buf_add_char(key, (char)truth);
            if (truth == TRUTH_OPEN)
                write_variables(regions, scope->comparisons[clause->slots[j]], key);
        }
    }
}

static struct ruling *ask_ruling(struct regions *regions, bool approved, struct arena *arena) {
    struct ruling *ruling = ARENA_NEW(arena, struct ruling);
    regions->asked = true;
    *ruling = judge(&regions->smt, &regions->reading, regions->hits, regions->hit_count, approved, arena);
    return ruling;
}

static const struct ruling *refine_hits(struct regions *regions, const struct ruling *ruling) {
    for (size_t i = 0, next = 0; next < ruling->status_count; i++)
        if (regions->hits[i].status == STATUS_MAYBE)
            regions->hits[i].status = ruling->statuses[next++];
    return ruling;
}

const struct ruling *regions_rule_afresh(struct regions *regions, bool approved, struct arena *arena) {
    return refine_hits(regions, ask_ruling(regions, approved, arena));
}

const struct ruling *regions_rule(struct regions *regions, const struct scope *scope, bool approved) {
    if (!regions->open_count) {
        struct ruling **known = &regions->by_roles[approved][regions->sure_roles];
        if (!*known)
            *known = ask_ruling(regions, approved, regions->shapes.arena);
        return *known;
    }
    regions->key.len = 0;
    buf_add_char(&regions->key, approved ? 'a' : 'r');
    buf_add_char(&regions->key, (char)regions->sure_roles);
    regions_write_open(regions, scope, &regions->key);
    struct ruling *ruling = map_get(regions->table, buf_str(&regions->key));
    if (!ruling) {
        make_room(regions);
        ruling = ask_ruling(regions, approved, regions->table_arena);
        remember(regions, ruling);
    }
    return refine_hits(regions, ruling);
}
