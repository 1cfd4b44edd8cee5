#include "base/terminal.h"

#include "base/utf8.h"

static bool is_hidden(uint32_t point) {
    static const uint32_t ranges[][2] = {{0x00, 0x1F},     {0x7F, 0x9F},     {0xAD, 0xAD},
                                         {0x61C, 0x61C},   {0x200B, 0x200F}, {0x2028, 0x202E},
                                         {0x2060, 0x206F}, {0xFEFF, 0xFEFF}, {0xE0000, 0xE007F}};
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (point >= ranges[i][0] && point <= ranges[i][1])
            return true;
    return false;
}

void terminal_add(struct buf *out, str text) {
    while (text.len) {
        uint8_t lead = (uint8_t)text.ptr[0];
        size_t len = utf8_character_length(text);
        if (!len) {
            buf_printf(out, "\\x%02x", lead);
            text = str_slice(text, 1, text.len);
            continue;
        }
        uint32_t point = len == 1 ? lead : lead & (0x7FU >> len);
        for (size_t i = 1; i < len; i++)
            point = point << 6 | ((uint8_t)text.ptr[i] & 0x3F);
        if (point == '\n' || point == '\t')
            buf_add(out, point == '\n' ? STR("\\n") : STR("\\t"));
        else if (is_hidden(point))
            buf_printf(out, "\\u%04x", point);
        else
            buf_add_bytes(out, text.ptr, len);
        text = str_slice(text, len, text.len);
    }
}

void terminal_add_cell(struct buf *out, str text, size_t width) {
    size_t start = out->len;
    terminal_add(out, utf8_truncate(text, 4 * (width + 1)));
    size_t length = utf8_length(str_slice(buf_str(out), start, out->len));
    if (length > width) {
        for (; length >= width && length; length--)
            out->len = utf8_truncate(buf_str(out), out->len - 1).len;
        buf_add(out, STR("…"));
        length++;
    }
    for (; length < width; length++)
        buf_add_char(out, ' ');
}

void terminal_add_line(struct buf *out, const char *lead, str text) {
    buf_add_cstr(out, lead);
    terminal_add(out, text);
    buf_add_char(out, '\n');
}
