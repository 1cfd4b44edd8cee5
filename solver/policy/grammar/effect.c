#include "solver/policy/grammar/effect.h"

#include "solver/policy/grammar/bound.h"
#include "solver/policy/index_list.h"

#define IS "{is|are|gets|get|{" MUST "|will|is to|are to} [always] be} [always]"
#define NEVER "{must|shall|should|may|can|will} {not|never}"
#define PERMITTED "permitted|allowed|authorized|authorised|accepted|acceptable|permissible"
#define BLOCKED                                                                                              \
    "blocked|rejected|denied|refused|forbidden|prohibited|disallowed|declined|banned|barred|prevented|"      \
    "impermissible"
#define BLOCK "block|reject|deny|refuse|forbid|prohibit|disallow|decline|ban|bar|prevent|stop"
#define FOR_GOOD "terminally|permanently"
#define PERSON "{a|an} {human [reviewer|operator]|person|operator}"
#define APPROVAL                                                                                             \
    "[a] [prior|explicit] {[human|manual] {approval|sign off}|{human|manual} {review|confirmation}|"         \
    "human 's approval} [{from|by} " PERSON "]"
#define WARNING "[a] warning"

struct wording {
    const char *words;
    enum effect effect;
};

// What follows the actions. The longest match wins.
static const struct wording predicates[] = {
    {"{is|are} {not|never} {" PERMITTED "}|" IS " [strictly] {" BLOCKED "}|" NEVER " {be {" PERMITTED "|" MADE
     "}|proceed|run|execute|happen|occur|go ahead}",
     EFFECT_FORBID},
    {IS " {{" FOR_GOOD "} {" BLOCKED "}|{" BLOCKED "} {" FOR_GOOD "}}", EFFECT_TERMINAL},
    {"{[always|will] {require|requires|need|needs}|{" MUST "} {have|get|receive|obtain|wait for}|" IS
     " {subject to|{held|sent|escalated} for}|{is|are} {{not {" PERMITTED "}|" BLOCKED "} without|{" PERMITTED
     "} only {with|after}|only {" PERMITTED "} {with|after}}} " APPROVAL "|{" MUST
     "} be {approved|reviewed} by " PERSON "|" IS " escalated to " PERSON,
     EFFECT_APPROVAL},
    {"[{" MUST "|will}] "
     "{trigger|triggers|raise|raises|get|gets|produce|produces|cause|causes|generate|generates} " WARNING
     "|" IS " {flagged [with " WARNING "]|warned about|{" PERMITTED "} [,] [but] with " WARNING "}",
     EFFECT_WARN},
    {"{is|are|{may|can|will|shall} be} [always] {" PERMITTED "}|{may|can} {proceed|go ahead|be {" MADE "}}",
     EFFECT_PERMIT},
};

// What comes before the actions, or stands alone.
static const struct wording orders[] = {
    {"[always] {" BLOCK "}|{do not|never} {allow|permit}", EFFECT_FORBID},
    {"{" FOR_GOOD "} {" BLOCK "}", EFFECT_TERMINAL},
    {"{require|request|ask for|get|obtain} " APPROVAL " [for|of|on]|" APPROVAL
     " {is|will be} {required|needed} [for]|"
     "escalate to " PERSON "|" PERSON " must approve",
     EFFECT_APPROVAL},
    {"{warn [the {agent|user|operator}]|{issue|raise|give|log|emit|show|add} " WARNING "|" WARNING " " IS
     " {issued|raised|given|logged|shown}} [about|on|for]|flag",
     EFFECT_WARN},
    {"[always] {allow|permit}", EFFECT_PERMIT},
};

static bool take_longest(struct parser *parser, const struct wording *wordings, size_t count,
                         enum effect *effect) {
    size_t start = parser->at, end = start;
    for (size_t i = 0; i < count; i++) {
        parser->at = start;
        if (parser_take(parser, wordings[i].words) && parser->at > end) {
            end = parser->at;
            *effect = wordings[i].effect;
        }
    }
    parser->at = end;
    return end > start;
}

bool effect_take_kinds(struct parser *parser, struct index_list *kinds) {
    size_t end = parser->at, kind;
    do {
        if (parser->names[parser->at].index[NAME_KIND] == NO_INDEX)
            parser_take(parser, "the|a|an|any|all|every|each|this|that");
        if (!parser_take_name(parser, NAME_KIND, &kind))
            break;
        parser_take(parser, "action|actions");
        index_list_add(parser->arena, kinds, kind);
        end = parser->at;
    } while (parser_take(parser, ", [and|or]|and|or"));
    parser->at = end;
    return kinds->count > 0;
}

static const struct expr *take_size(struct parser *parser, size_t kind) {
    size_t start = parser->at;
    bool negated = parser_take(parser, "{that|which} {{is|are} not|{do|does} not}|not");
    parser_take(parser, "[{that|which} [is|are]|of|for|worth]");
    size_t at = parser->at;
    if (quantity_find_amount(parser, kind) == NO_INDEX) {
        if (parser_sees(parser, "over|under|above|below|exceeding|between|{more|less|greater} than"))
            quantity_of_kind(parser, at, kind);
        return NULL;
    }
    struct quantity amount = {.expr = quantity_of_kind(parser, start, kind)};
    const struct expr *size = bound_take(parser, &amount, true);
    if (!size) {
        parser->at = at;
        size = bound_take(parser, &amount, false);
    }
    return size && negated ? tree_not(parser->arena, size) : size;
}

static const struct expr *take_qualifier(struct parser *parser, struct index_list kinds) {
    size_t start = parser->at;
    if (parser_take(parser, "where|whose|{in|for} which"))
        return condition_take(parser, MOOD_FACT);
    if (parser_take(parser, "with|having|involving|containing"))
        return condition_take(parser, MOOD_BARE);
    if (parser_take(parser, "without|lacking")) {
        const struct expr *had = condition_take(parser, MOOD_BARE);
        if (had && had->op == EXPR_AND && had->operands[0]->op != EXPR_PRESENT)
            parser_refuse(parser, start, "\"without A and B\" is ambiguous; use \"unless\"");
        return had ? tree_not(parser->arena, had) : NULL;
    }
    return kinds.count == 1 ? take_size(parser, kinds.items[0]) : NULL;
}

static bool take_actions(struct parser *parser, struct ruling *ruling) {
    if (!effect_take_kinds(parser, &ruling->kinds) &&
        !parser_take(parser,
                     "[the|a|an|any|all|every|each|this|that] {" ANY_ACTION "}|it|they|them|everything"))
        return false;
    size_t end = parser->at;
    ruling->qualifier = take_qualifier(parser, ruling->kinds);
    parser->at = ruling->qualifier ? parser->at : end;
    return true;
}

static bool take_predicate(struct parser *parser, struct ruling *ruling) {
    size_t start = parser->at;
    if (take_longest(parser, predicates, COUNT_OF(predicates), &ruling->effect)) {
        ruling->also_permits = ruling->effect == EFFECT_WARN && parser_says(parser, start, PERMITTED);
        return true;
    }
    ruling->effect = EFFECT_PERMIT;
    ruling->only_if =
        parser_take(parser, "{is|are} only {" PERMITTED "}|{may|can} only {proceed|be {" MADE "}}");
    if (parser_sees(parser, "{{is|are} {not|never}|" NEVER " be} [" FOR_GOOD "] {" BLOCKED
                            "}|{does|do} not {require|need}"))
        parser_refuse(parser, start,
                      "no rule can lift another; add \"unless\" to the rule that blocks, or say "
                      "\"is permitted\"");
    parser_expect(parser, "an effect such as \"is not permitted\" or \"requires human approval\"");
    return ruling->only_if;
}

bool effect_take_statement(struct parser *parser, struct ruling *ruling) {
    size_t start = parser->at;
    bool none = parser_take(parser, "no");
    ruling->only = !none && parser_take(parser, "only");
    if (!take_actions(parser, ruling) || !take_predicate(parser, ruling))
        return false;
    if ((none || ruling->only) && (ruling->effect != EFFECT_PERMIT || ruling->only_if))
        parser_refuse(parser, start, "\"no\" and \"only\" go with \"is permitted\" alone");
    ruling->effect = none ? EFFECT_FORBID : ruling->effect;
    return !parser->refused;
}

bool effect_take_order(struct parser *parser, struct ruling *ruling) {
    bool only = parser_take(parser, "only");
    if (!take_longest(parser, orders, COUNT_OF(orders), &ruling->effect) ||
        (only && ruling->effect != EFFECT_PERMIT))
        return false;
    ruling->only = ruling->effect == EFFECT_PERMIT && !only && !parser_sees(parser, "only {if|when}") &&
                   parser_take(parser, "only");
    bool needs_actions = ruling->only || parser_says(parser, parser->at - 1, "for|of|on|about");
    if (!take_actions(parser, ruling) && needs_actions)
        return false;
    // "Only allow refunds under 5", but "only allow refunds if ...".
    ruling->only |= only && ruling->qualifier;
    ruling->only_if = only && !ruling->qualifier;
    if (ruling->effect == EFFECT_FORBID && parser_take(parser, FOR_GOOD))
        ruling->effect = EFFECT_TERMINAL;
    ruling->also_permits = ruling->effect == EFFECT_PERMIT && !only && !ruling->only &&
                           parser_take(parser, "[,] {[but] with " WARNING "|{but|and} warn}");
    ruling->effect = ruling->also_permits ? EFFECT_WARN : ruling->effect;
    return true;
}

bool effect_take_agent_ban(struct parser *parser, struct ruling *ruling) {
    ruling->effect = EFFECT_FORBID;
    return parser_take(parser,
                       "{" AGENT " {" NEVER "|{is|are} not {" PERMITTED "} to}|no agent {may|can|shall}|"
                       "never|do not} {" MAKE "}") &&
           take_actions(parser, ruling);
}

bool effect_take_need(struct parser *parser, struct ruling *ruling) {
    return take_actions(parser, ruling) &&
           parser_take(parser, "require|requires|need|needs|{" MUST "} have") &&
           (ruling->needed = condition_take(parser, MOOD_BARE));
}
