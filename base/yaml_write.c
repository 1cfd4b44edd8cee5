#include "base/yaml_write.h"

#include "base/json_write.h"

static bool is_letter(char byte) {
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

static bool is_plain(str text) {
    static const char *const special[] = {"null", "true", "false", "yes", "no", "on", "off", "y", "n"};
    for (size_t i = 0; i < COUNT_OF(special); i++)
        if (str_eq_nocase(text, str_from(special[i])))
            return false;
    for (size_t i = 0; i < text.len; i++)
        if (!is_letter(text.ptr[i]) && !(text.ptr[i] >= '0' && text.ptr[i] <= '9') &&
            !(text.ptr[i] && strchr(" _-.", text.ptr[i])))
            return false;
    return text.len && is_letter(text.ptr[0]) && text.ptr[text.len - 1] != ' ';
}

void yaml_write_text(struct buf *out, str text) {
    if (is_plain(text)) {
        buf_add(out, text);
        return;
    }
    struct buf quoted = {0};
    json_write_string(&quoted, text);
    yaml_write_json(out, buf_str(&quoted));
    buf_free(&quoted);
}

// YAML refuses controls and takes some characters for line breaks. Marks that reorder text are escaped too.
static bool needs_escape(unsigned code) {
    return (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069) || code == 0xFEFF || code >= 0xFFFE;
}

void yaml_write_json(struct buf *out, str json) {
    for (size_t at = 0, len; at < json.len; at += len) {
        const uint8_t *bytes = (const uint8_t *)json.ptr + at;
        len = bytes[0] >> 4 == 0xE ? 3 : bytes[0] >> 5 == 0x6 ? 2 : 1;
        len = len < json.len - at ? len : json.len - at;
        unsigned code = len == 1 ? bytes[0] : bytes[0] & (0xFFU >> (len + 1));
        for (size_t i = 1; i < len; i++)
            code = code << 6 | (bytes[i] & 0x3FU);
        if ((len > 1 || code == 0x7F) && needs_escape(code))
            buf_printf(out, "\\u%04X", code);
        else
            buf_add_bytes(out, bytes, len);
    }
}
