#include "consumer/serve/rebuild.h"

#include "base/clock.h"
#include "base/fault.h"
#include "base/log.h"
#include "consumer/serve/run_starts.h"
#include "reconcile/engine/effects.h"
#include "reconcile/engine/engine.h"

#include <stdlib.h>

enum { BATCH_COUNT = 1024, BATCH_BYTES = 16 << 20 };

struct rebuilder {
    struct recovery *recovery;
    struct repair *repair;
    int64_t now_ms, horizon_ms;
    struct chain *chains; // by partition, as far as it has been read
    bool lost_old;        // decisions are gone that are too old to count, unless in a run that went on
    struct run_starts *run_starts;
    struct view *view;
    struct engine *engine; // only to fill new totals
    size_t unknown_count;  // of amounts that could not be filled in
    struct arena *arena;
    struct decision batch[BATCH_COUNT];
    size_t batch_count;
};

static int64_t longer(int64_t a, int64_t b) {
    return a > b ? a : b;
}

int64_t rebuild_horizon_ms(const struct settings *settings, const struct policy_set *policies) {
    if (!policies)
        return CLOCK_MAX_MS;
    int64_t horizon_ms = longer(settings->id_lifetime_ms, settings->hold_lifetime_ms);
    for (size_t i = 0; i < policy_set_count(policies); i++) {
        const struct policy *policy = policy_set_at(policies, i);
        if (policy->max_retries >= 0)
            horizon_ms = longer(horizon_ms, settings->run_lifetime_ms);
        for (size_t j = 0; j < policy->total_count; j++) {
            const struct total *total = &policy->totals[j];
            // A change of the clocks can add two hours to a calendar period.
            const int64_t lengths_ms[] = {
                [WINDOW_DAY] = DAY_MS + 2 * HOUR_MS,
                [WINDOW_WEEK] = 7 * DAY_MS + 2 * HOUR_MS,
                [WINDOW_MONTH] = INT64_C(31) * DAY_MS + 2 * HOUR_MS,
                [WINDOW_ROLLING] = total->window_ms + total->window_ms / 100 + 1,
                [WINDOW_RUN] = settings->run_lifetime_ms,
            };
            horizon_ms = longer(horizon_ms, lengths_ms[total->window]);
        }
    }
    return horizon_ms;
}

static bool flush(struct rebuilder *rebuilder, struct error *error) {
    view_reset(rebuilder->view);
    if (!effects_restore(rebuilder->view, rebuilder->recovery->settings, rebuilder->batch,
                         rebuilder->batch_count, error))
        return false;
    struct ledger_changes changes = view_changes(rebuilder->view, rebuilder->now_ms);
    if (!repair_write(rebuilder->repair, &changes, error))
        return false;
    fault_point("during_rebuild");
    rebuilder->batch_count = 0;
    arena_reset(rebuilder->arena);
    return true;
}

static bool accept_or_stop(struct recovery *recovery, const struct error *loss, struct error *error) {
    if (recovery->accept_loss) {
        log_warning("%s; they are left out of the totals", loss->message);
        return true;
    }
    recovery->hopeless = true;
    return error_set(
        error,
        "cannot rebuild the ledger, because %s does not reach back far enough: %s, and may still "
        "count. Give a former key with --other-key, restore Redis, or go on without them by "
        "`interlock ledger rebuild --accept-loss`",
        recovery->settings->decisions_topic, loss->message);
}

// Decisions `from` to just before `to` are missing, and none of them is later than `time_ms`.
static bool bear_loss(struct rebuilder *rebuilder, int32_t partition, int64_t from, int64_t to,
                      int64_t time_ms, struct error *error) {
    if (time_ms <= rebuilder->now_ms - rebuilder->horizon_ms) {
        rebuilder->lost_old = true;
        return true;
    }
    struct error loss;
    if (to > from)
        error_format(&loss, "decisions %lld to %lld of partition %d are gone, or signed by an unknown key",
                     (long long)from, (long long)to - 1, partition);
    else
        error_format(&loss, "the decisions of partition %d are gone, or do not form one chain", partition);
    return accept_or_stop(rebuilder->recovery, &loss, error);
}

static bool check_runs(struct rebuilder *rebuilder, struct error *error) {
    size_t count = rebuilder->lost_old ? run_starts_missing(rebuilder->run_starts) : 0;
    struct error loss;
    error_format(&loss, "the first decisions of %zu of the runs' totals are gone", count);
    return !count || accept_or_stop(rebuilder->recovery, &loss, error);
}

static bool adds_to(const struct decision *decision, str key) {
    for (size_t i = 0; i < decision->added_count; i++)
        if (str_eq(decision->added[i].key, key))
            return true;
    return false;
}

// Counts an allowed action in the totals that its own policy did not have.
static void fill(struct rebuilder *rebuilder, struct decision *decision) {
    struct addition *wanted;
    size_t count, unknown, kept = 0;
    engine_additions(rebuilder->engine, decision, rebuilder->arena, &wanted, &count, &unknown);
    rebuilder->unknown_count += unknown;
    struct addition *added = ARENA_ARRAY(rebuilder->arena, struct addition, decision->added_count + count);
    for (; kept < decision->added_count; kept++)
        added[kept] = decision->added[kept];
    for (size_t i = 0; i < count; i++)
        if (!adds_to(decision, wanted[i].key))
            added[kept++] = wanted[i];
    decision->added = added;
    decision->added_count = kept;
}

static void keep(struct rebuilder *rebuilder, const struct decision *decision) {
    struct decision *kept = &rebuilder->batch[rebuilder->batch_count];
    *kept = *decision;
    run_starts_note(rebuilder->run_starts, decision);
    if (rebuilder->engine && outcome_allows(kept->outcome) && !kept->duplicate)
        fill(rebuilder, kept);
    // An old addition is kept all the same, since its run may have gone on.
    rebuilder->batch_count += kept->added_count || kept->time_ms > rebuilder->now_ms - rebuilder->horizon_ms;
    rebuilder->recovery->decision_count++;
}

static bool visit(void *context, const struct decision *decision, struct error *error) {
    struct rebuilder *rebuilder = context;
    const struct receipt *receipt = decision->receipt;
    struct chain *chain = &rebuilder->chains[decision->partition];
    int64_t sequence = receipt->first_sequence + receipt->index;
    if (sequence >= chain->next_sequence) { // an earlier one is a copy that someone has published again
        bool follows = sequence == chain->next_sequence &&
                       digest_eq(receipt->index ? &receipt->root : &receipt->previous_root, &chain->root);
        if (!follows && !bear_loss(rebuilder, decision->partition, chain->next_sequence, sequence,
                                   decision->time_ms, error))
            return false;
        *chain = position_after(decision).chain;
        keep(rebuilder, decision);
    }
    bool full = rebuilder->batch_count == BATCH_COUNT || arena_used_bytes(rebuilder->arena) >= BATCH_BYTES;
    return !full || flush(rebuilder, error);
}

static bool go_on(void *context, struct error *error) {
    return flush(context, error); // which renews the lease
}

static bool check_ends(struct rebuilder *rebuilder, const struct head *heads, size_t count,
                       struct error *error) {
    for (size_t p = 0; p < count; p++) {
        const struct position *end = &heads[p].position;
        int64_t reached = rebuilder->chains[p].next_sequence;
        bool complete = reached == end->chain.next_sequence && !heads[p].expired;
        int64_t time_ms = end->chain.next_sequence ? end->time_ms : rebuilder->now_ms;
        if (!complete && !bear_loss(rebuilder, (int32_t)p, reached, end->chain.next_sequence, time_ms, error))
            return false;
    }
    return true;
}

bool rebuild(struct recovery *recovery, struct repair *repair, const struct head *heads, size_t count,
             struct error *error) {
    struct rebuilder *rebuilder = MEMORY_NEW(struct rebuilder);
    const struct engine_config config = {.settings = recovery->settings,
                                         .policies = recovery->edition->policies,
                                         .ledger = redis_ledger_reader(recovery->ledger),
                                         .recorded_time = true};
    rebuilder->recovery = recovery;
    rebuilder->repair = repair;
    rebuilder->now_ms = clock_now_ms();
    rebuilder->horizon_ms = rebuild_horizon_ms(config.settings, config.policies);
    rebuilder->chains = memory_zalloc(count, sizeof *rebuilder->chains);
    rebuilder->run_starts = run_starts_new(config.policies, rebuilder->now_ms);
    rebuilder->view = view_new(config.ledger);
    rebuilder->arena = arena_new();
    const struct history_reading reading = {recovery->edition->receipt_keys, go_on, visit, rebuilder->arena,
                                            rebuilder};
    bool ok = (!config.settings->fill_totals || (rebuilder->engine = engine_new(&config, error)) != NULL) &&
              history_scan(recovery->history, &reading, heads, count, error) && flush(rebuilder, error) &&
              check_ends(rebuilder, heads, count, error) && check_runs(rebuilder, error);
    if (ok && rebuilder->unknown_count)
        log_warning(
            "%zu amounts of earlier actions are unknown under this policy, and are not in its new totals",
            rebuilder->unknown_count);
    engine_free(rebuilder->engine);
    run_starts_free(rebuilder->run_starts);
    view_free(rebuilder->view);
    arena_free(rebuilder->arena);
    free(rebuilder->chains);
    free(rebuilder);
    return ok;
}
