#include "reconcile/engine/consult.h"

#include "base/clock.h"
#include "reconcile/engine/fact_list.h"
#include "reconcile/ledger/marks.h"

#include <stdlib.h>

// The forecast starts afresh once it has outlived the records in it by this many, which bounds its memory
// and lets it see what other lanes have added.
enum { FORECAST_SLACK = 1024 };

struct lane {
    struct engine *engine;
    int32_t partition;
    struct pending *first, *last;
    size_t count, bytes;
    int64_t time_ms; // of the latest record or pass

    struct pass exact;
    size_t settled; // in the last batch

    // The ledger as it will be if the remote verifier agrees about all that is ahead. It gives the totals
    // to ask about, so that one agent's calls overlap as well as many agents' do.
    struct pass forecast;
    struct pending *unforecast; // the first record that is not in it
    size_t forecast_count;
    bool revise; // it has proved wrong, so the questions that rest on it are looked at again
};

static struct pass pass_over(struct engine *engine, struct view *view, struct arena *arena) {
    return (struct pass){{view, engine->config.settings, &engine->scratch}, arena};
}

struct lane *lane_new(struct engine *engine, int32_t partition) {
    struct lane *lane = MEMORY_NEW(struct lane);
    *lane = (struct lane){.engine = engine,
                          .partition = partition,
                          .time_ms = clock_now_ms(),
                          .exact = pass_over(engine, engine->batch_view, engine->batch_arena),
                          .forecast = pass_over(engine, view_new(engine->config.ledger), arena_new())};
    return lane;
}

static void restart_forecast(struct lane *lane) {
    view_reset(lane->forecast.effects.view);
    lane->unforecast = lane->first;
    lane->forecast_count = 0;
}

void lane_accept(struct lane *lane) {
    bool overtaken = false;
    for (; lane->settled; lane->settled--) {
        struct pending *pending = lane->first;
        overtaken |= pending == lane->unforecast;
        lane->first = pending->next;
        lane->count--;
        lane->bytes -= pending->bytes;
        pending_free(lane->engine, pending);
    }
    if (overtaken || !lane->count || lane->forecast_count > 2 * lane->count + FORECAST_SLACK)
        restart_forecast(lane);
}

void lane_free(struct lane *lane) {
    if (!lane)
        return;
    lane->settled = lane->count;
    lane_accept(lane);
    view_free(lane->forecast.effects.view);
    arena_free(lane->forecast.arena);
    free(lane);
}

bool lane_push(struct lane *lane, const struct record *record, struct error *error) {
    struct pending *pending = pending_read(lane->engine, lane->partition, record,
                                           record->time_ms ? record->time_ms : lane->time_ms, error);
    if (!pending)
        return false;
    *(lane->first ? &lane->last->next : &lane->first) = pending;
    lane->last = pending;
    lane->count++;
    lane->bytes += pending->bytes;
    lane->time_ms = pending->time_ms;
    if (!lane->unforecast)
        lane->unforecast = pending;
    return true;
}

size_t lane_pending(const struct lane *lane) {
    return lane->count;
}

size_t lane_pending_bytes(const struct lane *lane) {
    return lane->bytes;
}

// A failure's refund goes to totals that only the allowed action's mark names, so those are read second.
static void want_refunds(const struct pass *pass, const struct pending *pending) {
    struct allowed_mark allowed;
    if (!pending->entries.report || pending->action.report->status != REPORT_FAILED ||
        allowed_mark_read(view_value(pending->entries.allowed), 0, pass->arena, &allowed) != MARK_PRESENT)
        return;
    for (size_t i = 0; i < allowed.added_count; i++)
        view_want(pass->effects.view, allowed.added[i].key);
}

// Reads what `count` records from `first` on will need.
static bool load(struct lane *lane, const struct pass *pass, struct pending *first, size_t count,
                 struct error *error) {
    struct pending *pending = first;
    arena_reset(pass->arena);
    for (size_t i = 0; i < count; i++, pending = pending->next) {
        if (!lane->engine->config.recorded_time)
            pending_move_time(pending, lane->time_ms, pass->arena);
        decide_want(pass, pending);
    }
    if (!view_load(pass->effects.view, error))
        return false;
    pending = first;
    for (size_t i = 0; i < count; i++, pending = pending->next)
        want_refunds(pass, pending);
    return view_load(pass->effects.view, error);
}

static void check_locally(const struct pass *pass, const struct pending *pending, struct verdict *verdict) {
    local_check(pending->checker->local, &pending->facts, pending->action.approval != NULL, pass->arena,
                verdict);
}

static void forecast_one(struct lane *lane, struct pending *pending) {
    const struct pass *pass = &lane->forecast;
    bool only_if_passing = pass->effects.settings->remote_skip_blocked;
    struct decision decision;
    struct verdict verdict;
    bool verified = decide_begin(pass, pending, &decision);
    if (verified) {
        if (!only_if_passing)
            consult_early(lane->engine, pending, lane->revise);
        check_locally(pass, pending, &verdict);
        if (only_if_passing && verdict.result == RESULT_SAT)
            consult_early(lane->engine, pending, lane->revise);
        decide_reconcile(pass, pending, &verdict,
                         pending->remote_call ? remote_poll(pending->remote_call) : NULL, &decision);
    }
    decide_outcome(pass, pending, verified ? &verdict : NULL, &decision);
    effects_apply(&pass->effects, &decision, &pending->entries);
}

static bool extend_forecast(struct lane *lane, struct error *error) {
    size_t count = 0;
    for (struct pending *next = lane->unforecast; next && pending_extracted(next); next = next->next)
        count++;
    if (count && !load(lane, &lane->forecast, lane->unforecast, count, error))
        return false;
    lane->forecast_count += count;
    for (; count; count--, lane->unforecast = lane->unforecast->next)
        forecast_one(lane, lane->unforecast);
    lane->revise = false;
    return true;
}

// False when the remote verifier has had to be asked, and the record waits.
static bool settle_one(struct lane *lane, struct pending *pending, struct decision *decision) {
    const struct pass *pass = &lane->exact;
    struct verdict verdict;
    bool verified = decide_begin(pass, pending, decision);
    if (verified) {
        const struct remote_answer *answer;
        check_locally(pass, pending, &verdict);
        if (!consult_exactly(lane->engine, pending, &verdict, pass->arena, &answer))
            return false;
        decide_reconcile(pass, pending, &verdict, answer, decision);
    }
    if (pending->checker)
        fact_list_write(pending->checker->policy, &pending->facts, pass->arena, decision);
    decide_outcome(pass, pending, verified ? &verdict : NULL, decision);
    decide_advice(pass, pending, verified ? &verdict : NULL, decision);
    effects_apply(&pass->effects, decision, &pending->entries);
    return true;
}

static size_t count_ready(const struct lane *lane, size_t max_count) {
    size_t count = 0;
    for (struct pending *next = lane->first; next && count < max_count; next = next->next, count++) {
        // A record whose facts have only now come in has yet to be forecast, and its call wakes us again.
        bool unasked = lane->engine->config.remote && next == lane->unforecast;
        if (unasked || !pending_extracted(next) || consult_waits(next))
            break;
    }
    return count;
}

bool lane_settle(struct lane *lane, size_t max_count, struct batch *batch, struct error *error) {
    const struct engine_config *config = &lane->engine->config;
    *batch = (struct batch){0};
    lane->settled = 0;
    if (!config->recorded_time) {
        int64_t now_ms = clock_now_ms();
        lane->time_ms = now_ms > lane->time_ms ? now_ms : lane->time_ms;
    }
    if (config->remote && !extend_forecast(lane, error))
        return false;
    size_t ready = count_ready(lane, max_count), count = 0;
    if (!ready)
        return true;
    view_reset(lane->exact.effects.view);
    if (!load(lane, &lane->exact, lane->first, ready, error))
        return false;

    struct decision *decisions = arena_alloc(lane->exact.arena, ready * sizeof *decisions);
    str *traceparents = arena_alloc(lane->exact.arena, ready * sizeof *traceparents);
    for (struct pending *next = lane->first; count < ready && settle_one(lane, next, &decisions[count]);
         next = next->next)
        traceparents[count++] = next->traceparent;
    if (count < ready) {
        restart_forecast(lane);
        lane->revise = true;
        // With a batch to commit the caller is soon back; without one, this is the last chance to overlap.
        if (!count)
            return extend_forecast(lane, error);
    }
    lane->settled = count;
    *batch = (struct batch){decisions, traceparents, count,
                            view_changes(lane->exact.effects.view, decisions[count - 1].time_ms)};
    return true;
}
