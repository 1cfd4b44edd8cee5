#include "solver/policy/grammar/grammar.h"

#include "solver/policy/grammar/diagnose.h"
#include "solver/policy/grammar/frame.h"
#include "solver/policy/grammar/smt_lexer.h"
#include "solver/policy/grammar/smt_term.h"

const struct pattern *pattern_list_add(struct pattern_list *list, struct arena *arena, str source,
                                       struct error *error) {
    struct pattern *pattern = pattern_compile(source, error);
    if (pattern)
        *ARENA_PUSH(arena, list->items, list->count) = pattern;
    return pattern;
}

void pattern_list_free(struct pattern_list *list) {
    for (size_t i = 0; list && i < list->count; i++)
        pattern_free(list->items[i]);
}

static bool check_tokens(struct parser *parser) {
    if (parser->tokens.count > RULE_MAX_TOKENS)
        parser_refuse(parser, RULE_MAX_TOKENS,
                      "this is over the limit of %d words; put a long list in a registry", RULE_MAX_TOKENS);
    for (size_t i = 0; i < parser->tokens.count; i++)
        if (parser->tokens.items[i].type == TOKEN_UNCLOSED)
            parser_refuse(parser, i, "this quote is never closed");
    return !parser->refused;
}

static bool parse_term(struct parser *parser, struct sentence *sentence) {
    const struct expr *term = check_tokens(parser) ? smt_term_take(parser) : NULL;
    if (term)
        *sentence = (struct sentence){
            .is_bare = true, .effect = EFFECT_FORBID, .condition = tree_not(parser->arena, term)};
    return term;
}

static void explain_failure(struct parser *parser) {
    struct sentence unused;
    struct parser as_statement = *parser;
    as_statement.form = SENTENCE_STATEMENT;
    as_statement.at = as_statement.steps = 0;
    if (frame_take(&as_statement, &unused))
        parser_refuse(
            parser, 0,
            "this only states a fact; say \"must\", or give an effect such as \"is not permitted\"");
    parser->diagnosing = true;
    parser->at = parser->steps = 0;
    if (!parser->refused && !frame_take(parser, &unused))
        diagnose(parser);
}

static bool parse_english(struct parser *parser, struct sentence *sentence) {
    parser->tokens = lexer_run(parser->scratch, parser->text, RULE_MAX_TOKENS + 1);
    if (!check_tokens(parser))
        return false;
    parser->names = ARENA_ARRAY(parser->scratch, struct name_match, parser->tokens.count + 1);
    parser->spoken_of = ARENA_ARRAY(parser->scratch, size_t, parser->tokens.count + 1);
    for (size_t i = 0; i <= parser->tokens.count; i++) {
        parser->names[i] = names_match(parser->grammar->names, &parser->tokens.items[i]);
        parser->spoken_of[i] = NO_INDEX;
    }
    bool parsed = frame_take(parser, sentence);
    if (!parsed && !parser->refused)
        explain_failure(parser);
    return parsed;
}

static str on_one_line(const struct parser *parser) {
    const struct token *tokens = parser->tokens.items;
    char *line = arena_alloc(parser->arena, parser->text.len + 1);
    size_t len = 0;
    for (size_t i = 0; i < parser->tokens.count; i++) {
        str gap = i ? str_slice(parser->text, tokens[i - 1].to, tokens[i].from) : STR("");
        str word = parser_span(parser, i, i + 1);
        if (gap.len)
            line[len++] = str_is(gap, "-") ? '-' : ' ';
        memcpy(line + len, word.ptr, word.len);
        len += word.len;
    }
    line[len] = '\0';
    return (str){line, len};
}

bool grammar_parse(struct grammar *grammar, enum sentence_form form, str text, struct sentence *sentence,
                   size_t *fault_at, struct error *error) {
    arena_reset(grammar->scratch);
    struct parser parser = {.grammar = grammar,
                            .policy = grammar->policy,
                            .arena = grammar->arena,
                            .scratch = grammar->scratch,
                            .form = form,
                            .text = text,
                            .error = error};
    if (str_starts_with(str_trim(text), STR("(")))
        parser.tokens = smt_lexer_run(parser.scratch, text, RULE_MAX_TOKENS + 1);
    bool is_term = parser.tokens.count && smt_term_is_whole(parser.tokens);
    bool parsed = is_term ? parse_term(&parser, sentence) : parse_english(&parser, sentence);
    if (parsed)
        sentence->text = on_one_line(&parser);
    *fault_at = parser.fault_at;
    return parsed;
}
