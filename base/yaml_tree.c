#include "base/yaml_tree.h"

#include "base/input.h"
#include "base/map.h"

#include <yaml.h>

enum { MAX_DEPTH = 64 };

struct reader {
    yaml_parser_t parser;
    struct arena *arena;
    struct error *error;
    const char *name;
    struct map *anchors;
    // The last event.
    yaml_event_type_t type;
    struct yaml node;
    str anchor;
};

static bool fail_at(struct reader *reader, const struct yaml *node, const char *cause, str quoted) {
    return error_set(reader->error, "%s:%d:%d: %s%.*s", reader->name, node->line, node->column, cause,
                     STR_ARG(quoted));
}

static struct yaml place(yaml_mark_t mark) {
    return (struct yaml){.line = (int)mark.line + 1, .column = (int)mark.column + 1};
}

static bool next_event(struct reader *reader) {
    static const char styles[] = {[YAML_SINGLE_QUOTED_SCALAR_STYLE] = '\'',
                                  [YAML_DOUBLE_QUOTED_SCALAR_STYLE] = '"',
                                  [YAML_LITERAL_SCALAR_STYLE] = '|',
                                  [YAML_FOLDED_SCALAR_STYLE] = '>'};
    yaml_event_t event;
    if (!yaml_parser_parse(&reader->parser, &event)) {
        struct yaml at = place(reader->parser.problem_mark);
        return fail_at(reader, &at, "not YAML: ", str_from(reader->parser.problem));
    }
    const yaml_char_t *anchor = NULL;
    reader->type = event.type;
    reader->node = place(event.start_mark);
    if (event.type == YAML_SCALAR_EVENT) {
        str text = {(const char *)event.data.scalar.value, event.data.scalar.length};
        reader->node.text = arena_copy(reader->arena, text);
        reader->node.style = styles[event.data.scalar.style];
        anchor = event.data.scalar.anchor;
    } else if (event.type == YAML_SEQUENCE_START_EVENT) {
        reader->node.kind = YAML_KIND_LIST;
        anchor = event.data.sequence_start.anchor;
    } else if (event.type == YAML_MAPPING_START_EVENT) {
        reader->node.kind = YAML_KIND_MAP;
        anchor = event.data.mapping_start.anchor;
    } else if (event.type == YAML_ALIAS_EVENT) {
        anchor = event.data.alias.anchor;
    }
    reader->anchor = anchor ? arena_copy(reader->arena, str_from((const char *)anchor)) : (str){0};
    yaml_event_delete(&event);
    return true;
}

static bool read_node(struct reader *reader, int depth, struct yaml **node);

// Reads the key that the last event began, and moves on to its value.
static bool read_key(struct reader *reader, int depth, struct map *seen, struct yaml **key) {
    if (!read_node(reader, depth, key))
        return false;
    if ((*key)->kind != YAML_KIND_SCALAR)
        return fail_at(reader, *key, "a key must be plain text", STR(""));
    if (map_get(seen, (*key)->text))
        return fail_at(reader, *key, "this key is repeated: ", (*key)->text);
    map_put(seen, (*key)->text, *key);
    return next_event(reader);
}

static bool read_children(struct reader *reader, int depth, struct yaml *parent) {
    struct map *keys = parent->kind == YAML_KIND_MAP ? map_new() : NULL;
    bool read;
    for (struct yaml **link = &parent->first;; link = &(*link)->next) {
        struct yaml *key = NULL;
        read = next_event(reader);
        if (!read || reader->type == YAML_SEQUENCE_END_EVENT || reader->type == YAML_MAPPING_END_EVENT)
            break;
        read = (!keys || read_key(reader, depth, keys, &key)) && read_node(reader, depth, link);
        if (!read)
            break;
        (*link)->key = key;
        parent->count++;
    }
    map_free(keys);
    return read;
}

// Reads the node that the last event began. An alias shares its anchor's children, so it costs one node.
static bool read_node(struct reader *reader, int depth, struct yaml **node) {
    str anchor = reader->anchor;
    *node = ARENA_NEW(reader->arena, struct yaml);
    **node = reader->node;
    if (reader->type == YAML_ALIAS_EVENT) {
        const struct yaml *original = map_get(reader->anchors, anchor);
        if (!original)
            return fail_at(reader, *node, "no anchor for this alias (quote text that starts with a star): *",
                           anchor);
        **node = *original;
        (*node)->next = NULL;
        return true;
    }
    if (depth == MAX_DEPTH)
        return fail_at(reader, *node, "nesting is over the limit of 64 levels", STR(""));
    if ((*node)->kind != YAML_KIND_SCALAR && !read_children(reader, depth + 1, *node))
        return false;
    if (anchor.len)
        map_put(reader->anchors, anchor, *node);
    return true;
}

static bool read_stream(struct reader *reader, struct yaml **root) {
    while (next_event(reader)) {
        struct yaml *document;
        if (reader->type == YAML_STREAM_END_EVENT)
            return true;
        if (reader->type != YAML_DOCUMENT_START_EVENT)
            continue;
        if (!next_event(reader) || !read_node(reader, 0, &document))
            return false;
        if (yaml_is_null(*root))
            *root = document;
        else if (!yaml_is_null(document))
            return fail_at(reader, document, "a file may hold only one YAML document", STR(""));
    }
    return false;
}

const struct yaml *yaml_parse(struct arena *arena, const char *name, str text, struct error *error) {
    struct reader reader = {.arena = arena, .error = error, .name = name, .anchors = map_new()};
    struct yaml *root = ARENA_NEW(arena, struct yaml);
    *root = (struct yaml){.line = 1, .column = 1, .text = STR("")};
    yaml_parser_initialize(&reader.parser);
    yaml_parser_set_input_string(&reader.parser, (const unsigned char *)(text.len ? text.ptr : ""), text.len);
    bool read = read_stream(&reader, &root);
    yaml_parser_delete(&reader.parser);
    map_free(reader.anchors);
    return read ? root : NULL;
}

const struct yaml *yaml_load(struct arena *arena, const char *path, struct error *error) {
    str text;
    return input_read_text(path, arena, &text, error) ? yaml_parse(arena, path, text, error) : NULL;
}

const struct yaml *yaml_get(const struct yaml *map, const char *key) {
    if (!map || map->kind != YAML_KIND_MAP)
        return NULL;
    const struct yaml *value = map->first;
    while (value && !str_is(value->key->text, key))
        value = value->next;
    return value;
}

bool yaml_is_null(const struct yaml *node) {
    return node->kind == YAML_KIND_SCALAR && !node->style &&
           (!node->text.len || str_is(node->text, "~") || str_eq_nocase(node->text, STR("null")));
}
