#include "reconcile/redis/redis.h"

#include "base/clock.h"
#include "base/hex.h"
#include "reconcile/redis/tls.h"

#include <errno.h>
#include <fcntl.h>
#include <openssl/sha.h>
#include <signal.h>
#include <stdlib.h>

enum { SLICE_BYTES = 128 << 10 };

struct redis {
    const struct settings *settings;
    struct arena *arena;
    struct redis_address address;
    redisContext *context; // NULL between a failure and the next command
    struct buf request, script_hash;
};

static void disconnect(struct redis *redis) {
    if (redis->context)
        redisFree(redis->context);
    redis->context = NULL;
}

static void add_length(struct buf *out, char type, size_t length) {
    buf_add_char(out, type);
    buf_add_int(out, (int64_t)length);
    buf_add(out, STR("\r\n"));
}

// hiredis copies what it is given, so it gets a slice at a time. It would otherwise allocate megabytes for
// each batch.
static bool send_bytes(struct redis *redis, str bytes) {
    for (size_t start = 0; start < bytes.len; start += SLICE_BYTES) {
        size_t len = bytes.len - start < SLICE_BYTES ? bytes.len - start : SLICE_BYTES;
        if (redisAppendFormattedCommand(redis->context, bytes.ptr + start, len) != REDIS_OK)
            return false;
        for (int done = 0; !done;)
            if (redisBufferWrite(redis->context, &done) != REDIS_OK)
                return false;
    }
    return true;
}

static bool add_words(struct redis *redis, struct str_list words) {
    struct buf *out = &redis->request;
    for (size_t i = 0; i < words.count; i++) {
        add_length(out, '$', words.items[i].len);
        if (words.items[i].len < SLICE_BYTES) {
            buf_add(out, words.items[i]);
        } else {
            if (!send_bytes(redis, buf_str(out)) || !send_bytes(redis, words.items[i]))
                return false;
            out->len = 0;
        }
        buf_add(out, STR("\r\n"));
    }
    return true;
}

// Sends `head` and `tail` as one command. hiredis would format each word through printf.
static redisReply *exchange(struct redis *redis, struct str_list head, struct str_list tail,
                            struct error *error) {
    struct buf *request = &redis->request;
    void *reply = NULL;
    request->len = 0;
    add_length(request, '*', head.count + tail.count);
    if (add_words(redis, head) && add_words(redis, tail) && send_bytes(redis, buf_str(request)) &&
        redisGetReply(redis->context, &reply) == REDIS_OK)
        return reply;
    bool late = redis->context->err == REDIS_ERR_IO && errno == EAGAIN;
    const char *cause = redis->context->errstr[0] ? redis->context->errstr : "the connection was closed";
    error_format(error, "%s", late ? "no answer in time" : cause);
    disconnect(redis);
    return NULL;
}

static redisReply *unless_refusal(redisReply *reply, struct error *error) {
    if (!reply || reply->type != REDIS_REPLY_ERROR)
        return reply;
    error_format(error, "%s", reply->str);
    freeReplyObject(reply);
    return NULL;
}

static bool command(struct redis *redis, const str *words, size_t count, struct error *error) {
    redisReply *reply = exchange(redis, (struct str_list){words, count}, (struct str_list){0}, error);
    if (!unless_refusal(reply, error))
        return false;
    freeReplyObject(reply);
    return true;
}

static bool log_in(struct redis *redis, struct error *error) {
    const struct redis_address *address = &redis->address;
    if (address->user.len &&
        !command(redis, (str[]){STR("AUTH"), address->user, address->password}, 3, error))
        return false;
    if (!address->user.len && address->password.len &&
        !command(redis, (str[]){STR("AUTH"), address->password}, 2, error))
        return false;
    if (!address->database)
        return command(redis, &STR("PING"), 1, error);
    struct buf number = {0};
    buf_add_int(&number, address->database);
    bool ok = command(redis, (str[]){STR("SELECT"), buf_str(&number)}, 2, error);
    buf_free(&number);
    return ok;
}

static bool dial(struct redis *redis, struct error *error) {
    const struct redis_address *address = &redis->address;
    int64_t timeout_ms = redis->settings->redis_timeout_ms;
    struct timeval timeout = {timeout_ms / SECOND_MS, timeout_ms % SECOND_MS * 1000};
    redis->context = address->socket_path ? redisConnectUnixWithTimeout(address->socket_path, timeout)
                                          : redisConnectWithTimeout(address->host, address->port, timeout);
    if (!redis->context)
        return error_set(error, "out of memory");
    if (redis->context->err || redisSetTimeout(redis->context, timeout) != REDIS_OK)
        return error_set(error, "%s", redis->context->errstr);
    fcntl(redis->context->fd, F_SETFD, FD_CLOEXEC);
    return !address->tls || redis_tls_start(redis->context, redis->settings, address, error);
}

static bool ensure_connected(struct redis *redis, struct error *error) {
    if (redis->context || (dial(redis, error) && log_in(redis, error)))
        return true;
    disconnect(redis);
    return error_wrap(error, "cannot reach Redis at %s", redis->address.name);
}

struct redis *redis_open(const struct settings *settings, struct error *error) {
    struct redis *redis = MEMORY_NEW(struct redis);
    redis->settings = settings;
    redis->arena = arena_new();
    signal(SIGPIPE, SIG_IGN); // hiredis writes to its socket without MSG_NOSIGNAL
    if (redis_address_parse(settings, redis->arena, &redis->address, error) &&
        (!redis->address.tls || redis_tls_available(error)) && ensure_connected(redis, error))
        return redis;
    redis_close(redis);
    return NULL;
}

void redis_close(struct redis *redis) {
    if (!redis)
        return;
    disconnect(redis);
    buf_free(&redis->request);
    buf_free(&redis->script_hash);
    arena_free(redis->arena);
    free(redis);
}

const char *redis_name(const struct redis *redis) {
    return redis->address.name;
}

static redisReply *conclude(struct redis *redis, redisReply *reply, struct error *error) {
    // After a fail-over the address may lead to the new primary, but this connection never will.
    if (reply && reply->type == REDIS_REPLY_ERROR && strstr(reply->str, "READONLY"))
        disconnect(redis);
    reply = unless_refusal(reply, error);
    if (!reply)
        error_prepend(error, "Redis at %s", redis->address.name);
    return reply;
}

redisReply *redis_call(struct redis *redis, const str *words, size_t count, struct error *error) {
    if (!ensure_connected(redis, error))
        return NULL;
    return conclude(redis, exchange(redis, (struct str_list){words, count}, (struct str_list){0}, error),
                    error);
}

redisReply *redis_script(struct redis *redis, str source, size_t key_count, const str *words, size_t count,
                         struct error *error) {
    if (!ensure_connected(redis, error))
        return NULL;
    uint8_t hash[SHA_DIGEST_LENGTH];
    SHA1((const uint8_t *)source.ptr, source.len, hash);
    struct buf *text = &redis->script_hash;
    text->len = 0;
    hex_write(text, (str){(const char *)hash, sizeof hash});
    buf_add_int(text, (int64_t)key_count);
    str head[] = {STR("EVALSHA"), str_slice(buf_str(text), 0, 2 * sizeof hash),
                  str_slice(buf_str(text), 2 * sizeof hash, text->len)};
    struct str_list start = {head, COUNT_OF(head)}, rest = {words, count};

    redisReply *reply = exchange(redis, start, rest, error);
    if (reply && reply->type == REDIS_REPLY_ERROR && str_starts_with(redis_text(reply), STR("NOSCRIPT"))) {
        freeReplyObject(reply);
        head[0] = STR("EVAL");
        head[1] = source;
        reply = exchange(redis, start, rest, error);
    }
    return conclude(redis, reply, error);
}
