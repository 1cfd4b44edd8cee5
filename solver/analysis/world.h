// One Z3 problem about every action under one policy, or two. It is built on the encoding that decides
// actions, and it considers every real action and some that cannot exist: what it rules out is proved, and
// what it finds is believed only once it has been replayed.
#pragma once

#include "solver/analysis/example.h"
#include "solver/analysis/forms.h"
#include "solver/local/encode.h"
#include "solver/local/local.h"

// An action as one policy sees it.
struct stance {
    struct encoding encoding;
    Z3_ast *effects;                    // per rule: it applies and takes effect
    Z3_ast contradicts;                 // an assumption fails
    Z3_ast at_least[RANK_TERMINAL + 1]; // its rank is this or worse, the assumptions aside
};

// Any one action, with any totals before it.
struct step {
    struct form form;
    const struct term **terms; // per cell; NULL where nothing uses it
    struct stance stances[MAX_SIDES];
    Z3_ast known; // every value is one that can be read
};

struct world {
    struct smt smt;
    struct texts texts;
    struct arena *arena; // the problem's own
    const struct policy *policies[MAX_SIDES];
    size_t side_count;
    struct cells cells;
    struct forms forms;
    struct extractor *extractors[MAX_SIDES];
    struct local *locals[MAX_SIDES];
    struct step action;      // the one that questions are about
    struct history *history; // the actions before it; NULL until an example needs some
    bool too_large;          // a rule could not be encoded, so nothing can be proved
    struct inclusion *inclusions;
    size_t inclusion_count;
};

// `second` may be NULL. The policies must outlive it.
struct world *world_new(const struct policy *first, const struct policy *second, int64_t solver_work);
void world_free(struct world *world);

// A new action, with totals that are not negative. With `like`, the same action again on other totals.
struct step world_step(struct world *world, const struct step *like);

// The same action with one cell's term replaced.
struct step world_step_with(struct world *world, const struct step *step, size_t cell,
                            const struct term *term);

// A new unknown for a cell. `*known` gains what holds of a value that can be read.
const struct term *world_term(struct world *world, size_t cell, Z3_ast *known);

// Whether the action is of one of these kinds; with none, of any.
Z3_ast step_is_of(struct world *world, const struct step *step, size_t side, struct index_list kinds);

// Whether a rule, which need not be the policy's own, applies and takes effect.
Z3_ast step_effect(struct world *world, const struct step *step, size_t side, const struct rule *rule);

// Whether its rank is `rank` or worse, where contradicting an assumption blocks.
Z3_ast step_at_least(struct world *world, const struct step *step, size_t side, enum rank rank);

// Whether it is allowed, if need be with a person's approval.
Z3_ast step_passes(struct world *world, const struct step *step, size_t side);

// Whether Z3 shows that no action with known facts meets `formula`.
bool world_excludes(struct world *world, Z3_ast formula);
