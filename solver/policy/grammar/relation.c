#include "solver/policy/grammar/relation.h"

#include "solver/policy/grammar/bound.h"
#include "solver/policy/grammar/typing.h"
#include "solver/policy/grammar/values.h"

enum { MOST_REGISTRY_WORDS = 8 };

struct saying {
    const struct quantity *subject;
    bool after_be, negated;
};

static const struct expr *negate_if(struct parser *parser, bool negated, const struct expr *expr) {
    return expr && negated ? tree_not(parser->arena, expr) : expr;
}

// A policy that is only rules has a registry for each file beside it: the longest run of words that names
// one.
static bool take_found_registry(struct parser *parser, size_t *registry) {
    const struct grammar *grammar = parser->grammar;
    const struct token *tokens = parser_token(parser);
    struct error error;
    size_t count = 0;
    while (count < MOST_REGISTRY_WORDS &&
           (tokens[count].type == TOKEN_WORD || tokens[count].type == TOKEN_NUMBER))
        count++;
    for (; count && count >= parser->names[parser->at].length && !parser->refused; count--) {
        str name = name_key(parser->scratch, parser_span(parser, parser->at, parser->at + count));
        if (!grammar->find_registry(grammar->context, name, registry, &error)) {
            parser_refuse(parser, parser->at, "%s", error.message);
        } else if (*registry != NO_INDEX) {
            parser->at += count;
            return true;
        }
    }
    return false;
}

static const struct expr *take_registry(struct parser *parser, const struct expr *subject) {
    size_t start = parser->at, registry;
    if (parser->grammar->find_registry ? !take_found_registry(parser, &registry)
                                       : !parser_take_name(parser, NAME_REGISTRY, &registry))
        return NULL;
    parser_take(parser, "registry|list");
    struct expr *test = typing_unary(parser, start, EXPR_IN_REGISTRY, subject);
    if (test)
        test->registry = registry;
    return test;
}

static bool take_list(struct parser *parser, const struct expr **list) {
    size_t start = parser->at, variable;
    parser_take(parser, "the|its");
    if (!parser_take_name(parser, NAME_VARIABLE, &variable) || !parser->policy->variables[variable].is_list)
        return parser_back(parser, start);
    *list = tree_variable(parser->arena, parser->policy, variable);
    return true;
}

// A registry, or a variable that is a list.
static const struct expr *take_set(struct parser *parser, const struct expr *subject) {
    size_t start = parser->at;
    const struct expr *list;
    parser_take(parser, "[the|our|a|an] [list of [the]]");
    const struct expr *test = take_registry(parser, subject);
    if (test)
        return test;
    size_t name_at = parser->at;
    if (take_list(parser, &list))
        return typing_compare(parser, start, EXPR_IN_LIST, subject, list);
    parser->at = name_at;
    parser_expect(parser, "a registry");
    return NULL;
}

static const struct expr *take_membership(struct parser *parser, const struct saying *saying) {
    const struct variable *variable = parser_variable(parser, saying->subject->expr);
    bool outside =
        parser_take(parser, saying->after_be ? "outside [of]|{absent|missing} from|none of|neither of"
                                             : "{fall|falls|lie|lies} outside [of]");
    if (!outside &&
        !parser_take(parser,
                     saying->after_be
                         ? "[confirmed|listed|found|present|included|registered|contained] {in|on}|within|"
                           "inside [of]|among|amongst|[equal to] {one|any} of|{[a] member|part|[a] subset} of"
                         : "{appear|appears} {in|on}|{belong|belongs} to|{fall|falls|lie|lies} within|"
                           "{match|matches|equal|equals} one of|{match|matches} an entry {in|of}"))
        return NULL;
    size_t start = parser->at;
    const struct expr *test = take_set(parser, saying->subject->expr);
    if (!test) {
        // "In" a quoted path could be "one of" a list of one, but nobody means that.
        bool is_folder =
            variable && variable->type == TYPE_PATH && !str_is(parser->tokens.items[start - 1].text, "of");
        parser->at = start;
        test = values_take(parser, saying->subject, is_folder ? EXPR_UNDER : EXPR_EQUAL, VALUES_LISTED);
    }
    return negate_if(parser, outside, test);
}

static const struct expr *take_folder(struct parser *parser, const struct saying *saying) {
    if (saying->subject->expr->sort != SORT_TEXT ||
        !parser_take(parser, saying->after_be
                                 ? "[located] {under|below|beneath|underneath}|{inside|outside} of"
                                 : "{lie|lies|fall|falls} {under|below}"))
        return NULL;
    bool outside = str_is(parser->tokens.items[parser->at - 2].text, "outside");
    parser_take(parser, "the {folder|directory|path}|{one|any} of");
    if (parser_token(parser)->type != TOKEN_STRING) {
        parser_expect(parser, "a path in quotes");
        return NULL;
    }
    return negate_if(parser, outside, values_take(parser, saying->subject, EXPR_UNDER, VALUES_LISTED));
}

// "The data scope exceeds the requested scope", and "the requested scope includes the data scope".
static const struct expr *take_coverage(struct parser *parser, const struct saying *saying) {
    const struct expr *subject = saying->subject->expr, *list;
    const struct variable *variable = parser_variable(parser, subject);
    size_t start = parser->at, member;
    if (!variable || subject->sort != SORT_TEXT)
        return NULL;
    if (parser_take(parser,
                    saying->after_be ? "{broader|wider} than|beyond" : "exceed|exceeds|{go|goes} beyond"))
        return take_list(parser, &list)
                   ? negate_if(parser, true, typing_compare(parser, start, EXPR_IN_LIST, subject, list))
                   : NULL;
    if (saying->after_be || !variable->is_list ||
        !parser_take(parser, "{contain|contains|include|includes|cover|covers} [the]") ||
        !parser_take_name(parser, NAME_VARIABLE, &member))
        return NULL;
    return typing_compare(parser, start, EXPR_IN_LIST, tree_variable(parser->arena, parser->policy, member),
                          subject);
}

static const struct expr *take_text_test(struct parser *parser, const struct saying *saying) {
    static const struct {
        const char *wording;
        enum expr_op op;
    } tests[] = {
        {"{contain|contains|containing|include|includes|including|mention|mentions} [the "
         "{text|string|substring}]",
         EXPR_CONTAINS},
        {"{start|starts|starting|begin|begins|beginning} with|{has|have} the prefix", EXPR_STARTS_WITH},
        {"{end|ends|ending} {with|in}|{has|have} the suffix", EXPR_ENDS_WITH},
        {"{match|matches|matching} [the] [pattern|regex|regular expression]", EXPR_MATCHES},
    };
    for (size_t i = 0; !saying->after_be && i < COUNT_OF(tests); i++) {
        if (!parser_take(parser, tests[i].wording))
            continue;
        bool is_variable = parser->names[parser->at].index[NAME_VARIABLE] != NO_INDEX;
        enum expr_op op = tests[i].op == EXPR_MATCHES && is_variable ? EXPR_EQUAL : tests[i].op;
        if (parser_take(parser, "{any|one} of"))
            return values_take(parser, saying->subject, op, VALUES_LISTED);
        return values_take(parser, saying->subject, op, saying->negated ? VALUES_OR : VALUES_OR_AND);
    }
    return NULL;
}

const struct expr *relation_presence(struct parser *parser, size_t at, const struct expr *subject) {
    const struct variable *variable = parser_variable(parser, subject);
    if (subject->sort != SORT_BOOL)
        return typing_unary(parser, at, EXPR_PRESENT, subject);
    if (!variable || !variable->optional)
        return subject;
    return tree_and(parser->arena, typing_unary(parser, at, EXPR_PRESENT, subject), subject);
}

static const struct expr *take_flag(struct parser *parser, const struct saying *saying) {
    const struct expr *subject = saying->subject->expr;
    size_t start = parser->at;
    if (parser_take(parser, saying->after_be ? "present|given|provided|supplied|attached|specified|available"
                                             : "exist|exists"))
        return relation_presence(parser, start, subject);
    if (!saying->after_be)
        return NULL;
    if (parser_take(parser, "missing|absent|omitted|unavailable"))
        return negate_if(parser, true, relation_presence(parser, start, subject));
    if (subject->sort != SORT_BOOL)
        return !parser_sees(parser, "set to") && parser_take(parser, "set")
                   ? relation_presence(parser, start, subject)
                   : NULL;
    if (parser_take(parser, "[set to] true|detected|confirmed|verified|found|set|flagged|raised|enabled|used|"
                            "involved|observed|identified|requested"))
        return subject;
    if (parser_take(parser, "[set to] false|undetected|unconfirmed|unverified|unset|disabled"))
        return tree_not(parser->arena, subject);
    return NULL;
}

static const struct expr *take_text_class(struct parser *parser, const struct saying *saying) {
    const struct expr *subject = saying->subject->expr;
    const struct variable *variable = parser_variable(parser, subject);
    size_t start = parser->at;
    if (parser_take(parser, saying->after_be
                                ? "[a|an] [raw|bare|literal|numeric] ip [address|addresses|literal]"
                                : "{use|uses} {a|an} [raw|bare] ip address"))
        return typing_unary(parser, start, EXPR_RAW_IP, subject);
    if (!saying->after_be)
        return NULL;
    if (variable && variable->type == TYPE_STRING && !variable->is_list && parser_take(parser, "empty"))
        return typing_compare(parser, start, EXPR_EQUAL, subject, tree_text(parser->arena, STR("")));
    if (tree_is_number(subject))
        return bound_take_class(parser, saying->subject);
    // "is an approved payee"
    return subject->sort == SORT_TEXT && parser_take(parser, "a|an") ? take_registry(parser, subject) : NULL;
}

static const struct expr *take_bound(struct parser *parser, const struct saying *saying) {
    return bound_take(parser, saying->subject, saying->after_be);
}

static const struct expr *take_equality(struct parser *parser, const struct saying *saying) {
    bool differs = parser_take(
        parser, saying->after_be ? "different {from|to|than}|[anything] other than|unequal to|neither"
                                 : "{differ|differs} from|!=");
    if (!differs &&
        !parser_take(parser, saying->after_be
                                 ? "[[exactly] equal to|the same as|identical to|exactly|set to] [either]"
                                 : "equal|equals|=|=="))
        return NULL;
    return negate_if(parser, differs, values_take(parser, saying->subject, EXPR_EQUAL, VALUES_OR));
}

// A value of an enum may be spelled like a wording, as "missing" or "in review" are.
static const struct expr *take_enum_value(struct parser *parser, const struct saying *saying) {
    return saying->after_be && values_sees_bare(parser, saying->subject->expr) ? take_equality(parser, saying)
                                                                               : NULL;
}

const struct expr *relation_take(struct parser *parser, const struct quantity *subject, bool after_be,
                                 bool negated) {
    static const struct expr *(*const readings[])(struct parser *, const struct saying *) = {
        take_enum_value, take_folder,     take_coverage, take_bound,   take_membership,
        take_text_test,  take_text_class, take_flag,     take_equality};
    size_t start = parser->at;
    parser_expect(parser, subject->expr->sort == SORT_TEXT
                              ? "text in quotes, or a test such as \"is in the REGISTRY\" or \"contains\""
                          : subject->expr->sort == SORT_BOOL
                              ? "\"is true\", \"is false\", \"is detected\" or \"is missing\""
                              : "a comparison such as \"exceeds 5\" or \"is at most 5\"");
    for (size_t i = 0; i < COUNT_OF(readings); i++) {
        const struct expr *relation = readings[i](parser, &(struct saying){subject, after_be, negated});
        if (relation)
            return relation;
        parser->at = start;
    }
    return NULL;
}
