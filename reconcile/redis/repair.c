#include "reconcile/redis/repair.h"

#include "base/clock.h"
#include "base/embed.h"
#include "reconcile/redis/ledger_private.h"

EMBEDDED(ledger_repair_lua);

// A run's total looks expired until the rebuild comes to the later decisions that keep it alive.
enum { REBUILD_GRACE_MS = HOUR_MS };

static struct store *begin_step(struct repair *repair, str step, const struct ledger_changes *changes) {
    struct store *store = redis_ledger_begin(repair->ledger);
    store_changes(store, changes ? changes : &(struct ledger_changes){0}, REBUILD_GRACE_MS);
    store_word(store, step);
    store_word(store, str_from(repair->token));
    store_number(store, repair->lease_ms);
    return store;
}

static bool run_step(struct store *store, struct error *error) {
    return store_run_checked(store, embedded_ledger_repair_lua, NULL, error);
}

bool repair_begin(struct repair *repair, struct redis_ledger *ledger, int64_t lease_ms,
                  struct position *positions, size_t count, struct error *error) {
    *repair = (struct repair){.ledger = ledger, .lease_ms = lease_ms};
    redis_ledger_new_token(repair->token, LEDGER_OWNER_SIZE);
    struct store *store = begin_step(repair, STR("begin"), NULL);
    store_word(store, str_from(ledger->settings->decisions_topic));
    store_number(store, (int64_t)count);
    if (!redis_ledger_run_for_positions(ledger, embedded_ledger_repair_lua, positions, count, error))
        return false;
    memcpy(repair->found_space, ledger->space, sizeof repair->found_space);
    return true;
}

bool repair_renew(struct repair *repair, struct error *error) {
    return repair_write(repair, NULL, error);
}

void repair_start_afresh(struct repair *repair) {
    redis_ledger_new_token(repair->new_space, LEDGER_SPACE_SIZE);
    redis_ledger_use_space(repair->ledger, str_from(repair->new_space));
}

bool repair_write(struct repair *repair, const struct ledger_changes *changes, struct error *error) {
    return run_step(begin_step(repair, STR("write"), changes), error);
}

// Only frees memory early, so a failure is of no account: the entries expire.
static void sweep(struct repair *repair, const char *space) {
    struct buf pattern = {0}, cursor = {0};
    for (const char *letter = repair->ledger->settings->redis_prefix; *letter; letter++)
        buf_printf(&pattern, "\\%c", *letter);
    buf_printf(&pattern, "ledger:%s[:/]*", space);
    buf_add_char(&cursor, '0');
    for (bool more = *space; more;) {
        struct error error;
        struct store *store = begin_step(repair, STR("sweep"), NULL);
        store_word(store, str_from(space));
        store_word(store, buf_str(&pattern));
        store_word(store, buf_str(&cursor));
        redisReply *reply = store_run(store, embedded_ledger_repair_lua, &error);
        if (!reply)
            break;
        cursor.len = 0;
        buf_add(&cursor, redis_text(reply));
        more = !str_is(buf_str(&cursor), "0");
        freeReplyObject(reply);
    }
    buf_free(&pattern);
    buf_free(&cursor);
}

bool repair_keep(struct repair *repair, struct error *error) {
    return run_step(begin_step(repair, STR("keep"), NULL), error);
}

bool repair_adopt(struct repair *repair, const struct position *positions, size_t count, str totals,
                  struct error *error) {
    struct store *store = begin_step(repair, STR("adopt"), NULL);
    store_word(store, str_from(repair->new_space));
    store_word(store, totals);
    for (size_t i = 0; i < count; i++)
        redis_ledger_add_position(repair->ledger, &positions[i]);
    if (!run_step(store, error))
        return false;
    sweep(repair, repair->found_space);
    return true;
}

void repair_give_up(struct repair *repair) {
    struct error error;
    if (run_step(begin_step(repair, STR("give up"), NULL), &error))
        sweep(repair, repair->new_space);
}
