#include "solver/policy/grammar/number.h"

#include "solver/value/ascii.h"

// A currency's sign and word stand for each other and for any of its codes. No code stands for another.
static const struct {
    const char *marks, *codes;
} currencies[] = {
    {"$ dollar", "usd usdc usdt cad aud nzd sgd hkd"},
    {"€ euro", "eur eurc"},
    {"£ pound", "gbp"},
    {"¥ yen", "jpy cny"},
    {"₹ rupee", "inr"},
    {"franc", "chf"},
    {"ether", "eth"},
    {"bitcoin", "btc"},
};

#define SIGNS "$|€|£|¥|₹"
#define CODES "usd|usdc|usdt|dai|cad|aud|nzd|sgd|hkd|eur|eurc|gbp|jpy|cny|inr|chf|sek|nok|dkk|eth|btc|sol"
#define MONEY_WORDS "dollar|dollars|euro|euros|pound|pounds|yen|rupee|rupees|franc|francs|ether|bitcoin"
#define LENGTH_WORDS "character|characters|chars"

// Commas part groups of three. "1,50" and "0,500" are decimals to half the world, so they are refused.
static bool read_digits(struct parser *parser, decimal *number) {
    str text = parser_token(parser)->text;
    size_t point = ascii_find(text, "."), len = 0;
    bool grouped = ascii_has(text, ","), sound = !grouped || text.ptr[0] != '0';
    char *digits = arena_alloc(parser->scratch, text.len + 1);
    if (point == 0)
        digits[len++] = '0';
    for (size_t i = 0; i < text.len; i++) {
        sound &= (text.ptr[i] == ',') == (grouped && i < point && (point - i) % 4 == 0);
        if (text.ptr[i] != ',')
            digits[len++] = text.ptr[i];
    }
    if (!sound || !decimal_parse((str){digits, len}, number))
        parser_refuse(parser, parser->at,
                      "cannot read the number %.*s; write it like 1,500.25, with at most 20 "
                      "digits before the point and 18 after",
                      STR_ARG(text));
    parser->at++;
    return !parser->refused;
}

// One word for a number from `lowest` to `highest`.
static bool take_word(struct parser *parser, int lowest, int highest, int64_t *number) {
    static const char *const words[] = {"zero",     "one",      "two",      "three",   "four",    "five",
                                        "six",      "seven",    "eight",    "nine",    "ten",     "eleven",
                                        "twelve",   "thirteen", "fourteen", "fifteen", "sixteen", "seventeen",
                                        "eighteen", "nineteen", "twenty",   "thirty",  "forty",   "fifty",
                                        "sixty",    "seventy",  "eighty",   "ninety"};
    if (parser_token(parser)->type != TOKEN_WORD)
        return false;
    int index = str_index(parser_token(parser)->text, words, COUNT_OF(words));
    int value = index < 20 ? index : (index - 18) * 10;
    if (value < lowest || value > highest || !parser_take(parser, words[index]))
        return false;
    *number += value;
    return true;
}

static bool take_below_hundred(struct parser *parser, int lowest, int64_t *number) {
    if (take_word(parser, 20, 90, number)) {
        take_word(parser, 1, 9, number);
        return true;
    }
    return take_word(parser, lowest, 19, number);
}

static int64_t take_scale(struct parser *parser) {
    const struct token *token = parser_token(parser);
    // A small "m" may be minutes or metres.
    bool is_million =
        token->from == token[-1].to && str_is(parser_span(parser, parser->at, parser->at + 1), "M");
    if (parser_take(parser, is_million ? "m" : "million"))
        return 1000000;
    return parser_take(parser, "thousand|k") ? 1000 : parser_take(parser, "billion") ? 1000000000 : 1;
}

// In "between two hundred and five hundred", the "and" is the range's.
static bool take_below_thousand(struct parser *parser, bool joins, int lowest, int64_t *number) {
    int64_t group = parser_sees(parser, "a {hundred|thousand|million}") && parser_take(parser, "a");
    if (!group && !take_below_hundred(parser, lowest, &group))
        return false;
    if (group && parser_take(parser, "hundred")) {
        size_t end = parser->at;
        group *= 100;
        if (joins)
            parser_take(parser, "and");
        if (!take_below_hundred(parser, 1, &group))
            parser->at = end;
    }
    *number += group;
    return true;
}

bool number_take_plain(struct parser *parser, decimal *number) {
    size_t start = parser->at;
    bool in_digits = parser_token(parser)->type == TOKEN_NUMBER;
    bool joins = !start || !str_is(parser->tokens.items[start - 1].text, "between");
    int64_t whole = 0;
    if (parser->refused || parser->names[start].length > 1 ||
        !(in_digits ? read_digits(parser, number) : take_below_thousand(parser, joins, 0, &whole)))
        return false;
    int64_t scale = take_scale(parser);
    if (in_digits && !decimal_multiply(*number, decimal_from_int(scale), number))
        parser_refuse(parser, start, "this number is too large");
    if (in_digits)
        return !parser->refused;
    whole *= scale;
    if (scale == 1000)
        take_below_thousand(parser, joins, 1, &whole);
    *number = decimal_from_int(whole);
    return true;
}

static bool has_word(struct parser *parser, str words, str wanted) {
    for (str word; words.len;) {
        str_cut(words, ' ', &word, &words);
        if (name_same_noun(parser->scratch, word, wanted))
            return true;
    }
    return false;
}

static bool is_percent(str unit) {
    return str_is(unit, "%") || str_is(unit, "percent") || str_is(unit, "per cent");
}

bool number_same_unit(struct parser *parser, str a, str b) {
    for (size_t i = 0; i < COUNT_OF(currencies); i++) {
        str marks = str_from(currencies[i].marks), codes = str_from(currencies[i].codes);
        bool a_marks = has_word(parser, marks, a), b_marks = has_word(parser, marks, b);
        if ((a_marks && (b_marks || has_word(parser, codes, b))) || (b_marks && has_word(parser, codes, a)))
            return true;
    }
    return name_same_noun(parser->scratch, a, b) || (is_percent(a) && is_percent(b));
}

// What the variables of a comparison say of a unit.
struct unit_clues {
    bool named;                     // one of them is in that unit
    const struct variable *against; // one of them is in another
    size_t unitless;                // the first that says nothing of units, or NO_INDEX
};

// "retention days" is in days, and "amount in cents" in no currency's main unit.
static void weigh_name(struct parser *parser, const struct variable *variable, str unit,
                       struct unit_clues *clues) {
    char *words = arena_cstr(parser->scratch, name_key(parser->scratch, variable->name));
    for (char *byte = words; (byte = strchr(byte, '_'));)
        *byte = ' ';
    for (str rest = str_from(words), word; rest.len;) {
        str_cut(rest, ' ', &word, &rest);
        if (number_same_unit(parser, word, unit) || (is_percent(unit) && str_is(word, "percentage")))
            clues->named = true;
        else if (has_word(parser, STR("cent pence wei gwei satoshi usd eur gbp eth btc"), word))
            clues->against = variable;
    }
}

static void weigh_variable(struct parser *parser, size_t index, str unit, struct unit_clues *clues) {
    const struct variable *variable = &parser->policy->variables[index];
    const struct total *total = variable->total == NO_INDEX ? NULL : &parser->policy->totals[variable->total];
    if (total && total->summed != NO_INDEX) {
        weigh_variable(parser, total->summed, unit, clues);
        return;
    }
    bool has_units = false;
    for (size_t i = 0; i < variable->source_count; i++) {
        struct str_list units = variable->sources[i].units;
        has_units |= units.count > 0;
        for (size_t j = 0; j < units.count; j++)
            clues->named |= number_same_unit(parser, name_key(parser->scratch, units.items[j]), unit);
    }
    for (size_t i = 0; total && i < total->kinds.count; i++)
        clues->named |=
            name_same_noun(parser->scratch, parser->policy->kinds[total->kinds.items[i]].name, unit);
    if (has_units || total)
        clues->against = variable;
    if (!has_units)
        weigh_name(parser, variable, unit, clues);
    clues->unitless = clues->unitless == NO_INDEX ? index : clues->unitless;
}

static void weigh(struct parser *parser, const struct expr *expr, str unit, struct unit_clues *clues) {
    if (expr->op == EXPR_LENGTH) {
        clues->named |= has_word(parser, STR("character char"), unit);
        return;
    }
    if (expr->op == EXPR_VARIABLE)
        weigh_variable(parser, expr->variable, unit, clues);
    for (size_t i = 0; i < expr->operand_count; i++)
        weigh(parser, expr->operands[i], unit, clues);
}

static bool is_money(struct parser *parser, size_t unit_at) {
    size_t at = parser->at;
    parser->at = unit_at;
    bool money = parser_sees(parser, SIGNS "|" CODES "|" MONEY_WORDS);
    parser->at = at;
    return money;
}

// A variable that lists no units may be in any currency, but in only one.
static bool keep_currency(struct parser *parser, const struct quantity *quantity, size_t variable) {
    str *kept = parser->grammar->currencies ? &parser->grammar->currencies[variable] : NULL;
    if (kept && !kept->len)
        *kept = arena_copy(parser->arena, quantity->unit);
    if (kept && !number_same_unit(parser, *kept, quantity->unit))
        parser_refuse(parser, quantity->unit_at,
                      "\"%.*s\" is in %.*s elsewhere, and these are different units",
                      STR_ARG(parser->policy->variables[variable].name), STR_ARG(*kept));
    return !parser->refused;
}

bool number_check_unit(struct parser *parser, const struct quantity *quantity,
                       const struct expr *comparison) {
    struct unit_clues clues = {.unitless = NO_INDEX};
    if (!quantity->unit.len)
        return true;
    weigh(parser, comparison, quantity->unit, &clues);
    if (clues.named)
        return true;
    if (!clues.against && clues.unitless != NO_INDEX && is_money(parser, quantity->unit_at))
        return keep_currency(parser, quantity, clues.unitless);
    if (is_percent(quantity->unit))
        parser_refuse(parser, quantity->unit_at, "percent of what? Write \"N percent of the VARIABLE\"");
    else if (clues.against)
        parser_refuse(parser, quantity->unit_at, "\"%.*s\" is not in %.*s, and units are never converted",
                      STR_ARG(clues.against->name), STR_ARG(quantity->unit));
    else
        parser_refuse(parser, quantity->unit_at,
                      "nothing here is known to be in %.*s; leave the unit out, or "
                      "list it in the variable's \"units\"",
                      STR_ARG(quantity->unit));
    return false;
}

static bool take_subject_noun(struct parser *parser, const struct expr *subject) {
    struct unit_clues clues = {.unitless = NO_INDEX};
    size_t kind;
    if (!subject || parser_token(parser)->type != TOKEN_WORD)
        return false;
    if (parser_take_name(parser, NAME_KIND, &kind))
        return true;
    if (parser_sees(parser, "and|or|but|then|if|unless|when|plus|minus|times|to|is|must|in|per|the|of"))
        return false;
    weigh(parser, subject, parser_token(parser)->text, &clues);
    parser->at += clues.named;
    return clues.named;
}

static bool set_unit(struct parser *parser, size_t from, struct quantity *quantity) {
    str unit = name_key(parser->scratch, parser_span(parser, from, parser->at));
    if (quantity->unit.len && !number_same_unit(parser, quantity->unit, unit))
        parser_refuse(parser, from, "this number has two units");
    quantity->unit = unit;
    quantity->unit_at = from;
    return !parser->refused;
}

bool number_take(struct parser *parser, const struct expr *subject, struct quantity *quantity) {
    size_t start = parser->at, any;
    decimal number;
    *quantity = (struct quantity){0};
    bool negative = parser_take(parser, "-|minus|negative");
    size_t from = parser->at;
    if (parser_take(parser, SIGNS "|" CODES) && !set_unit(parser, from, quantity))
        return false;
    negative = negative || (quantity->unit.len && parser_take(parser, "-"));
    if (!number_take_plain(parser, &number))
        return parser_back(parser, start);
    quantity->expr = tree_number(parser->arena, negative ? decimal_negate(number) : number);
    from = parser->at;
    bool has_unit =
        parser_take(parser, SIGNS "|" CODES "|" MONEY_WORDS "|" LENGTH_WORDS "|%|percent|per cent") ||
        parser_take_name(parser, NAME_UNIT, &any) || take_subject_noun(parser, subject);
    return !has_unit || set_unit(parser, from, quantity);
}
