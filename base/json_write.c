#include "base/json_write.h"

#include "base/hex.h"
#include "base/json_scan.h"
#include "base/utf8.h"

#include <stdlib.h>

enum { FEW_MEMBERS = 16 };

// Writes what starts with a byte that is not plain, and returns how much of the text that took.
static size_t write_special(struct buf *out, str text) {
    static const char short_forms[0x80] = {
        ['"'] = '"', ['\\'] = '\\', ['\n'] = 'n', ['\r'] = 'r', ['\t'] = 't'};
    uint8_t byte = (uint8_t)text.ptr[0];
    if (byte >= 0x80) {
        size_t len = utf8_character_length(text);
        buf_add(out, len ? str_slice(text, 0, len) : STR("\xEF\xBF\xBD"));
        return len ? len : 1;
    }
    buf_add_char(out, '\\');
    if (short_forms[byte]) {
        buf_add_char(out, short_forms[byte]);
    } else {
        buf_add(out, STR("u00"));
        hex_write(out, str_slice(text, 0, 1));
    }
    return 1;
}

__attribute__((noinline)) static void write_escaped(struct buf *out, str text) {
    buf_add_char(out, '"');
    while (text.len) {
        size_t len = json_plain_prefix(text.ptr, text.len);
        buf_add_bytes(out, text.ptr, len);
        if (len < text.len)
            len += write_special(out, str_slice(text, len, text.len));
        text = str_slice(text, len, text.len);
    }
    buf_add_char(out, '"');
}

// Copies `size` bytes, at most 8, and returns them in a word that is otherwise plain.
ALWAYS_INLINE uint64_t copy_word(char *to, const char *from, size_t size) {
    uint64_t word = UINT64_C(0x4141414141414141);
    memcpy(&word, from, size);
    memcpy(to, from, size);
    return word;
}

ALWAYS_INLINE bool copy_block(char *to, const char *from) {
    char block[JSON_BLOCK];
    memcpy(block, from, sizeof block);
    memcpy(to, block, sizeof block);
    return json_plain_prefix(block, sizeof block) == sizeof block;
}

// Copies the text, and returns whether it is all plain. The last piece overlaps the one before, so that
// nothing past the text is read and no byte is handled alone.
ALWAYS_INLINE bool copy_plain(char *to, str text) {
    const char *from = text.ptr;
    size_t len = text.len;
    if (len >= JSON_BLOCK) {
        for (size_t at = 0; len - at > JSON_BLOCK; at += JSON_BLOCK)
            if (!copy_block(to + at, from + at))
                return false;
        return copy_block(to + len - JSON_BLOCK, from + len - JSON_BLOCK);
    }
    if (len >= 8)
        return json_words_are_plain(copy_word(to, from, 8), copy_word(to + len - 8, from + len - 8, 8));
    if (len >= 4)
        return json_words_are_plain(copy_word(to, from, 4), copy_word(to + len - 4, from + len - 4, 4));
    if (len >= 2)
        return json_words_are_plain(copy_word(to, from, 2), copy_word(to + len - 2, from + len - 2, 2));
    return !len || json_is_plain(*to = *from);
}

void json_write_string(struct buf *out, str text) {
    size_t len = out->len;
    if (out->capacity - len <= text.len + 2 || !copy_plain(out->data + len + 1, text)) {
        write_escaped(out, text);
        return;
    }
    char *quoted = out->data + len;
    out->len = len + text.len + 2;
    quoted[0] = quoted[text.len + 1] = '"';
}

static int compare_keys(const void *a, const void *b) {
    return str_compare((*(const struct json *const *)a)->key, (*(const struct json *const *)b)->key);
}

static void write_value(struct buf *out, const struct json *value, bool sorted);

static void write_item(struct buf *out, const struct json *item, bool keyed, bool sorted) {
    json_write_comma(out);
    if (keyed) {
        json_write_string(out, item->key);
        buf_add_char(out, ':');
    }
    write_value(out, item, sorted);
}

static void write_sorted_members(struct buf *out, const struct json *object) {
    const struct json *few[FEW_MEMBERS];
    const struct json **members =
        object->count > FEW_MEMBERS ? memory_alloc(object->count * sizeof *members) : few;
    size_t count = 0;
    for (const struct json *member = object->first; member; member = member->next)
        members[count++] = member;
    qsort(members, count, sizeof *members, compare_keys);
    for (size_t i = 0; i < count; i++)
        write_item(out, members[i], true, true);
    if (members != few)
        free(members);
}

static void write_value(struct buf *out, const struct json *value, bool sorted) {
    static const str words[] = {
        [JSON_NULL] = STR_INIT("null"), [JSON_FALSE] = STR_INIT("false"), [JSON_TRUE] = STR_INIT("true")};
    if (!value || value->type < JSON_NUMBER) {
        buf_add(out, words[value ? value->type : JSON_NULL]);
    } else if (value->type == JSON_NUMBER) {
        buf_add(out, value->text);
    } else if (value->type == JSON_STRING) {
        json_write_string(out, value->text);
    } else {
        bool keyed = value->type == JSON_OBJECT;
        buf_add_char(out, keyed ? '{' : '[');
        if (keyed && sorted)
            write_sorted_members(out, value);
        else
            for (const struct json *item = value->first; item; item = item->next)
                write_item(out, item, keyed, sorted);
        buf_add_char(out, keyed ? '}' : ']');
    }
}

void json_write(struct buf *out, const struct json *value) {
    write_value(out, value, false);
}

void json_write_sorted(struct buf *out, const struct json *value) {
    write_value(out, value, true);
}

void json_member_strings(struct buf *out, const char *key, struct str_list list) {
    json_write_key(out, key);
    buf_add_char(out, '[');
    for (size_t i = 0; i < list.count; i++) {
        json_write_comma(out);
        json_write_string(out, list.items[i]);
    }
    buf_add_char(out, ']');
}
