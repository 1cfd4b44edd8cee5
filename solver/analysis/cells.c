#include "solver/analysis/cells.h"

#include "base/map.h"
#include "solver/local/applies.h"
#include "solver/policy/index_list.h"

static void write_list(struct buf *key, struct str_list list) {
    buf_add_long(key, (int64_t)list.count);
    for (size_t i = 0; i < list.count; i++)
        buf_add_sized(key, list.items[i]);
}

// For lists whose order means nothing.
static void write_set(struct buf *key, struct str_list list) {
    struct digest sum = {0};
    for (size_t i = 0; i < list.count; i++) {
        struct digest one = sha256(list.items[i]);
        for (size_t j = 0; j < SHA256_SIZE; j++)
            sum.bytes[j] = (uint8_t)(sum.bytes[j] + one.bytes[j]);
    }
    buf_add(key, digest_str(&sum));
}

static void write_source(struct buf *key, const struct variable *variable, const struct source *source) {
    write_set(key, source->args);
    write_set(key, source->units);
    write_set(key, source->unit_args);
    write_set(key, source->phrases);
    str texts[] = {source->pattern_source, source->describe, source->trusted, source->evidence};
    write_list(key, (struct str_list){texts, COUNT_OF(texts)});
    buf_add_long(key, source->reduce);
    buf_add_long(key, source->reader);
    buf_add_long(key, source->max_age_ms);
    // The name tells an LLM what to look for and a reader whose address it is; with no source it is all there
    // is.
    if (source->describe.len || source->reader == READER_ADDRESS || source->reader == READER_EMAIL ||
        !source_reads_something(source))
        buf_add_sized(key, variable->name);
}

static void write_kind(struct buf *key, const struct policy *policy, size_t index) {
    if (index == EVERY_KIND)
        return;
    const struct kind *kind = &policy->kinds[index];
    write_set(key, kind->tools);
    write_set(key, kind->words);
    buf_add_long(key, kind->has_boundary ? (int64_t)kind->boundary : -1);
}

static void write_variable(struct buf *key, const struct policy *policy, const struct variable *variable) {
    buf_add_long(key, variable->type);
    buf_add_long(key, variable->optional * 2 + variable->is_list);
    write_set(key, variable->values);
    struct buf first = {0};
    bool alike = true;
    for (size_t i = 0; i < variable->source_count; i++) {
        size_t start = key->len;
        write_source(key, variable, &variable->sources[i]);
        str written = str_slice(buf_str(key), start, key->len);
        if (!i)
            buf_add(&first, written);
        else if (str_eq(written, buf_str(&first)) && alike)
            key->len = start;
        else
            alike = false;
    }
    // Where sources differ, the action's kinds say which is read.
    for (size_t i = 0; !alike && i < variable->source_count; i++) {
        write_kind(key, policy, variable->sources[i].kind);
        write_source(key, variable, &variable->sources[i]);
    }
    buf_free(&first);
}

// A question about a list needs an element for each rule that takes effect, of which it names two at most,
// and one for each permit that does not.
static size_t permits_reading(const struct policy *policy, size_t variable) {
    size_t count = 0;
    for (size_t i = 0; i < policy->rule_count; i++)
        count +=
            policy->rules[i].effect == EFFECT_PERMIT && index_list_has(policy->rules[i].variables, variable);
    return count;
}

static void mark_whole(struct cells *cells, size_t side, const struct expr *expr) {
    if (expr->op == EXPR_IN_LIST)
        cells->items[cells->of[side][expr->operands[1]->variable]].read_whole = true;
    for (size_t i = 0; i < expr->operand_count; i++)
        mark_whole(cells, side, expr->operands[i]);
}

struct cells cells_make(const struct policy *const *policies, size_t count, struct arena *arena) {
    struct cells cells = {0};
    struct map *by_key = map_new();
    struct buf key = {0};
    for (size_t side = 0; side < count; side++) {
        const struct policy *policy = policies[side];
        cells.of[side] = ARENA_ARRAY(arena, size_t, policy->variable_count);
        for (size_t i = 0; i < policy->variable_count; i++) {
            const struct variable *variable = &policy->variables[i];
            key.len = 0;
            write_variable(&key, policy, variable);
            bool may_be_known = cells.count && variable->total == NO_INDEX;
            const size_t *known = may_be_known ? map_get(by_key, buf_str(&key)) : NULL;
            cells.of[side][i] = known ? *known : cells.count;
            if (!known)
                *ARENA_PUSH(arena, cells.items, cells.count) = (struct cell){variable, side, .list_items = 2};
            if (!known && variable->total == NO_INDEX)
                map_put(by_key, arena_copy(arena, buf_str(&key)), &cells.of[side][i]);
            struct cell *cell = &cells.items[cells.of[side][i]];
            cell->used |= variable->used;
            cell->shared |= count == 1 || cell->side != side;
            cell->list_items += variable->is_list ? permits_reading(policy, i) : 0;
        }
        for (size_t i = 0; i < policy->rule_count; i++)
            mark_whole(&cells, side, policy->rules[i].condition);
    }
    buf_free(&key);
    map_free(by_key);
    return cells;
}
