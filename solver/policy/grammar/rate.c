#include "solver/policy/grammar/rate.h"

#include "base/clock.h"
#include "solver/policy/grammar/effect.h"
#include "solver/policy/grammar/number.h"
#include "solver/policy/index_list.h"

#define AT_MOST "{no|not} more than|at most|a maximum of|up to|only"

enum { LONGEST_WINDOW_DAYS = 3660 };

struct rate {
    struct total *count;
    bool has_window, has_owner;
};

static bool take_length(struct parser *parser, int64_t *length_ms) {
    static const struct {
        const char *wording;
        int64_t length_ms;
    } units[] = {{"millisecond|milliseconds|ms", 1},
                 {"second|seconds|sec|secs|s", SECOND_MS},
                 {"minute|minutes|min|mins|m", MINUTE_MS},
                 {"hour|hours|hr|hrs|h", HOUR_MS},
                 {"day|days|d", DAY_MS},
                 {"week|weeks|w", INT64_C(7) * DAY_MS}};
    size_t start = parser->at;
    decimal number = decimal_from_int(1);
    bool counted = number_take_plain(parser, &number);
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (!parser_take(parser, units[i].wording))
            continue;
        if (!decimal_multiply(number, decimal_from_int(units[i].length_ms), &number) ||
            !decimal_is_integer(number) || !decimal_sign(number) ||
            decimal_compare(number, decimal_from_int((int64_t)LONGEST_WINDOW_DAYS * DAY_MS)) > 0)
            parser_refuse(parser, start, "a window lasts from 1 millisecond to %d days", LONGEST_WINDOW_DAYS);
        *length_ms = (int64_t)(number.units / DECIMAL_SCALE);
        parser_take(parser, "period|window");
        return true;
    }
    if (parser_sees(parser, "month|months"))
        parser_refuse(parser, start,
                      "months differ in length; say \"per month\" for the calendar's, or \"within 30 days\"");
    parser_expect(parser, counted ? "seconds, minutes, hours, days or weeks" : "a length of time");
    return false;
}

// "Per day" is the calendar's day, and "within a day" any 24 hours.
static bool take_window(struct parser *parser, struct total *count) {
    static const char *const periods[] = {
        [WINDOW_DAY] = "day", [WINDOW_WEEK] = "week", [WINDOW_MONTH] = "month"};
    size_t start = parser->at;
    if (parser_take(parser, "per run|{in|within|during} {a|one|any|each|the} [single|same] run")) {
        count->window = WINDOW_RUN;
        return true;
    }
    bool calendar = parser_take(parser, "{per|each|every|a|{in|within} {a|one|any} calendar} [calendar]");
    for (enum window window = WINDOW_DAY; calendar && window <= WINDOW_MONTH; window++) {
        count->window = window;
        if (parser_take(parser, periods[window]))
            return true;
    }
    count->window = WINDOW_ROLLING;
    if (!calendar &&
        !parser_take(parser, "an|{within|in|during|over} [a|an|any|each|the {last|past}] [single|rolling] "
                             "[{period|window|span} of]"))
        return false;
    return take_length(parser, &count->window_ms) || parser_back(parser, start);
}

static bool take_owner(struct parser *parser, struct rate *rate) {
    size_t start = parser->at, variable;
    if (parser_take(parser, "{per|for each|by {each|an|any|one|the same}} agent")) {
        rate->count->per_agent = true;
    } else if (parser_take(parser, "across {all agents|the fleet}|by all agents together|fleet wide")) {
        rate->has_owner = true;
    } else if (parser_take(parser, "per|{for|to} {each|the same|any one}") &&
               parser_take_name(parser, NAME_VARIABLE, &variable)) {
        index_list_add(parser->arena, &rate->count->per_variables, variable);
        rate->has_owner = true;
    } else {
        return parser_back(parser, start);
    }
    return true;
}

// The window, the owners and the verb come in any order.
static bool take_terms(struct parser *parser, const char *verb, bool needs_verb, struct rate *rate) {
    for (bool has_verb = false;;) {
        if (!has_verb && parser_take(parser, verb)) {
            has_verb = true;
        } else if (!take_owner(parser, rate)) {
            if (rate->has_window)
                return has_verb || !needs_verb;
            if (!(rate->has_window = take_window(parser, rate->count)))
                break;
        }
    }
    parser_expect(parser, "a window such as \"within 60 seconds\" or \"per day\"");
    return false;
}

static bool take_counted(struct parser *parser, struct sentence *sentence) {
    return number_take_plain(parser, &sentence->most) &&
           (effect_take_kinds(parser, &sentence->kinds) || parser_take(parser, ANY_ACTION));
}

static bool take_wording(struct parser *parser, struct sentence *sentence, struct rate *rate) {
    static const char made[] =
        "{may|can|shall|should|must} {be {" MADE "|allowed|permitted}|occur|happen|run}|"
        "{is|are} {allowed|permitted}";
    rate->count->per_agent =
        parser_take(parser, "{" AGENT " {may|can|must|shall} {{" MAKE "} {" AT_MOST "}|"
                            "{not|never} {" MAKE "} more than}|no agent {may|can} {" MAKE "} more than}");
    if (rate->count->per_agent || parser_take(parser, "[allow|permit|there {may|can|must} be] {" AT_MOST "}"))
        return take_counted(parser, sentence) && take_terms(parser, made, false, rate);
    if (parser_take(parser, "more than"))
        return take_counted(parser, sentence) &&
               take_terms(parser, "{is|are} {not {allowed|permitted}|blocked|forbidden}", true, rate);
    return effect_take_kinds(parser, &sentence->kinds) && parser_take(parser, "{is|are} limited to") &&
           number_take_plain(parser, &sentence->most) &&
           take_terms(parser, "times|calls",
                      quantity_find_amount(parser, sentence->kinds.items[0]) != NO_INDEX, rate);
}

bool rate_take(struct parser *parser, struct sentence *sentence) {
    size_t start = parser->at;
    struct total count = {.summed = NO_INDEX};
    struct rate rate = {&count, false, false};
    if (!take_wording(parser, sentence, &rate))
        return false;
    if (!decimal_is_integer(sentence->most))
        parser_refuse(parser, start, "a number of actions must be whole");
    count.per_run = count.window == WINDOW_RUN;
    count.per_agent |= !rate.has_owner && !count.per_run;
    count.kinds = sentence->kinds;
    for (size_t kind = 0; !sentence->kinds.count && kind < parser->policy->kind_count; kind++)
        index_list_add(parser->arena, &count.kinds, kind);
    sentence->effect = EFFECT_FORBID;
    sentence->count = ARENA_NEW(parser->arena, struct total);
    *sentence->count = count;
    return !parser->refused;
}
