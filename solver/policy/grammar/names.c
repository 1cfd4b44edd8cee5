#include "solver/policy/grammar/names.h"

#include "base/map.h"
#include "solver/value/ascii.h"

enum standing { UNCLAIMED, ALIAS, CONTESTED, DECLARED };

// There is one for each name, and for each run of words that starts one.
struct node {
    enum standing standing[NAME_CLASSES];
    size_t index[NAME_CLASSES];
    bool continues;
};

struct names {
    struct arena *arena;
    struct map *nodes;
    struct buf key;
};

str name_key(struct arena *arena, str name) {
    struct tokens tokens = lexer_run(arena, name, POLICY_MAX_NAME_BYTES);
    str key = tokens.items[0].text;
    for (size_t i = 1; i < tokens.count; i++)
        key = ARENA_CONCAT(arena, key, STR(" "), tokens.items[i].text);
    return key;
}

static str plural_of(struct arena *arena, str noun) {
    static const char *const hissing[] = {"s", "x", "z", "ch", "sh"};
    if (noun.len > 1 && str_ends_with(noun, STR("y")) && !ascii_is_one_of(noun.ptr[noun.len - 2], "aeiou"))
        return ARENA_CONCAT(arena, str_slice(noun, 0, noun.len - 1), STR("ies"));
    for (size_t i = 0; i < COUNT_OF(hissing); i++)
        if (str_ends_with(noun, str_from(hissing[i])))
            return ARENA_CONCAT(arena, noun, STR("es"));
    return ARENA_CONCAT(arena, noun, STR("s"));
}

bool name_same_noun(struct arena *arena, str a, str b) {
    if (!a.len || !b.len || a.ptr[0] != b.ptr[0])
        return false;
    return str_eq(a, b) || str_eq(plural_of(arena, a), b) || str_eq(a, plural_of(arena, b));
}

static struct node *node_for(struct names *names, str key) {
    void **slot = map_slot(names->nodes, key);
    if (!*slot)
        *slot = ARENA_NEW(names->arena, struct node);
    return *slot;
}

static void add_key(struct names *names, enum name_class category, size_t index, str key,
                    enum standing standing) {
    for (size_t at = 0; at < key.len; at++)
        if (key.ptr[at] == ' ')
            node_for(names, str_slice(key, 0, at))->continues = true;
    struct node *node = node_for(names, key);
    if (standing > node->standing[category]) {
        node->standing[category] = standing;
        node->index[category] = index;
    } else if (node->standing[category] == ALIAS && node->index[category] != index) {
        node->standing[category] = CONTESTED;
    }
}

// The noun of "change of address" is its first word, and that of any other name its last.
static void add_name(struct names *names, enum name_class category, size_t index, str key,
                     enum standing standing) {
    static const char *const singulars[][2] = {{"ies", "y"}, {"es", ""}, {"s", ""}};
    struct arena *arena = names->arena;
    const char *of = key.len ? memmem(key.ptr, key.len, " of ", 4) : NULL;
    str noun = str_slice(key, 0, of ? (size_t)(of - key.ptr) : key.len),
        rest = str_slice(key, noun.len, key.len);
    add_key(names, category, index, key, standing);
    add_key(names, category, index, ARENA_CONCAT(arena, plural_of(arena, noun), rest), ALIAS);
    for (size_t i = 0; i < COUNT_OF(singulars); i++) {
        str stem = str_slice(noun, 0, noun.len - strlen(singulars[i][0]));
        str singular = ARENA_CONCAT(arena, stem, str_from(singulars[i][1]));
        if (singular.len > 2 && str_eq(plural_of(arena, singular), noun))
            add_key(names, category, index, ARENA_CONCAT(arena, singular, rest), ALIAS);
    }
}

// A kind's "refund amount" is also "the refund's amount" and "the amount of the refund".
static void add_variable(struct names *names, const struct variable *variable, size_t index,
                         const str *kinds) {
    struct arena *arena = names->arena;
    str key = name_key(arena, variable->name);
    add_name(names, NAME_VARIABLE, index, key, DECLARED);
    for (size_t at = 0; at < variable->source_count; at++) {
        const struct source *source = &variable->sources[at];
        for (size_t i = 0; i < source->units.count; i++)
            add_name(names, NAME_UNIT, index, name_key(arena, source->units.items[i]), DECLARED);
        if (source->kind == EVERY_KIND || variable->source_count > 1)
            continue;
        str kind = kinds[source->kind], own = key;
        if (str_starts_with(key, ARENA_CONCAT(arena, kind, STR(" "))))
            own = str_slice(key, kind.len + 1, key.len);
        add_key(names, NAME_VARIABLE, index, ARENA_CONCAT(arena, kind, STR(" 's "), own), ALIAS);
        add_key(names, NAME_VARIABLE, index, ARENA_CONCAT(arena, own, STR(" of the "), kind), ALIAS);
        add_key(names, NAME_VARIABLE, index, ARENA_CONCAT(arena, own, STR(" of a "), kind), ALIAS);
    }
}

struct names *names_of(struct arena *arena, const struct policy *policy) {
    struct names *names = ARENA_NEW(arena, struct names);
    *names = (struct names){.arena = arena, .nodes = map_new()};
    str *kinds = ARENA_ARRAY(arena, str, policy->kind_count);
    for (size_t i = 0; i < policy->kind_count; i++) {
        kinds[i] = name_key(arena, policy->kinds[i].name);
        add_name(names, NAME_KIND, i, kinds[i], DECLARED);
    }
    for (size_t i = 0; i < policy->variable_count; i++)
        add_variable(names, &policy->variables[i], i, kinds);
    for (size_t i = 0; i < policy->registry_count; i++)
        add_name(names, NAME_REGISTRY, i, name_key(arena, policy->registries[i].name), DECLARED);
    return names;
}

void names_free(struct names *names) {
    if (!names)
        return;
    map_free(names->nodes);
    buf_free(&names->key);
}

static size_t index_in(const struct node *node, enum name_class category) {
    bool named = node && (node->standing[category] == ALIAS || node->standing[category] == DECLARED);
    return named ? node->index[category] : NO_INDEX;
}

struct name_match names_match(struct names *names, const struct token *tokens) {
    const struct node *longest = NULL;
    struct name_match match = {0};
    names->key.len = 0;
    for (size_t i = 0; tokens[i].type != TOKEN_END && tokens[i].type != TOKEN_STRING; i++) {
        buf_add(&names->key, tokens[i].text);
        const struct node *node = map_get(names->nodes, buf_str(&names->key));
        for (enum name_class category = 0; category < NAME_CLASSES; category++) {
            if (index_in(node, category) != NO_INDEX) {
                longest = node;
                match.length = i + 1;
            }
        }
        if (!node || !node->continues)
            break;
        buf_add_char(&names->key, ' ');
    }
    for (enum name_class category = 0; category < NAME_CLASSES; category++)
        match.index[category] = index_in(longest, category);
    return match;
}

size_t names_find(struct names *names, enum name_class category, str name) {
    return index_in(map_get(names->nodes, name_key(names->arena, name)), category);
}
