#include "base/utf8.h"

static bool continues(char byte) {
    return ((uint8_t)byte & 0xC0) == 0x80;
}

size_t utf8_character_length(str text) {
    const uint8_t *bytes = (const uint8_t *)text.ptr;
    uint8_t lead = bytes[0];
    if (lead < 0x80)
        return 1;
    size_t len = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || text.len < len)
        return 0;
    uint8_t lowest = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    uint8_t highest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    if (bytes[1] < lowest || bytes[1] > highest)
        return 0;
    for (size_t i = 2; i < len; i++)
        if (!continues((char)bytes[i]))
            return 0;
    return len;
}

size_t utf8_valid_prefix(str text) {
    const uint8_t *bytes = (const uint8_t *)text.ptr;
    size_t at = 0;
    while (at < text.len) {
        uint64_t word;
        if (text.len - at >= sizeof word) {
            memcpy(&word, bytes + at, sizeof word);
            if (!(word & UINT64_C(0x8080808080808080))) {
                at += sizeof word;
                continue;
            }
        }
        size_t len = bytes[at] < 0x80 ? 1 : utf8_character_length(str_slice(text, at, text.len));
        if (!len)
            break;
        at += len;
    }
    return at;
}

size_t utf8_length(str text) {
    size_t count = 0;
    for (size_t i = 0; i < text.len; i++)
        count += !continues(text.ptr[i]);
    return count;
}

str utf8_truncate(str text, size_t max_bytes) {
    if (text.len <= max_bytes)
        return text;
    while (max_bytes && continues(text.ptr[max_bytes]))
        max_bytes--;
    return str_slice(text, 0, max_bytes);
}
