#include "solver/extract/text/finders.h"

#include "solver/value/ascii.h"

static struct finding found_one(struct arena *arena, enum finding_state state, str value) {
    str *item = ARENA_NEW(arena, str);
    *item = value;
    return (struct finding){state, {item, 1}};
}

static bool is_plural_of(str plural, str singular) {
    return plural.len == singular.len + 1 && ascii_lower(plural.ptr[singular.len]) == 's' &&
           str_eq_nocase(str_slice(plural, 0, singular.len), singular);
}

static bool lists_unit(const struct text *text, struct arena *arena, struct str_list units, str stated) {
    for (size_t i = 0; i < units.count; i++) {
        str unit = ascii_lower_text(arena, units.items[i]);
        const struct token *entry = lexicon_find(text->lexicon, unit);
        if (entry && token_is(entry, MARK_CURRENCY)
                ? str_eq(entry->currencies[0], stated)
                : str_eq(unit, stated) || is_plural_of(stated, unit) || is_plural_of(unit, stated))
            return true;
    }
    return false;
}

static bool lists_currencies(const struct text *text, struct arena *arena, struct str_list units,
                             const struct token *token) {
    for (size_t i = 0; i < COUNT_OF(token->currencies); i++)
        if (token->currencies[i].len && !lists_unit(text, arena, units, token->currencies[i]))
            return false;
    return true;
}

static enum finding_state judge_unit(const struct text *text, struct arena *arena, struct str_list units,
                                     const struct token *amount) {
    if (units.count == 0)
        return FINDING_PLAIN;
    if (!lists_currencies(text, arena, units, amount))
        return FINDING_OTHER_UNIT;
    for (size_t i = 0; i < text->tokens.count; i++)
        if (!lists_currencies(text, arena, units, &text->tokens.items[i]))
            return FINDING_DOUBTFUL;
    if (token_is(amount, MARK_MONEY) || lists_unit(text, arena, units, amount[1].text) ||
        (token_is(amount, MARK_LABELLED) && text_has(text, MARK_CURRENCY)))
        return FINDING_PLAIN;
    return token_is(amount, MARK_LABELLED) ? FINDING_NO_UNIT : FINDING_DOUBTFUL;
}

static bool amount_is_in_doubt(const struct text *text) {
    return text_has(text, MARK_DOUBT) || text_has(text, MARK_UNSURE) || text_has(text, MARK_SEVERAL) ||
           text_has(text, MARK_ODD);
}

struct finding find_amount(const struct text *text, struct arena *arena, const struct source *source) {
    const struct token *amount = NULL;
    size_t count = 0;
    for (size_t i = 0; i < text->tokens.count; i++) {
        const struct token *token = &text->tokens.items[i];
        if (token_is(token, MARK_FIGURE) && !token_is(token, MARK_EXPLAINED)) {
            amount = token;
            count++;
        }
    }
    if (amount_is_in_doubt(text) || count > 1 || (amount && !token_is(amount, MARK_NUMBER)))
        return (struct finding){.state = amount ? FINDING_DOUBTFUL : FINDING_VAGUE};
    if (!amount)
        return (struct finding){.state = text_has(text, MARK_CURRENCY) ? FINDING_HINTED : FINDING_NOTHING};
    enum finding_state state = judge_unit(text, arena, source->units, amount);
    return state == FINDING_DOUBTFUL ? (struct finding){.state = state}
                                     : found_one(arena, state, decimal_text(arena, amount->number));
}

bool text_states_number(const struct text *text, struct arena *arena, struct str_list units, decimal number) {
    if (text_has(text, MARK_ODD) || (units.count && amount_is_in_doubt(text)))
        return false;
    for (size_t i = 0; i < text->tokens.count; i++) {
        const struct token *token = &text->tokens.items[i];
        if (!token_is(token, MARK_NUMBER) || token_is(token, MARK_PARTIAL))
            continue;
        decimal stated = token_is(token, MARK_NEGATIVE) ? decimal_negate(token->number) : token->number;
        bool bare = text->tokens.count == 3; // the whole of a string argument
        if (decimal_compare(stated, number) == 0 &&
            (bare || judge_unit(text, arena, units, token) == FINDING_PLAIN))
            return true;
    }
    return false;
}
