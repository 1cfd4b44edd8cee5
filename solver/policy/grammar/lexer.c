#include "solver/policy/grammar/lexer.h"

#include "solver/value/ascii.h"
#include "solver/value/unicode.h"

#include <utf8proc.h>

struct lexer {
    struct arena *arena;
    str text;
    size_t at;
    struct tokens tokens;
};

static int32_t peek(const struct lexer *lexer, size_t at, size_t *next) {
    *next = at + 1;
    if (at >= lexer->text.len)
        return 0;
    if ((uint8_t)lexer->text.ptr[at] < 0x80)
        return lexer->text.ptr[at];
    *next = at;
    return unicode_next(lexer->text, next);
}

static int32_t code_at(const struct lexer *lexer, size_t at) {
    size_t next;
    return peek(lexer, at, &next);
}

static bool is_digit(int32_t code) {
    return code >= '0' && code <= '9';
}

static bool is_letter(int32_t code) {
    if (code < 0x80)
        return ascii_is_letter((char)code) || code == '_';
    utf8proc_category_t category = utf8proc_category(code);
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_ME;
}

static bool is_space(int32_t code) {
    if (code < 0x80)
        return code == ' ' || (code >= '\t' && code <= '\r');
    return utf8proc_category(code) == UTF8PROC_CATEGORY_ZS;
}

static void add(struct lexer *lexer, enum token_type type, str text, size_t to) {
    *ARENA_PUSH(lexer->arena, lexer->tokens.items, lexer->tokens.count) =
        (struct token){type, text, lexer->at, to};
    lexer->at = to;
}

// Whether an apostrophe and then `letter` end a word at `at`.
static bool has_ending(const struct lexer *lexer, size_t at, char letter, size_t *end) {
    int32_t mark = peek(lexer, at, end);
    return (mark == '\'' || mark == 0x2019) && (peek(lexer, *end, end) | 0x20) == letter &&
           !is_letter(code_at(lexer, *end));
}

static void read_word(struct lexer *lexer) {
    size_t to = lexer->at, next;
    for (int32_t code; is_letter(code = peek(lexer, to, &next)) || is_digit(code);)
        to = next;
    str word = ascii_lower_text(lexer->arena, str_slice(lexer->text, lexer->at, to));
    if (str_is(word, "cannot")) {
        add(lexer, TOKEN_WORD, STR("can"), to - 3);
        add(lexer, TOKEN_WORD, STR("not"), to);
    } else if (word.len > 1 && str_ends_with(word, STR("n")) && has_ending(lexer, to, 't', &next)) {
        add(lexer, TOKEN_WORD, str_is(word, "can") ? word : str_slice(word, 0, word.len - 1), to - 1);
        add(lexer, TOKEN_WORD, STR("not"), next);
    } else {
        add(lexer, TOKEN_WORD, word, to);
        if (has_ending(lexer, to, 's', &next))
            add(lexer, TOKEN_SYMBOL, STR("'s"), next);
    }
}

static void read_number(struct lexer *lexer) {
    size_t to = lexer->at;
    for (int32_t code; is_digit(code = code_at(lexer, to)) ||
                       ((code == ',' || code == '.') && is_digit(code_at(lexer, to + 1)));)
        to++;
    add(lexer, TOKEN_NUMBER, str_slice(lexer->text, lexer->at, to), to);
}

// 0 when the character opens no string. Word processors turn straight quotes into curly ones.
static int32_t closing_quote(int32_t code) {
    return code == '"' || code == '\'' || code == '`' ? code
           : code == 0x201C || code == 0x2018         ? code + 1
                                                      : 0;
}

// A backslash is an ordinary character, as patterns need. A closing quote that is doubled stands for itself.
static void read_string(struct lexer *lexer, size_t start, int32_t quote) {
    size_t at = start, next;
    for (int32_t code; (code = peek(lexer, at, &next)) != quote || peek(lexer, next, &next) == quote;
         at = next) {
        if (code == 0 || code == '\n') {
            add(lexer, TOKEN_UNCLOSED, STR(""), at);
            return;
        }
    }
    char *content = arena_alloc(lexer->arena, at - start + 1);
    size_t len = 0;
    for (size_t i = start; i < at; i = next) {
        int32_t code = peek(lexer, i, &next);
        memcpy(content + len, lexer->text.ptr + i, next - i);
        len += next - i;
        next += code == quote ? next - i : 0;
    }
    peek(lexer, at, &next);
    add(lexer, TOKEN_STRING, (str){content, len}, next);
}

static bool touches_word(const struct lexer *lexer) {
    const struct token *last = lexer->tokens.count ? &lexer->tokens.items[lexer->tokens.count - 1] : NULL;
    return last && last->to == lexer->at && (last->type == TOKEN_WORD || last->type == TOKEN_NUMBER);
}

static void read_symbol(struct lexer *lexer, int32_t code, size_t next) {
    static const struct {
        int32_t code;
        const char *text;
    } plain[] = {{0x2264, "<="}, {0x2265, ">="}, {0x2260, "!="}, {0x2212, "-"}, {0xD7, "*"}};
    int32_t after = code_at(lexer, next);
    bool joins = code == '-' && touches_word(lexer);
    if (joins && is_letter(after)) {
        lexer->at = next;
        return;
    }
    next += after == '=' && code < 0x80 && ascii_is_one_of((char)code, "<>!=");
    // "10-20" is a range and "2026-01-05" a date, so this hyphen is no minus.
    str text = joins && is_digit(after) ? STR("hyphen-") : str_slice(lexer->text, lexer->at, next);
    for (size_t i = 0; i < COUNT_OF(plain); i++)
        text = plain[i].code == code ? str_from(plain[i].text) : text;
    add(lexer, TOKEN_SYMBOL, text, next);
}

static bool starts_comment(const struct lexer *lexer) {
    size_t at = lexer->at, from = at;
    while (from && ascii_is_one_of(lexer->text.ptr[from - 1], " \t"))
        from--;
    return from == 0 || lexer->text.ptr[from - 1] == '\n' ||
           (from < at && (lexer->text.ptr[from - 1] == '.' || at + 1 == lexer->text.len ||
                          is_space(code_at(lexer, at + 1))));
}

struct tokens lexer_run(struct arena *arena, str text, size_t most) {
    struct lexer lexer = {.arena = arena, .text = text};
    while (lexer.at < text.len && lexer.tokens.count < most) {
        size_t next;
        int32_t code = peek(&lexer, lexer.at, &next);
        if (is_space(code))
            lexer.at = next;
        else if (code == '#' && starts_comment(&lexer))
            lexer.at += ascii_find(str_slice(text, lexer.at, text.len), "\n");
        else if (is_letter(code))
            read_word(&lexer);
        else if (is_digit(code) || (code == '.' && !touches_word(&lexer) && is_digit(code_at(&lexer, next))))
            read_number(&lexer);
        else if (closing_quote(code))
            read_string(&lexer, next, closing_quote(code));
        else
            read_symbol(&lexer, code, next);
    }
    lexer.at = lexer.tokens.count ? lexer.tokens.items[lexer.tokens.count - 1].to : 0;
    add(&lexer, TOKEN_END, STR(""), lexer.at);
    lexer.tokens.count--;
    return lexer.tokens;
}
