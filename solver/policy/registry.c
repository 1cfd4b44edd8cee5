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

bool registry_read_entry(struct arena *arena, enum value_type type, str text, struct registry_entry *entry) {
    bool is_address = ascii_has(text, "@") && text.ptr[0] != '@' && !str_starts_with(text, STR("*@"));
    if (type == TYPE_URL || (type == TYPE_EMAIL && !is_address))
        return read_host_entry(arena, type, text, entry);
    // A row of a spreadsheet would pass for an account that nobody has, and so fall out of a list of bans.
    if (type == TYPE_ACCOUNT && (ascii_has(text, ",;\t\"") || str_contains(text, STR(" #"))))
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

static bool add_entry(struct arena *arena, struct map *map, enum value_type type, str text) {
    struct registry_entry entry;
    if (value_type_is_number(type)) {
        struct value value = value_read(arena, type, text);
        if (value.state != VALUE_KNOWN)
            return false;
        entry.key = arena_copy(arena, number_key(&value.number));
    } else if (!registry_read_entry(arena, type, text, &entry)) {
        return false;
    }
    map_put(map, entry.key, map);
    return true;
}

size_t registry_index_build(struct arena *arena, struct registry *registry, unsigned types) {
    struct registry_index *index = registry->index = ARENA_NEW(arena, struct registry_index);
    for (size_t type = 0; type <= TYPE_PATH; type++)
        index->by_type[type] = types >> type & 1 ? map_new() : NULL;
    for (size_t i = 0; types && i < registry->entries.count; i++) {
        bool readable = false;
        for (enum value_type type = 0; type <= TYPE_PATH; type++)
            if (index->by_type[type])
                readable |= add_entry(arena, index->by_type[type], type, registry->entries.items[i]);
        if (!readable)
            return i;
    }
    return NO_INDEX;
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
    for (size_t i = 0; i < registry->entries.count; i++)
        add_entry(arena, map, type, registry->entries.items[i]);
    bool has = map_has(map, type, value);
    map_free(map);
    arena_free(arena);
    return has;
}

bool registry_has(const struct registry *registry, enum value_type type, const struct value *value) {
    const struct map *map = registry->index->by_type[type];
    return map ? map_has(map, type, value) : has_without_index(registry, type, value);
}
