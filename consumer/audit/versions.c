#include "consumer/audit/versions.h"

#include "solver/policy/policy_set.h"

struct versions {
    struct arena *arena;
    int64_t solver_work;
    struct policy_set **sets;
    struct version *all;
    size_t set_count, count;
};

struct versions *versions_load(struct str_list paths, int64_t solver_work, struct error *error) {
    struct arena *arena = arena_new();
    struct versions *versions = ARENA_NEW(arena, struct versions);
    *versions = (struct versions){.arena = arena, .solver_work = solver_work};
    for (size_t i = 0; i < paths.count; i++) {
        struct policy_set *set = policy_set_load(arena_cstr(arena, paths.items[i]), error);
        if (!set) {
            versions_free(versions);
            return NULL;
        }
        *ARENA_PUSH(arena, versions->sets, versions->set_count) = set;
        for (size_t j = 0; j < policy_set_count(set); j++)
            ARENA_PUSH(arena, versions->all, versions->count)->policy = policy_set_at(set, j);
    }
    return versions;
}

void versions_free(struct versions *versions) {
    if (!versions)
        return;
    for (size_t i = 0; i < versions->count; i++) {
        if (versions->all[i].extractor) {
            extractor_free(versions->all[i].extractor);
            local_free(versions->all[i].local);
        }
    }
    for (size_t i = 0; i < versions->set_count; i++)
        policy_set_release(versions->sets[i]);
    arena_free(versions->arena);
}

struct version *versions_find(struct versions *versions, const struct digest *hash) {
    for (size_t i = 0; i < versions->count; i++) {
        struct version *version = &versions->all[i];
        if (!digest_eq(&version->policy->hash, hash))
            continue;
        if (!version->extractor) { // a solver is large, so only a policy that is met gets one
            version->extractor = extractor_new(version->policy);
            version->local = local_new(version->policy, versions->solver_work);
            version->totals_by_kind = totals_by_kind(versions->arena, version->policy);
        }
        return version;
    }
    return NULL;
}
