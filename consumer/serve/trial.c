#include "consumer/serve/trial.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/utf8.h"
#include "consumer/serve/rebuild.h"
#include "reconcile/engine/engine.h"
#include "reconcile/redis/store.h"

#include <stdlib.h>

// Its scripts are short, so that they do not hold up the live ones.
enum { BATCH_COUNT = 128, BATCH_BYTES = 4 << 20, LINES_PER_SECOND = 20, LONGEST_QUOTE = 200 };

struct trial {
    const struct node *node;
    int64_t since_ms, horizon_ms;
    struct store store;
    struct engine *engine;
    struct decision_codec *codec;
    struct receipt_checker *checker;

    // A batch, of one partition.
    struct arena *arena;
    struct decision live[BATCH_COUNT];
    size_t count;
    int32_t partition;
    int64_t *from_offset, to_offset;

    int64_t logged_second;
    int logged_lines;
};

struct trial *trial_open(const struct node *node, struct policy_set *candidate, const char *name,
                         const struct keyring *keys, int64_t since_ms, struct error *error) {
    const struct settings *settings = node->settings;
    struct trial *trial = MEMORY_NEW(struct trial);
    const struct engine_config config = {
        .settings = settings, .policies = candidate, .ledger = &trial->store.ledger, .recorded_time = true};
    trial->node = node;
    trial->since_ms = since_ms;
    trial->horizon_ms = rebuild_horizon_ms(settings, candidate);
    trial->checker = receipt_checker_new(keys);
    trial->arena = arena_new();
    if (store_open(&trial->store, settings, error) && (trial->engine = engine_new(&config, error)) != NULL &&
        (trial->codec = decision_codec_new(settings, error)) != NULL) {
        buf_printf(&trial->store.prefix, "%sshadow:%s:", settings->redis_prefix, name);
        return trial;
    }
    trial_close(trial);
    return NULL;
}

void trial_close(struct trial *trial) {
    if (!trial)
        return;
    engine_free(trial->engine);
    store_close(&trial->store);
    decision_codec_free(trial->codec);
    receipt_checker_free(trial->checker);
    arena_free(trial->arena);
    free(trial);
}

static str offset_key(struct trial *trial, int32_t partition) {
    return arena_printf(trial->arena, "offset:%d", partition);
}

static str offset_value(struct trial *trial, int64_t offset) {
    return offset ? arena_printf(trial->arena, "%lld", (long long)offset) : STR("");
}

bool trial_offset(struct trial *trial, int32_t partition, int64_t *offset, struct error *error) {
    struct ledger_entry entry = {.key = offset_key(trial, partition)}, *entries = &entry;
    if (!trial->store.ledger.read(&trial->store.ledger, &entries, 1, trial->arena, error))
        return false;
    if (!str_to_int(entry.before, offset))
        *offset = 0;
    return true;
}

static void report(struct trial *trial, const struct decision *live, const struct decision *tried) {
    bool allowed = outcome_allows(live->outcome), would_allow = outcome_allows(tried->outcome);
    monitor_count(trial->node->monitor,
                  allowed == would_allow ? MONITOR_SHADOW_SAME
                  : would_allow          ? MONITOR_SHADOW_LOOSER
                                         : MONITOR_SHADOW_TIGHTER,
                  1);
    if (allowed == would_allow)
        return;
    int64_t second = clock_monotonic_ms() / SECOND_MS;
    trial->logged_lines = second == trial->logged_second ? trial->logged_lines + 1 : 1;
    trial->logged_second = second;
    const struct decision *blocker = allowed ? tried : live;
    str why = blocker->reason_count ? blocker->reasons[0].message : STR("");
    if (trial->logged_lines <= LINES_PER_SECOND)
        log_info("the shadow policy would %s action %.*s of %.*s, which was %s: %.*s",
                 would_allow ? "allow" : "block", STR_ARG(utf8_truncate(live->action_id, LONGEST_QUOTE)),
                 STR_ARG(utf8_truncate(live->agent, LONGEST_QUOTE)), allowed ? "allowed" : "blocked",
                 STR_ARG(utf8_truncate(why, LONGEST_QUOTE)));
}

// The offset is one more entry of the batch, so each decision is counted once whoever else reads it.
static bool commit(struct trial *trial, struct ledger_changes changes, bool *conflict, struct error *error) {
    struct ledger_entry **entries = ARENA_ARRAY(trial->arena, struct ledger_entry *, changes.count + 1);
    struct ledger_entry offset = {.key = offset_key(trial, trial->partition),
                                  .before = offset_value(trial, *trial->from_offset),
                                  .changed = true,
                                  .after = offset_value(trial, trial->to_offset),
                                  .expires_ms = changes.time_ms + trial->horizon_ms};
    for (size_t i = 0; i < changes.count; i++)
        entries[i] = changes.entries[i];
    entries[changes.count++] = &offset;
    changes.entries = entries;
    int64_t found;
    return store_commit(&trial->store, &changes, conflict, error) &&
           (!*conflict || (trial_offset(trial, trial->partition, &found, error) &&
                           (found == *trial->from_offset ||
                            error_set(error, "its place in partition %d has moved", trial->partition))));
}

static bool decide(struct trial *trial, struct lane *lane, struct error *error) {
    for (size_t i = 0; i < trial->count; i++)
        if (!lane_push(lane, &(struct record){.offset = trial->live[i].offset, .recorded = &trial->live[i]},
                       error))
            return false;
    struct batch batch;
    for (bool conflict = true; conflict;)
        if (!lane_settle(lane, trial->count, &batch, error) ||
            !commit(trial, batch.changes, &conflict, error))
            return false;
    *trial->from_offset = trial->to_offset;
    for (size_t i = 0; i < batch.count; i++)
        if (trial->live[i].time_ms >= trial->since_ms && trial->live[i].type != DECISION_ON_REPORT)
            report(trial, &trial->live[i], &batch.decisions[i]);
    return true;
}

bool trial_flush(struct trial *trial, struct error *error) {
    struct lane *lane = trial->count ? lane_new(trial->engine, trial->partition) : NULL;
    bool ok = !lane || decide(trial, lane, error);
    lane_free(lane);
    trial->count = 0;
    arena_reset(trial->arena);
    return ok;
}

bool trial_add(struct trial *trial, const struct topic_record *record, int64_t *from_offset,
               struct error *error) {
    bool full = trial->count == BATCH_COUNT || arena_used_bytes(trial->arena) >= BATCH_BYTES;
    if ((full || record->partition != trial->partition) && !trial_flush(trial, error))
        return false;
    trial->partition = record->partition;
    trial->from_offset = from_offset;
    trial->to_offset = record->offset + 1;
    // An ERROR is no verdict of the live policy, so there is nothing to compare it with.
    struct decision *live = &trial->live[trial->count];
    struct error unfit;
    if (decision_decode(trial->codec, trial->arena, arena_copy(trial->arena, record->value), live, &unfit) &&
        live->action && live->result != RESULT_ERROR && live->time_ms > trial->since_ms - trial->horizon_ms &&
        receipt_check(trial->checker, live, &unfit))
        trial->count++;
    return true;
}
