#include "reconcile/trust/stamp.h"

#include "base/hex.h"
#include "base/input.h"
#include "base/random.h"
#include "base/sha256.h"

#include <errno.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BLOCK_SIZE = 64, SECRET_MIN_SIZE = 32, ID_MAX_LEN = 64, NEW_ID_SIZE = 4 };

// The secret is held as RFC 2104's two padded blocks, so that a stamp costs two hashes and no allocation.
struct stamp_key {
    char id[ID_MAX_LEN + 1];
    char inner[BLOCK_SIZE], outer[BLOCK_SIZE];
};

struct stamp_keys {
    struct stamp_key *keys;
    size_t count;
};

static const struct stamp_key *find_key(const struct stamp_keys *keys, str id) {
    for (size_t i = 0; i < keys->count; i++)
        if (str_is(id, keys->keys[i].id))
            return &keys->keys[i];
    return NULL;
}

static bool is_id(str id) {
    for (size_t i = 0; i < id.len; i++) {
        char c = id.ptr[i];
        bool letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
        if (!letter && !(c >= '0' && c <= '9') && c != '-' && c != '_' && c != '.')
            return false;
    }
    return id.len > 0 && id.len <= ID_MAX_LEN;
}

// Errors quote nothing of the line: any part of it may be a secret.
static bool read_key(struct stamp_keys *keys, str line, struct error *error) {
    size_t gap = 0;
    while (gap < line.len && line.ptr[gap] != ' ' && line.ptr[gap] != '\t')
        gap++;
    str id = str_slice(line, 0, gap), hex = str_trim(str_slice(line, gap, line.len));
    uint8_t secret[BLOCK_SIZE] = {0};
    if (!is_id(id) || !hex.len)
        return error_set(error, "expected an id (letters, digits, '.', '_', '-'), a space and a secret");
    if (hex.len / 2 < SECRET_MIN_SIZE || hex.len / 2 > BLOCK_SIZE || !hex_parse(hex, secret, hex.len / 2))
        return error_set(error, "a secret is 32 to 64 bytes in hexadecimal");
    if (find_key(keys, id))
        return error_set(error, "an earlier key has the same id");
    keys->keys = memory_resize(keys->keys, keys->count + 1, sizeof *keys->keys);
    struct stamp_key *key = &keys->keys[keys->count++];
    snprintf(key->id, sizeof key->id, "%.*s", STR_ARG(id));
    for (size_t i = 0; i < BLOCK_SIZE; i++) {
        key->inner[i] = (char)(secret[i] ^ 0x36);
        key->outer[i] = (char)(secret[i] ^ 0x5c);
    }
    sodium_memzero(secret, sizeof secret);
    return true;
}

static struct stamp_keys *parse_keys(const char *path, str text, struct error *error) {
    struct stamp_keys *keys = MEMORY_NEW(struct stamp_keys);
    bool ok = true;
    for (int number = 1; ok && text.len; number++) {
        str line, comment;
        str_cut(text, '\n', &line, &text);
        str_cut(line, '#', &line, &comment);
        line = str_trim(line);
        ok = !line.len || read_key(keys, line, error) || error_wrap(error, "%s:%d", path, number);
    }
    if (ok && (keys->count || error_set(error, "%s holds no stamp key", path)))
        return keys;
    stamp_keys_free(keys);
    return NULL;
}

struct stamp_keys *stamp_keys_load(const char *path, struct error *error) {
    struct arena *arena = arena_new();
    str text;
    struct stamp_keys *keys =
        input_read_text(path, arena, &text, error) ? parse_keys(path, text, error) : NULL;
    arena_free(arena);
    return keys;
}

static void write_new_key(struct buf *out) {
    char bytes[NEW_ID_SIZE + SECRET_MIN_SIZE];
    random_fill(bytes, sizeof bytes);
    hex_write(out, (str){bytes, NEW_ID_SIZE});
    buf_add_char(out, ' ');
    hex_write(out, (str){bytes + NEW_ID_SIZE, SECRET_MIN_SIZE});
    buf_add_char(out, '\n');
}

struct stamp_keys *stamp_keys_generate(void) {
    struct buf text = {0};
    struct error error;
    write_new_key(&text);
    struct stamp_keys *keys = parse_keys("a new key", buf_str(&text), &error);
    buf_free(&text);
    return keys;
}

void stamp_keys_free(struct stamp_keys *keys) {
    if (!keys)
        return;
    if (keys->count)
        sodium_memzero(keys->keys, keys->count * sizeof *keys->keys);
    free(keys->keys);
    free(keys);
}

// Through a rename, so that a reload never reads half a file. The old file's owner and mode carry over.
static bool replace_file(struct arena *arena, const char *path, const struct stat *old, str text,
                         struct error *error) {
    char *temporary = arena_cstr(arena, arena_printf(arena, "%s.XXXXXX", path));
    int fd = mkstemp(temporary);
    if (fd < 0)
        return error_set(error, "cannot write %s: %s", path, strerror(errno));
    bool ok = (!old || (fchown(fd, old->st_uid, old->st_gid) == 0 && fchmod(fd, old->st_mode & 0777) == 0)) &&
              write(fd, text.ptr, text.len) == (ssize_t)text.len && fsync(fd) == 0 &&
              rename(temporary, path) == 0;
    if (!ok) {
        error_format(error, "cannot write %s: %s", path, strerror(errno));
        unlink(temporary);
    }
    close(fd);
    return ok;
}

bool stamp_keys_add(const char *path, struct buf *id, struct error *error) {
    struct arena *arena = arena_new();
    struct buf text = {0};
    struct stamp_keys *old_keys = NULL;
    struct stat status;
    str old_text = {0};
    bool exists = stat(path, &status) == 0;
    // Parsing the old text keeps a mistyped path from damaging some other file.
    bool ok = !exists || (input_read_text(path, arena, &old_text, error) &&
                          (old_keys = parse_keys(path, old_text, error)) != NULL);
    write_new_key(&text);
    if (id)
        buf_add(id, str_slice(buf_str(&text), 0, 2 * NEW_ID_SIZE));
    buf_add(&text, old_text);
    ok = ok && replace_file(arena, path, exists ? &status : NULL, buf_str(&text), error);
    stamp_keys_free(old_keys);
    buf_free(&text);
    arena_free(arena);
    return ok;
}

static struct digest authenticate(const struct stamp_key *key, str prefix, str record) {
    struct digest inner = sha256_parts((str[]){{key->inner, BLOCK_SIZE}, prefix, record}, 3);
    return sha256_parts((str[]){{key->outer, BLOCK_SIZE}, digest_str(&inner)}, 2);
}

void stamp_write(const struct stamp_keys *keys, str record, int64_t now_ms, struct buf *out) {
    size_t start = out->len;
    buf_add(out, STR("v1:"));
    buf_add_cstr(out, keys->keys[0].id);
    buf_add_char(out, ':');
    buf_add_int(out, now_ms);
    buf_add_char(out, ':');
    struct digest mac = authenticate(&keys->keys[0], str_slice(buf_str(out), start, out->len), record);
    hex_write(out, digest_str(&mac));
}

bool stamp_verify(const struct stamp_keys *keys, str record, str header, int64_t now_ms, int64_t lifetime_ms,
                  struct error *error) {
    str version, id, time, rest;
    int64_t time_ms;
    struct digest given;
    if (!str_cut(header, ':', &version, &rest) || !str_is(version, "v1") || !str_cut(rest, ':', &id, &rest) ||
        !is_id(id) || !str_cut(rest, ':', &time, &rest) || !str_to_int(time, &time_ms) || time_ms < 0 ||
        !hex_parse(rest, given.bytes, SHA256_SIZE))
        return error_set(error, "the stamp is malformed: expected v1:KEY_ID:TIME_MS:MAC");
    const struct stamp_key *key = keys ? find_key(keys, id) : NULL;
    if (!key)
        return error_set(error, "the stamp is under an unknown key, %.*s", STR_ARG(id));
    struct digest mac = authenticate(key, str_slice(header, 0, header.len - rest.len), record);
    if (sodium_memcmp(mac.bytes, given.bytes, SHA256_SIZE) != 0)
        return error_set(error, "the stamp is wrong for this record");
    if (time_ms - now_ms > STAMP_SKEW_MS)
        return error_set(error, "the stamp is dated in the future");
    if (now_ms - time_ms > lifetime_ms)
        return error_set(error, "the stamp has expired");
    return true;
}
