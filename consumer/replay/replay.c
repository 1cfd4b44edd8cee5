#include "consumer/replay/replay.h"

#include "consumer/replay/offline.h"

// Few enough records at a time to stay in the processor's cache, unless slow calls must overlap.
enum { QUICK_STRETCH = 32, STRETCH_BYTES = 16 << 20, DECISION_MARGIN = 4 };

// Two stretches take turns, so that one's slow calls run while the other's answers are awaited.
struct stretch {
    struct arena *arena;
    struct record *records; // as they were pushed; their bytes are gone
    size_t count;
};

struct replay {
    const struct replay_options *options;
    const struct replay_sink *sink;
    struct offline *current, *old;
    struct stream *stream;
    struct stretch stretches[2];
    size_t stretch_size;
    bool ended, failed;
    struct error failure; // of the stream; told once all that came before it has been decided
};

static bool shares_totals(const struct policy_set *policies) {
    for (size_t i = 0; policies && i < policy_set_count(policies); i++)
        for (size_t j = 0; j < policy_set_at(policies, i)->total_count; j++)
            if (!policy_set_at(policies, i)->totals[j].per_agent)
                return true;
    return false;
}

static bool start(struct replay *replay, struct error *error) {
    const struct replay_options *options = replay->options;
    const struct settings *settings = options->settings;
    replay->current = offline_open(settings, options->policies, (str){0}, error);
    if (replay->current && options->old_policies)
        replay->old = offline_open(settings, options->old_policies, (str){0}, error);
    if (!replay->current || (options->old_policies && !replay->old))
        return false;
    struct stream_options stream = options->stream;
    stream.file.settings = settings;
    stream.file.policies = options->policies;
    // The file may hold decisions, each of which is larger than its action. The engine applies the limit.
    stream.file.max_record_bytes = DECISION_MARGIN * (size_t)settings->max_record_bytes + (1 << 20);
    stream.by_time = shares_totals(options->policies) || shares_totals(options->old_policies);
    replay->stream = stream_open(&stream, error);
    replay->stretch_size = offline_is_slow(replay->current)
                               ? QUICK_STRETCH + 2 * (size_t)settings->remote_in_flight
                               : QUICK_STRETCH;
    return replay->stream != NULL;
}

static bool fill(struct replay *replay, struct stretch *stretch, struct error *error) {
    size_t bytes = 0;
    while (!replay->ended && stretch->count < replay->stretch_size &&
           bytes + arena_used_bytes(stretch->arena) < STRETCH_BYTES) {
        struct record record;
        enum source_read read = stream_next(replay->stream, stretch->arena, &record, &replay->failure);
        replay->ended = read != SOURCE_RECORD;
        replay->failed = read == SOURCE_FAILED;
        if (replay->ended)
            break;
        if (replay->options->against_recorded && !record.recorded && !record.refusal.code.len)
            return error_set(error,
                             "--against recorded needs earlier decisions, but this stream holds actions");
        record.trusted = replay->options->trust_context;
        if (!offline_push(replay->current, &record, error) ||
            (replay->old && !offline_push(replay->old, &record, error)))
            return false;
        bytes += 32 * record.bytes.len; // a parsed record can be this many times its text
        *ARENA_PUSH(stretch->arena, stretch->records, stretch->count) = record;
        if (stream_would_wait(replay->stream))
            break;
    }
    return true;
}

static bool needs_llm(const struct policy *policy, str name) {
    size_t index = policy_find_variable(policy, name);
    for (size_t i = 0; index != NO_INDEX && i < policy->variables[index].source_count; i++) {
        const struct source *source = &policy->variables[index].sources[i];
        if (source->describe.len && !source->args.count && source->reader == READER_NONE)
            return true;
    }
    return false;
}

static str find_obstacle(const struct replay *replay, const struct record *record,
                         const struct decision *decision, struct arena *arena) {
    const struct decision *recorded = record->recorded;
    if (recorded && recorded->receipt && recorded->receipt->redacted)
        return STR("The export leaves its action out.");
    if (!decision->action || (recorded && record->refusal.code.len))
        return decision->reasons[0].message;
    if (!recorded || replay->options->settings->llm ||
        digest_eq(&recorded->policy_hash, &decision->policy_hash))
        return (str){0};
    for (size_t i = 0; i < decision->missing.count; i++)
        if (needs_llm(policy_set_find(replay->options->policies, &decision->policy_hash),
                      decision->missing.items[i]))
            return arena_printf(arena, "No extraction of the %.*s was recorded; --llm would make one.",
                                STR_ARG(decision->missing.items[i]));
    return (str){0};
}

// The next of `left` decisions, from a batch that is refilled as it runs out.
static const struct decision *next_decision(struct offline *offline, struct batch *batch, size_t left,
                                            struct error *error) {
    if (!batch->count && !offline_decide(offline, left, batch, error))
        return NULL;
    batch->count--;
    return batch->decisions++;
}

static bool drain(struct replay *replay, struct stretch *stretch, struct error *error) {
    struct batch current = {0}, old = {0};
    for (size_t i = 0; i < stretch->count; i++) {
        const struct record *record = &stretch->records[i];
        struct replayed replayed = {.decision =
                                        next_decision(replay->current, &current, stretch->count - i, error)};
        if (!replayed.decision)
            return false;
        if (replay->old && !(replayed.before = next_decision(replay->old, &old, stretch->count - i, error)))
            return false;
        if (replay->options->against_recorded)
            replayed.before = record->recorded ? record->recorded : replayed.decision;
        replayed.obstacle = find_obstacle(replay, record, replayed.decision, stretch->arena);
        if (!replay->sink->take(replay->sink->context, &replayed, error))
            return false;
    }
    *stretch = (struct stretch){.arena = stretch->arena};
    arena_reset(stretch->arena);
    return true;
}

static bool run(struct replay *replay, struct error *error) {
    for (size_t turn = 0; !replay->ended; turn++) {
        struct stretch *newer = &replay->stretches[turn % 2], *older = &replay->stretches[(turn + 1) % 2];
        if (!fill(replay, newer, error) || !drain(replay, older, error))
            return false;
        bool may_wait = replay->ended || stream_would_wait(replay->stream);
        if ((may_wait || !offline_is_slow(replay->current)) && !drain(replay, newer, error))
            return false;
        if (!replay->sink->pause(replay->sink->context, stream_percent(replay->stream), may_wait, error))
            return false;
    }
    *error = replay->failure;
    return !replay->failed;
}

bool replay_run(const struct replay_options *options, const struct replay_sink *sink, struct error *error) {
    struct replay replay = {
        .options = options, .sink = sink, .stretches = {{.arena = arena_new()}, {.arena = arena_new()}}};
    bool done = start(&replay, error) && run(&replay, error);
    stream_close(replay.stream);
    offline_close(replay.current);
    offline_close(replay.old);
    arena_free(replay.stretches[0].arena);
    arena_free(replay.stretches[1].arena);
    return done;
}
