#include "solver/policy/grammar/diagnose.h"

#include "base/suggest.h"
#include "solver/value/ascii.h"
#include "solver/value/unicode.h"

enum { MOST_NAME_WORDS = 6, MOST_FILE_WORDS = 8 };

struct guess {
    str name;
    size_t from, to, distance;
};

// The words that may be a misspelling of `name`: a run of as many, or one more or fewer, over the fault.
static void consider(struct parser *parser, str name, struct guess *best) {
    size_t words = lexer_run(parser->scratch, name, MOST_NAME_WORDS).count, fault = parser->furthest;
    for (size_t length = words > 1 ? words - 1 : 1; length <= words + 1; length++) {
        for (size_t from = fault >= length ? fault - length + 1 : 0;
             from <= fault && from + length <= parser->tokens.count; from++) {
            struct suggestion suggestion = {.typed = parser_span(parser, from, from + length)};
            if (parser->names[from].length >= length ||
                parser->tokens.items[from + length - 1].type != TOKEN_WORD)
                continue;
            suggestion_consider(&suggestion, name);
            if (suggestion.best.len && suggestion.distance &&
                (!best->name.len || suggestion.distance < best->distance))
                *best = (struct guess){name, from, from + length, suggestion.distance};
        }
    }
}

// Failing a near spelling: a name that has the word at fault, as "transfer amount" has "amount".
static void consider_shared_word(struct parser *parser, str name, struct guess *best) {
    struct tokens words = lexer_run(parser->scratch, name, MOST_NAME_WORDS);
    size_t fault = parser->furthest, shared = 0;
    for (size_t at = fault ? fault - 1 : 0; at <= fault + 1 && at < parser->tokens.count; at++)
        for (size_t i = 0; i < words.count; i++)
            if (words.items[i].text.len > 3 && str_eq(words.items[i].text, parser->tokens.items[at].text))
                shared += at == fault ? MOST_NAME_WORDS : 1;
    if (shared >= MOST_NAME_WORDS && shared > best->distance)
        *best = (struct guess){name, fault, fault + 1, shared};
}

static struct guess guess_name(struct parser *parser, bool is_registry,
                               void (*weigh)(struct parser *, str, struct guess *)) {
    const struct policy *policy = parser->policy;
    struct guess best = {0};
    for (size_t i = 0; !is_registry && i < policy->variable_count; i++)
        weigh(parser, policy->variables[i].name, &best);
    for (size_t i = 0; !is_registry && i < policy->kind_count; i++)
        weigh(parser, policy->kinds[i].name, &best);
    for (size_t i = 0; i < policy->registry_count; i++)
        weigh(parser, policy->registries[i].name, &best);
    return best;
}

static void report_missing_file(struct parser *parser) {
    size_t start = parser->at = parser->expected_at;
    while (parser->at < start + MOST_FILE_WORDS && parser_token(parser)->type == TOKEN_WORD &&
           !parser_sees(parser, "then|and|or|unless|if|is|are"))
        parser->at++;
    str name = name_key(parser->scratch, parser_span(parser, start, parser->at));
    char *file = arena_cstr(parser->scratch, name);
    for (char *space = file; (space = strchr(space, ' '));)
        *space = '-';
    if (name.len)
        parser_refuse(parser, start, "the registry \"%.*s\" needs a file %s.txt beside the policy",
                      STR_ARG(name), file);
}

static const char *describe_found(struct parser *parser) {
    str found = parser_span(parser, parser->furthest, parser->furthest + 1);
    size_t at = 0;
    if (parser->furthest == parser->tokens.count)
        return "the end of the rule";
    if (parser->tokens.items[parser->furthest].type == TOKEN_SYMBOL &&
        ((uint8_t)found.ptr[0] < ' ' || !ascii_only(found)))
        return arena_printf(parser->scratch, "the character U+%04X", (unsigned)unicode_next(found, &at)).ptr;
    return arena_printf(parser->scratch, found.ptr[0] == '"' ? "%.*s" : "\"%.*s\"", STR_ARG(found)).ptr;
}

void diagnose(struct parser *parser) {
    size_t fault = parser->furthest;
    const char *expected = parser->expected && parser->expected_at == fault ? parser->expected : NULL;
    bool is_registry = expected && strcmp(expected, "a registry") == 0;
    if (is_registry && parser->grammar->find_registry)
        report_missing_file(parser);
    struct guess guess = guess_name(parser, is_registry, consider);
    if (guess.name.len && (!parser->near_word.len || guess.distance <= parser->near_distance))
        parser_refuse(parser, guess.from, "nothing is called \"%.*s\"; did you mean \"%.*s\"?",
                      STR_ARG(parser_span(parser, guess.from, guess.to)), STR_ARG(guess.name));
    str near = parser->near_word;
    if (!near.len && expected &&
        (is_registry || strstr(expected, "variable") || !parser->names[fault].length))
        near = guess_name(parser, is_registry, consider_shared_word).name;
    const char *hint =
        near.len ? arena_printf(parser->scratch, "; did you mean \"%.*s\"?", STR_ARG(near)).ptr : "";
    if (expected)
        parser_refuse(parser, fault, "expected %s, but found %s%s", expected, describe_found(parser), hint);
    parser_refuse(parser, fault, "no wording goes on with %s%s", describe_found(parser), hint);
}
