// How high each total rose, and whose it was. Only the highest are kept, so memory is bounded.
#pragma once

#include "solver/policy/policy_set.h"

struct spending;

// The policies give the caps, and may be NULL.
struct spending *spending_new(const struct policy_set *policies);
void spending_free(struct spending *spending); // takes NULL

void spending_add(struct spending *spending, const struct decision *decision);
void spending_write_json(struct buf *out, struct spending *spending);
