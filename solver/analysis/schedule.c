#include "solver/analysis/schedule.h"

#include "base/clock.h"
#include "base/zone.h"

// Noon in UTC on Monday 1 June 2026: a day, a week and a month begin together.
#define START_MS INT64_C(1780315200000)

static struct period period_of(const struct policy *policy, const struct total *total, int64_t time_ms) {
    static const enum calendar_unit units[] = {
        [WINDOW_DAY] = CALENDAR_DAY, [WINDOW_WEEK] = CALENDAR_WEEK, [WINDOW_MONTH] = CALENDAR_MONTH};
    return zone_period(policy->zone, units[total->window], time_ms);
}

static size_t number_at(enum turnover turnover, size_t index, bool last) {
    return turnover == TURNOVER_EACH ? index + 1 : turnover == TURNOVER_LAST && last && index ? 2 : 1;
}

struct moment schedule_moment(const struct schedule *schedule, size_t index, size_t count) {
    bool last = index + 1 == count;
    int64_t time_ms = schedule->start_ms + (int64_t)index * schedule->gap_ms;
    if (last && index)
        time_ms += schedule->last_gap_ms - schedule->gap_ms;
    return (struct moment){time_ms, number_at(schedule->agents, index, last),
                           number_at(schedule->runs, index, last)};
}

bool schedule_shares(const struct policy *policy, const struct total *total, struct moment earlier,
                     struct moment later) {
    if ((total->per_agent && earlier.agent != later.agent) || (total->per_run && earlier.run != later.run))
        return false;
    if (total->window == WINDOW_RUN || earlier.time_ms == later.time_ms)
        return true;
    if (total->window == WINDOW_ROLLING)
        return later.time_ms - earlier.time_ms < total->window_ms;
    return later.time_ms < period_of(policy, total, earlier.time_ms).end_ms;
}

struct builder {
    struct arena *arena;
    struct schedule *items;
    size_t count;
};

static void add(struct builder *builder, struct schedule schedule) {
    for (size_t i = 0; i < builder->count; i++)
        if (!memcmp(&builder->items[i], &schedule, sizeof schedule))
            return;
    *ARENA_PUSH(builder->arena, builder->items, builder->count) = schedule;
}

static void add_for_total(struct builder *builder, const struct policy *policy, const struct total *total) {
    for (enum turnover turnover = TURNOVER_EACH; turnover <= TURNOVER_LAST; turnover++) {
        if (total->per_agent)
            add(builder, (struct schedule){START_MS, .agents = turnover});
        if (total->per_run)
            add(builder, (struct schedule){START_MS, .runs = turnover});
    }
    if (total->window == WINDOW_RUN)
        return;
    int64_t end_ms =
        total->window == WINDOW_ROLLING
            ? (START_MS + total->window_ms + total->window_ms / 50) / SECOND_MS * SECOND_MS + SECOND_MS
            : period_of(policy, total, START_MS).end_ms;
    int64_t gap_ms = total->window == WINDOW_ROLLING ? end_ms - START_MS
                                                     : period_of(policy, total, end_ms).end_ms - end_ms;
    add(builder, (struct schedule){START_MS, .last_gap_ms = gap_ms});
    add(builder, (struct schedule){START_MS, .gap_ms = gap_ms, .last_gap_ms = gap_ms});
    if (total->window != WINDOW_ROLLING)
        add(builder, (struct schedule){end_ms - SECOND_MS, .last_gap_ms = SECOND_MS});
}

size_t schedule_list(const struct policy *const *policies, size_t count, struct arena *arena,
                     struct schedule **schedules) {
    struct builder builder = {arena, NULL, 0};
    add(&builder, (struct schedule){.start_ms = START_MS});
    for (size_t side = 0; side < count; side++)
        for (size_t i = 0; i < policies[side]->total_count; i++)
            add_for_total(&builder, policies[side], &policies[side]->totals[i]);
    *schedules = builder.items;
    return builder.count;
}
