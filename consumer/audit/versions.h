// The policies that an auditor was given, found by the hash that a decision carries. One thread.
#pragma once

#include "reconcile/engine/totals.h"
#include "solver/local/local.h"

struct version {
    const struct policy *policy;
    struct extractor *extractor;
    struct local *local;
    struct index_list *totals_by_kind;
    struct calendar calendar;
};

struct versions;

// Each path is a policy, or a folder of them.
MUST_USE struct versions *versions_load(struct str_list paths, int64_t solver_work, struct error *error);
void versions_free(struct versions *versions); // takes NULL

struct version *versions_find(struct versions *versions, const struct digest *hash); // or NULL
