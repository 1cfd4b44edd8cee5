// The state of one sentence's parse. The grammar is recursive descent that backs up: a function that finds
// nothing returns false or NULL and its caller puts `at` back. What parses but must not compile is refused,
// after which nothing matches any more.
#pragma once

#include "solver/policy/grammar/grammar.h"
#include "solver/policy/grammar/tree.h"

// A clause that says "any" or "every" of a list, kept until the whole rule shows whether it can mean that.
struct quantifier {
    const struct expr *list, *clause;
    bool some;
    size_t at;
};

struct parser {
    const struct grammar *grammar;
    const struct policy *policy;
    struct arena *arena, *scratch;
    enum sentence_form form;
    str text;
    struct tokens tokens;
    struct name_match *names; // by token
    size_t at, nesting, steps;

    size_t *spoken_of; // by token: the kind that a clause names there, as "the refund exceeds 5" does
    struct quantifier *quantifiers;
    size_t quantifier_count;

    // For the error: how far any reading got, what it wanted there, and the wordings that were tried there.
    size_t furthest, expected_at;
    const char *expected;
    bool diagnosing; // a second pass, after a failure, in which `near_word` is sought
    str near_word;
    size_t near_distance;

    bool refused;
    size_t fault_at;
    struct error *error;
};

// Puts the parser back at token `at`, and yields false.
static inline bool parser_back(struct parser *parser, size_t at) {
    parser->at = at;
    return false;
}

static inline const struct token *parser_token(const struct parser *parser) {
    return &parser->tokens.items[parser->at];
}

static inline const struct variable *parser_variable(const struct parser *parser, const struct expr *expr) {
    return expr->op == EXPR_VARIABLE ? &parser->policy->variables[expr->variable] : NULL;
}

// Takes a wording, or moves nothing. In a wording, `|` parts alternatives, of which the longest wins, `{ }`
// groups them and `[ ]` makes them optional. It never takes the start of a longer name.
bool parser_take(struct parser *parser, const char *wording);
bool parser_sees(struct parser *parser, const char *wording); // the same, without moving
bool parser_take_name(struct parser *parser, enum name_class category, size_t *index);

// The sentence's own text from token `from` up to token `to`.
str parser_span(const struct parser *parser, size_t from, size_t to);

// Counts a level of nesting; false beyond the limit.
MUST_USE bool parser_enter(struct parser *parser);
void parser_leave(struct parser *parser);

// Notes what would have fitted here.
void parser_expect(struct parser *parser, const char *what);

// Ends the parse with an error at token `at`. Only the first counts.
void parser_refuse(struct parser *parser, size_t at, const char *format, ...) PRINTF_LIKE(3, 4);

// Whether a wording starts at any token that has been taken since `from`.
bool parser_says(struct parser *parser, size_t from, const char *wording);
