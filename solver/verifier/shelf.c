#include "solver/verifier/shelf.h"

static bool same_policies(const struct policy_set *a, const struct policy_set *b) {
    if (policy_set_count(a) != policy_set_count(b))
        return false;
    for (size_t i = 0; i < policy_set_count(a); i++)
        if (!digest_eq(&policy_set_at(a, i)->hash, &policy_set_at(b, i)->hash))
            return false;
    return true;
}

void shelf_add(struct shelf *shelf, struct policy_set *set) {
    if (shelf->sets[0] && same_policies(shelf->sets[0], set))
        return;
    policy_set_release(shelf->sets[SHELF_VERSIONS - 1]);
    memmove(&shelf->sets[1], &shelf->sets[0], (SHELF_VERSIONS - 1) * sizeof shelf->sets[0]);
    shelf->sets[0] = policy_set_retain(set);
    shelf->changes++;
}

struct shelf shelf_copy(const struct shelf *shelf) {
    struct shelf copy = {.changes = shelf->changes};
    for (size_t i = 0; i < SHELF_VERSIONS && shelf->sets[i]; i++)
        copy.sets[i] = policy_set_retain(shelf->sets[i]);
    return copy;
}

void shelf_free(struct shelf *shelf) {
    for (size_t i = 0; i < SHELF_VERSIONS; i++)
        policy_set_release(shelf->sets[i]);
    *shelf = (struct shelf){0};
}

const struct policy *shelf_find(const struct shelf *shelf, const struct digest *hash) {
    for (size_t i = 0; i < SHELF_VERSIONS && shelf->sets[i]; i++)
        for (size_t j = 0; j < policy_set_count(shelf->sets[i]); j++)
            if (digest_eq(&policy_set_at(shelf->sets[i], j)->hash, hash))
                return policy_set_at(shelf->sets[i], j);
    return NULL;
}
