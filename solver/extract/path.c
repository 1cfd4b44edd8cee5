#include "solver/extract/path.h"

#include "solver/value/ascii.h"
#include "solver/value/unicode.h"

static str take_key(struct arena *arena, str written, size_t *at) {
    char *key = arena_alloc(arena, written.len);
    size_t len = 0;
    while (*at < written.len && written.ptr[*at] != '.' && !str_is(str_slice(written, *at, *at + 2), "[]")) {
        *at += written.ptr[*at] == '\\' && *at + 1 < written.len;
        key[len++] = written.ptr[(*at)++];
    }
    return (str){key, len};
}

struct path path_compile(struct arena *arena, struct map *keys, str written) {
    struct path path = {.written = written, .keys = keys};
    for (size_t at = 0; at < written.len; at += at < written.len && written.ptr[at] == '.') {
        struct path_step *step = ARENA_PUSH(arena, path.steps, path.step_count);
        str rest = str_slice(written, at, written.len);
        step->each = str_starts_with(rest, STR("[]"));
        if (step->each) {
            at += 2;
            continue;
        }
        step->key = take_key(arena, written, &at);
        if (at < written.len && written.ptr[at] == '.')
            step->flat = str_slice(rest, 0, ascii_find(rest, "["));
        map_put(keys, step->key, keys);
    }
    return path;
}

bool path_same_json(const struct json *a, const struct json *b) {
    if (!a || !b)
        return a == b;
    if (a->type != b->type || !str_eq(a->text, b->text))
        return false;
    for (a = a->first, b = b->first; a && b; a = a->next, b = b->next)
        if (!str_eq(a->key, b->key) || !path_same_json(a, b))
            return false;
    return a == b;
}

static bool is_key_filler(char byte) {
    return byte == '_' || byte == '-' || byte == ' ' || byte == '[' || byte == ']' || byte == '.';
}

// Go matches keys in any case, Protocol Buffers in camel or snake case, and C stops at a NUL.
static bool passes_for(struct arena *arena, str given, str key) {
    for (size_t i = 0, j = 0;; i++, j++) {
        i += ascii_span(given, i, is_key_filler);
        j += ascii_span(key, j, is_key_filler);
        if (i < given.len && (uint8_t)given.ptr[i] >= 0x80 && arena)
            return passes_for(NULL, unicode_fold(arena, given, false), unicode_fold(arena, key, false));
        if (j == key.len)
            return i == given.len || given.ptr[i] == '\0';
        if (i == given.len || ascii_lower(given.ptr[i]) != ascii_lower(key.ptr[j]))
            return false;
    }
}

// Settles most pairs of keys at a glance.
static bool starts_differently(str a, str b) {
    return a.len && b.len && ascii_lower(a.ptr[0]) != ascii_lower(b.ptr[0]) && ascii_is_letter(a.ptr[0]) &&
           ascii_is_letter(b.ptr[0]);
}

static enum path_outcome worse(enum path_outcome a, enum path_outcome b) {
    return a > b ? a : b;
}

// What a rival key is compared with: the value at the end of a run of keys.
static const struct json *nested_value(const struct path *path, size_t at, const struct json *object) {
    for (; at < path->step_count && !path->steps[at].each; at++)
        object = json_find(object, path->steps[at].key);
    return object;
}

static enum path_outcome find_member(const struct path *path, size_t at, struct arena *arena,
                                     const struct json *object, const struct json **found, str *rival) {
    const struct path_step *step = &path->steps[at];
    enum path_outcome outcome = PATH_FOUND;
    *found = NULL;
    for (const struct json *member = object->first; member; member = member->next) {
        if (starts_differently(member->key, step->key))
            continue;
        if (str_eq(member->key, step->key)) {
            *found = member;
            continue;
        }
        bool flat = step->flat.len && passes_for(arena, member->key, step->flat);
        if ((!flat && !passes_for(arena, member->key, step->key)) || map_get(path->keys, member->key))
            continue;
        const struct json *own = flat ? nested_value(path, at, object) : json_find(object, step->key);
        if (own ? !path_same_json(own, member) : member->type != JSON_NULL) {
            outcome = worse(outcome, own ? PATH_AMBIGUOUS : PATH_UNREADABLE);
            *rival = member->key;
        }
    }
    return outcome;
}

static enum path_outcome follow(const struct path *path, size_t at, struct arena *arena,
                                const struct json *node, struct path_leaves *leaves);

static enum path_outcome follow_each(const struct path *path, size_t at, struct arena *arena,
                                     const struct json *array, struct path_leaves *leaves) {
    enum path_outcome outcome = PATH_FOUND;
    leaves->is_list = true;
    for (const struct json *element = array->first; element; element = element->next) {
        enum path_outcome inner = follow(path, at + 1, arena, element, leaves);
        if (inner != PATH_ABSENT) {
            outcome = worse(outcome, inner);
            continue;
        }
        *ARENA_PUSH(arena, leaves->items, leaves->count) = NULL;
        for (size_t later = at + 1; later < path->step_count; later++)
            leaves->lacks_list |= path->steps[later].each;
    }
    return outcome;
}

static enum path_outcome follow(const struct path *path, size_t at, struct arena *arena,
                                const struct json *node, struct path_leaves *leaves) {
    for (; node && node->type != JSON_NULL && at < path->step_count; at++) {
        if (path->steps[at].each && node->type == JSON_ARRAY)
            return follow_each(path, at, arena, node, leaves);
        if (path->steps[at].each && path->takes_scalar && at + 1 == path->step_count) {
            leaves->is_list = true;
            continue;
        }
        if (path->steps[at].each || node->type != JSON_OBJECT)
            return PATH_UNREADABLE;
        enum path_outcome outcome = find_member(path, at, arena, node, &node, &leaves->rival);
        if (outcome != PATH_FOUND)
            return outcome;
    }
    if (!node || node->type == JSON_NULL)
        return PATH_ABSENT;
    if (leaves->is_list)
        *ARENA_PUSH(arena, leaves->items, leaves->count) = node;
    else
        leaves->one = node;
    return PATH_FOUND;
}

enum path_outcome path_follow(const struct path *path, struct arena *arena, const struct json *object,
                              struct path_leaves *leaves) {
    return follow(path, 0, arena, object, leaves);
}
