#include "consumer/approve/approve.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/utf8.h"
#include "consumer/submit/await.h"
#include "consumer/topic/reader.h"
#include "reconcile/trust/attest.h"

#include <stdlib.h>

enum { POLL_MS = 100, MAX_NOTE_BYTES = 1000 };

struct desk {
    const struct settings *settings;
    struct keyring *signers;
    struct decision_codec *codec;
    struct holds *holds;
    struct awaiter *awaiter;
};

static bool read_holds(struct desk *desk, struct error *error) {
    const struct settings *settings = desk->settings;
    int64_t now_ms = clock_now_ms();
    int64_t since_ms = settings->hold_lifetime_ms < now_ms ? now_ms - settings->hold_lifetime_ms : 0;
    desk->holds = holds_new(desk->signers, desk->codec, since_ms);
    struct topic_reader *reader =
        topic_reader_open(settings, settings->decisions_topic, (struct topic_mark){TOPIC_MARK_TIME, since_ms},
                          (struct topic_mark){.kind = TOPIC_MARK_END}, error);
    enum topic_read read = reader ? TOPIC_IDLE : TOPIC_FAILED;
    while (read == TOPIC_IDLE || read == TOPIC_RECORD) {
        struct topic_record record;
        struct error cause;
        read = topic_reader_next(reader, POLL_MS, &record, error);
        if (read == TOPIC_RECORD && !holds_add(desk->holds, record.value, &cause))
            log_warning("left out the record at offset %lld of partition %d: %s", (long long)record.offset,
                        record.partition, cause.message);
    }
    topic_reader_close(reader);
    return read == TOPIC_END;
}

struct desk *desk_open(const struct settings *settings, struct str_list signer_keys, struct error *error) {
    struct desk *desk = MEMORY_NEW(struct desk);
    desk->settings = settings;
    if (!signer_keys.count)
        error_format(error, "approve needs the public key that signs decisions: give --signer-key KEY.pub");
    else if ((desk->signers = keyring_load(signer_keys, error)) != NULL &&
             (desk->codec = decision_codec_new(settings, error)) != NULL && read_holds(desk, error))
        return desk;
    desk_close(desk);
    return NULL;
}

void desk_close(struct desk *desk) {
    if (!desk)
        return;
    awaiter_close(desk->awaiter);
    holds_free(desk->holds);
    decision_codec_free(desk->codec);
    keyring_free(desk->signers);
    free(desk);
}

struct holds *desk_holds(struct desk *desk) {
    return desk->holds;
}

static bool publish(struct desk *desk, const struct action *action, struct error *error) {
    struct submitter *submitter = submitter_open(desk->settings, error);
    bool ok = submitter && (desk->awaiter || (desk->awaiter = awaiter_open(desk->settings, error)) != NULL) &&
              submitter_send_signed(submitter, action, awaiter_expect(desk->awaiter, 0), error) &&
              submitter_flush(submitter, error);
    submitter_close(submitter);
    return ok;
}

bool desk_answer(struct desk *desk, const struct hold *hold, const struct desk_answer *answer,
                 struct decision *decision, struct error *error) {
    if (!utf8_valid(answer->note) || answer->note.len > MAX_NOTE_BYTES)
        return error_set(error, "a note is UTF-8 text of at most %d bytes", MAX_NOTE_BYTES);
    int64_t now_ms = clock_now_ms();
    struct approval approval = {
        .granted = answer->granted,
        .policy_hash = hold->decision.policy_hash,
        .held_time_ms = hold->decision.time_ms,
        .expires_ms =
            answer->lifetime_ms < CLOCK_MAX_MS - now_ms ? now_ms + answer->lifetime_ms : CLOCK_MAX_MS,
        .note = answer->note,
    };
    struct action action = *hold->decision.action;
    action.id = hold->decision.action_id;
    action.approval = &approval;
    approval_sign(answer->key, &action, &approval);
    if (!publish(desk, &action, error) || !awaiter_take(desk->awaiter, answer->timeout_ms, decision, error))
        return false;
    struct receipt_checker *checker = receipt_checker_new(desk->signers);
    bool proven = receipt_check(checker, decision, error);
    receipt_checker_free(checker);
    return proven || error_wrap(error, "the answer is published, but its decision cannot be believed");
}
