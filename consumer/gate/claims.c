#include "consumer/gate/claims.h"

#include "base/clock.h"
#include "base/hex.h"
#include "base/random.h"
#include "reconcile/redis/redis.h"

#include <stdlib.h>

// A claim is "v1 running OWNER", and then "v1 STATUS DETAIL". It outlives its decision by this much, which
// covers another gate's slow clock.
enum { MARGIN_MS = HOUR_MS };

struct claims {
    const struct settings *settings;
    struct redis *redis;
    struct buf running; // the value of a claim of ours
};

struct claims *claims_open(const struct settings *settings, struct error *error) {
    struct redis *redis = redis_open(settings, error);
    if (!redis)
        return NULL;
    struct claims *claims = MEMORY_NEW(struct claims);
    *claims = (struct claims){.settings = settings, .redis = redis};
    char owner[16];
    random_fill(owner, sizeof owner);
    buf_add(&claims->running, STR("v1 running "));
    hex_write(&claims->running, (str){owner, sizeof owner});
    return claims;
}

void claims_close(struct claims *claims) {
    if (!claims)
        return;
    redis_close(claims->redis);
    buf_free(&claims->running);
    free(claims);
}

static str key_of(const struct claims *claims, const struct job *job, struct arena *arena) {
    return ARENA_CONCAT(arena, str_from(claims->settings->redis_prefix), STR("claim:"), job->id);
}

static str lifetime_of(const struct job *job, struct arena *arena) {
    int64_t left_ms = job->expires_ms - clock_now_ms();
    return arena_printf(arena, "%lld", (long long)(left_ms > 0 ? left_ms : 0) + MARGIN_MS);
}

// The reply's text, which is empty for nil.
static bool call(struct claims *claims, const str *words, size_t count, struct arena *arena, str *text,
                 struct error *error) {
    redisReply *reply = redis_call(claims->redis, words, count, error);
    if (!reply)
        return false;
    *text = arena_copy(arena, redis_text(reply));
    freeReplyObject(reply);
    return true;
}

static bool get(struct claims *claims, const struct job *job, struct arena *arena, str *value,
                struct error *error) {
    return call(claims, (str[]){STR("GET"), key_of(claims, job, arena)}, 2, arena, value, error);
}

bool claims_look(struct claims *claims, const struct job *job, struct arena *arena, struct claim *claim,
                 struct error *error) {
    str value, version, state, detail;
    if (!get(claims, job, arena, &value, error))
        return false;
    str_cut(value, ' ', &version, &detail);
    str_cut(detail, ' ', &state, &detail);
    int status = str_index(state, report_status_names, COUNT_OF(report_status_names));
    *claim = (struct claim){.taken = value.len > 0, .ended = str_is(version, "v1") && status >= 0};
    if (claim->ended)
        claim->ending = (struct ending){(enum report_status)status, detail};
    return true;
}

bool claims_take(struct claims *claims, const struct job *job, struct arena *arena, bool *ours,
                 struct error *error) {
    str running = buf_str(&claims->running), answer;
    const str set[] = {STR("SET"), key_of(claims, job, arena), running, STR("NX"),
                       STR("PX"),  lifetime_of(job, arena)};
    if (!call(claims, set, COUNT_OF(set), arena, &answer, error))
        return false;
    *ours = str_is(answer, "OK");
    if (!*ours && !get(claims, job, arena, &answer, error))
        return false;
    *ours = *ours || str_eq(answer, running);
    return true;
}

bool claims_end(struct claims *claims, const struct job *job, struct ending ending, struct arena *arena,
                struct error *error) {
    str value = arena_printf(arena, "v1 %s %.*s", report_status_names[ending.status], STR_ARG(ending.detail));
    const str set[] = {STR("SET"), key_of(claims, job, arena), value, STR("PX"), lifetime_of(job, arena)};
    return call(claims, set, COUNT_OF(set), arena, &value, error);
}
