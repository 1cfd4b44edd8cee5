#include "solver/analysis/search.h"

#include "solver/analysis/compose.h"
#include "solver/analysis/history.h"
#include "solver/analysis/wishes.h"

enum { MAX_ATTEMPTS = 6 };

struct attempt {
    struct world *world;
    const struct goal *goal;
    const struct history *history; // NULL when the action is the first
    struct arena *scratch;
    struct rehearsal rehearsal;
    Z3_ast dead_end; // after a failure: what to keep out of the next model
};

static size_t model_count(struct smt *smt, Z3_ast term) {
    decimal number = {0};
    return smt_model_number(smt, term, &number) ? (size_t)(number.units / DECIMAL_SCALE) : 0;
}

static void wish_short_history(struct world *world, const struct history *history, Z3_ast *formula) {
    struct smt *smt = &world->smt;
    for (size_t i = 0; i < HISTORY_STEPS; i++)
        for (size_t side = 0; side < world->side_count; side++)
            wish_for(smt, formula,
                     smt_not(smt, smt_and(smt, history->taken[i],
                                          history->steps[i].stances[side].at_least[RANK_HELD])));
    for (size_t i = 0; i < history->schedule_count; i++)
        if (wish_for(smt, formula, smt_equal(smt, history->schedule, smt_int(smt, (int64_t)i))))
            break;
    for (size_t i = 0; i < history->repeat_choice_count; i++)
        if (wish_for(smt, formula,
                     smt_equal(smt, history->repeats, smt_number(smt, history->repeat_choices[i]))))
            break;
    for (size_t i = HISTORY_STEPS; --i;)
        if (!wish_for(smt, formula, smt_not(smt, history->taken[i])))
            wish_for(smt, formula, history->taken[i]);
}

// Moves to a plainer model of `formula`, and lists its steps in order.
static size_t steer(const struct attempt *attempt, Z3_ast formula, const struct step **steps) {
    struct world *world = attempt->world;
    const struct history *history = attempt->history;
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(attempt->goal->wishes) && attempt->goal->wishes[i]; i++)
        wish_for(&world->smt, &formula, attempt->goal->wishes[i]);
    if (history)
        wish_short_history(world, history, &formula);
    for (; history && count < HISTORY_STEPS && smt_model_holds(&world->smt, history->taken[count]); count++)
        steps[count] = &history->steps[count];
    steps[count++] = &world->action;
    for (size_t i = count; i--;)
        wish_plain_form(world, steps[i], &formula);
    for (size_t i = 0; i < count; i++)
        wish_plain_values(world, steps[i], &formula);
    return count;
}

static bool shows(struct attempt *attempt, const struct schedule *schedule) {
    return rehearse(attempt->world, schedule, attempt->scratch, &attempt->rehearsal) &&
           attempt->goal->shows(attempt->goal->context, &attempt->rehearsal);
}

static bool shows_twisted(struct attempt *attempt, const struct schedule *schedule,
                          const struct draft *draft) {
    struct example *example = &attempt->rehearsal.example;
    struct moment moment = schedule_moment(schedule, example->count - 1, example->count);
    struct twist *twists;
    for (size_t i = 0, count = twist_list(attempt->world, draft, attempt->scratch, &twists); i < count; i++) {
        example->actions[example->count - 1] =
            compose(attempt->world, draft, moment, attempt->goal->first_side, &twists[i], attempt->scratch);
        if (shows(attempt, schedule))
            return true;
    }
    return false;
}

static bool try_drafts(struct attempt *attempt, const struct draft *drafts, size_t draft_count) {
    struct world *world = attempt->world;
    struct schedule *schedule;
    schedule_list(world->policies, 0, attempt->scratch, &schedule);
    size_t repeats = 1;
    if (attempt->history) {
        schedule = &attempt->history->schedules[model_count(&world->smt, attempt->history->schedule)];
        repeats = model_count(&world->smt, attempt->history->repeats);
    }
    struct example *example = &attempt->rehearsal.example;
    *example = (struct example){.count = repeats + draft_count - 1};
    example->actions = ARENA_ARRAY(attempt->scratch, str, example->count);
    for (size_t i = 0; i < example->count; i++)
        example->actions[i] = compose(world, &drafts[i < repeats ? 0 : i - repeats + 1],
                                      schedule_moment(schedule, i, example->count), attempt->goal->first_side,
                                      NULL, attempt->scratch);
    return shows(attempt, schedule) ||
           (attempt->goal->twists && shows_twisted(attempt, schedule, &drafts[draft_count - 1]));
}

// That the action has the tool or the cues that it has in the model.
static Z3_ast same_form(struct world *world) {
    struct smt *smt = &world->smt;
    const struct form *form = &world->action.form;
    if (!smt_model_holds(smt, form->is_text))
        return smt_and(smt, smt_not(smt, form->is_text),
                       smt_equal(smt, form->tool, smt_int(smt, (int64_t)model_count(smt, form->tool))));
    Z3_ast same = form->is_text;
    for (size_t i = 0; i < world->forms.cue_count; i++)
        same = smt_and(smt, same,
                       smt_model_holds(smt, form->cues[i]) ? form->cues[i] : smt_not(smt, form->cues[i]));
    return same;
}

static bool try_model(struct attempt *attempt, Z3_ast formula) {
    struct world *world = attempt->world;
    const struct step *steps[HISTORY_STEPS + 1];
    struct draft drafts[HISTORY_STEPS + 1];
    struct samples samples = {world, attempt->scratch, .unmet = world->smt.no};
    size_t count = steer(attempt, formula, steps);
    bool drafted = true;
    for (size_t i = 0; drafted && i < count; i++)
        drafted = draft_from_model(&samples, steps[i], &drafts[i]);
    attempt->dead_end = samples.unmet != world->smt.no ? samples.unmet : same_form(world);
    return drafted && try_drafts(attempt, drafts, count);
}

static bool try_models(struct attempt *attempt, Z3_ast formula) {
    struct smt *smt = &attempt->world->smt;
    for (size_t i = 0; i < MAX_ATTEMPTS && smt_solve(smt, formula) == SMT_YES; i++) {
        arena_reset(attempt->scratch);
        if (try_model(attempt, formula))
            return true;
        formula = smt_and(smt, formula, smt_not(smt, attempt->dead_end));
    }
    return false;
}

static struct index_list keep_list(struct index_list list, struct arena *arena) {
    struct index_list kept = {0};
    for (size_t i = 0; i < list.count; i++)
        *ARENA_PUSH(arena, kept.items, kept.count) = list.items[i];
    return kept;
}

static struct example keep_example(struct example example, struct arena *arena) {
    str *actions = ARENA_ARRAY(arena, str, example.count);
    for (size_t i = 0; i < example.count; i++)
        actions[i] = arena_copy(arena, example.actions[i]);
    example.actions = actions;
    for (size_t side = 0; side < MAX_SIDES; side++) {
        example.shown[side].rules = keep_list(example.shown[side].rules, arena);
        example.shown[side].missing = keep_list(example.shown[side].missing, arena);
    }
    return example;
}

enum search_result search(struct world *world, const struct goal *goal, struct arena *arena,
                          struct example *example) {
    struct smt *smt = &world->smt;
    *example = (struct example){0};
    if (world_excludes(world, goal->formula))
        return SEARCH_EXCLUDED;
    Z3_ast formula =
        smt_and(smt, goal->formula, smt_and(smt, world->action.known, world->action.form.writable));
    Z3_ast first = history_is_empty(world);
    struct attempt attempt = {world, goal, .scratch = arena_new()};
    bool found = try_models(&attempt, smt_and(smt, formula, first));
    if (!found && first != smt->yes) {
        attempt.history = history_of(world);
        found = try_models(&attempt, smt_and(smt, formula, attempt.history->leads_up));
    }
    if (found)
        *example = keep_example(attempt.rehearsal.example, arena);
    arena_free(attempt.scratch);
    return found ? SEARCH_FOUND : SEARCH_UNDECIDED;
}
