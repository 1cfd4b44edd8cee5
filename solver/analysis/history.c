#include "solver/analysis/history.h"

#include "solver/analysis/sums.h"

enum { MAX_REPEATS = 2048, MAX_COUNTS_TRIED = 12 };

static void choose_repeats(struct world *world, struct history *history) {
    static const int64_t usual[] = {1, 2, 3, 4, 5, 6, 8, 10, 16, 20, 25, 40, 50, 100, 200, 400, 1000, 2000};
    decimal *choices = NULL;
    size_t count = 0;
    for (size_t side = 0; side < world->side_count; side++)
        for (size_t i = 0; i < world->policies[side]->total_count; i++)
            if (world->policies[side]->totals[i].summed == NO_INDEX)
                sums_constants(world->policies[side], &world->policies[side]->totals[i], world->arena,
                               &choices, &count);
    count = count ? sums_sort(choices, count) : 0;
    for (size_t i = 0; i < count && i < MAX_COUNTS_TRIED; i++) {
        int64_t cap =
            choices[i].units / DECIMAL_SCALE > MAX_REPEATS ? 0 : (int64_t)(choices[i].units / DECIMAL_SCALE);
        if (cap > 1) // the two steps that may follow make up the rest
            *ARENA_PUSH(world->arena, history->repeat_choices, history->repeat_choice_count) =
                decimal_from_int(cap - 1);
    }
    for (size_t i = 0; i < COUNT_OF(usual); i++)
        *ARENA_PUSH(world->arena, history->repeat_choices, history->repeat_choice_count) =
            decimal_from_int(usual[i]);
    history->repeat_choice_count = sums_sort(history->repeat_choices, history->repeat_choice_count);
}

// `amount` times the number of repeats, case by case, since Z3 is poor at products of unknowns.
static Z3_ast repeated(struct smt *smt, const struct history *history, Z3_ast amount) {
    Z3_ast product = amount;
    for (size_t i = 1; i < history->repeat_choice_count; i++) {
        Z3_ast times = smt_number(smt, history->repeat_choices[i]);
        product =
            smt_if(smt, smt_equal(smt, history->repeats, times), smt_multiply(smt, times, amount), product);
    }
    return product;
}

static Z3_ast same_owner(struct smt *smt, const struct step *a, const struct step *b, size_t side,
                         const struct total *total) {
    Z3_ast same = smt->yes;
    for (size_t i = 0; i < total->per_variables.count; i++) {
        const struct term *first = a->stances[side].encoding.terms[total->per_variables.items[i]];
        const struct term *second = b->stances[side].encoding.terms[total->per_variables.items[i]];
        Z3_ast equal = first->value ? smt_equal(smt, first->value, second->value) : smt->no;
        same = smt_and(
            smt, same,
            smt_and(smt, smt_equal(smt, first->absent, second->absent), smt_or(smt, first->absent, equal)));
    }
    return same;
}

// Whether the schedule lets an action see what the one before added: the last action, or an earlier one.
static Z3_ast in_sight(struct world *world, size_t side, const struct total *total, bool of_last) {
    struct smt *smt = &world->smt;
    const struct history *history = world->history;
    Z3_ast seen = smt->no;
    for (size_t i = 0; i < history->schedule_count; i++) {
        size_t count = of_last ? 2 : 3;
        if (schedule_shares(world->policies[side], total, schedule_moment(&history->schedules[i], 0, count),
                            schedule_moment(&history->schedules[i], 1, count)))
            seen = smt_or(smt, seen, smt_equal(smt, history->schedule, smt_int(smt, (int64_t)i)));
    }
    return seen;
}

// That one total adds up along the history. `again` is the last repeat of the first step.
static Z3_ast adds_up(struct world *world, const struct step *again, size_t side, const struct total *total) {
    struct smt *smt = &world->smt;
    const struct history *history = world->history;
    Z3_ast zero = smt_int(smt, 0), added[HISTORY_STEPS], linked = smt->yes;
    for (size_t i = 0; i < HISTORY_STEPS; i++)
        added[i] = sums_added(world, &history->steps[i], side, total);
    Z3_ast once = added[0];
    added[0] = repeated(smt, history, once);
    for (size_t i = 0; i <= HISTORY_STEPS; i++) {
        const struct step *step = i < HISTORY_STEPS ? &history->steps[i] : &world->action;
        Z3_ast sum = zero;
        for (size_t j = 0; j < i; j++) {
            Z3_ast counts =
                smt_and(smt, history->taken[j], same_owner(smt, &history->steps[j], step, side, total));
            sum = smt_add(smt, sum, smt_if(smt, counts, added[j], zero));
        }
        sum = smt_if(smt, in_sight(world, side, total, i == HISTORY_STEPS), sum, zero);
        linked = smt_and(smt, linked, smt_equal(smt, sums_before(step, side, total), sum));
    }
    Z3_ast all_but_one =
        smt_if(smt, in_sight(world, side, total, false), smt_subtract(smt, added[0], once), zero);
    return smt_and(smt, linked, smt_equal(smt, sums_before(again, side, total), all_but_one));
}

static Z3_ast is_allowed(struct world *world, const struct step *step) {
    Z3_ast allowed = smt_and(&world->smt, step->known, step->form.writable);
    for (size_t side = 0; side < world->side_count; side++)
        allowed = smt_and(&world->smt, allowed, step_passes(world, step, side));
    return allowed;
}

const struct history *history_of(struct world *world) {
    if (world->history)
        return world->history;
    struct smt *smt = &world->smt;
    struct history *history = world->history = ARENA_NEW(world->arena, struct history);
    history->schedule_count =
        schedule_list(world->policies, world->side_count, world->arena, &history->schedules);
    history->schedule = smt_fresh(smt, smt->integers);
    history->repeats = smt_fresh(smt, smt->integers);
    choose_repeats(world, history);
    Z3_ast holds = smt->no;
    for (size_t i = 0; i < history->repeat_choice_count; i++)
        holds =
            smt_or(smt, holds, smt_equal(smt, history->repeats, smt_number(smt, history->repeat_choices[i])));
    holds = smt_and(smt, holds, smt_at_most(smt, smt_int(smt, 0), history->schedule));
    holds =
        smt_and(smt, holds, smt_less(smt, history->schedule, smt_int(smt, (int64_t)history->schedule_count)));
    for (size_t i = 0; i < HISTORY_STEPS; i++) {
        history->steps[i] = world_step(world, NULL);
        history->taken[i] = i ? smt_and(smt, history->taken[i - 1], smt_fresh(smt, smt->bools)) : smt->yes;
        holds =
            smt_and(smt, holds, smt_implies(smt, history->taken[i], is_allowed(world, &history->steps[i])));
    }
    struct step again = world_step(world, &history->steps[0]);
    holds = smt_and(smt, holds, is_allowed(world, &again));
    for (size_t side = 0; side < world->side_count; side++)
        for (size_t i = 0; i < world->policies[side]->total_count; i++)
            holds = smt_and(smt, holds, adds_up(world, &again, side, &world->policies[side]->totals[i]));
    history->leads_up = holds;
    return history;
}

Z3_ast history_is_empty(struct world *world) {
    struct smt *smt = &world->smt;
    Z3_ast empty = smt->yes;
    for (size_t side = 0; side < world->side_count; side++)
        for (size_t i = 0; i < world->policies[side]->total_count; i++)
            empty =
                smt_and(smt, empty,
                        smt_equal(smt, sums_before(&world->action, side, &world->policies[side]->totals[i]),
                                  smt_int(smt, 0)));
    return empty;
}
