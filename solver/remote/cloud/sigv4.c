#include "solver/remote/cloud/sigv4.h"

#include "base/hex.h"
#include "base/sha256.h"

#include <ctype.h>
#include <openssl/hmac.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define ALGORITHM "AWS4-HMAC-SHA256"

str sigv4_escape(struct arena *arena, str text, const char *kept) {
    char *escaped = arena_alloc(arena, 3 * text.len + 1), *end = escaped;
    for (size_t i = 0; i < text.len; i++) {
        uint8_t byte = (uint8_t)text.ptr[i];
        if (byte && byte < 0x80 && (isalnum(byte) || strchr("-._~", byte) || strchr(kept, byte)))
            *end++ = (char)byte;
        else
            end += sprintf(end, "%%%02X", byte);
    }
    *end = '\0';
    return (str){escaped, (size_t)(end - escaped)};
}

static str hmac(struct arena *arena, str key, str message) {
    struct digest *code = ARENA_NEW(arena, struct digest);
    if (!HMAC(EVP_sha256(), key.ptr, (int)key.len, (const uint8_t *)message.ptr, message.len, code->bytes,
              NULL))
        abort();
    return digest_str(code);
}

static const char *hash_text(struct arena *arena, str bytes) {
    struct digest digest = sha256(bytes);
    return hex_text(arena, digest_str(&digest)).ptr;
}

// The key is the secret, hashed with each part of the scope in turn.
static str sign(struct arena *arena, const char *secret, str scope, str message) {
    str key = ARENA_CONCAT(arena, STR("AWS4"), str_from(secret)), part;
    while (scope.len) {
        str_cut(scope, '/', &part, &scope);
        key = hmac(arena, key, part);
    }
    return hex_text(arena, hmac(arena, key, message));
}

struct str_list sigv4_sign(struct arena *arena, const struct aws_credentials *credentials,
                           const struct sigv4_request *request) {
    const char *token = credentials->session_token;
    char date[32];
    struct tm parts;
    time_t seconds = request->time_ms / 1000;
    strftime(date, sizeof date, "%Y%m%dT%H%M%SZ", gmtime_r(&seconds, &parts));

    const char *names =
        token ? "content-type;host;x-amz-date;x-amz-security-token" : "content-type;host;x-amz-date";
    str scope = arena_printf(arena, "%.8s/%s/%s/aws4_request", date, request->region, request->service);
    // The path is escaped once more, as every service but S3 wants.
    str canonical =
        arena_printf(arena, "POST\n%s\n\ncontent-type:application/json\nhost:%s\nx-amz-date:%s\n%s\n%s\n%s",
                     sigv4_escape(arena, request->url.path, "/").ptr, request->url.authority.ptr, date,
                     token ? arena_printf(arena, "x-amz-security-token:%s\n", token).ptr : "", names,
                     hash_text(arena, request->body));
    str signature =
        sign(arena, credentials->secret, scope,
             arena_printf(arena, ALGORITHM "\n%s\n%s\n%s", date, scope.ptr, hash_text(arena, canonical)));

    str *headers = NULL;
    size_t count = 0;
    *ARENA_PUSH(arena, headers, count) = STR("Content-Type: application/json");
    *ARENA_PUSH(arena, headers, count) = arena_printf(arena, "X-Amz-Date: %s", date);
    if (token)
        *ARENA_PUSH(arena, headers, count) = arena_printf(arena, "X-Amz-Security-Token: %s", token);
    *ARENA_PUSH(arena, headers, count) =
        arena_printf(arena, "Authorization: " ALGORITHM " Credential=%s/%s, SignedHeaders=%s, Signature=%s",
                     credentials->key_id, scope.ptr, names, signature.ptr);
    return (struct str_list){headers, count};
}
