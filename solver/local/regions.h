// Z3's answers, remembered by region. A policy's regions are the product of its rules' regions, far too many
// to list, so they are kept in two steps: whether one rule takes effect, by the truth of its comparisons;
// and the result, by which effects there are. A rule that unknown facts leave open goes to Z3 whole.
#pragma once

#include "solver/local/judge.h"

struct regions {
    struct smt smt;
    struct shapes shapes;
    struct reading reading; // the caller sets its values
    bool asked;             // Z3 was, since the caller cleared this
    struct hit *hits;       // of the last survey, in the order of the clauses
    size_t hit_count;
    unsigned sure_roles; // of the hits that are STATUS_ALWAYS
    size_t open_count;   // of the others

    struct ruling *by_roles[2][1 << ROLE_COUNT]; // without open hits; first by approval
    // Wide clauses' statuses and rulings with open hits. It is emptied when it is full.
    struct map *table;
    struct arena *table_arena;
    struct buf key;
    bool *keyed; // per variable
};

void regions_init(struct regions *regions, const struct policy *policy, int64_t solver_work);
void regions_free(struct regions *regions);

// Whether the clause takes effect, given the scope's `truths`.
enum status regions_status(struct regions *regions, const struct scope *scope, const struct clause *clause);

// Works out the comparisons and finds the hits. False when a rule's lists are too long to go through.
MUST_USE bool regions_survey(struct regions *regions, struct scope *scope);

// Takes every clause as open, so that Z3 does all the work.
void regions_survey_nothing(struct regions *regions, const struct scope *scope);

// The ruling on the last survey, whose hits it refines. It lasts until the next survey.
const struct ruling *regions_rule(struct regions *regions, const struct scope *scope, bool approved);
const struct ruling *regions_rule_afresh(struct regions *regions, bool approved, struct arena *arena);

// Appends all that the last survey's open hits depend on.
void regions_write_open(struct regions *regions, const struct scope *scope, struct buf *key);

// Binds each of the clause's lists to one element; with NO_INDEX, to none again.
void regions_bind(struct regions *regions, const struct clause *clause, size_t combination);
