#include "generate.h"
#include "solver/local/applies.h"
#include "support/test.h"
#include "vocabulary.h"

#include <stdlib.h>

#define PICK(seed, pool) str_from((pool)[roll(seed, COUNT_OF(pool))])

size_t roll(uint64_t *seed, size_t sides) {
    return test_random(seed) % sides;
}

size_t count_from_environment(const char *name, size_t fallback) {
    int64_t count;
    return str_to_int(str_from(getenv(name)), &count) && count >= 0 ? (size_t)count : fallback;
}

struct policy *random_vocabulary(void) {
    struct error error;
    struct policy *policy = policy_load(SOURCE_DIR "/tests/unit/agreement/vocabulary.yaml", &error);
    ck_assert_msg(policy, "%s", error.message);
    return policy;
}

decimal random_number(bool whole, uint64_t *seed) {
    static const char *const wholes[] = {"0", "1", "2", "3", "4", "5", "10", "100", "-1", "-7"};
    static const char *const rare[] = {"99999999999999999999", "-99999999999999999999"};
    static const char *const parts[] = {
        "0.5", "2.5", "0.1", "99.99", "-0.5", "0.000000000000000001", "3.333333333333333333"};
    decimal number;
    str text = !roll(seed, 40)          ? PICK(seed, rare)
               : whole || roll(seed, 3) ? PICK(seed, wholes)
                                        : PICK(seed, parts);
    ck_assert(decimal_parse(text, &number));
    return number;
}

struct value random_value(const struct variable *variable, bool listed, uint64_t *seed, struct arena *arena) {
    static const char *const words[] = {"a", "ab", "abc", "b", "bc", "", "zé", "open"};
    static const char *const paths[] = {"/tmp", "/tmp/a", "/tmpfiles", "/", "/srv/a/b", "/srv/a"};
    static const char *const urls[] = {"https://example.com/", "https://a.example.com/b",
                                       "http://203.0.113.7/", "https://example.net/a"};
    switch (variable->type) {
    case TYPE_BOOL:
        return (struct value){VALUE_KNOWN, .flag = roll(seed, 2)};
    case TYPE_INTEGER:
    case TYPE_DECIMAL:
        return (struct value){VALUE_KNOWN, .number = random_number(variable->type == TYPE_INTEGER, seed)};
    case TYPE_ENUM:
        if (listed || roll(seed, 3))
            return value_read(arena, TYPE_ENUM, variable->values.items[roll(seed, variable->values.count)]);
        return value_read(arena, TYPE_ENUM, STR("unlisted"));
    case TYPE_PATH:
        return value_read(arena, TYPE_PATH, PICK(seed, paths));
    case TYPE_URL:
        return value_read(arena, TYPE_URL, PICK(seed, urls));
    default:
        return value_read(arena, variable->type, PICK(seed, words));
    }
}

static struct value random_unknown(uint64_t *seed) {
    return (struct value){.state = roll(seed, 2) ? VALUE_MISSING : VALUE_UNREADABLE};
}

static struct value random_given(const struct variable *variable, bool listed, int unknown_percent,
                                 uint64_t *seed, struct arena *arena) {
    if (!variable->is_list)
        return random_value(variable, listed, seed, arena);
    struct value list = {VALUE_KNOWN, .item_count = roll(seed, 4)};
    list.items = ARENA_ARRAY(arena, struct value, list.item_count);
    for (size_t i = 0; i < list.item_count; i++)
        list.items[i] = (int)roll(seed, 100) < unknown_percent ? (struct value){.state = VALUE_UNREADABLE}
                                                               : random_value(variable, listed, seed, arena);
    return list;
}

struct facts random_facts(const struct policy *policy, int unknown_percent, uint64_t *seed,
                          struct arena *arena) {
    static size_t both_kinds[] = {0, 1};
    size_t choice = roll(seed, 8);
    struct facts facts = {{both_kinds + (choice == 0), choice == 1 ? 2 : 1},
                          .values = ARENA_ARRAY(arena, struct value, policy->variable_count)};
    for (size_t i = 0; i < policy->variable_count; i++) {
        const struct variable *variable = &policy->variables[i];
        if (variable->total == NO_INDEX && !source_for(variable, facts.kinds))
            continue;
        if ((int)roll(seed, 100) < unknown_percent)
            facts.values[i] = random_unknown(seed);
        else if (variable->optional && !roll(seed, 3))
            facts.values[i].state = VALUE_ABSENT;
        else
            facts.values[i] = random_given(variable, true, unknown_percent, seed, arena);
    }
    return facts;
}

struct facts random_completion(const struct policy *policy, const struct facts *facts, uint64_t *seed,
                               struct arena *arena) {
    struct facts full = {facts->kinds, .values = ARENA_ARRAY(arena, struct value, policy->variable_count)};
    for (size_t i = 0; i < policy->variable_count; i++) {
        const struct value *given = &facts->values[i];
        struct value *value = &full.values[i];
        *value = *given;
        if (value_is_unknown(given))
            *value = random_given(&policy->variables[i], given->state == VALUE_MISSING, 0, seed, arena);
        else
            value->items = ARENA_ARRAY(arena, struct value, given->item_count);
        for (size_t j = 0; j < given->item_count; j++)
            value->items[j] = value_is_unknown(&given->items[j])
                                  ? random_value(&policy->variables[i], false, seed, arena)
                                  : given->items[j];
    }
    return full;
}
