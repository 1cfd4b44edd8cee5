#include "reconcile/redis/ledger_private.h"

#include "base/embed.h"
#include "base/fault.h"
#include "base/random.h"

#include <stdio.h>
#include <stdlib.h>

EMBEDDED(ledger_claim_lua);
EMBEDDED(ledger_commit_lua);
EMBEDDED(ledger_confirm_lua);
EMBEDDED(ledger_inspect_lua);
EMBEDDED(ledger_journal_lua);
EMBEDDED(ledger_trim_lua);

void redis_ledger_use_space(struct redis_ledger *ledger, str space) {
    snprintf(ledger->space, sizeof ledger->space, "%.*s", STR_ARG(space));
    ledger->store.prefix.len = 0;
    buf_printf(&ledger->store.prefix, "%sledger:%s:", ledger->settings->redis_prefix, ledger->space);
}

void redis_ledger_new_token(char *token, size_t size) {
    random_fill(token, size);
    for (size_t i = 0; i < size; i++)
        token[i] = "0123456789abcdef"[token[i] & 15];
    token[size] = '\0';
}

struct store *redis_ledger_begin(struct redis_ledger *ledger) {
    store_begin(&ledger->store);
    store_key(&ledger->store, buf_str(&ledger->state_key));
    return &ledger->store;
}

void redis_ledger_add_position(struct redis_ledger *ledger, const struct position *position) {
    struct store *store = &ledger->store;
    store->digits.len = 0;
    position_write(&store->digits, position);
    store_word(store, arena_copy(store->arena, buf_str(&store->digits)));
}

static str journal_key(struct redis_ledger *ledger, const char *space, int32_t partition) {
    return arena_printf(ledger->store.arena, "%sledger:%s/journal:%d", ledger->settings->redis_prefix, space,
                        partition);
}

// Any answer but a list is the script's reason for refusing.
static redisReply *run_for_list(struct redis_ledger *ledger, str script, size_t count, struct error *error) {
    redisReply *reply = store_run(&ledger->store, script, error);
    if (!reply || (reply->type == REDIS_REPLY_ARRAY && reply->elements == count))
        return reply;
    error_format(error, "Redis at %s: %.*s", redis_name(ledger->store.redis), STR_ARG(redis_text(reply)));
    freeReplyObject(reply);
    return NULL;
}

bool redis_ledger_run_for_positions(struct redis_ledger *ledger, str script, struct position *positions,
                                    size_t count, struct error *error) {
    redisReply *reply = run_for_list(ledger, script, count + 1, error);
    if (!reply)
        return false;
    redis_ledger_use_space(ledger, redis_text(reply->element[0]));
    // A position that cannot be read counts as none, which leads to a rebuild.
    for (size_t i = 0; i < count; i++)
        if (!position_parse(redis_text(reply->element[i + 1]), &positions[i]))
            positions[i] = (struct position){0};
    freeReplyObject(reply);
    return true;
}

struct redis_ledger *redis_ledger_open(const struct settings *settings, struct error *error) {
    struct redis_ledger *ledger = MEMORY_NEW(struct redis_ledger);
    struct ledger_state state;
    ledger->settings = settings;
    buf_printf(&ledger->state_key, "%sledger:state", settings->redis_prefix);
    if (store_open(&ledger->store, settings, error) && redis_ledger_inspect(ledger, &state, error))
        return ledger;
    redis_ledger_close(ledger);
    return NULL;
}

void redis_ledger_close(struct redis_ledger *ledger) {
    if (!ledger)
        return;
    store_close(&ledger->store);
    buf_free(&ledger->state_key);
    free(ledger);
}

struct ledger *redis_ledger_reader(struct redis_ledger *ledger) {
    return &ledger->store.ledger;
}

bool redis_ledger_inspect(struct redis_ledger *ledger, struct ledger_state *state, struct error *error) {
    store_word(redis_ledger_begin(ledger), str_from(ledger->settings->decisions_topic));
    redisReply *reply = run_for_list(ledger, embedded_ledger_inspect_lua, 3, error);
    if (!reply)
        return false;
    redis_ledger_use_space(ledger, redis_text(reply->element[0]));
    state->checked = redis_text(reply->element[1]).len > 0;
    state->totals = arena_copy(ledger->store.arena, redis_text(reply->element[2]));
    freeReplyObject(reply);
    return true;
}

static str owner_of(const struct claim *claim) {
    return fault_without("owner_check") ? STR("*") : str_from(claim->owner);
}

static void begin_with_claim(struct redis_ledger *ledger, const struct claim *claim) {
    struct store *store = redis_ledger_begin(ledger);
    store_word(store, owner_of(claim));
    for (size_t i = 0; i < claim->count; i++)
        store_number(store, claim->partitions[i]);
}

bool redis_ledger_claim(struct redis_ledger *ledger, struct claim *claim, struct position *positions,
                        struct error *error) {
    redis_ledger_new_token(claim->owner, LEDGER_OWNER_SIZE);
    begin_with_claim(ledger, claim);
    if (!redis_ledger_run_for_positions(ledger, embedded_ledger_claim_lua, positions, claim->count, error))
        return false;
    memcpy(claim->space, ledger->space, sizeof claim->space);
    return true;
}

bool redis_ledger_confirm(struct redis_ledger *ledger, const struct claim *claim, struct error *error) {
    begin_with_claim(ledger, claim);
    return store_run_checked(&ledger->store, embedded_ledger_confirm_lua, NULL, error);
}

bool redis_ledger_commit(struct redis_ledger *ledger, const struct claim *claim,
                         const struct ledger_commit *commit, bool *conflict, struct error *error) {
    struct store *store = redis_ledger_begin(ledger);
    str journal = journal_key(ledger, claim->space, commit->partition);
    // A field of its own for each try, so that no refusal can take back an entry that counts.
    str staged = arena_printf(store->arena, "%lld:%s:%llu", (long long)commit->from->chain.next_sequence,
                              claim->owner, (unsigned long long)ledger->commit_count++);
    redisReply *reply =
        redis_call(store->redis, (str[]){STR("HSET"), journal, staged, commit->entry}, 4, error);
    if (!reply)
        return false;
    freeReplyObject(reply);
    store_key(store, journal);
    store_changes(store, commit->changes, 0);
    store_number(store, commit->partition);
    store_word(store, owner_of(claim));
    redis_ledger_add_position(ledger, commit->from);
    redis_ledger_add_position(ledger, commit->to);
    store_number(store, commit->from->chain.next_sequence);
    store_word(store, staged);
    if (fault_without("read_check"))
        store_word(store, STR("blind"));
    return store_run_checked(store, embedded_ledger_commit_lua, conflict, error);
}

bool redis_ledger_journal(struct redis_ledger *ledger, int32_t partition, int64_t sequence, struct buf *entry,
                          struct error *error) {
    struct store *store = &ledger->store;
    store_begin(store);
    store_key(store, journal_key(ledger, ledger->space, partition));
    store_number(store, sequence);
    redisReply *reply = store_run(store, embedded_ledger_journal_lua, error);
    if (!reply)
        return false;
    buf_add(entry, redis_text(reply));
    freeReplyObject(reply);
    return true;
}

bool redis_ledger_trim(struct redis_ledger *ledger, const struct claim *claim, const int64_t *published,
                       struct error *error) {
    struct store *store = &ledger->store;
    store_begin(store);
    for (size_t i = 0; i < claim->count; i++)
        store_key(store, journal_key(ledger, claim->space, claim->partitions[i]));
    for (size_t i = 0; i < claim->count; i++)
        store_number(store, published[i]);
    return store_run_checked(store, embedded_ledger_trim_lua, NULL, error);
}

// Entries are trimmed only once Kafka has them, so a journal that starts after Kafka's end shows a loss
// there.
static bool journal_reaches(struct redis_ledger *ledger, int32_t partition, int64_t sequence, bool *reaches,
                            struct error *error) {
    store_begin(&ledger->store);
    str journal = journal_key(ledger, ledger->space, partition);
    redisReply *reply = redis_call(ledger->store.redis, (str[]){STR("HKEYS"), journal}, 2, error);
    if (!reply)
        return false;
    *reaches = false;
    int64_t start;
    for (size_t i = 0; i < reply->elements; i++)
        *reaches |= str_to_int(redis_text(reply->element[i]), &start) && start <= sequence;
    freeReplyObject(reply);
    return true;
}

bool redis_ledger_standing(struct redis_ledger *ledger, int32_t partition, const struct position *in_redis,
                           const struct position *in_kafka, enum standing *standing, struct error *error) {
    bool reaches = false;
    if (!in_kafka) {
        bool ok = journal_reaches(ledger, partition, INT64_MAX, &reaches, error);
        *standing = reaches ? STANDING_KAFKA_FORGOT : STANDING_SOUND;
        return ok;
    }
    int64_t sequence = in_kafka->chain.next_sequence;
    if (in_redis->chain.next_sequence <= sequence) {
        *standing = position_same(in_redis, in_kafka) ? STANDING_SOUND : STANDING_REDIS_FORGOT;
        return true;
    }
    struct buf bytes = {0};
    struct journal_entry entry;
    struct error unreadable;
    bool ok = journal_reaches(ledger, partition, sequence, &reaches, error) &&
              redis_ledger_journal(ledger, partition, sequence, &bytes, error);
    if (journal_open(buf_str(&bytes), &entry, &unreadable) && position_same(&entry.from, in_kafka))
        *standing = STANDING_SOUND;
    else
        *standing = reaches ? STANDING_REDIS_FORGOT : STANDING_KAFKA_FORGOT;
    buf_free(&bytes);
    return ok;
}
