#include "solver/policy/grammar/smt_term.h"

#include "base/suggest.h"
#include "solver/policy/grammar/typing.h"

// An application whose operands have been read.
struct call {
    size_t at;
    enum expr_op op;
    const struct expr **operands;
    size_t count;
};

// A name that an enclosing `let` gives to a term.
struct binding {
    str name;
    const struct expr *term;
    const struct binding *outer;
};

static bool is_symbol(const struct token *token, const char *text) {
    return token->type == TOKEN_SYMBOL && str_is(token->text, text);
}

bool smt_term_is_whole(struct tokens tokens) {
    size_t depth = 0, at = 0;
    do {
        depth += is_symbol(&tokens.items[at], "(");
        if (!depth)
            return false;
        depth -= is_symbol(&tokens.items[at], ")");
    } while (++at < tokens.count && depth);
    return at >= tokens.count || is_symbol(&tokens.items[at], ")") ||
           (at + 1 == tokens.count && str_is(tokens.items[at].text, "."));
}

static bool are_conditions(struct parser *parser, const struct call *call, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (call->operands[i]->sort != SORT_BOOL)
            parser_refuse(parser, call->at, "operand %zu must be true or false", i + 1);
    return !parser->refused;
}

static const struct expr *apply_logic(struct parser *parser, const struct call *call) {
    if (!are_conditions(parser, call, call->count))
        return NULL;
    for (size_t i = 0; call->op != EXPR_NOT && i < call->count; i++)
        if (call->operands[i]->op == (call->op == EXPR_AND ? EXPR_FALSE : EXPR_TRUE))
            return call->operands[i];
    if (call->op == EXPR_NOT)
        return tree_not(parser->arena, call->operands[0]);
    return tree_join(parser->arena, call->op, (struct expr_list){call->operands, call->count});
}

static const struct expr *apply_implies(struct parser *parser, const struct call *call) {
    if (!are_conditions(parser, call, call->count))
        return NULL;
    call->operands[call->count - 1] = tree_not(parser->arena, call->operands[call->count - 1]);
    return tree_not(parser->arena, apply_logic(parser, call));
}

static const struct expr *apply_chain(struct parser *parser, const struct call *call) {
    for (size_t i = 0; i + 1 < call->count; i++)
        if (!(call->operands[i] =
                  typing_compare(parser, call->at, call->op, call->operands[i], call->operands[i + 1])))
            return NULL;
    return tree_join(parser->arena, EXPR_AND, (struct expr_list){call->operands, call->count - 1});
}

static const struct expr *apply_distinct(struct parser *parser, const struct call *call) {
    struct expr_list pairs = {0};
    for (size_t i = 0; i < call->count; i++) {
        for (size_t j = 0; j < i; j++) {
            const struct expr *same =
                typing_compare(parser, call->at, EXPR_EQUAL, call->operands[j], call->operands[i]);
            if (!same)
                return NULL;
            *ARENA_PUSH(parser->scratch, pairs.items, pairs.count) = tree_not(parser->arena, same);
        }
    }
    return tree_join(parser->arena, EXPR_AND, pairs);
}

static const struct expr *apply_xor(struct parser *parser, const struct call *call) {
    return are_conditions(parser, call, call->count) ? apply_distinct(parser, call) : NULL;
}

static const struct expr *apply_if(struct parser *parser, const struct call *call) {
    const struct expr *then = call->operands[1], *otherwise = call->operands[2];
    if (!are_conditions(parser, call, tree_is_number(then) && tree_is_number(otherwise) ? 1 : 3))
        return NULL;
    return tree_if(parser->arena, call->operands[0], then, otherwise);
}

static const struct expr *apply_arithmetic(struct parser *parser, const struct call *call) {
    bool negates = call->op == EXPR_SUBTRACT && call->count == 1;
    const struct expr *result = negates ? tree_number(parser->arena, (decimal){0}) : call->operands[0];
    for (size_t i = !negates; result && i < call->count; i++)
        result = typing_arithmetic(parser, call->at, call->op, result, call->operands[i]);
    return result;
}

static const struct expr *apply_abs(struct parser *parser, const struct call *call) {
    const struct expr *value = call->operands[0], *negated = apply_arithmetic(parser, call);
    return negated
               ? tree_if(parser->arena, tree_apply(parser->arena, EXPR_LESS, value, negated), negated, value)
               : NULL;
}

// Whole and decimal numbers mix freely here.
static const struct expr *apply_to_real(struct parser *parser, const struct call *call) {
    return apply_arithmetic(parser, call) ? call->operands[0] : NULL;
}

static const struct expr *apply_to_int(struct parser *parser, const struct call *call) {
    const struct expr *value = call->operands[0];
    if (!apply_arithmetic(parser, call))
        return NULL;
    return value->sort == SORT_INTEGER ? value
                                       : tree_apply(parser->arena, EXPR_INT_DIVIDE, value,
                                                    tree_number(parser->arena, decimal_from_int(1)));
}

static const struct expr *apply_is_int(struct parser *parser, const struct call *call) {
    const struct expr *whole = apply_to_int(parser, call);
    return whole ? tree_apply(parser->arena, EXPR_EQUAL, whole, call->operands[0]) : NULL;
}

static const struct expr *apply_length(struct parser *parser, const struct call *call) {
    return typing_unary(parser, call->at, call->op, call->operands[0]);
}

static const struct expr *apply_text_test(struct parser *parser, const struct call *call) {
    size_t whole = call->op != EXPR_CONTAINS;
    return typing_text_test(parser, call->at, call->op, call->operands[whole], call->operands[!whole]);
}

static const struct function {
    const char *name;
    enum expr_op op;
    size_t fewest, most;
    const struct expr *(*apply)(struct parser *parser, const struct call *call);
} functions[] = {
    {"not", EXPR_NOT, 1, 1, apply_logic},
    {"and", EXPR_AND, 1, SIZE_MAX, apply_logic},
    {"or", EXPR_OR, 1, SIZE_MAX, apply_logic},
    {"=>", EXPR_AND, 2, SIZE_MAX, apply_implies},
    {"xor", EXPR_EQUAL, 2, 2, apply_xor},
    {"ite", EXPR_IF, 3, 3, apply_if},
    {"=", EXPR_EQUAL, 2, SIZE_MAX, apply_chain},
    {"distinct", EXPR_EQUAL, 2, 32, apply_distinct},
    {"<", EXPR_LESS, 2, SIZE_MAX, apply_chain},
    {"<=", EXPR_LESS_EQUAL, 2, SIZE_MAX, apply_chain},
    {">", EXPR_GREATER, 2, SIZE_MAX, apply_chain},
    {">=", EXPR_GREATER_EQUAL, 2, SIZE_MAX, apply_chain},
    {"+", EXPR_ADD, 2, SIZE_MAX, apply_arithmetic},
    {"-", EXPR_SUBTRACT, 1, SIZE_MAX, apply_arithmetic},
    {"*", EXPR_MULTIPLY, 2, SIZE_MAX, apply_arithmetic},
    {"/", EXPR_DIVIDE, 2, SIZE_MAX, apply_arithmetic},
    {"div", EXPR_INT_DIVIDE, 2, 2, apply_arithmetic},
    {"mod", EXPR_MODULO, 2, 2, apply_arithmetic},
    {"abs", EXPR_SUBTRACT, 1, 1, apply_abs},
    {"to_real", EXPR_SUBTRACT, 1, 1, apply_to_real},
    {"to_int", EXPR_SUBTRACT, 1, 1, apply_to_int},
    {"is_int", EXPR_SUBTRACT, 1, 1, apply_is_int},
    {"str.len", EXPR_LENGTH, 1, 1, apply_length},
    {"str.contains", EXPR_CONTAINS, 2, 2, apply_text_test},
    {"str.prefixof", EXPR_STARTS_WITH, 2, 2, apply_text_test},
    {"str.suffixof", EXPR_ENDS_WITH, 2, 2, apply_text_test},
};

static const struct function *take_function(struct parser *parser) {
    const struct token *token = parser_token(parser);
    struct suggestion suggestion = {.typed = token->text};
    for (size_t i = 0; token->type == TOKEN_WORD && i < COUNT_OF(functions); i++) {
        if (str_is(token->text, functions[i].name)) {
            parser->at++;
            return &functions[i];
        }
    }
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        suggestion_consider(&suggestion, str_from(functions[i].name));
    parser_refuse(parser, parser->at, "\"%.*s\" is none of the SMT-LIB functions that a rule may use%s",
                  STR_ARG(token->text), suggestion_text(&suggestion, parser->scratch, ""));
    return NULL;
}

// A symbol is a bound name, a variable or, failing those, a value of an enum.
static const struct expr *read_symbol(struct parser *parser, size_t at, const struct binding *bound) {
    const struct policy *policy = parser->policy;
    str name = parser->tokens.items[at].text;
    decimal number;
    for (; bound; bound = bound->outer)
        if (str_eq(bound->name, name))
            return bound->term;
    if (str_is(name, "true") || str_is(name, "false"))
        return tree_truth(parser->arena, str_is(name, "true"));
    if (str_starts_with(name, STR("-")) && decimal_parse(name, &number))
        return tree_number(parser->arena, number);
    size_t variable = names_find(parser->grammar->names, NAME_VARIABLE, name);
    if (variable != NO_INDEX && str_eq_nocase(policy->variables[variable].name, name))
        return tree_variable(parser->arena, policy, variable);
    for (size_t i = 0; i < policy->variable_count; i++)
        for (size_t j = 0; j < policy->variables[i].values.count; j++)
            if (str_eq(policy->variables[i].values.items[j], name))
                return tree_text(parser->arena, name);
    struct suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < policy->variable_count; i++)
        suggestion_consider(&suggestion, policy->variables[i].name);
    const char *hint = suggestion_text(&suggestion, parser->scratch, "");
    parser_refuse(parser, at, "no variable is called \"%.*s\"%s", STR_ARG(name),
                  *hint ? hint : "; put a name with spaces between bars, like |transfer amount|");
    return NULL;
}

static const struct expr *take_term(struct parser *parser, const struct binding *bound);

static bool take_bracket(struct parser *parser, const char *bracket) {
    if (!is_symbol(parser_token(parser), bracket))
        parser_refuse(parser, parser->at, "write it like (let ((NAME TERM)) TERM)");
    parser->at += !parser->refused;
    return !parser->refused;
}

// The names of one `let` are bound at once, so none of its terms sees another's.
static const struct expr *take_let(struct parser *parser, const struct binding *outer) {
    const struct binding *bound = outer;
    parser->at++;
    if (!take_bracket(parser, "("))
        return NULL;
    while (is_symbol(parser_token(parser), "(") && parser_token(parser)[1].type == TOKEN_WORD) {
        struct binding *binding = ARENA_NEW(parser->scratch, struct binding);
        *binding = (struct binding){.name = parser_token(parser)[1].text, .outer = bound};
        parser->at += 2;
        if (!(binding->term = take_term(parser, outer)) || !take_bracket(parser, ")"))
            return NULL;
        bound = binding;
    }
    const struct expr *body = take_bracket(parser, ")") ? take_term(parser, bound) : NULL;
    return body && take_bracket(parser, ")") ? body : NULL;
}

static const struct expr *take_call(struct parser *parser, const struct binding *bound) {
    if (parser_token(parser)->type == TOKEN_WORD && str_is(parser_token(parser)->text, "let"))
        return take_let(parser, bound);
    struct call call = {.at = parser->at};
    const struct function *function = take_function(parser);
    while (function && !is_symbol(parser_token(parser), ")")) {
        const struct expr *operand = take_term(parser, bound);
        if (!operand)
            return NULL;
        *ARENA_PUSH(parser->scratch, call.operands, call.count) = operand;
    }
    if (!function)
        return NULL;
    parser->at++;
    call.op = function->op;
    if (call.count >= function->fewest && call.count <= function->most)
        return function->apply(parser, &call);
    parser_refuse(parser, call.at, "%s has too %s operands", function->name,
                  call.count < function->fewest ? "few" : "many");
    return NULL;
}

static const struct expr *take_term(struct parser *parser, const struct binding *bound) {
    size_t at = parser->at;
    const struct token *token = parser_token(parser);
    decimal number;
    if (token->type == TOKEN_END) {
        parser_refuse(parser, at, "a closing parenthesis is missing");
        return NULL;
    }
    parser->at++;
    if (token->type == TOKEN_STRING)
        return tree_text(parser->arena, token->text);
    if (token->type == TOKEN_WORD)
        return read_symbol(parser, at, bound);
    if (token->type == TOKEN_NUMBER && decimal_parse(token->text, &number))
        return tree_number(parser->arena, number);
    if (token->type == TOKEN_NUMBER)
        parser_refuse(parser, at, "cannot read the number %.*s", STR_ARG(token->text));
    if (!parser_enter(parser))
        return NULL;
    const struct expr *term = take_call(parser, bound);
    parser_leave(parser);
    return term;
}

const struct expr *smt_term_take(struct parser *parser) {
    const struct expr *term = take_term(parser, NULL);
    if (term && term->sort != SORT_BOOL)
        parser_refuse(parser, 0, "the term must be true or false, not a number");
    if (is_symbol(parser_token(parser), ")"))
        parser_refuse(parser, parser->at, "this parenthesis closes nothing");
    return parser->refused ? NULL : term;
}
