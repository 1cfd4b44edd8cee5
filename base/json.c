// A parser of our own, not a library's: those in Debian round numbers, let half a surrogate pair or an
// overlong character through, or take a fifth of a decision's time.
#include "base/json.h"

#include "base/hex.h"
#include "base/json_scan.h"
#include "base/map.h"
#include "base/utf8.h"

// Above this many members, repeated keys are sought with a table.
enum { FEW_MEMBERS = 24, QUOTED_KEY_BYTES = 80, END_OF_TEXT = -1 };

struct parser {
    struct arena *arena;
    struct error *error;
    str text;
    size_t at, values;
};

static int peek(const struct parser *parser) {
    return parser->at < parser->text.len ? (uint8_t)parser->text.ptr[parser->at] : END_OF_TEXT;
}

static bool take(struct parser *parser, char byte) {
    bool found = peek(parser) == byte;
    parser->at += found;
    return found;
}

static inline int peek_past_space(struct parser *parser) {
    int byte = peek(parser);
    for (; byte <= ' ' && (byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t'); byte = peek(parser))
        parser->at++;
    return byte;
}

static bool fail(const struct parser *parser, const char *cause) {
    return error_set(parser->error, "not JSON at byte %zu: %s", parser->at + 1,
                     peek(parser) == END_OF_TEXT ? "it is cut short" : cause);
}

static bool read_unit(struct parser *parser, uint32_t *unit) {
    uint8_t bytes[2];
    if (!hex_parse(str_slice(parser->text, parser->at, parser->at + 4), bytes, sizeof bytes))
        return fail(parser, "\\u needs four hexadecimal digits");
    parser->at += 4;
    *unit = (uint32_t)bytes[0] << 8 | bytes[1];
    return true;
}

// After "\u". Returns the end of what it wrote, or NULL.
static char *read_code_point(struct parser *parser, char *out) {
    uint32_t point, low = 0;
    if (!read_unit(parser, &point))
        return NULL;
    if (point >> 10 == 0xD800 >> 10 && take(parser, '\\') && take(parser, 'u') && !read_unit(parser, &low))
        return NULL;
    if (low >> 10 == 0xDC00 >> 10) {
        point = 0x10000 + ((point & 0x3FF) << 10 | (low & 0x3FF));
    } else if (point >> 11 == 0xD800 >> 11) {
        error_format(parser->error, "a JSON string holds half a surrogate pair");
        return NULL;
    }
    int more = (point >= 0x80) + (point >= 0x800) + (point >= 0x10000);
    *out++ = (char)(more ? (0xFF80U >> more) | point >> (6 * more) : point);
    while (more--)
        *out++ = (char)(0x80 | (point >> (6 * more) & 0x3F));
    return out;
}

// The content from `from` to the quote at the parser's place, with its escapes undone. That never lengthens
// it.
static bool unescape(struct parser *parser, size_t from, str *text) {
    static const char meanings[0x80] = {['"'] = '"',  ['\\'] = '\\', ['/'] = '/',  ['b'] = '\b',
                                        ['f'] = '\f', ['n'] = '\n',  ['r'] = '\r', ['t'] = '\t'};
    size_t end = parser->at;
    char *start = arena_alloc(parser->arena, end - from), *out = start;
    for (parser->at = from; out && parser->at < end;) {
        if (!take(parser, '\\'))
            *out++ = parser->text.ptr[parser->at++];
        else if (take(parser, 'u'))
            out = read_code_point(parser, out);
        else if (peek(parser) < 0x80 && meanings[peek(parser)])
            *out++ = meanings[(uint8_t)parser->text.ptr[parser->at++]];
        else
            return fail(parser, "no such escape");
    }
    *text = (str){start, out ? (size_t)(out - start) : 0};
    return out != NULL;
}

// At the first byte that is not plain in a string whose content starts at `from`.
static bool read_special(struct parser *parser, size_t from, str *text) {
    const str all = parser->text;
    bool escaped = false;
    for (int byte; (byte = peek(parser)) != '"';) {
        if (byte < ' ')
            return fail(parser, "a string holds a raw control character");
        str ahead = str_slice(all, parser->at, all.len);
        size_t len = utf8_character_length(ahead);
        if (!len)
            return error_set(parser->error, "not valid UTF-8 at byte %zu", parser->at + 1);
        escaped |= byte == '\\';
        parser->at += len + (byte == '\\' && ahead.len > 1 && (ahead.ptr[1] == '"' || ahead.ptr[1] == '\\'));
        parser->at += json_plain_prefix(all.ptr + parser->at, all.len - parser->at);
    }
    *text = (str){all.ptr + from, parser->at - from};
    if (escaped && !unescape(parser, from, text))
        return false;
    parser->at++;
    return true;
}

// At the opening quote.
ALWAYS_INLINE bool read_string(struct parser *parser, str *text) {
    const str all = parser->text;
    size_t from = parser->at + 1, len = json_plain_prefix(all.ptr + from, all.len - from);
    parser->at = from + len;
    if (peek(parser) != '"')
        return read_special(parser, from, text);
    *text = (str){all.ptr + from, len};
    parser->at++;
    return true;
}

static bool take_digits(struct parser *parser) {
    size_t from = parser->at;
    while (peek(parser) >= '0' && peek(parser) <= '9')
        parser->at++;
    return parser->at > from;
}

static bool read_number(struct parser *parser, str *text) {
    size_t from = parser->at;
    take(parser, '-');
    bool valid = (take(parser, '0') || take_digits(parser)) && (!take(parser, '.') || take_digits(parser));
    if (valid && (take(parser, 'e') || take(parser, 'E'))) {
        if (!take(parser, '+'))
            take(parser, '-');
        valid = take_digits(parser);
    }
    *text = str_slice(parser->text, from, parser->at);
    return valid || fail(parser, parser->at > from ? "a number lacks a digit" : "a value is expected");
}

static bool read_word(struct parser *parser, str word) {
    if (!str_starts_with(str_slice(parser->text, parser->at, parser->text.len), word))
        return fail(parser, "a value is expected");
    parser->at += word.len;
    return true;
}

static const struct json *repeated_member(const struct json *object) {
    struct map *seen = object->count > FEW_MEMBERS ? map_new() : NULL;
    struct json *member = object->first;
    for (; member; member = member->next) {
        if (seen ? map_get(seen, member->key) != NULL : json_find(object, member->key) != member)
            break;
        if (seen)
            map_put(seen, member->key, member);
    }
    map_free(seen);
    return member;
}

// One of 64, the same for equal keys.
static uint64_t bit_of(str key) {
    size_t mixed =
        key.len ? key.len + 3 * (size_t)(uint8_t)key.ptr[0] + 5 * (size_t)(uint8_t)key.ptr[key.len - 1] : 0;
    return UINT64_C(1) << mixed % 64;
}

static bool read_key(struct parser *parser, str *key) {
    if (peek_past_space(parser) != '"')
        return fail(parser, "a key in double quotes is expected");
    if (!read_string(parser, key))
        return false;
    peek_past_space(parser);
    return take(parser, ':') || fail(parser, "a colon is expected");
}

static bool read_value(struct parser *parser, int depth, struct json *value);

// At the opening bracket or brace.
static bool read_items(struct parser *parser, int depth, struct json *parent) {
    char close = parent->type == JSON_OBJECT ? '}' : ']';
    if (depth == JSON_MAX_DEPTH)
        return error_set(parser->error, "JSON nesting is over the limit of %d levels", JSON_MAX_DEPTH);
    parser->at++;
    uint64_t seen = 0, seen_again = 0; // the bits of the keys
    for (struct json **link = &parent->first; peek_past_space(parser) != close; link = &(*link)->next) {
        if (parent->count && !take(parser, ','))
            return fail(parser, close == '}' ? "a comma or } is expected" : "a comma or ] is expected");
        if (++parent->count > JSON_MAX_ITEMS)
            return error_set(parser->error, "a JSON list or object is over the limit of %d items",
                             JSON_MAX_ITEMS);
        if (++parser->values >= JSON_MAX_VALUES)
            return error_set(parser->error, "the JSON is over the limit of %d values", JSON_MAX_VALUES);
        struct json *item = *link = arena_alloc(parser->arena, sizeof *item);
        *item = (struct json){0};
        if ((close == '}' && !read_key(parser, &item->key)) || !read_value(parser, depth + 1, item))
            return false;
        seen_again |= seen & bit_of(item->key);
        seen |= bit_of(item->key);
    }
    parser->at++;
    const struct json *repeated = close == '}' && seen_again ? repeated_member(parent) : NULL;
    if (!repeated)
        return true;
    str key = utf8_truncate(repeated->key, QUOTED_KEY_BYTES);
    return error_set(parser->error, "the JSON key \"%.*s\" is repeated", STR_ARG(key));
}

static bool read_value(struct parser *parser, int depth, struct json *value) {
    int first = peek_past_space(parser);
    switch (first) {
    case '"':
        value->type = JSON_STRING;
        return read_string(parser, &value->text);
    case '{':
    case '[':
        value->type = first == '{' ? JSON_OBJECT : JSON_ARRAY;
        return read_items(parser, depth, value);
    case 't':
    case 'f':
        value->type = first == 't' ? JSON_TRUE : JSON_FALSE;
        return read_word(parser, first == 't' ? STR("true") : STR("false"));
    case 'n':
        value->type = JSON_NULL;
        return read_word(parser, STR("null"));
    default:
        value->type = JSON_NUMBER;
        return read_number(parser, &value->text);
    }
}

const struct json *json_parse(struct arena *arena, str text, struct error *error) {
    struct parser parser = {.arena = arena, .error = error, .text = text};
    struct json *root = ARENA_NEW(arena, struct json);
    bool parsed = (peek_past_space(&parser) != END_OF_TEXT || error_set(error, "not JSON: it is empty")) &&
                  read_value(&parser, 0, root) &&
                  (peek_past_space(&parser) == END_OF_TEXT || fail(&parser, "more follows the value"));
    return parsed ? root : NULL;
}
