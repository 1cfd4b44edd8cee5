#include "consumer/serve/recovery.h"

#include "base/fault.h"
#include "base/log.h"
#include "consumer/serve/rebuild.h"
#include "consumer/serve/topics.h"

#include <stdlib.h>

struct survey {
    struct recovery *recovery;
    struct repair repair;
    struct head *heads;
    struct position *positions; // in Redis
    size_t count;
};

bool recovery_compare(struct redis_ledger *ledger, struct head *head, const struct position *in_redis,
                      enum standing *standing, struct error *error) {
    if (head->expired)
        head->position = *in_redis;
    if (!redis_ledger_standing(ledger, head->partition, in_redis, head->expired ? NULL : &head->position,
                               standing, error))
        return false;
    if (fault_without("rebuild"))
        *standing = STANDING_SOUND;
    return true;
}

static void list_totals(const struct policy_set *policies, struct buf *out) {
    for (size_t i = 0; i < policy_set_count(policies); i++) {
        const struct policy *policy = policy_set_at(policies, i);
        for (size_t j = 0; j < policy->total_count; j++)
            buf_printf(out, "%.*s ", STR_ARG(policy->totals[j].definition));
    }
}

bool recovery_has_new_total(struct redis_ledger *ledger, const struct policy_set *policies, bool *found,
                            struct error *error) {
    struct ledger_state state;
    if (!redis_ledger_inspect(ledger, &state, error))
        return false;
    struct buf totals = {0};
    list_totals(policies, &totals);
    *found = false;
    for (str rest = buf_str(&totals), definition; str_cut(rest, ' ', &definition, &rest);)
        *found |= !str_contains(state.totals, definition);
    buf_free(&totals);
    return true;
}

static bool renew(void *context, struct error *error) {
    return repair_renew(context, error);
}

static bool compare_all(struct survey *survey, bool *sound, struct error *error) {
    struct recovery *recovery = survey->recovery;
    const char *topic = recovery->settings->decisions_topic;
    *sound = survey->repair.found_space[0] != '\0';
    for (size_t p = 0; p < survey->count; p++) {
        struct head *head = &survey->heads[p];
        enum standing standing;
        if (!recovery_compare(recovery->ledger, head, &survey->positions[p], &standing, error))
            return false;
        *sound &= standing == STANDING_SOUND;
        recovery->hopeless = head->doubtful || (standing == STANDING_KAFKA_FORGOT && !recovery->accept_loss);
        if (head->doubtful)
            return error_set(error,
                             "partition %zu of %s ends with decisions that no known key signed: give the "
                             "public key of whoever did with --other-key",
                             p, topic);
        if (recovery->hopeless)
            return error_set(error,
                             "Redis counts %lld decisions in partition %zu of %s, but Kafka has lost some of "
                             "them; `interlock ledger rebuild --accept-loss` goes on without those",
                             (long long)survey->positions[p].chain.next_sequence, p, topic);
    }
    return true;
}

static bool rebuild_and_adopt(struct survey *survey, struct error *error) {
    struct recovery *recovery = survey->recovery;
    repair_start_afresh(&survey->repair);
    if (!fault_without("rebuild") && !rebuild(recovery, &survey->repair, survey->heads, survey->count, error))
        return false;
    fault_point("before_adopt");
    struct buf totals = {0};
    if (recovery->settings->fill_totals)
        list_totals(recovery->edition->policies, &totals);
    for (size_t p = 0; p < survey->count; p++)
        survey->positions[p] = survey->heads[p].position;
    recovery->rebuilt =
        repair_adopt(&survey->repair, survey->positions, survey->count, buf_str(&totals), error);
    buf_free(&totals);
    if (recovery->rebuilt && recovery->decision_count)
        log_info("rebuilt the ledger from %zu decisions", recovery->decision_count);
    return recovery->rebuilt;
}

static bool mend(struct survey *survey, struct error *error) {
    struct recovery *recovery = survey->recovery;
    const struct history_reading reading = {
        .keys = recovery->edition->receipt_keys, .go_on = renew, .context = &survey->repair};
    bool sound;
    fault_point("after_fence");
    for (size_t p = 0; p < survey->count; p++)
        survey->heads[p].partition = (int32_t)p;
    if (!history_find_heads(recovery->history, &reading, survey->heads, survey->count, error) ||
        !compare_all(survey, &sound, error))
        return false;
    if (!sound || recovery->need == RECOVER_REBUILD)
        return rebuild_and_adopt(survey, error);
    log_info("the ledger holds every decision that Kafka does");
    return repair_keep(&survey->repair, error);
}

bool recovery_run(struct recovery *recovery, struct error *error) {
    struct ledger_state state;
    int32_t count;
    // Kafka is asked first, so that nobody is fenced by a node that cannot go on, and the state is fresh.
    if (!topics_check(history_client(recovery->history), recovery->settings, &count, error) ||
        !redis_ledger_inspect(recovery->ledger, &state, error))
        return false;
    if (state.checked && recovery->need == RECOVER_IF_UNCHECKED)
        return true;
    struct survey survey = {.recovery = recovery,
                            .heads = memory_zalloc((size_t)count, sizeof *survey.heads),
                            .positions = memory_zalloc((size_t)count, sizeof *survey.positions),
                            .count = (size_t)count};
    bool begun = repair_begin(&survey.repair, recovery->ledger, recovery->settings->session_timeout_ms,
                              survey.positions, survey.count, error);
    bool ok = begun && mend(&survey, error);
    if (begun && !ok)
        repair_give_up(&survey.repair);
    free(survey.heads);
    free(survey.positions);
    return ok;
}

bool recovery_rebuild_now(const struct settings *settings, bool accept_loss, size_t *decision_count,
                          struct error *error) {
    if (!settings->key && !settings->other_keys.count)
        return error_set(error, "only signed decisions count: give --key KEY or --other-key KEY.pub");
    if (settings->fill_totals && !settings->policy)
        return error_set(error, "--fill-totals needs the policy: give it with -p");
    struct arena *arena = arena_new();
    struct edition *edition = edition_load(settings, error);
    struct recovery recovery = {
        .settings = settings, .edition = edition, .need = RECOVER_REBUILD, .accept_loss = accept_loss};
    bool ok = edition && (recovery.ledger = redis_ledger_open(settings, error)) != NULL &&
              (recovery.history = history_open(settings, topics_group(settings, arena), error)) != NULL &&
              recovery_run(&recovery, error);
    *decision_count = recovery.decision_count;
    history_close(recovery.history);
    redis_ledger_close(recovery.ledger);
    edition_release(edition);
    arena_free(arena);
    return ok;
}
