#include "solver/policy/grammar/parser.h"

// Backing up can take exponential time on nested parentheses.
enum { MOST_STEPS = 2000000 };

#define NO_MATCH SIZE_MAX

static void reach(struct parser *parser, size_t at) {
    if (at > parser->furthest) {
        parser->furthest = at;
        parser->near_word = (str){0};
    }
}

static void note_near_word(struct parser *parser, size_t at, str word) {
    const struct token *token = &parser->tokens.items[at];
    if (at != parser->furthest || token->type != TOKEN_WORD || token->text.len < 3 || word.len < 3)
        return;
    size_t distance = str_distance(token->text, word);
    if (distance <= (word.len < 6 ? 1U : 2U) &&
        (!parser->near_word.len || distance < parser->near_distance)) {
        parser->near_word = word;
        parser->near_distance = distance;
    }
}

static size_t match_word(struct parser *parser, const char **wording, size_t at) {
    str word = {*wording, 0};
    for (char byte; (byte = word.ptr[word.len]) && byte != ' ' && byte != '|' && byte != ']' && byte != '}';)
        word.len++;
    *wording += word.len;
    const struct token *token = &parser->tokens.items[at];
    if (token->type != TOKEN_STRING && str_eq(token->text, word))
        return at + 1;
    reach(parser, at);
    if (parser->diagnosing)
        note_near_word(parser, at, word);
    return NO_MATCH;
}

// Moves to the end of the alternative that `wording` is in.
static const char *skip_alternative(const char *wording) {
    for (int depth = 0;; wording++) {
        wording += strcspn(wording, "|[]{}");
        if (*wording == '[' || *wording == '{')
            depth++;
        else if (!depth)
            return wording;
        else if (*wording != '|')
            depth--;
    }
}

// Gives the token after the longest alternative that matches, and leaves `wording` at the group's end.
static size_t match_group(struct parser *parser, const char **wording, size_t start) {
    size_t longest = NO_MATCH, at = start;
    for (;;) {
        char byte = **wording;
        if (byte == ' ') {
            ++*wording;
        } else if (byte == '[' || byte == '{') {
            ++*wording;
            size_t end = match_group(parser, wording, at);
            ++*wording;
            at = end == NO_MATCH && byte == '[' ? at : end;
        } else if (byte && byte != '|' && byte != ']' && byte != '}') {
            at = match_word(parser, wording, at);
        } else {
            longest = at != NO_MATCH && (longest == NO_MATCH || at > longest) ? at : longest;
            if (byte != '|')
                return longest;
            ++*wording;
            at = start;
        }
        if (at == NO_MATCH)
            *wording = skip_alternative(*wording);
    }
}

// Most wordings that are tried do not hold the next word at all. One that is all optional matches even so.
static bool may_match(const struct parser *parser, const char *wording) {
    str next = parser_token(parser)->text;
    if (parser->diagnosing || (wording[0] == '[' && str_ends_with(str_from(wording), STR("]"))))
        return true;
    for (; next.len && next.ptr[0] && (wording = strchr(wording, next.ptr[0])); wording++)
        if (strncmp(wording, next.ptr, next.len) == 0)
            return true;
    return false;
}

bool parser_take(struct parser *parser, const char *wording) {
    if (++parser->steps > MOST_STEPS)
        parser_refuse(parser, 0, "this is too involved to read; split it, or use fewer parentheses");
    if (parser->refused || !may_match(parser, wording))
        return false;
    size_t end = match_group(parser, &wording, parser->at);
    if (end == NO_MATCH)
        return false;
    for (size_t at = parser->at; at < end; at++)
        if (at + parser->names[at].length > end)
            return false;
    parser->at = end;
    return true;
}

bool parser_sees(struct parser *parser, const char *wording) {
    size_t at = parser->at;
    bool seen = parser_take(parser, wording);
    parser->at = at;
    return seen;
}

bool parser_take_name(struct parser *parser, enum name_class category, size_t *index) {
    const struct name_match *match = &parser->names[parser->at];
    if (parser->refused || match->index[category] == NO_INDEX)
        return false;
    *index = match->index[category];
    parser->at += match->length;
    return true;
}

str parser_span(const struct parser *parser, size_t from, size_t to) {
    const struct token *tokens = parser->tokens.items;
    return from < to ? str_slice(parser->text, tokens[from].from, tokens[to - 1].to) : STR("");
}

bool parser_enter(struct parser *parser) {
    if (parser->nesting == RULE_MAX_NESTING)
        parser_refuse(parser, parser->at, "nesting is over the limit of %d levels", RULE_MAX_NESTING);
    parser->nesting += !parser->refused;
    return !parser->refused;
}

void parser_leave(struct parser *parser) {
    parser->nesting--;
}

void parser_expect(struct parser *parser, const char *what) {
    if (!parser->expected || parser->at > parser->expected_at) {
        parser->expected = what;
        parser->expected_at = parser->at;
    }
    reach(parser, parser->at);
}

void parser_refuse(struct parser *parser, size_t at, const char *format, ...) {
    if (parser->refused)
        return;
    va_list arguments;
    va_start(arguments, format);
    error_format(parser->error, "%s", arena_vprintf(parser->scratch, format, arguments).ptr);
    va_end(arguments);
    parser->refused = true;
    parser->fault_at = parser->tokens.items[at].from;
}

bool parser_says(struct parser *parser, size_t from, const char *wording) {
    size_t end = parser->at;
    bool said = false;
    for (parser->at = from; !said && parser->at < end; parser->at++)
        said = parser_sees(parser, wording);
    parser->at = end;
    return said;
}
