// The doctor's checks of Redis. They use INFO, since hosted services often hide CONFIG.
#include "consumer/doctor/exam.h"

#include "base/clock.h"
#include "reconcile/redis/ledger.h"
#include "reconcile/redis/redis.h"

#include <stdlib.h>

enum { MAX_SKEW_MS = 5 * SECOND_MS, FULL_PERCENT = 80 };

static const struct {
    const char *field, *wanted;
    enum finding_status otherwise;
    const char *harm, *remedy;
} expectations[] = {
    {"maxmemory_policy", "noeviction", FINDING_PROBLEM, "it may evict a total, which would reset a budget",
     "set maxmemory-policy noeviction"},
    {"role", "master", FINDING_PROBLEM, "a replica takes no writes", "set redis to the primary's address"},
    {"cluster_enabled", "0", FINDING_PROBLEM, "a batch's keys have to be on one server",
     "use a Redis that is not in cluster mode"},
    {"aof_enabled", "1", FINDING_WARNING, "after each restart, deciding waits for a rebuild from Kafka",
     "set appendonly yes"},
};

static str info_field(str info, const char *field) {
    while (info.len) {
        str line, name, value;
        str_cut(info, '\n', &line, &info);
        if (str_cut(line, ':', &name, &value) && str_is(name, field))
            return str_trim(value);
    }
    return STR("");
}

static int64_t info_number(str info, const char *field) {
    int64_t number;
    return str_to_int(info_field(info, field), &number) ? number : 0;
}

// Returns whether nothing stands in the way of a ledger.
static bool exam_info(struct exam *exam, str info) {
    bool fit = true;
    for (size_t i = 0; i < COUNT_OF(expectations); i++) {
        str value = info_field(info, expectations[i].field);
        if (!value.len || str_is(value, expectations[i].wanted))
            continue;
        exam_report(exam, "redis", expectations[i].otherwise, expectations[i].remedy, "%s is %.*s: %s",
                    expectations[i].field, STR_ARG(value), expectations[i].harm);
        fit = fit && expectations[i].otherwise != FINDING_PROBLEM;
    }
    int64_t limit = info_number(info, "maxmemory");
    if (limit > 0 && info_number(info, "used_memory") > limit / 100 * FULL_PERCENT)
        exam_report(exam, "redis", FINDING_WARNING, "raise maxmemory, or shorten id_lifetime",
                    "over %d%% of maxmemory is in use, and deciding stops when it is full", FULL_PERCENT);
    int64_t server_ms = info_number(info, "server_time_usec") / 1000,
            skew_ms = llabs(server_ms - clock_now_ms());
    if (server_ms && skew_ms > MAX_SKEW_MS)
        exam_report(exam, "clock", FINDING_WARNING, "run NTP on every node and on Redis",
                    "this machine's clock and Redis's differ by %d s", (int)(skew_ms / SECOND_MS));
    return fit;
}

static void exam_ledger(struct exam *exam) {
    struct error error;
    struct redis_ledger *ledger = redis_ledger_open(exam->settings, &error);
    if (ledger)
        exam_report(exam, "ledger", FINDING_OK, NULL, "Redis can hold the ledger of %s under the prefix %s",
                    exam->settings->decisions_topic, exam->settings->redis_prefix);
    else
        exam_problem(
            exam, "ledger", &error,
            "use one redis_prefix for each decisions topic, and let the Redis user run scripts on it");
    redis_ledger_close(ledger);
}

void exam_redis(struct exam *exam) {
    struct error error;
    struct redis *redis = redis_open(exam->settings, &error);
    redisReply *info = redis ? redis_call(redis, &STR("INFO"), 1, &error) : NULL;
    if (info) {
        exam_report(exam, "redis", FINDING_OK, NULL, "%s answers, version %.*s", redis_name(redis),
                    STR_ARG(info_field(redis_text(info), "redis_version")));
        if (exam_info(exam, redis_text(info)))
            exam_ledger(exam);
        freeReplyObject(info);
    } else {
        exam_problem(exam, "redis", &error,
                     "check that it runs, and the settings redis, redis_user and redis_password");
    }
    redis_close(redis);
}
