#include "solver/policy/load/passage.h"

#include "base/utf8.h"
#include "solver/policy/grammar/lexer.h"
#include "solver/policy/policy.h"
#include "solver/value/ascii.h"

enum { LONGEST_LABEL = 64 };

static bool is_blank(char byte) {
    return byte == ' ' || byte == '\t';
}

static bool is_label_char(char byte) {
    return ascii_is_alnum(byte) || ascii_is_one_of(byte, ".-_");
}

struct passage passage_of(const struct yaml *node, str source) {
    if (node->style != '|')
        return (struct passage){node->text, node->line, node->column + (node->style != 0), -1, 0, 0};
    str text = node->text, line = {0}, own = {0};
    for (int i = 0; i < node->line; i++)
        str_cut(source, '\n', &line, &source);
    while (text.len && !own.len) {
        str_cut(text, '\n', &own, &text);
        str_cut(source, '\n', &line, &source);
    }
    int indent = line.len > own.len ? (int)(line.len - own.len) : 0;
    return (struct passage){node->text, node->line + 1, indent + 1, indent, 0, 0};
}

static str skip_blanks(str text) {
    for (;;) {
        text = str_slice(text, ascii_span(text, 0, is_blank), text.len);
        if (!str_starts_with(text, STR("\xC2\xA0")))
            return text;
        text = str_slice(text, 2, text.len);
    }
}

// A bare label starts with a digit, or has one and ends with a colon: "3.", "2.1)", "R3:".
str passage_take_label(str *line) {
    str rest = skip_blanks(*line);
    bool worded =
        str_eq_nocase(str_slice(rest, 0, 4), STR("rule")) && rest.len > 4 && !ascii_is_letter(rest.ptr[4]);
    if (worded)
        rest = skip_blanks(str_slice(rest, 4, rest.len));
    if (worded && str_starts_with(rest, STR("#")))
        rest = str_slice(rest, 1, rest.len);
    str label = str_slice(rest, 0, ascii_span(rest, 0, is_label_char));
    label.len -= str_ends_with(label, STR("."));
    rest = str_slice(rest, label.len, rest.len);
    if (!label.len || label.len > LONGEST_LABEL || !rest.len || !ascii_is_one_of(rest.ptr[0], ":.)"))
        return STR("");
    bool numbered = ascii_is_digit(label.ptr[0]), colon = rest.ptr[0] == ':';
    rest = str_slice(rest, 1, rest.len);
    if (!(numbered || (colon && (worded || ascii_has(label, "0123456789")))) ||
        (!worded && !str_trim(rest).len))
        return STR("");
    *line = rest;
    return label;
}

static str take_line(struct passage *passage) {
    str rest = str_slice(passage->text, passage->at, passage->text.len), line;
    str_cut(rest, '\n', &line, &rest);
    passage->at = passage->text.len - rest.len;
    passage->lines_read++;
    return line;
}

static bool has_bullet(str line) {
    return str_starts_with(line, STR("- ")) || str_starts_with(line, STR("* ")) ||
           str_starts_with(line, STR("• "));
}

// Whether `line` goes on with a sentence whose last line so far is `last`. Where this errs, one of the two
// halves is no rule, and is refused.
static bool continues(struct arena *scratch, str last, str line, bool labelled, bool deeper, int *open) {
    static const char *const joints[] = {"and", "or", "but", "then", "unless", "except"};
    struct tokens before = lexer_run(scratch, last, RULE_MAX_TOKENS), after = lexer_run(scratch, line, 1);
    for (size_t i = 0; i < before.count; i++)
        if (before.items[i].type == TOKEN_SYMBOL)
            *open += str_is(before.items[i].text, "(") - str_is(before.items[i].text, ")");
    const struct token *end = &before.items[before.count ? before.count - 1 : 0];
    bool is_mark = end->type == TOKEN_SYMBOL;
    if (is_mark && str_is(end->text, "."))
        return false;
    return *open > 0 || deeper || (is_mark && str_is(end->text, ",")) ||
           (labelled && !ascii_is_upper(line.ptr[0])) ||
           str_index(end->text, joints, COUNT_OF(joints)) >= 0 ||
           (!ascii_is_upper(line.ptr[0]) && str_index(after.items[0].text, joints, COUNT_OF(joints)) >= 0);
}

static void take_continuations(struct passage *passage, struct arena *scratch, size_t indent,
                               struct labelled *sentence) {
    struct passage ahead = *passage;
    int open = 0;
    for (str last = sentence->text; ahead.at < ahead.text.len;) {
        str whole = take_line(&ahead), line = skip_blanks(whole), rest = line;
        if (str_starts_with(line, STR("#")))
            continue;
        if (!str_trim(line).len || has_bullet(line) || (open <= 0 && passage_take_label(&rest).len) ||
            !continues(scratch, last, line, sentence->label.len > 0, whole.len - line.len > indent, &open))
            return;
        sentence->text.len = (size_t)(line.ptr + line.len - sentence->text.ptr);
        *passage = ahead;
        last = line;
    }
}

bool passage_next(struct passage *passage, struct arena *scratch, struct labelled *sentence) {
    while (passage->at < passage->text.len) {
        str whole = take_line(passage), line = skip_blanks(whole);
        if (!str_trim(line).len || line.ptr[0] == '#')
            continue;
        sentence->line = passage->line + (passage->indent < 0 ? 0 : passage->lines_read - 1);
        sentence->text = has_bullet(line) ? str_slice(line, ascii_find(line, " "), line.len) : line;
        sentence->label = passage_take_label(&sentence->text);
        sentence->text = (str){whole.ptr + whole.len - sentence->text.len, sentence->text.len};
        take_continuations(passage, scratch, whole.len - line.len, sentence);
        return true;
    }
    return false;
}

struct yaml passage_place(const struct passage *passage, const char *byte) {
    struct yaml place = {.line = passage->line, .column = passage->column};
    str before = {passage->text.ptr, (size_t)(byte - passage->text.ptr)}, line, rest;
    for (; passage->indent >= 0 && str_cut(before, '\n', &line, &rest); before = rest) {
        place.line++;
        place.column = passage->indent + 1;
    }
    place.column += (int)utf8_length(before);
    return place;
}
