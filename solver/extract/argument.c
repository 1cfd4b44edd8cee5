#include "solver/extract/argument.h"

#include "base/utf8.h"
#include "solver/extract/path.h"
#include "solver/extract/typed.h"

enum { LONGEST_KEY_SHOWN = 80 };

struct path_list {
    struct path *items;
    size_t count;
};

struct argument {
    const struct variable *variable;
    const struct source *source;
    struct path_list paths, unit_paths;
    str whole_key; // of trusted context, which may hold dots
};

static const struct value unreadable = {.state = VALUE_UNREADABLE};

static bool has_path(struct str_list paths, str path) {
    for (size_t i = 0; i < paths.count; i++)
        if (str_eq(paths.items[i], path))
            return true;
    return false;
}

// The alternatives "to" and "to[]" are one path, which takes a value or a list of them.
static struct path_list compile_paths(struct arena *arena, struct map *keys, struct str_list written) {
    struct path_list paths = {0};
    for (size_t i = 0; i < written.count; i++) {
        str text = written.items[i];
        if (has_path(written, ARENA_CONCAT(arena, text, STR("[]"))))
            continue;
        struct path *path = ARENA_PUSH(arena, paths.items, paths.count);
        *path = path_compile(arena, keys, text);
        path->takes_scalar =
            str_ends_with(text, STR("[]")) && has_path(written, str_slice(text, 0, text.len - 2));
    }
    return paths;
}

const struct argument *argument_compile(struct arena *arena, struct map *keys,
                                        const struct variable *variable, const struct source *source) {
    // A policy that lists units and names no argument for them still must not take euros for dollars.
    static const str usual_unit_arg = STR_INIT("currency");
    struct argument *argument = ARENA_NEW(arena, struct argument);
    *argument = (struct argument){variable, source, .paths = compile_paths(arena, keys, source->args)};
    if (source->units.count)
        argument->unit_paths = compile_paths(
            arena, keys, source->unit_args.count ? source->unit_args : (struct str_list){&usual_unit_arg, 1});
    return argument;
}

const struct argument *argument_compile_trusted(struct arena *arena, struct map *keys,
                                                const struct variable *variable,
                                                const struct source *source) {
    str key = source->trusted;
    key.len -= str_ends_with(key, STR("[]")) ? 2 : 0;
    str written[] = {key, ARENA_CONCAT(arena, key, STR("[]"))};
    bool list = variable->is_list || source->reduce != REDUCE_NONE;
    struct argument *argument = ARENA_NEW(arena, struct argument);
    *argument = (struct argument){variable, source, .whole_key = list ? STR("") : key,
                                  .paths = compile_paths(arena, keys, (struct str_list){written, 1 + list})};
    return argument;
}

static struct value sum_of(struct arena *arena, const struct variable *variable,
                           const struct path_leaves *leaves) {
    struct value sum = {.state = VALUE_KNOWN};
    for (size_t i = 0; i < leaves->count; i++) {
        if (!leaves->items[i] && variable->optional)
            continue;
        struct value item =
            leaves->items[i] ? typed_from_json(arena, variable, leaves->items[i]) : unreadable;
        if (item.state != VALUE_KNOWN || decimal_sign(item.number) < 0 ||
            !decimal_add(sum.number, item.number, &sum.number))
            return unreadable;
    }
    return sum;
}

static struct value list_of(struct arena *arena, const struct variable *variable,
                            const struct path_leaves *leaves) {
    struct value list = {.state = VALUE_KNOWN, .items = ARENA_ARRAY(arena, struct value, leaves->count)};
    for (size_t i = 0; i < leaves->count; i++) {
        if (leaves->items[i])
            list.items[list.item_count++] = typed_from_json(arena, variable, leaves->items[i]);
        else if (!variable->optional)
            list.items[list.item_count++].state = VALUE_MISSING;
    }
    return list;
}

static struct value value_of(const struct argument *argument, struct arena *arena,
                             struct path_leaves leaves) {
    const struct variable *variable = argument->variable;
    enum reduce reduce = argument->source->reduce;
    if (!variable->is_list && reduce == REDUCE_NONE)
        return leaves.is_list ? unreadable : typed_from_json(arena, variable, leaves.one);
    if (!leaves.is_list) {
        if (leaves.one->type == JSON_ARRAY)
            return unreadable;
        leaves.items = &leaves.one;
        leaves.count = 1;
    }
    if (reduce == REDUCE_COUNT && leaves.lacks_list)
        return unreadable;
    if (reduce == REDUCE_COUNT)
        return (struct value){.state = VALUE_KNOWN, .number = decimal_from_int((int64_t)leaves.count)};
    return reduce == REDUCE_SUM ? sum_of(arena, variable, &leaves) : list_of(arena, variable, &leaves);
}

static bool same_leaves(const struct path_leaves *a, const struct path_leaves *b) {
    bool same = a->count == b->count && path_same_json(a->one, b->one);
    for (size_t i = 0; same && i < a->count; i++)
        same = path_same_json(a->items[i], b->items[i]);
    return same;
}

static bool report_clash(const struct argument *argument, struct arena *arena, str a, str b, str *clash) {
    *clash = arena_printf(
        arena, "the arguments '%.*s' and '%.*s' differ, and either could be taken for the %.*s", STR_ARG(a),
        STR_ARG(utf8_truncate(b, LONGEST_KEY_SHOWN)), STR_ARG(argument->variable->name));
    return false;
}

static bool is_listed_unit(const struct source *source, const struct json *unit) {
    for (size_t i = 0; i < source->units.count; i++)
        if (str_eq_nocase(source->units.items[i], json_string(unit)))
            return true;
    return false;
}

static bool check_units(const struct argument *argument, struct arena *arena, const struct json *object,
                        struct value *value, str *clash) {
    const struct json *stated = NULL;
    str stated_by = {0};
    for (size_t i = 0; i < argument->unit_paths.count; i++) {
        const struct path *path = &argument->unit_paths.items[i];
        struct path_leaves leaves = {0};
        enum path_outcome outcome = path_follow(path, arena, object, &leaves);
        if (outcome == PATH_AMBIGUOUS)
            return report_clash(argument, arena, path->written, leaves.rival, clash);
        if (leaves.one && stated && !str_eq_nocase(stated->text, leaves.one->text))
            return report_clash(argument, arena, stated_by, path->written, clash);
        if (leaves.one) {
            stated = leaves.one;
            stated_by = path->written;
        }
        bool listed =
            outcome != PATH_UNREADABLE && (!leaves.one || is_listed_unit(argument->source, leaves.one));
        for (size_t j = 0; listed && j < leaves.count; j++)
            listed = !leaves.items[j] || is_listed_unit(argument->source, leaves.items[j]);
        if (!listed)
            *value = unreadable;
    }
    return true;
}

bool argument_read(const struct argument *argument, struct arena *arena, const struct json *object,
                   struct value *value, str *clash) {
    const struct json *whole = argument->whole_key.len ? json_find(object, argument->whole_key) : NULL;
    if (whole && whole->type != JSON_NULL) {
        *value = typed_from_json(arena, argument->variable, whole);
        return true;
    }
    str stated_by = {0};
    struct path_leaves stated = {0};
    *value = (struct value){.state = VALUE_MISSING};
    for (size_t i = 0; i < argument->paths.count; i++) {
        const struct path *path = &argument->paths.items[i];
        struct path_leaves leaves = {0};
        enum path_outcome outcome = path_follow(path, arena, object, &leaves);
        if (outcome == PATH_AMBIGUOUS)
            return report_clash(argument, arena, path->written, leaves.rival, clash);
        if (outcome == PATH_ABSENT)
            continue;
        struct value read = outcome == PATH_FOUND ? value_of(argument, arena, leaves) : unreadable;
        if (stated_by.len && !typed_equal(argument->variable, value, &read) && !same_leaves(&stated, &leaves))
            return report_clash(argument, arena, stated_by, path->written, clash);
        if (!stated_by.len || read.state != VALUE_KNOWN)
            *value = read;
        stated_by = path->written;
        stated = leaves;
    }
    return !stated_by.len || check_units(argument, arena, object, value, clash);
}
