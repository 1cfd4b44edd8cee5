#include "solver/exchange/bedrock_terms.h"

#include "solver/exchange/smtlib.h"
#include "solver/policy/grammar/smt_lexer.h"
#include "solver/value/unicode.h"

enum { MOST_DEFINITION_DEPTH = 8, LONGEST_RULE = 1 << 20 };

static bool is_token(const struct token *token, enum token_type type, const char *text) {
    return token->type == type && str_is(token->text, text);
}

bool bedrock_terms_define(struct bedrock_terms *terms, str expression) {
    struct tokens tokens = smt_lexer_run(terms->arena, expression, RULE_MAX_TOKENS);
    if (tokens.count < 5 || !is_token(&tokens.items[0], TOKEN_SYMBOL, "(") ||
        !is_token(&tokens.items[1], TOKEN_WORD, "="))
        return false;
    str *definition = map_get(terms->definitions, tokens.items[2].text);
    if (!definition || definition->len)
        return false;
    *definition = str_slice(expression, tokens.items[3].from, tokens.items[tokens.count - 2].to);
    return true;
}

static bool is_one_term(struct tokens tokens) {
    size_t depth = 0;
    for (size_t i = 0; i < tokens.count; i++) {
        bool closes = is_token(&tokens.items[i], TOKEN_SYMBOL, ")");
        if (tokens.items[i].type == TOKEN_UNCLOSED || (!depth && (i || closes)))
            return false;
        depth += is_token(&tokens.items[i], TOKEN_SYMBOL, "(");
        depth -= closes;
    }
    return tokens.count && !depth;
}

static bool write_term(struct buf *out, const struct bedrock_terms *terms, str expression, size_t depth,
                       struct error *error) {
    struct tokens tokens = smt_lexer_run(terms->arena, expression, RULE_MAX_TOKENS + 1);
    if (depth > MOST_DEFINITION_DEPTH || out->len > LONGEST_RULE || tokens.count > RULE_MAX_TOKENS)
        return error_set(error, "its expression is too long");
    if (!is_one_term(tokens))
        return error_set(error, "its expression is not one SMT-LIB term");
    for (const struct token *token = tokens.items; token->type != TOKEN_END; token++) {
        const str *definition = token->type == TOKEN_WORD ? map_get(terms->definitions, token->text) : NULL;
        if (definition && !write_term(out, terms, *definition, depth + 1, error))
            return false;
        if (definition)
            continue;
        buf_add_char(out, ' ');
        if (token->type == TOKEN_STRING)
            smtlib_write_string(out, token->text);
        else if (unicode_is_disguised(token->text) || str_contains(token->text, STR("\xE2\x80")))
            return error_set(error, "a name in its expression holds hidden characters");
        else if (token->type == TOKEN_WORD && terms->claim.len && str_eq(token->text, terms->claim))
            buf_add_cstr(out, terms->claim_holds ? "true" : "false");
        else
            buf_add(out, str_slice(expression, token->from, token->to));
    }
    return true;
}

bool bedrock_terms_write(struct buf *out, const struct bedrock_terms *terms, str expression,
                         struct error *error) {
    struct buf term = {0};
    bool written = write_term(&term, terms, expression, 0, error);
    buf_printf(out, "(and%s)", buf_cstr(&term));
    buf_free(&term);
    return written;
}
