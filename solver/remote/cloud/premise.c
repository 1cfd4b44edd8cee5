#include "solver/remote/cloud/premise.h"

#include "solver/remote/cloud/readings.h"

#include <ctype.h>

enum { MAX_DEPTH = 8 };

// A parenthesis or a word; empty at the end.
static str take_token(str *rest) {
    *rest = str_trim(*rest);
    size_t len = 0;
    while (len < rest->len && !isspace((uint8_t)rest->ptr[len]) && rest->ptr[len] != '(' &&
           rest->ptr[len] != ')')
        len++;
    str token = str_slice(*rest, 0, len ? len : 1);
    *rest = str_slice(*rest, token.len, rest->len);
    return token;
}

static bool take_if(str *rest, const char *expected) {
    str ahead = *rest;
    if (!str_is(take_token(&ahead), expected))
        return false;
    *rest = ahead;
    return true;
}

static bool is_name(str token) {
    return token.len && (isalpha((uint8_t)token.ptr[0]) || token.ptr[0] == '_' || token.ptr[0] == '|');
}

// A numeral, `(- N)`, or `(/ N D)` where that is an exact decimal.
static bool take_number(str *rest, int depth, decimal *number) {
    decimal divisor;
    if (!take_if(rest, "("))
        return decimal_parse(take_token(rest), number);
    bool negates = take_if(rest, "-");
    if (depth == MAX_DEPTH || !(negates || take_if(rest, "/")) || !take_number(rest, depth + 1, number))
        return false;
    if (negates) {
        *number = decimal_negate(*number);
        return take_if(rest, ")");
    }
    if (!take_number(rest, depth + 1, &divisor) || !decimal_sign(divisor) || !decimal_is_integer(divisor) ||
        number->units % (divisor.units / DECIMAL_SCALE))
        return false;
    number->units /= divisor.units / DECIMAL_SCALE;
    return take_if(rest, ")");
}

static bool take_value(struct arena *arena, str *rest, str *value) {
    str ahead = *rest;
    decimal number;
    if (is_name(take_token(&ahead))) {
        *value = take_token(rest);
        return true;
    }
    if (!take_number(rest, 0, &number))
        return false;
    *value = decimal_text(arena, number);
    return true;
}

static bool take_statement(struct arena *arena, str *rest, int depth, struct remote_answer *answer) {
    bool is_list = take_if(rest, "(");
    if (is_list && take_if(rest, "and")) {
        while (!take_if(rest, ")"))
            if (depth == MAX_DEPTH || !take_statement(arena, rest, depth + 1, answer))
                return false;
        return true;
    }
    bool negates = is_list && take_if(rest, "not"), equates = is_list && !negates && take_if(rest, "=");
    str name = take_token(rest), value = negates ? STR("false") : STR("true");
    if ((is_list && !negates && !equates) || !is_name(name) ||
        (equates && !take_value(arena, rest, &value)) || (is_list && !take_if(rest, ")")))
        return false;
    readings_add(answer, arena, name, value);
    return true;
}

void premise_read(struct arena *arena, str logic, struct remote_answer *answer) {
    str rest = logic;
    if (take_statement(arena, &rest, 0, answer) && !str_trim(rest).len)
        return;
    for (str token; (token = take_token(&logic)).len;)
        if (is_name(token))
            readings_add(answer, arena, token, READING_UNCLEAR);
}
