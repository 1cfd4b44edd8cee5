#include "solver/extract/text/figures.h"

#include "solver/value/ascii.h"

enum { LONGEST_FIGURE = 64, GROUP = 3, FIRST_YEAR = 2010, LAST_YEAR = 2060 };

// Commas must part groups of three. "1.250" is a thousand times more in half of the world.
static bool parse_figure(str text, decimal *number) {
    str whole, fraction;
    bool has_point = str_cut(text, '.', &whole, &fraction);
    size_t lead = ascii_span(whole, 0, ascii_is_digit);
    bool leading_zero = lead && whole.ptr[0] == '0';
    if (text.len > LONGEST_FIGURE || (leading_zero && whole.len > 1) ||
        ascii_span(fraction, 0, ascii_is_digit) != fraction.len ||
        (lead < whole.len && (lead == 0 || lead > GROUP)) ||
        (has_point && fraction.len == GROUP && lead && whole.len <= GROUP && !leading_zero))
        return false;
    for (size_t at = lead; at < whole.len; at += 1 + GROUP)
        if (whole.ptr[at] != ',' || ascii_span(whole, at + 1, ascii_is_digit) != GROUP)
            return false;
    char plain[LONGEST_FIGURE];
    size_t len = 0;
    for (size_t i = 0; i < text.len; i++)
        if (text.ptr[i] != ',')
            plain[len++] = text.ptr[i];
    return decimal_parse((str){plain, len}, number);
}

static void mark_digits(struct token *token) {
    size_t digits = ascii_span(token->text, 0, ascii_is_digit);
    int64_t value;
    if (digits == GROUP)
        token_mark(token, MARK_GROUP);
    if (digits != token->text.len)
        return;
    token_mark(token, MARK_DIGITS);
    if (digits <= GROUP)
        token_mark(token, MARK_SHORT);
    if (digits > 4 || !str_to_int(token->text, &value))
        return;
    if (digits <= 2 && value >= 1 && value <= 31)
        token_mark(token, MARK_DAY);
    if (value >= FIRST_YEAR && value <= LAST_YEAR)
        token_mark(token, MARK_YEAR);
}

// A token that keeps only its place and its oddness from the tokens [from, to) that it replaces.
static struct token figure_of(const struct token *from, const struct token *to) {
    static const enum mark kept[] = {MARK_ANY, MARK_GLUED, MARK_LINE, MARK_CAPITAL, MARK_GROUP};
    struct token figure = {.text = from->text};
    token_mark(&figure, MARK_FIGURE);
    for (size_t i = 0; i < COUNT_OF(kept); i++)
        if (token_is(from, kept[i]))
            token_mark(&figure, kept[i]);
    for (; from < to; from++)
        if (token_is(from, MARK_ODD))
            token_mark(&figure, MARK_ODD);
    return figure;
}

static int64_t whole(const struct token *token) {
    return (int64_t)(token->number.units / DECIMAL_SCALE);
}

// The next word of a number: a hyphen may stand between two.
static const struct token *next_word(const struct token *token) {
    return token + 1 +
           (str_is(token[1].text, "-") && token_is(token + 1, MARK_GLUED) && token_is(token + 2, MARK_GLUED));
}

// Each of these moves `*last` to the last token that it takes, and returns -1 if it takes none.
static int64_t take_tens(const struct token *token, const struct token **last) {
    if (!token_is(token, MARK_NUMERAL))
        return -1;
    const struct token *next = next_word(token);
    bool both = whole(token) >= 20 && token_is(next, MARK_NUMERAL) && whole(next) >= 1 && whole(next) <= 9;
    *last = both ? next : token;
    return whole(token) + (both ? whole(next) : 0);
}

static const struct token *after_and(const struct token *token) {
    token = next_word(token);
    return str_is(token->text, "and") ? next_word(token) : token;
}

static int64_t take_hundreds(const struct token *token, const struct token **last) {
    int64_t value = take_tens(token, last);
    if (value < 0 && str_is(token->text, "a") && token_is(token + 1, MARK_SCALE) && token[1].text.len > 2) {
        value = 1;
        *last = token;
    }
    if (value < 0 || !str_is(next_word(*last)->text, "hundred"))
        return value;
    *last = next_word(*last);
    int64_t tens = take_tens(after_and(*last), last);
    return value * 100 + (tens < 0 ? 0 : tens);
}

static int64_t take_spelled(const struct token *token, const struct token **last) {
    int64_t total = -1, limit = INT64_MAX;
    for (const struct token *end = token; token_is(token, MARK_WORD); token = after_and(end)) {
        int64_t group = take_hundreds(token, &end);
        if (group < 0)
            break;
        int64_t scale = token_is(next_word(end), MARK_SCALE) ? whole(next_word(end)) : 1;
        if (group * scale >= limit)
            break;
        end = scale > 1 ? next_word(end) : end;
        total = (total < 0 ? 0 : total) + group * scale;
        limit = scale;
        *last = end;
        if (scale == 1)
            break;
    }
    return total;
}

// Each of the joiners writes one token to `out`, and returns the last token that went into it.
static const struct token *join_number(const struct token *token, struct token *out) {
    const struct token *last = token;
    int64_t spelled = token_is(token, MARK_WORD) ? take_spelled(token, &last) : -1;
    decimal number = decimal_from_int(spelled);
    bool sure = spelled >= 0 || (token_is(token, MARK_FIGURE) && parse_figure(token->text, &number));
    if (token_is(token, MARK_FIGURE))
        for (; token_is(last + 1, MARK_SCALE) && !token_is(last + 1, MARK_LINE); last++)
            sure = sure && decimal_multiply(number, last[1].number, &number);
    *out = last > token ? figure_of(token, last + 1) : *token;
    if (last == token && token_is(token, MARK_FIGURE))
        mark_digits(out);
    if (spelled >= 0)
        token_mark(out, MARK_SPELLED);
    if (spelled >= 0 || (token_is(token, MARK_SCALE) && token->text.len > 2)) // as in "several hundred"
        token_mark(out, MARK_FIGURE);
    if (sure) {
        token_mark(out, MARK_NUMBER);
        out->number = number;
    }
    return last;
}

static bool is_bare_figure(const struct token *token) {
    return token_is(token, MARK_FIGURE) && !token_is(token, MARK_URL);
}

// The "US" or "U.S." of "20 US dollars".
static const struct token *skip_country(const struct token *token) {
    bool dotted = str_is(token->text, "u") && str_is(token[1].text, ".") && str_is(token[2].text, "s");
    size_t len = dotted ? 3 + (size_t)str_is(token[3].text, ".") : str_is(token->text, "us");
    return token_is(token + len, MARK_CURRENCY) ? token + len : token;
}

// In "invoice 4411 USD 20" the currency belongs to the figure after it.
static const struct token *currency_after(const struct token *figure, bool has_prefix) {
    const struct token *next = next_word(figure);
    next = skip_country(next);
    if (!token_is(next, MARK_CURRENCY))
        return NULL;
    bool binds_next =
        is_bare_figure(next + 1) && !token_is(next + 1, MARK_LINE) && !token_is(next, MARK_PLURAL);
    return binds_next && (!has_prefix || token_is(next, MARK_PUNCT)) ? NULL : next;
}

static const struct token *add_cents(const struct token *last, struct token *money) {
    const struct token *cents = last + 1 + str_is(last[1].text, "and");
    decimal hundredth = {DECIMAL_SCALE / 100}, part;
    if (token_is(cents, MARK_NUMBER) && token_is(cents + 1, MARK_CENTS) && !token_is(cents, MARK_ODD) &&
        decimal_is_integer(money->number) && decimal_compare(cents->number, decimal_from_int(100)) < 0 &&
        decimal_multiply(cents->number, hundredth, &part) && decimal_add(money->number, part, &money->number))
        return cents + 1;
    return last;
}

static const struct token *join_money(const struct token *token, struct token *out) {
    const struct token *figure = token + (token_is(token, MARK_CURRENCY) && is_bare_figure(token + 1));
    const struct token *suffix = is_bare_figure(figure) ? currency_after(figure, figure > token) : NULL;
    if (figure == token && !suffix) {
        *out = *token;
        return token;
    }
    const struct token *last = suffix ? suffix : figure;
    *out = figure_of(token, last + 1);
    out->text = figure->text;
    out->number = figure->number;
    out->currencies[0] = figure > token ? token->currencies[0] : STR("");
    out->currencies[1] = suffix ? suffix->currencies[0] : STR("");
    token_mark(out, MARK_MONEY);
    if (token_is(figure, MARK_NUMBER))
        token_mark(out, MARK_NUMBER);
    return add_cents(last, out);
}

static void join_all(struct tokens *tokens,
                     const struct token *(*join)(const struct token *, struct token *)) {
    size_t count = 1;
    const struct token *token = tokens->items + 1;
    for (struct token joined; !token_is(token, MARK_END); token++) {
        token = join(token, &joined);
        tokens->items[count++] = joined;
    }
    tokens->items[count++] = *token;
    tokens->count = count;
}

// "twenty dollars ($20)" states one amount.
static bool restates(const struct token *token) {
    return token_is(token, MARK_MONEY) && token_is(token, MARK_NUMBER) && str_is(token[1].text, "(") &&
           token_is(token + 2, MARK_MONEY) && token_is(token + 2, MARK_NUMBER) &&
           str_is(token[3].text, ")") && decimal_compare(token->number, token[2].number) == 0;
}

void figures_join(struct tokens *tokens) {
    join_all(tokens, join_number);
    join_all(tokens, join_money);
    for (size_t i = 0; i < tokens->count; i++)
        if (restates(&tokens->items[i]))
            token_mark(&tokens->items[i + 2], MARK_EXPLAINED);
}
