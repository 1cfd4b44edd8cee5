#include "solver/local/local.h"

#include "solver/local/hints.h"
#include "solver/local/reasons.h"
#include "solver/local/sieve.h"
#include "solver/policy/index_list.h"

#include <stdlib.h>

// A text action may be of any set of kinds, so only the latest sets are kept.
enum { MIXED_PLANS = 32 };

struct plan {
    struct index_list kinds;
    struct sieve *sieve; // NULL until it is needed
    struct levers levers;
};

struct local {
    const struct policy *policy;
    struct regions regions;
    struct plan *by_kind;
    struct plan mixed[MIXED_PLANS];
    size_t mixed_count; // ever made
    struct buf scratch;
};

struct local *local_new(const struct policy *policy, int64_t solver_work) {
    struct local *local = MEMORY_NEW(struct local);
    local->policy = policy;
    local->by_kind = memory_zalloc(policy->kind_count + 1, sizeof *local->by_kind);
    regions_init(&local->regions, policy, solver_work);
    return local;
}

void local_free(struct local *local) {
    if (!local)
        return;
    for (size_t i = 0; i < local->policy->kind_count; i++)
        sieve_free(local->by_kind[i].sieve);
    for (size_t i = 0; i < MIXED_PLANS; i++)
        sieve_free(local->mixed[i].sieve);
    regions_free(&local->regions);
    buf_free(&local->scratch);
    free(local->by_kind);
    free(local);
}

static struct plan *make_plan(struct local *local, struct plan *plan, struct index_list kinds) {
    sieve_free(plan->sieve);
    *plan = (struct plan){.sieve = sieve_new(local->policy, kinds, &local->regions.shapes)};
    // Of the whole scope, so that a hint never changes a text that a rule is filed under.
    struct scope *whole = sieve_whole(plan->sieve);
    plan->levers = levers_find(local->policy, kinds, whole);
    for (size_t i = 0; i < kinds.count; i++)
        *ARENA_PUSH(whole->arena, plan->kinds.items, plan->kinds.count) = kinds.items[i];
    return plan;
}

// Points the regions at these facts, and gives the plan for their kinds.
static struct plan *take_up(struct local *local, const struct facts *facts) {
    local->regions.reading.values = facts->values;
    local->regions.asked = false;
    if (facts->kinds.count == 1) {
        struct plan *plan = &local->by_kind[facts->kinds.items[0]];
        return plan->sieve ? plan : make_plan(local, plan, facts->kinds);
    }
    for (size_t i = 0; i < MIXED_PLANS && local->mixed[i].sieve; i++)
        if (index_list_eq(local->mixed[i].kinds, facts->kinds))
            return &local->mixed[i];
    return make_plan(local, &local->mixed[local->mixed_count++ % MIXED_PLANS], facts->kinds);
}

void local_check(struct local *local, const struct facts *facts, bool approved, struct arena *arena,
                 struct verdict *verdict) {
    struct scope *scope = sieve_narrow(take_up(local, facts)->sieve, facts->values);
    if (!regions_survey(&local->regions, scope)) {
        reasons_fail(STR("lists_too_long"), STR("A rule reads lists with too many combinations of elements."),
                     arena, verdict);
        return;
    }
    const struct ruling *ruling = regions_rule(&local->regions, scope, approved);
    reasons_write(&local->regions, ruling, approved, &local->scratch, arena, verdict);
}

void local_check_plain(struct local *local, const struct facts *facts, bool approved, struct arena *arena,
                       struct verdict *verdict) {
    regions_survey_nothing(&local->regions, sieve_whole(take_up(local, facts)->sieve));
    const struct ruling *ruling = regions_rule_afresh(&local->regions, approved, arena);
    reasons_write(&local->regions, ruling, approved, &local->scratch, arena, verdict);
}

static bool write_region(struct local *local, const struct facts *facts) {
    struct regions *regions = &local->regions;
    struct scope *scope = sieve_narrow(take_up(local, facts)->sieve, facts->values);
    if (!regions_survey(regions, scope))
        return false;
    buf_add_bytes(&local->scratch, scope->truths, scope->comparison_count);
    for (size_t i = 0; i < regions->hit_count; i++) {
        buf_add_long(&local->scratch, regions->hits[i].clause - scope->clauses);
        buf_add_long(&local->scratch, regions->hits[i].status);
    }
    if (regions->open_count)
        regions_write_open(regions, scope, &local->scratch);
    return true;
}

bool local_same_region(struct local *local, const struct facts *a, const struct facts *b) {
    local->scratch.len = 0;
    if (!write_region(local, a))
        return false;
    size_t middle = local->scratch.len;
    if (!write_region(local, b))
        return false;
    str both = buf_str(&local->scratch);
    return str_eq(str_slice(both, 0, middle), str_slice(both, middle, both.len));
}

size_t local_hints(struct local *local, const struct facts *facts, bool approved,
                   const struct verdict *verdict, struct arena *arena, struct next_step **steps) {
    (void)approved;
    const struct plan *plan = take_up(local, facts);
    return hints_find(&local->regions, sieve_narrow(plan->sieve, facts->values), &plan->levers, verdict,
                      arena, steps);
}
