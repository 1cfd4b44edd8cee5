#include "consumer/gate/gate.h"

#include "base/clock.h"
#include "base/fault.h"
#include "base/log.h"
#include "base/stop.h"
#include "consumer/gate/admit.h"
#include "consumer/gate/claims.h"
#include "consumer/gate/feed.h"
#include "producer/submitter.h"
#include "reconcile/trust/attest.h"
#include "schemas/action_codec.h"

#include <stdlib.h>

enum { RETRY_MS = 250, WARN_EVERY_MS = 10 * SECOND_MS };

struct gate_keys {
    struct keyring *signers;
    struct receipt_checker *checker;
    struct signing_key *reporter; // or NULL
};

struct gate {
    const struct settings *settings;
    const struct executor *executor;
    bool until_end;
    struct gate_keys keys;
    struct decision_codec *codec;
    struct claims *claims;
    struct submitter *submitter; // when there is a key for reports
    struct feed *feed;
    struct arena *arena; // of one record
    struct buf action;
    int64_t warned_ms;
};

// What becomes of a record. After LATER the error says what it waits for.
enum step { STEP_DONE, STEP_LATER };

static void free_keys(struct gate_keys *keys) {
    receipt_checker_free(keys->checker);
    keyring_free(keys->signers);
    signing_key_free(keys->reporter);
}

static bool load_keys(struct gate *gate, struct error *error) {
    const struct settings *settings = gate->settings;
    struct gate_keys keys = {.signers = keyring_load(settings->signer_keys, error)};
    if (!keys.signers ||
        (settings->report_key && !(keys.reporter = signing_key_load(settings->report_key, error)))) {
        free_keys(&keys);
        return false;
    }
    keys.checker = receipt_checker_new(keys.signers);
    free_keys(&gate->keys);
    gate->keys = keys;
    return true;
}

static void tell(enum log_level level, const struct decision *decision, const char *what, str why) {
    log_write(level, "%s: action %.*s of agent %.*s: %.*s", what, STR_ARG(decision->action_id),
              STR_ARG(decision->agent), STR_ARG(why));
}

static enum step skip(const struct decision *decision, str why) {
    tell(LOG_LEVEL_WARNING, decision, "not run", why);
    return STEP_DONE;
}

// Pauses after a failure that may pass. Returns false when a stop is requested.
static bool wait_out(struct gate *gate, const struct error *failure) {
    if (clock_now_ms() - gate->warned_ms >= WARN_EVERY_MS) {
        log_warning("%s; trying again", failure->message);
        gate->warned_ms = clock_now_ms();
    }
    return !stop_wait(RETRY_MS);
}

// A report that cannot be sent leaves the record begun, so it is sent when the record comes again.
static enum step report(struct gate *gate, const struct decision *decision, struct ending ending,
                        struct error *error) {
    if (gate->submitter) {
        struct report body = {
            .status = ending.status, .decision_time_ms = decision->time_ms, .detail = ending.detail};
        struct action record = {
            .id = decision->action_id, .agent = decision->agent, .time_ms = TIME_ABSENT, .report = &body};
        report_sign(gate->keys.reporter, &record, &body);
        if (!submitter_send_signed(gate->submitter, &record, NULL, error) ||
            !submitter_flush(gate->submitter, error))
            return STEP_LATER;
    }
    fault_point("gate_reported");
    tell(ending.status == REPORT_EXECUTED ? LOG_LEVEL_INFO : LOG_LEVEL_WARNING, decision,
         report_status_names[ending.status], ending.detail);
    return STEP_DONE;
}

static struct ending execute(struct gate *gate, const struct decision *decision, struct job *job) {
    if (clock_now_ms() >= job->expires_ms)
        return (struct ending){REPORT_FAILED, STR("the decision expired while it was being claimed")};
    struct action action = *decision->action;
    action.approval = NULL;
    gate->action.len = 0;
    action_write_json(&gate->action, &action);
    job->action = buf_str(&gate->action);
    return gate->executor->run(gate->executor, job, gate->arena);
}

// The record is begun in Kafka, so from here on it runs now or never.
static enum step claim_and_run(struct gate *gate, const struct decision *decision, struct job *job,
                               struct error *error) {
    bool ours;
    fault_point("gate_begun");
    while (!claims_take(gate->claims, job, gate->arena, &ours, error))
        if (!wait_out(gate, error) || clock_now_ms() >= job->expires_ms)
            return report(gate, decision,
                          (struct ending){REPORT_UNKNOWN, STR("Redis did not confirm the claim")}, error);
    if (!ours)
        return skip(decision, STR("it is already claimed"));
    fault_point("gate_claimed");
    struct ending ending = execute(gate, decision, job);
    fault_point("gate_ran");
    if (!claims_end(gate->claims, job, ending, gate->arena, error))
        log_warning("%s", error->message);
    fault_point("gate_ended");
    return report(gate, decision, ending, error);
}

static enum step handle_proven(struct gate *gate, const struct decision *decision, struct error *error) {
    const struct bookmark *bookmark = feed_bookmark(gate->feed);
    if (!bookmark->begun && bookmark_covers(bookmark, decision))
        return skip(decision, STR("it is a replay of an earlier decision"));
    if (!bookmark->begun && clock_now_ms() >= decision->expires_ms)
        return skip(decision, STR("its decision has expired"));
    // Looking before beginning means that an outage of Redis delays the action, and does not lose it.
    struct job job = {.id = admit_execution_id(gate->arena, decision), .expires_ms = decision->expires_ms};
    struct claim claim;
    if (!claims_look(gate->claims, &job, gate->arena, &claim, error))
        return STEP_LATER;
    if (bookmark->begun) {
        struct ending unknown = {REPORT_UNKNOWN, STR("a gate began it and left no word of its end")};
        return report(gate, decision, claim.ended ? claim.ending : unknown, error);
    }
    fault_point("gate_looked");
    if (!feed_begin(gate->feed, decision, error))
        return STEP_LATER;
    return claim.taken ? skip(decision, STR("it is already claimed"))
                       : claim_and_run(gate, decision, &job, error);
}

static enum step handle(struct gate *gate, const struct topic_record *record, struct error *error) {
    struct decision decision;
    arena_reset(gate->arena);
    enum admission admission =
        decision_decode(gate->codec, gate->arena, record->value, &decision, error)
            ? admit(gate->keys.checker, gate->settings->gate_tools, record->partition, &decision, error)
            : ADMISSION_REFUSED;
    if (admission == ADMISSION_REFUSED)
        log_error("refused: the record at offset %lld of partition %d: %s", (long long)record->offset,
                  record->partition, error->message);
    return admission == ADMISSION_PROVEN ? handle_proven(gate, &decision, error) : STEP_DONE;
}

static void reload(struct gate *gate) {
    struct error error;
    if (load_keys(gate, &error))
        log_info("reloaded the keys");
    else
        log_error("the old keys stay in force: %s", error.message);
}

static bool run_feed(struct gate *gate, struct error *error) {
    while (!stop_requested()) {
        struct topic_record record;
        enum topic_read read = feed_next(gate->feed, &record, error);
        if (stop_take_reload())
            reload(gate);
        if (read == TOPIC_END || read == TOPIC_FAILED)
            return read == TOPIC_END;
        if (read == TOPIC_IDLE)
            continue;
        if (handle(gate, &record, error) == STEP_DONE)
            feed_pass(gate->feed);
        else if (wait_out(gate, error) && !feed_put_back(gate->feed, error))
            return false;
    }
    return true;
}

static int compare_tools(const void *a, const void *b) {
    return str_compare(*(const str *)a, *(const str *)b);
}

// Gates for other tools must not share a group, or each would pass over the others' actions.
static const char *group_name(const struct settings *settings, struct arena *arena) {
    if (settings->gate_group)
        return settings->gate_group;
    size_t count = settings->gate_tools.count;
    str *tools = ARENA_ARRAY(arena, str, count + 1);
    for (size_t i = 0; i < count; i++)
        tools[i] = settings->gate_tools.items[i];
    qsort(tools, count, sizeof *tools, compare_tools);
    str name = ARENA_CONCAT(arena, str_from(settings->decisions_topic), STR(".gate"));
    for (size_t i = 0; i < count; i++)
        name = ARENA_CONCAT(arena, name, STR(":"), tools[i]);
    return name.ptr;
}

static bool open_gate(struct gate *gate, struct error *error) {
    const struct settings *settings = gate->settings;
    if (!settings->signer_keys.count)
        return error_set(error,
                         "a gate needs the public key that signs decisions: give --signer-key KEY.pub");
    if (settings->time_limit_ms <= 0)
        return error_set(error, "time_limit must be above zero");
    if (!load_keys(gate, error) || !(gate->codec = decision_codec_new(settings, error)) ||
        !(gate->claims = claims_open(settings, error)) ||
        (settings->report_key && !(gate->submitter = submitter_open(settings, error))))
        return false;
    gate->feed = feed_open(settings, group_name(settings, gate->arena), gate->until_end, error);
    if (gate->feed && !settings->report_key)
        log_info("no report_key is set, so executions are not reported and failures are not refunded");
    return gate->feed != NULL;
}

bool gate_run(const struct settings *settings, const struct executor *executor, bool until_end,
              struct error *error) {
    struct gate gate = {
        .settings = settings, .executor = executor, .until_end = until_end, .arena = arena_new()};
    bool ok = open_gate(&gate, error) && run_feed(&gate, error);
    feed_close(gate.feed);
    submitter_close(gate.submitter);
    claims_close(gate.claims);
    decision_codec_free(gate.codec);
    free_keys(&gate.keys);
    buf_free(&gate.action);
    arena_free(gate.arena);
    return ok;
}
