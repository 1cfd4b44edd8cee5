#include "solver/policy/grammar/clause.h"

#include "solver/policy/grammar/bound.h"
#include "solver/policy/grammar/relation.h"

#define BE "be|remain|stay"

// "X may be over 5" grants and "X may be at most 5" binds, so "may" needs one of these.
static bool take_duty(struct parser *parser, struct clause *clause) {
    bool negated = parser_take(parser, "{" MUST "|may|can} {not|never}|{is|are} not {allowed|permitted} to");
    if (clause->by_no)
        return !negated && parser_take(parser, "may|can|shall|should|must|{is|are} {allowed|permitted} to");
    clause->negated = negated;
    return negated || parser_take(parser, "{" MUST "} [always|only]|{may|can} only") ||
           (parser_sees(parser, "{may|can} be {at most|no more than|up to}") &&
            parser_take(parser, "may|can"));
}

static bool take_verb(struct parser *parser, enum mood mood, struct clause *clause) {
    clause->negated = false;
    if (mood == MOOD_DUTY || mood == MOOD_ANY) {
        if (take_duty(parser, clause)) {
            clause->after_be = parser_take(parser, BE);
            return true;
        }
        if (mood == MOOD_DUTY) {
            parser_expect(parser, "\"must\", \"must not\" or an effect such as \"is not permitted\"");
            return false;
        }
    }
    clause->negated = parser_take(parser, "{is|are|was|were} {not|never}|{has|have} not been|would not be");
    clause->after_be =
        clause->negated || parser_take(parser, "{is|are|was|were} [always]|{has|have} been|{would|will} be");
    if (!clause->after_be && !(clause->negated = parser_take(parser, "{does|do|would|will} not|never")))
        parser_take(parser, "would|will");
    return true;
}

// Duties without a "must": "is capped at 5", "is required", and of a flag "is not permitted".
static const struct expr *take_plain_duty(struct parser *parser, const struct quantity *subject) {
    size_t start = parser->at;
    struct quantity limit;
    if (parser_take(parser, "{is|are} {limited to|capped at}"))
        return quantity_take(parser, subject->expr, &limit)
                   ? bound_compare(parser, start, EXPR_LESS_EQUAL, subject, &limit)
                   : NULL;
    if (subject->expr->sort == SORT_BOOL &&
        parser_take(parser, "{is|are} {not {permitted|allowed}|forbidden|prohibited|blocked}"))
        return tree_not(parser->arena, subject->expr);
    if (parser_take(parser, "{is|are} {required|mandatory}") && !parser_sees(parser, "to"))
        return relation_presence(parser, start, subject->expr);
    return NULL;
}

static const struct expr *take_predicate(struct parser *parser, enum mood mood, struct clause *clause) {
    size_t start = parser->at;
    const struct expr *duty = (mood == MOOD_DUTY || mood == MOOD_ANY) && !clause->by_no
                                  ? take_plain_duty(parser, &clause->subject)
                                  : NULL;
    if (duty) {
        clause->negated = duty->op == EXPR_NOT;
        return duty;
    }
    parser->at = start;
    if (!take_verb(parser, mood, clause))
        return NULL;
    if (mood == MOOD_BARE && parser->at == start) {
        clause->negated = parser_take(parser, "not");
        const struct expr *verbal = relation_take(parser, &clause->subject, false, clause->negated);
        if (verbal)
            return clause->negated ? tree_not(parser->arena, verbal) : verbal;
        clause->after_be = parser_take(parser, "[of]");
    }
    bool negated = clause->negated != clause->by_no;
    const struct expr *relation = relation_take(parser, &clause->subject, clause->after_be, negated);
    return relation && negated ? tree_not(parser->arena, relation) : relation;
}

static bool take_flag_name(struct parser *parser, struct expr_list *flags) {
    size_t start = parser->at, variable;
    parser_take(parser, "a|an|the|any");
    if (!parser_take_name(parser, NAME_VARIABLE, &variable) ||
        parser->policy->variables[variable].type != TYPE_BOOL)
        return parser_back(parser, start);
    *ARENA_PUSH(parser->scratch, flags->items, flags->count) =
        tree_variable(parser->arena, parser->policy, variable);
    return true;
}

// "A", "A or B", "A, B and C". Only "or" joins them after "no" or "neither".
static bool take_flag_names(struct parser *parser, struct expr_list *flags, enum expr_op *joined_by) {
    if (!take_flag_name(parser, flags))
        return false;
    size_t end = parser->at, complete = 1;
    for (;;) {
        bool comma = parser_take(parser, ",");
        bool is_or = *joined_by != EXPR_AND && parser_take(parser, "or|nor");
        bool is_and = !is_or && *joined_by != EXPR_OR && parser_take(parser, "and");
        if (!(comma || is_or || is_and) || !take_flag_name(parser, flags))
            break;
        if (is_or || is_and) {
            *joined_by = is_or ? EXPR_OR : EXPR_AND;
            end = parser->at;
            complete = flags->count;
        }
    }
    parser->at = end;
    flags->count = complete;
    return true;
}

// "An urgency tactic or an emotional appeal is detected": the predicate is said of each.
static bool take_shared_predicate(struct parser *parser, enum mood mood, struct clause *clause) {
    size_t start = parser->at;
    struct expr_list flags = {0};
    bool neither = parser_take(parser, "neither|no");
    if (!take_flag_names(parser, &flags, &clause->joined_by) || flags.count < 2)
        return false;
    size_t verb_at = parser->at;
    bool plural = parser_sees(parser, "are|were|have|" MUST), denies = false;
    for (size_t i = 0; i < flags.count; i++) {
        parser->at = verb_at;
        clause->subject.expr = flags.items[i];
        clause->by_no = neither;
        if (!(flags.items[i] = take_predicate(parser, mood, clause)))
            return false;
        denies = clause->negated || str_is(parser->tokens.items[parser->at - 1].text, "false");
    }
    if (neither ? denies || clause->joined_by == EXPR_AND
                : denies && (clause->joined_by == EXPR_OR || !plural))
        parser_refuse(parser, start, "it is not clear which of these flags is denied; say it of each one");
    clause->expr = tree_join(parser->arena, neither ? EXPR_AND : clause->joined_by, flags);
    clause->joined_by = neither ? EXPR_TRUE : clause->joined_by;
    clause->subject.expr = NULL;
    return !parser->refused;
}

// "There is no urgency tactic", "the action contains a flash loan", "a refund must have a receipt".
static bool take_existence(struct parser *parser, enum mood mood, struct clause *clause) {
    size_t kind = NO_INDEX, kind_at = 0;
    bool there = parser_take(parser, "there");
    if (!there && !parser_take(parser, "it")) {
        parser_take(parser, "the|a|an|this|each|every|all");
        kind_at = parser->at;
        if (!parser_take_name(parser, NAME_KIND, &kind) && !parser_take(parser, ANY_ACTION))
            return false;
    }
    bool needs = !there && mood != MOOD_FACT && parser_take(parser, "require|requires|need|needs");
    if (needs && parser_sees(parser, "to"))
        needs = parser_back(parser, parser->at - 1);
    if (!needs && (!take_verb(parser, mood, clause) || clause->after_be != there))
        return false;
    bool lacks = !there && !needs && parser_take(parser, "lack|lacks");
    if (!there && !needs && !lacks &&
        !parser_take(parser,
                     "has|have|contain|contains|include|includes|involve|involves|use|uses|carry|carries"))
        return false;
    bool no = !lacks && !clause->negated && parser_take(parser, "no");
    bool negated = clause->negated != (no || lacks);
    size_t start = parser->at;
    struct expr_list flags = {0};
    if (!take_flag_names(parser, &flags, &clause->joined_by))
        return false;
    // In "there is an A and the B is false", B starts a clause of its own.
    if (flags.count > 1 && parser_sees(parser, "is|are|was|has|does|" MUST)) {
        parser->at = start;
        flags = (struct expr_list){0};
        clause->joined_by = EXPR_TRUE;
        take_flag_name(parser, &flags);
    }
    if (negated && clause->joined_by == EXPR_AND)
        parser_refuse(parser, start,
                      "it is not clear whether this denies both flags or either; say it of each one");
    for (size_t i = 0; i < flags.count; i++)
        flags.items[i] = relation_presence(parser, start, flags.items[i]);
    clause->expr = tree_join(parser->arena, clause->joined_by == EXPR_OR ? EXPR_OR : EXPR_AND, flags);
    clause->expr = negated ? tree_not(parser->arena, clause->expr) : clause->expr;
    if (kind != NO_INDEX)
        parser->spoken_of[kind_at] = kind;
    return !parser->refused;
}

static bool take_plain(struct parser *parser, enum mood mood, struct clause *clause) {
    size_t start = parser->at;
    clause->by_no = parser_take(parser, "no|none of");
    bool every = clause->by_no || parser_take(parser, "{every|each|all} [of]");
    bool some = !every && parser_take(parser, "{any|some} [of]|{at least one|one} of");
    if (!quantity_take(parser, NULL, &clause->subject))
        return false;
    const struct expr *subject = clause->subject.expr;
    size_t verb_at = parser->at;
    clause->expr = take_predicate(parser, mood, clause);
    if (!clause->expr && subject->sort == SORT_BOOL && mood != MOOD_DUTY) {
        parser->at = verb_at;
        clause->expr = mood == MOOD_BARE ? relation_presence(parser, start, subject) : subject;
        clause->expr = clause->by_no ? tree_not(parser->arena, clause->expr) : clause->expr;
        clause->subject.expr = NULL;
    }
    if (clause->expr && clause->by_no && clause->negated)
        parser_refuse(parser, start, "\"no\" and \"not\" together are ambiguous");
    const struct variable *variable = parser_variable(parser, subject);
    if (clause->expr && (every || some) && variable && variable->is_list)
        *ARENA_PUSH(parser->scratch, parser->quantifiers, parser->quantifier_count) =
            (struct quantifier){subject, clause->expr, some, start};
    return clause->expr && !parser->refused;
}

bool clause_take(struct parser *parser, enum mood mood, struct clause *clause) {
    static bool (*const readings[])(struct parser *, enum mood,
                                    struct clause *) = {take_existence, take_shared_predicate, take_plain};
    size_t start = parser->at;
    for (size_t i = 0; i < COUNT_OF(readings); i++) {
        *clause = (struct clause){.joined_by = EXPR_TRUE};
        if (readings[i](parser, mood, clause))
            return true;
        parser->at = start;
    }
    return false;
}

const struct expr *clause_take_more(struct parser *parser, enum mood mood, const struct clause *clause,
                                    bool *shares_verb) {
    size_t start = parser->at;
    struct clause next = {.subject = clause->subject};
    if (!clause->subject.expr || clause->by_no)
        return NULL;
    *shares_verb = false;
    // After "does not" or "must not", a bare verb may be under the same "not".
    bool has_verb = parser_sees(parser, "it|is|are|was|has|does|do|would|may|can|" MUST);
    if (has_verb || (mood != MOOD_DUTY && !clause->negated)) {
        parser_take(parser, "it");
        const struct expr *predicate = take_predicate(parser, mood, &next);
        if (predicate || has_verb)
            return predicate;
        parser->at = start;
    }
    *shares_verb = true;
    bool negated = !clause->negated && parser_take(parser, "not");
    bool be = parser_take(parser, BE);
    const struct expr *relation =
        be ? NULL : relation_take(parser, &next.subject, false, negated || clause->negated);
    // A bare variable after "and" starts a clause; it is no second thing for the subject to equal.
    size_t at = parser->at;
    struct quantity other;
    bool is_value = !relation && !be && quantity_take(parser, NULL, &other);
    parser->at = at;
    if (!relation && (be || (clause->after_be && !is_value)))
        relation = relation_take(parser, &next.subject, true, negated || clause->negated);
    return relation && negated ? tree_not(parser->arena, relation) : relation;
}
