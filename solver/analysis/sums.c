#include "solver/analysis/sums.h"

#include "base/clock.h"
#include "base/zone.h"
#include "solver/policy/index_list.h"

#include <stdlib.h>

enum { MAX_BOUNDS_TRIED = 24 };

// One policy's total.
struct sum {
    size_t side;
    const struct policy *policy;
    const struct total *total;
};

Z3_ast sums_before(const struct step *step, size_t side, const struct total *total) {
    return step->stances[side].encoding.terms[total->variable]->value;
}

Z3_ast sums_added(struct world *world, const struct step *step, size_t side, const struct total *total) {
    struct smt *smt = &world->smt;
    Z3_ast zero = smt_int(smt, 0), amount = smt_int(smt, 1);
    Z3_ast adds = total->kinds.count ? step_is_of(world, step, side, total->kinds) : smt->no;
    if (total->summed != NO_INDEX) {
        const struct term *summed = step->stances[side].encoding.terms[total->summed];
        amount = summed->value;
        adds = smt_and(smt, adds, smt_and(smt, smt_not(smt, summed->absent), smt_less(smt, zero, amount)));
    }
    return smt_if(smt, adds, amount, zero);
}

static void collect(const struct expr *expr, struct arena *arena, decimal **constants, size_t *count) {
    if (expr->op == EXPR_NUMBER && decimal_sign(expr->number) >= 0)
        *ARENA_PUSH(arena, *constants, *count) = expr->number;
    for (size_t i = 0; i < expr->operand_count; i++)
        collect(expr->operands[i], arena, constants, count);
}

void sums_constants(const struct policy *policy, const struct total *total, struct arena *arena,
                    decimal **constants, size_t *count) {
    for (size_t i = 0; i < policy->rule_count; i++)
        if (index_list_has(policy->rules[i].variables, total->variable))
            collect(policy->rules[i].condition, arena, constants, count);
}

static int compare_numbers(const void *a, const void *b) {
    return decimal_compare(*(const decimal *)a, *(const decimal *)b);
}

size_t sums_sort(decimal *numbers, size_t count) {
    if (count)
        qsort(numbers, count, sizeof *numbers, compare_numbers);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (!kept || decimal_compare(numbers[kept - 1], numbers[i]))
            numbers[kept++] = numbers[i];
    return kept;
}

// A rule that reads a total without the amount lets it overshoot by one action: by 1, or by the amount's cap.
static size_t bounds_to_try(struct world *world, struct sum sum, decimal **bounds) {
    decimal *caps = NULL, *steps = NULL;
    size_t cap_count = 0, step_count = 0, count = 0;
    sums_constants(sum.policy, sum.total, world->arena, &caps, &cap_count);
    if (sum.total->summed == NO_INDEX)
        *ARENA_PUSH(world->arena, steps, step_count) = decimal_from_int(1);
    else
        sums_constants(sum.policy, &(struct total){.variable = sum.total->summed}, world->arena, &steps,
                       &step_count);
    *ARENA_PUSH(world->arena, steps, step_count) = (decimal){0};
    *ARENA_PUSH(world->arena, caps, cap_count) = (decimal){0};
    cap_count = sums_sort(caps, cap_count);
    step_count = sums_sort(steps, step_count);
    for (size_t j = 0; j < step_count; j++)
        for (size_t i = 0; i < cap_count && count < MAX_BOUNDS_TRIED; i++)
            if (!decimal_add(caps[i], steps[j], ARENA_PUSH(world->arena, *bounds, count)))
                count--;
    return sums_sort(*bounds, count);
}

static Z3_ast all_pass(struct world *world) {
    Z3_ast passes = world->smt.yes;
    for (size_t side = 0; side < world->side_count; side++)
        passes = smt_and(&world->smt, passes, step_passes(world, &world->action, side));
    return passes;
}

static void learn_bound(struct world *world, struct sum sum) {
    struct smt *smt = &world->smt;
    Z3_ast before = sums_before(&world->action, sum.side, sum.total);
    Z3_ast after = smt_add(smt, before, sums_added(world, &world->action, sum.side, sum.total));
    decimal *bounds = NULL;
    for (size_t i = 0, count = bounds_to_try(world, sum, &bounds); i < count; i++) {
        Z3_ast bound = smt_number(smt, bounds[i]), within = smt_at_most(smt, before, bound);
        if (world_excludes(
                world, smt_and(smt, smt_and(smt, within, all_pass(world)), smt_less(smt, bound, after)))) {
            smt_assert(smt, within);
            return;
        }
    }
}

static bool window_within(struct sum inner, struct sum outer) {
    static const int64_t longest_days[] = {[WINDOW_DAY] = 1, [WINDOW_WEEK] = 7, [WINDOW_MONTH] = 31};
    const struct total *a = inner.total, *b = outer.total;
    if (a->window == WINDOW_RUN || b->window == WINDOW_RUN)
        return a->window == b->window;
    if (a->window == WINDOW_ROLLING) // which may keep an entry 1% longer
        return b->window == WINDOW_ROLLING &&
               (a->window_ms == b->window_ms || a->window_ms + a->window_ms / 100 + 1 <= b->window_ms);
    if (b->window == WINDOW_ROLLING) // a change of clocks lengthens a day
        return longest_days[a->window] * DAY_MS + 2 * (int64_t)HOUR_MS <= b->window_ms;
    return (a->window == b->window || a->window == WINDOW_DAY) &&
           str_eq(zone_name(inner.policy->zone), zone_name(outer.policy->zone));
}

// Whether actions that share the inner total always share the outer one.
static bool owners_within(const struct world *world, struct sum inner, struct sum outer) {
    for (size_t i = 0; i < outer.total->per_variables.count; i++) {
        bool found = false;
        for (size_t j = 0; j < inner.total->per_variables.count; j++)
            found |= world->cells.of[outer.side][outer.total->per_variables.items[i]] ==
                     world->cells.of[inner.side][inner.total->per_variables.items[j]];
        if (!found)
            return false;
    }
    return inner.total->per_agent >= outer.total->per_agent && inner.total->per_run >= outer.total->per_run;
}

static void learn_order(struct world *world, struct sum inner, struct sum outer) {
    struct smt *smt = &world->smt;
    const struct step *action = &world->action;
    if (!window_within(inner, outer) || !owners_within(world, inner, outer))
        return;
    Z3_ast overtakes = smt_less(smt, sums_added(world, action, outer.side, outer.total),
                                sums_added(world, action, inner.side, inner.total));
    if (world_excludes(world, smt_and(smt, all_pass(world), overtakes)))
        smt_assert(smt, smt_at_most(smt, sums_before(action, inner.side, inner.total),
                                    sums_before(action, outer.side, outer.total)));
}

void sums_learn(struct world *world) {
    struct sum *sums = NULL;
    size_t count = 0;
    for (size_t side = 0; side < world->side_count; side++)
        for (size_t i = 0; i < world->policies[side]->total_count; i++)
            *ARENA_PUSH(world->arena, sums, count) =
                (struct sum){side, world->policies[side], &world->policies[side]->totals[i]};
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
            if (i != j)
                learn_order(world, sums[i], sums[j]);
    for (size_t i = 0; i < count; i++)
        learn_bound(world, sums[i]);
}
