#include "reconcile/engine/pending.h"

#include "reconcile/engine/fact_list.h"
#include "reconcile/trust/attest.h"
#include "schemas/action_codec.h"
#include "solver/llm/llm.h"
#include "solver/remote/remote.h"

#include <stdlib.h>

enum { MOST_SPARE = 4096, LARGEST_SPARE_BYTES = 8192 };

static struct pending *take_spare(struct engine *engine) {
    struct pending *pending = engine->spare;
    if (!pending) {
        pending = MEMORY_NEW(struct pending);
        pending->arena = arena_new();
        return pending;
    }
    engine->spare = pending->next;
    engine->spare_count--;
    *pending = (struct pending){.arena = pending->arena};
    return pending;
}

void pending_free(struct engine *engine, struct pending *pending) {
    llm_release(pending->llm_call);
    remote_release(pending->remote_call);
    checkers_release(pending->checkers);
    if (engine->spare_count == MOST_SPARE || arena_used_bytes(pending->arena) > LARGEST_SPARE_BYTES) {
        arena_free(pending->arena);
        free(pending);
        return;
    }
    arena_reset(pending->arena);
    pending->next = engine->spare;
    engine->spare = pending;
    engine->spare_count++;
}

static bool refuse(struct pending *pending, str code, str message) {
    pending->refusal = (struct reason){.code = arena_copy(pending->arena, code),
                                       .message = arena_copy(pending->arena, message)};
    return false;
}

static bool refuse_for(struct pending *pending, str code, const char *context, const struct error *error) {
    return refuse(pending, code, arena_printf(pending->arena, "%s: %s.", context, error->message));
}

// False when the record must be read again later.
static bool read_action(struct engine *engine, const struct record *record, struct pending *pending,
                        struct error *error) {
    size_t size = record->size ? record->size : record->bytes.len;
    int64_t limit = engine->config.settings->max_record_bytes;
    pending->action.time_ms = TIME_ABSENT;
    if (size > (size_t)limit) {
        refuse(pending, STR("record_too_large"),
               arena_printf(pending->arena,
                            "The record has %zu bytes, over the limit of %lld (max_record_size).", size,
                            (long long)limit));
        return true;
    }
    if (!size && record->refusal.code.len)
        return true;
    str bytes = arena_copy(pending->arena, record->bytes);
    enum action_read read = action_decode(engine->codec, pending->arena, bytes, &pending->action, error);
    if (read == ACTION_READ_LATER)
        return false;
    pending->readable = read == ACTION_READ;
    if (!pending->readable)
        refuse_for(pending, STR("unreadable"), "The record cannot be read", error);
    return true;
}

// Whether the record comes from someone who may send it.
static bool check_sender(const struct engine *engine, const struct record *record, struct pending *pending) {
    const struct engine_config *config = &engine->config;
    const struct action *action = &pending->action;
    bool is_signed = action->approval || action->report;
    struct error error;
    if (record->refusal.code.len && !(is_signed && record->unstamped)) {
        pending->refused_upstream = record->unstamped;
        return refuse(pending, record->refusal.code, record->refusal.message);
    }
    if (!pending->readable)
        return false;
    if (action->report && !record->recorded && !report_verify(config->executors, action, &error))
        return refuse_for(pending, STR("report_not_authentic"), "The report is not an executor's", &error);
    if (action->approval && !record->recorded && !approval_verify(config->approvers, action, &error))
        return refuse_for(pending, STR("approval_not_authentic"), "The answer is not an approver's", &error);
    if (config->require_id && !action->id.len)
        return refuse(pending, STR("id_required"),
                      STR("The action has no id, so a repeat could not be told."));
    return true;
}

// "PARTITION:OFFSET", or a file's line.
static str position_id(struct engine *engine, const struct pending *pending) {
    struct buf *id = &engine->scratch;
    id->len = 0;
    if (pending->partition >= 0) {
        buf_add_int(id, pending->partition);
        buf_add_char(id, ':');
    }
    buf_add_int(id, pending->offset);
    return arena_copy(pending->arena, buf_str(id));
}

static void start_extraction(struct engine *engine, struct pending *pending) {
    struct error error;
    pending->checker = checkers_choose(engine->checkers, &pending->action, &error);
    if (!pending->checker) {
        refuse_for(pending, STR("no_policy"), "No policy applies", &error);
        return;
    }
    const struct policy *policy = pending->checker->policy;
    pending->checkers = checkers_retain(engine->checkers);
    extract(pending->checker->extractor, &pending->action, pending->trusted, pending->time_ms, pending->arena,
            &pending->facts);
    if (pending->recorded) {
        fact_list_reuse(policy, pending->recorded, pending->arena, &pending->facts);
        fact_list_assume_absent(policy, pending->recorded, &pending->facts);
    }
    if (engine->config.llm)
        pending->llm_call =
            llm_ask(engine->config.llm, policy, &pending->action, &pending->facts, engine->config.waker);
}

struct pending *pending_read(struct engine *engine, int32_t partition, const struct record *record,
                             int64_t time_ms, struct error *error) {
    struct pending *pending = take_spare(engine);
    const struct decision *recorded = pending->recorded = record->recorded;
    pending->partition = partition == LANE_ANY_PARTITION ? record->partition : partition;
    pending->offset = record->offset;
    pending->traceparent =
        record->traceparent.len ? arena_copy(pending->arena, record->traceparent) : (str){0};
    if (recorded) {
        pending->readable = recorded->action != NULL;
        pending->action =
            recorded->action
                ? *recorded->action
                : (struct action){.id = recorded->action_id, .agent = recorded->agent, .run = recorded->run};
        if (!pending->readable)
            refuse(pending, STR("unreadable"), STR("The recorded decision does not hold its action."));
    } else if (!read_action(engine, record, pending, error)) {
        pending_free(engine, pending);
        return NULL;
    }
    bool own_time =
        engine->config.recorded_time && pending->readable && pending->action.time_ms != TIME_ABSENT;
    pending->time_ms = recorded ? recorded->time_ms : own_time ? pending->action.time_ms : time_ms;
    // An approval is read as if trusted. Deciding it reads it again if its hold says otherwise.
    pending->trusted = recorded ? recorded->trusted : record->trusted || pending->action.approval;
    pending->entries.refundable = recorded || !engine->config.recorded_time;

    bool admitted = check_sender(engine, record, pending);
    if (!pending->action.id.len)
        pending->action.id = position_id(engine, pending);
    if (admitted && !pending->action.report)
        start_extraction(engine, pending);
    pending->bytes = sizeof *pending + arena_used_bytes(pending->arena);
    return pending;
}

bool pending_extracted(struct pending *pending) {
    if (!pending->llm_call)
        return true;
    if (!llm_done(pending->llm_call))
        return false;
    pending->extraction_retryable = llm_merge(pending->llm_call, pending->checker->policy, &pending->action,
                                              pending->arena, &pending->facts);
    llm_release(pending->llm_call);
    pending->llm_call = NULL;
    return true;
}

void pending_move_time(struct pending *pending, int64_t time_ms, struct arena *arena) {
    bool moved = time_ms != pending->time_ms;
    pending->time_ms = time_ms;
    if (!moved || !pending->checker || pending->facts.refused || !pending->action.evidence_count ||
        !pending->checker->evidence.count)
        return;
    struct facts later;
    extract(pending->checker->extractor, &pending->action, pending->trusted, time_ms, arena, &later);
    for (size_t i = 0; i < pending->checker->evidence.count; i++) {
        size_t variable = pending->checker->evidence.items[i];
        if (pending->facts.values[variable].source == FACT_FROM_EVIDENCE)
            pending->facts.values[variable].flag = later.values[variable].flag;
    }
}

void pending_distrust(struct pending *pending) {
    pending->trusted = false;
    if (pending->facts.refused)
        return;
    const struct policy *policy = pending->checker->policy;
    struct facts plain;
    extract(pending->checker->extractor, &pending->action, false, pending->time_ms, pending->arena, &plain);
    for (size_t i = 0; i < policy->variable_count; i++)
        if (variable_is_trusted(&policy->variables[i]))
            pending->facts.values[i] = plain.values[i];
}
