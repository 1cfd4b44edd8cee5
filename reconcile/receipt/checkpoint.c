#include "reconcile/receipt/checkpoint.h"

#include "base/input.h"
#include "schemas/json_field.h"

enum { CHECKPOINT_VERSION = 1, TOP_FIELDS = 5, HEAD_FIELDS = 3 };

static void write_message(struct buf *out, const struct checkpoint *checkpoint) {
    buf_add(out, STR("interlock checkpoint v1\n"));
    buf_add_u64(out, (uint64_t)checkpoint->time_ms);
    buf_add_u64(out, checkpoint->count);
    for (size_t i = 0; i < checkpoint->count; i++) {
        const struct chain_head *head = &checkpoint->heads[i];
        buf_add_u64(out, (uint64_t)(int64_t)head->partition);
        buf_add_u64(out, (uint64_t)head->chain.next_sequence);
        buf_add(out, digest_str(&head->chain.root));
    }
}

void checkpoint_write(struct buf *out, const struct checkpoint *checkpoint, const struct signing_key *key) {
    struct buf message = {0};
    write_message(&message, checkpoint);
    struct signature signature = signing_key_sign(key, buf_str(&message));
    buf_free(&message);

    buf_add_char(out, '{');
    json_member_int(out, "checkpoint", CHECKPOINT_VERSION);
    PUT_TIME(out, "time", checkpoint->time_ms);
    buf_add(out, STR(",\"partitions\":["));
    for (size_t i = 0; i < checkpoint->count; i++) {
        const struct chain_head *head = &checkpoint->heads[i];
        json_write_comma(out);
        buf_add_char(out, '{');
        json_member_int(out, "partition", head->partition);
        PUT_INT(out, "next_sequence", head->chain.next_sequence);
        PUT_HEX(out, "root", head->chain.root.bytes);
        buf_add_char(out, '}');
    }
    buf_add_char(out, ']');
    put_signature(out, &signature);
    buf_add_char(out, '}');
}

static bool read_heads(struct arena *arena, const struct json *object, struct checkpoint *checkpoint,
                       struct error *error) {
    const struct json *item;
    if (!field_list(object, "partitions", JSON_OBJECT, &item, &checkpoint->count, error))
        return false;
    struct chain_head *head = ARENA_ARRAY(arena, struct chain_head, checkpoint->count);
    for (checkpoint->heads = head; item; item = item->next, head++) {
        if (!field_int32(item, "partition", &head->partition, error) ||
            !field_int(item, "next_sequence", &head->chain.next_sequence, error) ||
            !field_hex(item, "root", head->chain.root.bytes, SHA256_SIZE, error))
            return false;
        if (item->count != HEAD_FIELDS || !field_find(item, "partition") || head->chain.next_sequence < 1)
            return error_set(error,
                             "a partition must have just \"partition\", \"next_sequence\" and \"root\"");
    }
    return true;
}

bool checkpoint_read(struct arena *arena, str text, const struct keyring *keys, struct checkpoint *checkpoint,
                     struct error *error) {
    const struct json *object = json_parse(arena, text, error);
    struct signature signature;
    int64_t version;
    if (!object)
        return false;
    if (!field_int(object, "checkpoint", &version, error) || version != CHECKPOINT_VERSION)
        return error_set(error, "not a checkpoint of version %d", CHECKPOINT_VERSION);
    if (!field_time(object, "time", &checkpoint->time_ms, error) ||
        !read_heads(arena, object, checkpoint, error) || !field_signature(object, &signature, error))
        return false;
    if (object->count != TOP_FIELDS)
        return error_set(error, "the checkpoint has a field that no signature covers");
    struct buf message = {0};
    write_message(&message, checkpoint);
    bool authentic = keyring_verify(keys, buf_str(&message), &signature, error);
    buf_free(&message);
    return authentic;
}

bool checkpoints_load(struct arena *arena, struct str_list paths, const struct keyring *keys,
                      struct checkpoint **checkpoints, size_t *count, struct error *error) {
    *checkpoints = NULL;
    *count = 0;
    for (size_t i = 0; i < paths.count; i++) {
        const char *path = arena_cstr(arena, paths.items[i]);
        size_t before = *count, number = 1;
        str rest;
        if (!input_read_text(path, arena, &rest, error))
            return false;
        for (str line; str_cut(rest, '\n', &line, &rest); number++)
            if (str_trim(line).len &&
                !checkpoint_read(arena, line, keys, ARENA_PUSH(arena, *checkpoints, *count), error))
                return error_wrap(error, "%s:%zu", path, number);
        if (*count == before)
            return error_set(error, "%s holds no checkpoint", path);
    }
    return true;
}
