// Who sends the actions of an example, and when: what decides which totals they share.
#pragma once

#include "solver/analysis/cells.h"

struct moment {
    int64_t time_ms;
    size_t agent, run; // counted from 1
};

enum turnover { TURNOVER_NEVER, TURNOVER_EACH, TURNOVER_LAST };

struct schedule {
    int64_t start_ms, gap_ms, last_gap_ms;
    enum turnover agents, runs;
};

// Schedules that tell the policies' totals apart. In the first, one agent sends all at once.
size_t schedule_list(const struct policy *const *policies, size_t count, struct arena *arena,
                     struct schedule **schedules);

struct moment schedule_moment(const struct schedule *schedule, size_t index, size_t count);

// Whether what was added at one moment counts at a later one, the total's own variables aside.
bool schedule_shares(const struct policy *policy, const struct total *total, struct moment earlier,
                     struct moment later);
