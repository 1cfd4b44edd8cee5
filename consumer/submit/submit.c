#include "consumer/submit/submit.h"

#include "base/clock.h"
#include "base/log.h"
#include "consumer/source/file.h"
#include "consumer/submit/await.h"
#include "schemas/action_codec.h"

enum { DEFAULT_WINDOW_COUNT = 50000, DEFAULT_WINDOW_BYTES = 32 << 20, FIRST_WINDOW_COUNT = 16 };

struct submission {
    const struct submit_config *config;
    struct submit_summary *summary;
    struct file_source *source;
    struct action_codec *codec;
    struct submitter *submitter;
    struct awaiter *awaiter; // NULL when nobody waits
    struct arena *arena;     // of one record
    struct buf avro, stamp;
    size_t window_count, window_bytes, max_record_bytes;
};

// Hands over decisions until at most this much is still due.
static bool drain(struct submission *run, size_t count, size_t bytes, struct error *error) {
    const struct submit_config *config = run->config;
    if (!submitter_flush(run->submitter, error))
        return false;
    while (run->awaiter && (awaiter_count(run->awaiter) > count || awaiter_bytes(run->awaiter) > bytes)) {
        struct decision decision;
        if (!awaiter_take(run->awaiter, config->timeout_ms, &decision, error) ||
            !config->on_decision(config->context, &decision, error))
            return false;
        run->summary->blocked += !outcome_allows(decision.outcome) && decision.outcome != OUTCOME_RECORDED;
    }
    return true;
}

// Doubles the window, as far as the decisions seen so far leave room.
static void adapt_window(struct submission *run) {
    const struct submit_config *config = run->config;
    size_t largest = awaiter_largest_answer(run->awaiter);
    if (!config->window_decision_bytes || !largest)
        return;
    size_t most = config->window_count ? config->window_count : DEFAULT_WINDOW_COUNT;
    size_t room = config->window_decision_bytes / largest + 1;
    most = room < most ? room : most;
    run->window_count = 2 * run->window_count < most ? 2 * run->window_count : most;
}

static bool publish(struct submission *run, str agent, str record, struct error *error) {
    struct submitter_header header = {.name = STAMP_HEADER};
    if (run->config->stamp_keys) {
        run->stamp.len = 0;
        stamp_write(run->config->stamp_keys, record, clock_now_ms(), &run->stamp);
        header.value = buf_str(&run->stamp);
    }
    struct delivery *delivery = run->awaiter ? awaiter_expect(run->awaiter, record.len) : NULL;
    if (!submitter_send(run->submitter, agent, record, header.value.len ? &header : NULL, delivery, error))
        return false;
    run->summary->published++;
    bool full = run->awaiter && (awaiter_count(run->awaiter) >= run->window_count ||
                                 awaiter_bytes(run->awaiter) >= run->window_bytes);
    if (!full)
        return true;
    if (!drain(run, run->window_count / 2, run->window_bytes / 2, error))
        return false;
    adapt_window(run);
    return true;
}

// Whether the record was read whole and can be published.
static bool can_stand(const struct submission *run, const struct record *record, struct error *cause) {
    if (record->size > record->bytes.len || record->bytes.len > run->max_record_bytes)
        return error_set(cause, "a record of %zu bytes is too large to publish", record->size);
    return !record->refusal.code.len ||
           error_set(cause, "unreadable: %.*s", STR_ARG(record->refusal.message));
}

// The start of a long line, or a table's bad row, might read as an action, so a note goes in its place. Where
// there is room, the note for a record past max_record_size is padded past it too, to get the same reason.
static str stand_in(const struct submission *run, const struct record *record, const char *note) {
    size_t limit = (size_t)run->config->settings->max_record_bytes;
    if (record->size <= limit || limit >= run->max_record_bytes)
        return str_from(note);
    return arena_printf(run->arena, "%-*s", (int)limit + 1, note);
}

static bool submit_record(struct submission *run, const struct record *record, struct error *error) {
    struct action action = {0};
    struct error cause;
    arena_reset(run->arena);
    bool stands = can_stand(run, record, &cause);
    str bytes = stands ? record->bytes : stand_in(run, record, cause.message);
    enum action_read read =
        stands ? action_decode(run->codec, run->arena, bytes, &action, &cause) : ACTION_UNREADABLE;
    if (read == ACTION_READ_LATER)
        return error_set(error, "%s", cause.message);
    if (read == ACTION_UNREADABLE) {
        run->summary->unreadable++;
        log_warning("the record at line %lld will get an ERROR: %s", (long long)record->offset,
                    cause.message);
    } else if (run->config->avro) {
        run->avro.len = 0;
        if (!action_write_avro(run->codec, &run->avro, &action, error))
            return false;
        bytes = buf_str(&run->avro);
    }
    return publish(run, action.agent, bytes, error);
}

static bool submit_all(struct submission *run, struct error *error) {
    const struct submit_config *config = run->config;
    for (;;) {
        if (file_source_would_wait(run->source) &&
            (!drain(run, 0, 0, error) || (config->on_pause && !config->on_pause(config->context, error))))
            return false;
        struct record record;
        struct error later;
        enum source_read read = file_source_next(run->source, &record, error);
        // What came before a damaged part of the file is still seen through.
        if (read != SOURCE_RECORD)
            return drain(run, 0, 0, read == SOURCE_END ? error : &later) && read == SOURCE_END;
        if (!submit_record(run, &record, error))
            return false;
    }
}

bool submit_file(const struct submit_config *config, struct submit_summary *summary, struct error *error) {
    struct submission run = {
        .config = config,
        .summary = summary,
        .arena = arena_new(),
        .window_count = config->window_count ? config->window_count : DEFAULT_WINDOW_COUNT,
        .window_bytes = config->window_bytes ? config->window_bytes : DEFAULT_WINDOW_BYTES,
        .max_record_bytes = config->max_record_bytes ? config->max_record_bytes : SUBMITTER_MAX_RECORD_BYTES,
    };
    if (config->window_decision_bytes)
        run.window_count = FIRST_WINDOW_COUNT;
    *summary = (struct submit_summary){0};
    const struct file_options options = {
        .settings = config->settings, .policies = config->policies, .max_record_bytes = run.max_record_bytes};
    bool ok = (run.source = file_source_open(config->path, &options, error)) != NULL &&
              (run.codec = action_codec_new(config->settings, error)) != NULL &&
              (run.submitter = submitter_open(config->settings, error)) != NULL &&
              (!config->on_decision || (run.awaiter = awaiter_open(config->settings, error)) != NULL) &&
              submit_all(&run, error);
    submitter_close(run.submitter); // first: its deliveries point into the awaiter
    awaiter_close(run.awaiter);
    action_codec_free(run.codec);
    file_source_close(run.source);
    buf_free(&run.avro);
    buf_free(&run.stamp);
    arena_free(run.arena);
    return ok;
}
