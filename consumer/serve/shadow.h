// Tries a candidate policy beside the live one. It runs on a thread of its own, reads the decisions topic
// after the fact and keeps its own totals, so nothing that happens to it can reach a live decision.
#pragma once

#include "consumer/serve/node.h"

struct shadow;

// A candidate that does not load is logged, and tried again at the next reload.
MUST_USE struct shadow *shadow_start(struct node *node, struct error *error);
void shadow_stop(struct shadow *shadow); // takes NULL; after a stop has been requested
