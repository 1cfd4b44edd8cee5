#include "solver/policy/grammar/smt_lexer.h"

#include "solver/value/ascii.h"

#include <stdlib.h>
#include <utf8proc.h>

// "\u{41}" or "\u0041". Gives its length, or 0: a backslash is otherwise itself.
static size_t read_escape(str text, int32_t *code) {
    bool braced = str_starts_with(text, STR("\\u{"));
    size_t from = braced ? 3 : 2, digits = ascii_span(text, from, ascii_is_hex);
    if (!str_starts_with(text, STR("\\u")) ||
        (braced ? !digits || digits > 5 || !str_is(str_slice(text, 3 + digits, 4 + digits), "}")
                : digits < 4))
        return 0;
    char hex[6] = {0};
    memcpy(hex, text.ptr + from, digits = braced ? digits : 4);
    *code = (int32_t)strtol(hex, NULL, 16);
    return utf8proc_codepoint_valid(*code) ? from + digits + braced : 0;
}

static struct token read_string(struct arena *arena, str text, size_t from) {
    size_t end = from + 1, len = 0;
    while ((end += ascii_find(str_slice(text, end, text.len), "\"")) + 1 < text.len &&
           text.ptr[end + 1] == '"')
        end += 2;
    if (end >= text.len)
        return (struct token){TOKEN_UNCLOSED, STR(""), from, text.len};
    char *content = arena_alloc(arena, end - from);
    for (size_t at = from + 1; at < end;) {
        int32_t code;
        size_t escape = read_escape(str_slice(text, at, end), &code);
        if (escape)
            len += (size_t)utf8proc_encode_char(code, (utf8proc_uint8_t *)content + len);
        else
            content[len++] = text.ptr[at];
        at += escape ? escape : text.ptr[at] == '"' ? 2 : 1;
    }
    return (struct token){TOKEN_STRING, {content, len}, from, end + 1};
}

static struct token read_token(struct arena *arena, str text, size_t from) {
    str rest = str_slice(text, from, text.len), name, after;
    if (rest.ptr[0] == '"')
        return read_string(arena, text, from);
    if (rest.ptr[0] == '|') {
        bool closed = str_cut(str_slice(rest, 1, rest.len), '|', &name, &after);
        return (struct token){closed ? TOKEN_WORD : TOKEN_UNCLOSED, name, from, text.len - after.len};
    }
    size_t len = ascii_find(rest, " \t\r\n()|\";");
    enum token_type type = !len ? TOKEN_SYMBOL : ascii_is_digit(rest.ptr[0]) ? TOKEN_NUMBER : TOKEN_WORD;
    len += !len;
    return (struct token){type, str_slice(rest, 0, len), from, from + len};
}

struct tokens smt_lexer_run(struct arena *arena, str text, size_t most) {
    struct tokens tokens = {0};
    size_t end = 0;
    for (size_t at = 0; at < text.len && tokens.count < most;) {
        if (ascii_is_one_of(text.ptr[at], " \t\r\n")) {
            at++;
        } else if (text.ptr[at] == ';' || str_starts_with(str_slice(text, at, text.len), STR("# "))) {
            at += ascii_find(str_slice(text, at, text.len), "\n");
        } else {
            struct token token = read_token(arena, text, at);
            *ARENA_PUSH(arena, tokens.items, tokens.count) = token;
            at = end = token.to;
        }
    }
    *ARENA_PUSH(arena, tokens.items, tokens.count) = (struct token){TOKEN_END, STR(""), end, end};
    tokens.count--;
    return tokens;
}
