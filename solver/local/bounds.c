#include "solver/local/bounds.h"

#include <stdlib.h>

// slope * variable + offset
struct line {
    decimal slope, offset;
};

// A comparison's truth along the grid: `below` up to `from`, then `at` until `above_from`, then `above`.
struct crossing {
    uint32_t slot;
    __int128 from, above_from;
    uint8_t below, at, above;
};

// From `at` on, one clause more or one fewer blocks, or permits.
struct event {
    __int128 at;
    int blocks, permits;
    const struct rule *rule;
};

struct sweep {
    struct regions *regions;
    struct scope *scope;
    struct arena *arena;
    size_t variable;
    __int128 step;
    struct event *events;
    size_t event_count;
    int blocks, permits; // below every event
};

static bool reads(const struct expr *expr, size_t variable) {
    for (size_t i = 0; i < expr->operand_count; i++)
        if (reads(expr->operands[i], variable))
            return true;
    return expr->op == EXPR_VARIABLE && expr->variable == variable;
}

static bool scale(struct line line, decimal factor, struct line *scaled) {
    return decimal_multiply(line.slope, factor, &scaled->slope) &&
           decimal_multiply(line.offset, factor, &scaled->offset);
}

static bool combine(enum expr_op op, struct line a, struct line b, struct line *line) {
    bool exact_slope = false, exact_offset = false;
    switch (op) {
    case EXPR_ADD:
        return decimal_add(a.slope, b.slope, &line->slope) && decimal_add(a.offset, b.offset, &line->offset);
    case EXPR_SUBTRACT:
        return decimal_subtract(a.slope, b.slope, &line->slope) &&
               decimal_subtract(a.offset, b.offset, &line->offset);
    case EXPR_MULTIPLY:
        return a.slope.units ? !b.slope.units && scale(a, b.offset, line) : scale(b, a.offset, line);
    default:
        return !b.slope.units && compare_divide(a.slope, b.offset, &line->slope, &exact_slope) &&
               compare_divide(a.offset, b.offset, &line->offset, &exact_offset) && exact_slope &&
               exact_offset;
    }
}

static bool line_of(const struct sweep *sweep, const struct expr *expr, struct line *line) {
    *line = (struct line){0};
    if (expr->op == EXPR_VARIABLE && expr->variable == sweep->variable) {
        line->slope = decimal_from_int(1);
        return true;
    }
    if (expr->op < EXPR_ADD || expr->op > EXPR_DIVIDE)
        return compare_number(&sweep->regions->reading, expr, &line->offset) == TRUTH_TRUE;
    struct line a, b;
    return line_of(sweep, expr->operands[0], &a) && line_of(sweep, expr->operands[1], &b) &&
           combine(expr->op, a, b, line);
}

static bool find_crossing(const struct sweep *sweep, const struct expr *comparison,
                          struct crossing *crossing) {
    struct line left, right, gap;
    if (comparison->op < EXPR_EQUAL || comparison->op > EXPR_GREATER_EQUAL ||
        comparison->operands[0]->sort == SORT_BOOL || !line_of(sweep, comparison->operands[0], &left) ||
        !line_of(sweep, comparison->operands[1], &right) || !combine(EXPR_SUBTRACT, left, right, &gap))
        return false;
    decimal root = decimal_negate(gap.offset);
    bool exact = true;
    if (gap.slope.units != DECIMAL_SCALE && !compare_divide(root, gap.slope, &root, &exact))
        return false;
    __int128 past = sweep->step == 1 ? 0 : (root.units % sweep->step + sweep->step) % sweep->step;
    crossing->above_from = root.units - past + sweep->step;
    crossing->from = exact && !past ? root.units : crossing->above_from;
    crossing->below = compare_sign(comparison->op, -decimal_sign(gap.slope));
    crossing->at = compare_sign(comparison->op, 0);
    crossing->above = compare_sign(comparison->op, decimal_sign(gap.slope));
    return true;
}

// Whether the clause counts at this value: surely for a permit, and possibly for anything else.
static int counts_at(struct sweep *sweep, const struct clause *clause, const struct crossing *crossings,
                     size_t count, __int128 at) {
    for (const struct crossing *crossing = crossings; crossing < crossings + count; crossing++)
        sweep->scope->truths[crossing->slot] = at < crossing->from         ? crossing->below
                                               : at < crossing->above_from ? crossing->at
                                                                           : crossing->above;
    enum status status = regions_status(sweep->regions, sweep->scope, clause);
    return clause->role == EFFECT_PERMIT
               ? status == STATUS_ALWAYS
               : status == STATUS_ALWAYS || (status == STATUS_MAYBE && clause->role != ROLE_ASSUMPTION);
}

// The least place after `at` where a comparison changes. False when there is none.
static bool next_change(const struct crossing *crossings, size_t count, __int128 *at) {
    __int128 after = *at;
    for (size_t i = 0; i < count; i++) {
        __int128 place = crossings[i].from > after ? crossings[i].from : crossings[i].above_from;
        if (place > after && (*at == after || place < *at))
            *at = place;
    }
    return *at != after;
}

static void add_events(struct sweep *sweep, const struct clause *clause, const struct crossing *crossings,
                       size_t count) {
    bool permit = clause->role == EFFECT_PERMIT;
    __int128 at = -(__int128)(~(unsigned __int128)0 >> 1);
    int before = counts_at(sweep, clause, crossings, count, at);
    *(permit ? &sweep->permits : &sweep->blocks) += before;
    while (next_change(crossings, count, &at)) {
        int change = counts_at(sweep, clause, crossings, count, at) - before;
        if (change)
            *ARENA_PUSH(sweep->arena, sweep->events, sweep->event_count) =
                (struct event){at, permit ? 0 : change, permit ? change : 0, clause->rule};
        before += change;
    }
}

static bool sweep_clause(struct sweep *sweep, const struct hit *hit) {
    const struct clause *clause = hit->clause;
    if (clause->role == EFFECT_WARN)
        return true;
    if (hit->status == STATUS_ALWAYS) {
        ++*(clause->role == EFFECT_PERMIT ? &sweep->permits : &sweep->blocks);
        return true;
    }
    struct crossing *crossings = arena_alloc(sweep->arena, clause->arity * sizeof *crossings);
    size_t count = 0;
    for (size_t i = 0; i < clause->arity; i++) {
        uint32_t slot = clause->slots[i];
        const struct expr *comparison = sweep->scope->comparisons[slot];
        if (clause->lists.count) // with the list unread, what it leaves in doubt is taken to block
            sweep->scope->truths[slot] = TRUTH_OPEN;
        if (sweep->scope->truths[slot] == TRUTH_ABSENT || !reads(comparison, sweep->variable))
            continue;
        if (clause->lists.count || !find_crossing(sweep, comparison, &crossings[count]))
            return false;
        crossings[count++].slot = slot;
    }
    add_events(sweep, clause, crossings, count);
    return true;
}

static int compare_events(const void *left, const void *right) {
    const struct event *a = left, *b = right;
    return a->at != b->at ? (a->at > b->at) - (a->at < b->at) : (a->rule > b->rule) - (a->rule < b->rule);
}

static bool passes(const struct sweep *sweep) {
    return !sweep->blocks && (sweep->permits || !sweep->regions->reading.policy->default_deny);
}

static bool nearest_range(struct sweep *sweep, decimal current, struct range *range) {
    if (sweep->event_count > 1)
        qsort(sweep->events, sweep->event_count, sizeof *sweep->events, compare_events);
    struct range open = {0};
    bool inside = passes(sweep), found = false;
    for (size_t i = 0; i < sweep->event_count;) {
        const struct event *first = &sweep->events[i];
        for (; i < sweep->event_count && sweep->events[i].at == first->at; i++) {
            sweep->blocks += sweep->events[i].blocks;
            sweep->permits += sweep->events[i].permits;
        }
        if (inside == passes(sweep))
            continue;
        inside = !inside;
        if (inside && found && first->at > current.units)
            return true;
        if (inside) {
            open = (struct range){.low = {first->at}, .has_low = true};
            continue;
        }
        *range = (struct range){open.low, {first->at - sweep->step}, open.has_low, true, first->rule};
        found = true;
    }
    if (inside)
        *range = open;
    return inside || found;
}

enum bounds_result bounds_find(struct regions *regions, struct scope *scope, size_t variable, decimal current,
                               struct arena *arena, struct range *range) {
    static const struct value unknown = {.state = VALUE_MISSING};
    bool whole = regions->reading.policy->variables[variable].type == TYPE_INTEGER;
    struct sweep sweep = {regions, scope, arena, variable, whole ? DECIMAL_SCALE : 1, NULL, 0, 0, 0};
    regions->reading.bound[variable] = &unknown;
    bool hopeful = regions_survey(regions, scope) && !(regions->sure_roles & blocking_roles(false));
    bool linear = true;
    for (size_t i = 0; hopeful && linear && i < regions->hit_count; i++)
        linear = sweep_clause(&sweep, &regions->hits[i]);
    regions->reading.bound[variable] = NULL;
    if (!linear)
        return BOUNDS_NONLINEAR;
    return hopeful && nearest_range(&sweep, current, range) ? BOUNDS_FOUND : BOUNDS_NONE;
}
