#include "solver/policy/grammar/frame.h"

#include "solver/policy/grammar/effect.h"
#include "solver/policy/grammar/rate.h"
#include "solver/policy/index_list.h"

#define IF "if|when|whenever|where|in case|in the event that"
#define UNLESS "unless|except {if|when|where}"

struct frame {
    struct ruling ruling;
    struct index_list addressed;                 // "For refunds, ..."
    const struct expr *given, *exception, *duty; // "if", "unless" and "must"; each may be NULL
    bool exception_required;                     // "only if": it is the exception that permits
    bool both_ways;                              // "if and only if"
};

static bool take_end(struct parser *parser) {
    size_t start = parser->at;
    bool stopped = parser_take(parser, ".|;");
    if (parser_token(parser)->type == TOKEN_END)
        return !parser->refused;
    parser_expect(parser,
                  stopped ? "the end of the line, since a line holds one rule" : "the end of the rule");
    return parser_back(parser, start);
}

static bool take_part(struct parser *parser, const struct expr **part) {
    return !*part && (*part = condition_take(parser, MOOD_FACT));
}

// "For refunds," or "If the action is a refund and".
static bool take_addressed(struct parser *parser, const char *before, const char *after,
                           struct frame *frame) {
    size_t start = parser->at;
    struct index_list kinds = {0};
    if (frame->addressed.count || !parser_take(parser, before) || !effect_take_kinds(parser, &kinds) ||
        !parser_take(parser, after))
        return parser_back(parser, start);
    frame->addressed = kinds;
    return true;
}

static bool take_lead(struct parser *parser, struct frame *frame) {
    take_addressed(parser, "for|in|on", ",|:", frame);
    if (take_addressed(parser, "{" IF "} the action is", ", [then]|then", frame))
        return true;
    size_t start = parser->at;
    bool narrowed = take_addressed(parser, "{" IF "} the action is", "and", frame);
    bool given = narrowed || parser_take(parser, IF);
    if (!given && !parser_take(parser, UNLESS))
        return true;
    size_t condition_at = parser->at;
    if (!take_part(parser, given ? &frame->given : &frame->exception))
        return false;
    if (narrowed && frame->given->op == EXPR_OR && !str_is(parser->tokens.items[condition_at].text, "("))
        parser_refuse(parser, start, "\"and\" is mixed with \"or\", which is ambiguous; add parentheses");
    if (!parser_take(parser, "{,|:} [then]|then"))
        parser_expect(parser, "\"and\", \"or\" or \", then\"");
    return true;
}

static bool take_tail(struct parser *parser, struct frame *frame) {
    bool permits = !frame->duty && frame->ruling.effect == EFFECT_PERMIT;
    size_t start = parser->at;
    frame->both_ways = parser_take(parser, "[,] {if and only if|exactly when}");
    if (frame->both_ways || parser_take(parser, "[,] [but] only {" IF "}") ||
        (frame->ruling.only_if && parser_take(parser, IF))) {
        if (!permits)
            parser_refuse(parser, start,
                          "\"only if\" goes with \"is permitted\"; with this effect, say \"if\"");
        frame->exception_required = true;
        return take_part(parser, &frame->exception);
    }
    // "Provided" is "if" to a logician and "only if" to everyone else, so it is taken as both.
    if (permits && parser_take(parser, "[,] {provided [that]|{as|so} long as|on condition that}")) {
        frame->both_ways = frame->exception_required = true;
        return take_part(parser, &frame->exception);
    }
    if (parser_take(parser, "[,] {" IF "|while}") && !take_part(parser, &frame->given))
        return false;
    if (frame->ruling.effect == EFFECT_FORBID && !frame->duty &&
        parser_take(parser, "[,] unless [it is] approved by a {human|person}")) {
        frame->ruling.effect = EFFECT_APPROVAL;
        return true;
    }
    return !frame->ruling.only_if &&
           (!parser_take(parser, "[,] {" UNLESS "}") || take_part(parser, &frame->exception));
}

static bool take_body(struct parser *parser, struct frame *frame) {
    static bool (*const readings[])(struct parser *, struct ruling *) = {
        effect_take_statement, effect_take_order, effect_take_agent_ban, effect_take_need};
    size_t start = parser->at;
    struct frame lead = *frame;
    for (size_t i = 0; i < COUNT_OF(readings); i++) {
        bool taken = readings[i](parser, &frame->ruling);
        frame->duty = frame->ruling.needed;
        if (taken && take_tail(parser, frame) && take_end(parser))
            return true;
        *frame = lead;
        parser->at = start;
    }
    frame->duty = condition_take(parser, parser->form == SENTENCE_RULE ? MOOD_DUTY : MOOD_ANY);
    return frame->duty && take_tail(parser, frame) && take_end(parser);
}

static const struct expr *all_of(struct parser *parser, const struct expr *a, const struct expr *b) {
    return a && b ? tree_and(parser->arena, a, b) : a ? a : b ? b : tree_truth(parser->arena, true);
}

static const struct expr *negation(struct parser *parser, const struct expr *expr) {
    return expr ? tree_not(parser->arena, expr) : NULL;
}

// A permit overrides nothing, so "is permitted unless C" and "only if C" must forbid to have any force.
static void settle(struct parser *parser, const struct frame *frame, struct sentence *sentence) {
    const struct ruling *ruling = &frame->ruling;
    if (ruling->only) {
        if (!ruling->qualifier || frame->given || frame->exception)
            parser_refuse(parser, 0,
                          "it is not clear what \"only\" rules out; use \"only if\", or \"default: deny\"");
        sentence->condition = negation(parser, ruling->qualifier);
        return;
    }
    const struct expr *scope = all_of(parser, frame->given, ruling->qualifier);
    const struct expr *exception =
        frame->exception_required ? negation(parser, frame->exception) : frame->exception;
    const struct expr *usual = all_of(parser, scope, negation(parser, exception));
    if (frame->duty) {
        sentence->is_bare = true;
        sentence->condition = all_of(parser, usual, negation(parser, frame->duty));
    } else if (ruling->effect == EFFECT_PERMIT && exception) {
        sentence->condition = all_of(parser, scope, exception);
        sentence->permitted = !frame->exception_required || frame->both_ways ? usual : NULL;
    } else {
        if (ruling->also_permits && exception)
            parser_refuse(parser, 0,
                          "it is not clear whether \"unless\" lifts the warning or the permission");
        sentence->effect = ruling->effect;
        sentence->condition = usual;
        sentence->permitted = ruling->also_permits && parser->policy->default_deny ? usual : NULL;
    }
}

// A sentence may name its kinds in three places, and they must agree.
static void settle_kinds(struct parser *parser, const struct frame *frame, struct sentence *sentence) {
    struct index_list spoken = {0};
    for (size_t i = 0; i < parser->tokens.count; i++)
        if (parser->spoken_of[i] != NO_INDEX)
            index_list_add(parser->arena, &spoken, parser->spoken_of[i]);
    const struct index_list named[] = {frame->ruling.kinds, frame->addressed, spoken};
    for (size_t i = 0; i < COUNT_OF(named); i++) {
        if ((named[i].count && sentence->kinds.count && !index_list_eq(named[i], sentence->kinds)) ||
            spoken.count > 1)
            parser_refuse(parser, 0, "this speaks of different kinds of action; write a rule for each");
        sentence->kinds = named[i].count ? named[i] : sentence->kinds;
    }
}

// Whether `leaf` is in `expr`, and then whether under an odd number of NOTs.
static bool find_leaf(const struct expr *expr, const struct expr *leaf, bool *negated) {
    for (size_t i = 0; i < expr->operand_count; i++) {
        if (find_leaf(expr->operands[i], leaf, negated)) {
            *negated ^= expr->op == EXPR_NOT;
            return true;
        }
    }
    return expr == leaf;
}

// A rule takes effect for some element of a list, and a permit for all. Its words must not say otherwise.
static void check_quantifiers(struct parser *parser, const struct sentence *sentence) {
    for (size_t i = 0; i < parser->quantifier_count && !parser->refused; i++) {
        const struct quantifier *said = &parser->quantifiers[i];
        bool negated = false;
        if (!find_leaf(sentence->condition, said->list, &negated) ||
            !find_leaf(said->clause, said->list, &negated))
            continue;
        bool some = (sentence->effect == EFFECT_PERMIT) == negated;
        if (some != said->some)
            parser_refuse(parser, said->at,
                          "a list is judged element by element, so here this can only mean \"%s\"",
                          some ? "any" : "every");
    }
}

bool frame_take(struct parser *parser, struct sentence *sentence) {
    struct frame frame = {0};
    *sentence = (struct sentence){0};
    if (rate_take(parser, sentence) && take_end(parser))
        return true;
    parser->at = 0;
    *sentence = (struct sentence){.effect = EFFECT_FORBID};
    if (!take_lead(parser, &frame) || !take_body(parser, &frame))
        return false;
    settle(parser, &frame, sentence);
    settle_kinds(parser, &frame, sentence);
    check_quantifiers(parser, sentence);
    return !parser->refused;
}
