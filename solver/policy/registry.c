#include "solver/policy/registry.h"

#include "base/map.h"
#include "solver/value/ascii.h"
#include "solver/value/host.h"

// The three forms share a map: only an address holds an "@", and only an ending starts with a dot.
struct registry_index {
    struct map *by_type[TYPE_PATH + 1];
};

static bool read_host_entry(struct arena *arena, enum value_type type, str text,
                            struct registry_entry *entry) {
    bool raw_ip;
    *entry = (struct registry_entry){.form = ENTRY_HOST};
    if (type == TYPE_URL && str_contains(text, STR("://"))) {
        // With a path or a port it would seem narrower than the host by which it matches.
        struct value url = value_read(arena, type, text);
        entry->key = url.host;
        return url.state == VALUE_KNOWN &&
               str_eq(str_slice(url.text, ascii_find(url.text, ":"), url.text.len),
                      ARENA_CONCAT(arena, STR("://"), url.host, STR("/")));
    }
    if (type == TYPE_EMAIL && (str_starts_with(text, STR("@")) || str_starts_with(text, STR("*@"))))
        text = str_slice(text, ascii_find(text, "@") + 1, text.len);
    if (!str_starts_with(text, STR("*.")))
        return host_read(arena, text, &entry->key, &raw_ip);
    if (!host_read(arena, str_slice(text, 2, text.len), &entry->key, &raw_ip) || raw_ip)
        return false;
    *entry = (struct registry_entry){ENTRY_SUBDOMAINS, ARENA_CONCAT(arena, STR("."), entry->key)};
    return true;
}

// A row of a spreadsheet would pass for an account that nobody has, and so fall out of a list of bans.
static bool has_columns(str text) {
    for (size_t i = 0; i < text.len; i++) {
        char byte = text.ptr[i];
        if (byte == ',' || byte == ';' || byte == '\t' || byte == '"' ||
            (byte == '#' && i && text.ptr[i - 1] == ' '))
            return true;
    }
    return false;
}

static bool is_address(str text) {
    return ascii_has(text, "@") && text.ptr[0] != '@' && !str_starts_with(text, STR("*@"));
}

bool registry_read_entry(struct arena *arena, enum value_type type, str text, struct registry_entry *entry) {
    if (type == TYPE_URL || (type == TYPE_EMAIL && !is_address(text)))
        return read_host_entry(arena, type, text, entry);
    if (type == TYPE_ACCOUNT && has_columns(text))
        return false;
    struct value value = value_read(arena, type, text);
    if (value.state != VALUE_KNOWN)
        return false;
    *entry = (struct registry_entry){ENTRY_VALUE, value_text(arena, type, &value)};
    return true;
}

static str number_key(const decimal *number) {
    return (str){(const char *)number, sizeof *number};
}

static bool key_of(struct arena *scratch, enum value_type type, str text, str *key) {
    struct registry_entry entry;
    decimal number;
    if (!registry_read_entry(scratch, type, text, &entry))
        return false;
    *key = value_type_is_number(type) && decimal_parse(entry.key, &number)
               ? arena_copy(scratch, number_key(&number))
               : entry.key;
    return true;
}

// An entry that is written in its normal form is its own key.
static bool add_entry(struct arena *arena, struct arena *scratch, struct map *map, enum value_type type,
                      str text) {
    str key;
    arena_reset(scratch);
    if (!key_of(scratch, type, text, &key))
        return false;
    map_put(map, str_eq(key, text) ? text : arena_copy(arena, key), map);
    return true;
}

size_t registry_index_build(struct arena *arena, struct registry *registry, unsigned types) {
    struct registry_index *index = registry->index = ARENA_NEW(arena, struct registry_index);
    struct arena *scratch = arena_new();
    size_t unreadable = NO_INDEX;
    for (size_t type = 0; type <= TYPE_PATH; type++)
        index->by_type[type] = types >> type & 1 ? map_new() : NULL;
    for (size_t i = 0; types && unreadable == NO_INDEX && i < registry->entries.count; i++) {
        bool readable = false;
        for (enum value_type type = 0; type <= TYPE_PATH; type++)
            if (index->by_type[type])
                readable |= add_entry(arena, scratch, index->by_type[type], type, registry->entries.items[i]);
        unreadable = readable ? NO_INDEX : i;
    }
    arena_free(scratch);
    return unreadable;
}

void registry_index_free(struct registry *registry) {
    for (size_t type = 0; registry->index && type <= TYPE_PATH; type++)
        map_free(registry->index->by_type[type]);
}

static bool map_has(const struct map *map, enum value_type type, const struct value *value) {
    if (value_type_is_number(type))
        return map_get(map, number_key(&value->number));
    if (type != TYPE_URL && map_get(map, value->text))
        return true;
    if (type != TYPE_URL && type != TYPE_EMAIL)
        return false;
    for (size_t at = 0; at < value->host.len; at++)
        if ((at == 0 || value->host.ptr[at] == '.') &&
            map_get(map, str_slice(value->host, at, value->host.len)))
            return true;
    return false;
}

// For a type that no rule compares the registry with. Only a claim or another policy asks that.
static bool has_without_index(const struct registry *registry, enum value_type type,
                              const struct value *value) {
    struct arena *arena = arena_new();
    struct map *map = map_new();
    str key;
    for (size_t i = 0; i < registry->entries.count; i++)
        if (key_of(arena, type, registry->entries.items[i], &key))
            map_put(map, key, map);
    bool has = map_has(map, type, value);
    map_free(map);
    arena_free(arena);
    return has;
}

bool registry_has(const struct registry *registry, enum value_type type, const struct value *value) {
    const struct map *map = registry->index->by_type[type];
    return map ? map_has(map, type, value) : has_without_index(registry, type, value);
}
