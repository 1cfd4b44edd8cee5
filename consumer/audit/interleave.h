// Seeks one order of a total's events, across partitions, in which every decision saw the true total. The log
// fixes the order within a partition only, and the nodes' clocks do not fix the rest. It shares no code with
// the ledger, whose work it checks.
#pragma once

#include "consumer/audit/history.h"

struct interleaving {
    const struct total_event *stuck; // NULL when there is such an order; else where the longest attempt ended
    decimal total;                   // what the total was there
    bool gave_up;                    // not every order was tried
};

// The events are those of one total, sorted by partition and then by sequence.
struct interleaving interleave(const struct total_event *events, size_t count);
