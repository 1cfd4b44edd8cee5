#include "base/decimal.h"
#include "schemas/action_avro.h"
#include "schemas/action_codec.h"
#include "schemas/sorted.h"

#include <sodium.h>

// Ledgers keep content hashes, so the first byte is the version of what follows.
enum { CONTENT_VERSION = 1, NUMBER_AS_WRITTEN = JSON_OBJECT + 1 };

static void put_value(struct buf *out, const struct json *value);

static void put_members(struct buf *out, const struct json *object) {
    struct sorted members;
    struct named *next = sorted_start(&members, object->count);
    for (const struct json *member = object->first; member; member = member->next)
        *next++ = (struct named){member->key, member};
    sorted_order(&members, object->count);
    for (size_t i = 0; i < object->count; i++) {
        buf_add_sized(out, members.entries[i].name);
        put_value(out, members.entries[i].item);
    }
    sorted_free(&members);
}

static void put_number(struct buf *out, str text) {
    decimal number;
    if (decimal_parse(text, &number)) {
        buf_add_char(out, JSON_NUMBER);
        buf_add_long(out, (int64_t)(number.units >> 64));
        buf_add_u64(out, (uint64_t)number.units);
    } else {
        buf_add_char(out, NUMBER_AS_WRITTEN);
        buf_add_sized(out, text);
    }
}

static void put_value(struct buf *out, const struct json *value) {
    if (value->type == JSON_NUMBER) {
        put_number(out, value->text);
        return;
    }
    buf_add_char(out, (char)value->type);
    if (value->type == JSON_STRING)
        buf_add_sized(out, value->text);
    if (value->type >= JSON_ARRAY)
        buf_add_long(out, value->count);
    if (value->type == JSON_OBJECT)
        put_members(out, value);
    else
        for (const struct json *item = value->first; item; item = item->next)
            put_value(out, item);
}

struct digest action_content_hash(const struct action *action, struct buf *scratch) {
    scratch->len = 0;
    buf_add_char(scratch, CONTENT_VERSION);
    buf_add_sized(scratch, action->tool);
    buf_add_sized(scratch, action->text);
    if (action->args)
        put_members(scratch, action->args);
    // BLAKE2b, since no outsider needs this hash, and SHA-256 takes three times as long without its own
    // instructions.
    struct digest hash;
    crypto_generichash_blake2b(hash.bytes, sizeof hash.bytes, (const uint8_t *)scratch->data, scratch->len,
                               NULL, 0);
    return hash;
}

struct digest action_hash(const struct action *action, struct buf *scratch) {
    struct action proposed = *action;
    proposed.approval = NULL;
    proposed.report = NULL;
    scratch->len = 0;
    action_put_avro(scratch, &proposed);
    return sha256(buf_str(scratch));
}
