#include "solver/value/value.h"

#include "solver/value/account.h"
#include "solver/value/ascii.h"
#include "solver/value/unicode.h"
#include "solver/value/url.h"

// An escaped dot, slash, backslash, percent sign or NUL: an executor that decodes it reaches another file.
static bool has_escaped_separator(str path) {
    static const char *const escapes[] = {"%2e", "%2f", "%5c", "%25", "%00"};
    for (size_t at = 0; at < path.len; at++)
        for (size_t i = 0; path.ptr[at] == '%' && i < COUNT_OF(escapes); i++)
            if (str_eq_nocase(str_slice(path, at, at + 3), str_from(escapes[i])))
                return true;
    return false;
}

// Only an absolute path says which file it is.
static bool read_path(struct arena *arena, str text, str *path) {
    if (!str_starts_with(text, STR("/")) || memchr(text.ptr, '\\', text.len) || unicode_is_disguised(text) ||
        has_escaped_separator(text))
        return false;
    char *out = arena_alloc(arena, text.len);
    size_t len = 0;
    for (str segment; text.len;) {
        str_cut(text, '/', &segment, &text);
        if (str_is(segment, "..")) {
            while (len && out[--len] != '/')
                continue;
        } else if (segment.len && !str_is(segment, ".")) {
            if (str_is(str_trim(segment), "..")) // to an executor that trims
                return false;
            out[len++] = '/';
            memcpy(out + len, segment.ptr, segment.len);
            len += segment.len;
        }
    }
    *path = len ? (str){out, len} : STR("/");
    return true;
}

static bool read_as(struct arena *arena, enum value_type type, str text, struct value *value) {
    switch (type) {
    case TYPE_BOOL:
        value->flag = str_is(text, "true");
        return value->flag || str_is(text, "false");
    case TYPE_INTEGER:
        return decimal_parse(str_trim(text), &value->number) && decimal_is_integer(value->number);
    case TYPE_DECIMAL:
        return decimal_parse(str_trim(text), &value->number);
    case TYPE_STRING:
    case TYPE_ENUM:
        value->text = text;
        return text.len == 0 || !memchr(text.ptr, '\0', text.len); // where C code would stop reading
    case TYPE_ACCOUNT:
        return account_read(arena, text, &value->text);
    case TYPE_EMAIL:
        return email_read(arena, text, value);
    case TYPE_URL:
        return url_read(arena, text, value);
    case TYPE_PATH:
        return read_path(arena, text, &value->text);
    }
    return false;
}

struct value value_read(struct arena *arena, enum value_type type, str text) {
    struct value value = {.state = VALUE_KNOWN};
    if (!read_as(arena, type, text, &value))
        value = (struct value){.state = VALUE_UNREADABLE};
    return value;
}

str value_text(struct arena *arena, enum value_type type, const struct value *value) {
    if (type == TYPE_BOOL)
        return value->flag ? STR("true") : STR("false");
    return value_type_is_number(type) ? decimal_text(arena, value->number) : value->text;
}

bool value_equal(enum value_type type, const struct value *a, const struct value *b) {
    if (type == TYPE_BOOL)
        return a->flag == b->flag;
    return value_type_is_number(type) ? decimal_compare(a->number, b->number) == 0 : str_eq(a->text, b->text);
}

bool value_path_is_under(str path, str folder) {
    return str_starts_with(path, folder) &&
           (path.len == folder.len || folder.len == 1 || path.ptr[folder.len] == '/');
}
