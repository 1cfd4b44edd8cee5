#include "solver/analysis/diff.h"

#include "solver/analysis/changes.h"
#include "solver/analysis/search.h"
#include "solver/analysis/sums.h"

// One direction: the search for an action that `strict` holds back more than `lax` does.
struct contest {
    struct world *world;
    struct smt *smt;
    size_t strict, lax;
    struct arena *arena;
    struct diff_direction direction;
};

static bool shows(const void *context, const struct rehearsal *rehearsal) {
    const struct contest *contest = context;
    return rehearsal->example.shown[contest->strict].rank > rehearsal->example.shown[contest->lax].rank;
}

static enum search_result seek(struct contest *contest, Z3_ast formula) {
    Z3_ast translated = contest->world->action.form.translated[contest->strict];
    struct goal goal = {formula, {translated}, shows, contest, contest->lax, true};
    return search(contest->world, &goal, contest->arena, &contest->direction.example);
}

// What is allowed matters most, so it is asked about first.
static enum diff_status compare_known(struct contest *contest) {
    static const enum rank ranks[] = {RANK_HELD, RANK_BLOCKED, RANK_TERMINAL, RANK_WARNED};
    struct world *world = contest->world;
    enum diff_status status = DIFF_NEVER_KNOWN;
    for (size_t i = 0; i < COUNT_OF(ranks); i++) {
        enum search_result result =
            seek(contest,
                 smt_and(contest->smt,
                         smt_not(contest->smt, step_at_least(world, &world->action, contest->lax, ranks[i])),
                         step_at_least(world, &world->action, contest->strict, ranks[i])));
        if (result == SEARCH_FOUND)
            return DIFF_SHOWN;
        if (result == SEARCH_UNDECIDED)
            status = DIFF_UNDECIDED;
    }
    return status;
}

// An enum that holds a value outside its list was unreadable, so the action passes only if it would pass with
// each listed value too.
static Z3_ast passes_unread(struct contest *contest, enum rank rank) {
    struct world *world = contest->world;
    struct smt *smt = contest->smt;
    Z3_ast passes = smt_not(smt, world->action.stances[contest->lax].at_least[rank]);
    for (size_t cell = 0; cell < world->cells.count; cell++) {
        const struct variable *variable = world->cells.items[cell].variable;
        if (variable->type != TYPE_ENUM || variable->is_list || !world->action.terms[cell])
            continue;
        Z3_ast listed = smt->no, with_each = smt->yes;
        for (size_t i = 0; i < variable->values.count; i++) {
            struct term *term = ARENA_NEW(world->arena, struct term);
            *term = *world->action.terms[cell];
            term->value = texts_literal(&world->texts, variable->values.items[i]);
            listed = smt_or(smt, listed, smt_equal(smt, world->action.terms[cell]->value, term->value));
            struct step step = world_step_with(world, &world->action, cell, term);
            with_each = smt_and(smt, with_each, smt_not(smt, step.stances[contest->lax].at_least[rank]));
        }
        passes = smt_and(smt, passes, smt_or(smt, listed, with_each));
    }
    return passes;
}

// Whether the action is blocked unless it gives this cell, which says what it adds to a total or to whose.
// NO_INDEX stands for its run.
static Z3_ast needs(struct contest *contest, size_t side, size_t cell) {
    struct world *world = contest->world;
    const size_t *cell_of = world->cells.of[side];
    Z3_ast needed = contest->smt->no;
    for (size_t i = 0; i < world->policies[side]->total_count; i++) {
        const struct total *total = &world->policies[side]->totals[i];
        bool counts =
            cell == NO_INDEX ? total->per_run : total->summed != NO_INDEX && cell_of[total->summed] == cell;
        for (size_t j = 0; j < total->per_variables.count; j++)
            counts |= cell_of[total->per_variables.items[j]] == cell;
        if (counts)
            needed = smt_or(contest->smt, needed, step_is_of(world, &world->action, side, total->kinds));
    }
    return needed;
}

// An action with unknown facts passes when all its completions do. If the policies assume the same, need the
// same, and agree on every completion, inside the assumptions or not, then they agree on it.
static Z3_ast may_differ_when_unknown(struct contest *contest) {
    struct smt *smt = contest->smt;
    const struct step *action = &contest->world->action;
    const struct stance *strict = &action->stances[contest->strict], *lax = &action->stances[contest->lax];
    Z3_ast needs_more = smt->no;
    for (size_t i = 0; i <= contest->world->cells.count; i++) {
        size_t cell = i < contest->world->cells.count ? i : NO_INDEX;
        needs_more = smt_or(smt, needs_more,
                            smt_and(smt, needs(contest, contest->strict, cell),
                                    smt_not(smt, needs(contest, contest->lax, cell))));
    }
    Z3_ast differs = smt_and(smt, action->form.translated[contest->lax],
                             smt_not(smt, smt_equal(smt, strict->contradicts, lax->contradicts)));
    for (enum rank rank = RANK_HELD; rank <= RANK_BLOCKED; rank++)
        differs = smt_or(
            smt, differs,
            smt_and(smt, passes_unread(contest, rank), smt_or(smt, needs_more, strict->at_least[rank])));
    return differs;
}

// Tries other ways to state the values of an action that passes, kind by kind.
static bool twist_each_kind(struct contest *contest, Z3_ast suspect) {
    struct world *world = contest->world;
    struct smt *smt = contest->smt;
    for (size_t kind = 0; kind < world->policies[contest->lax]->kind_count; kind++) {
        Z3_ast of_kind = world->action.form.kinds[contest->lax][kind];
        if (smt_check(smt, smt_and(smt, of_kind, suspect)) != SMT_NO &&
            seek(contest, smt_and(smt, of_kind, step_passes(world, &world->action, contest->lax))) ==
                SEARCH_FOUND)
            return true;
    }
    return false;
}

static bool retries_sooner(const struct policy *a, const struct policy *b) {
    return (uint64_t)a->max_retries < (uint64_t)b->max_retries; // -1, no limit, is the greatest
}

static struct diff_direction compare(struct world *world, size_t strict, struct arena *arena) {
    struct contest contest = {world, &world->smt, strict, 1 - strict, arena, {0}};
    enum diff_status status = compare_known(&contest);
    if (status != DIFF_SHOWN) {
        Z3_ast suspect = may_differ_when_unknown(&contest);
        if (status == DIFF_NEVER_KNOWN && smt_check(&world->smt, suspect) == SMT_NO)
            status = DIFF_NEVER;
        else if (twist_each_kind(&contest, suspect))
            status = DIFF_SHOWN;
    }
    contest.direction.status =
        retries_sooner(world->policies[strict], world->policies[1 - strict]) ? DIFF_SHOWN : status;
    return contest.direction;
}

struct diff diff_policies(const struct policy *old, const struct policy *new, int64_t solver_work,
                          struct arena *arena) {
    if (digest_eq(&old->hash, &new->hash))
        return (struct diff){0};
    struct world *world = world_new(old, new, solver_work);
    sums_learn(world);
    struct diff diff = {.changes = changes_list(world, arena)};
    diff.tighter = compare(world, 1, arena);
    diff.looser = compare(world, 0, arena);
    world_free(world);
    return diff;
}

bool diff_is_equivalent(const struct diff *diff) {
    return diff->tighter.status == DIFF_NEVER && diff->looser.status == DIFF_NEVER;
}

const char *diff_verdict(const struct diff *diff) {
    bool tighter = diff->tighter.status == DIFF_SHOWN, looser = diff->looser.status == DIFF_SHOWN;
    if (tighter || looser)
        return !looser ? "tighter" : !tighter ? "looser" : "both";
    return diff_is_equivalent(diff) ? "equivalent" : "undecided";
}
