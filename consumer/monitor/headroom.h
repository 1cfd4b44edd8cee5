// An agent's totals as the ledger has them now, and how much more the rules leave room for.
#pragma once

#include "base/settings.h"
#include "consumer/monitor/cap.h"

struct headroom_query {
    str agent, run;
    struct str_list values; // "VARIABLE=VALUE", for totals that are kept per a variable
};

struct headroom {
    str total, per, window;
    bool known; // false when the query does not say whose total is meant
    decimal used;
    int64_t resets_ms; // when a calendar window ends, else 0
    struct cap cap;    // without a rule when none was found
    decimal left;      // never negative
};

// Gives a row for each of the policy's totals. They lie in the arena and the policy.
MUST_USE bool headroom_read(const struct settings *settings, const struct policy *policy,
                            const struct headroom_query *query, struct arena *arena, struct headroom **rows,
                            struct error *error);
