#include "solver/remote/cloud/quote.h"

#include "base/json_write.h"

#include <utf8proc.h>

static bool could_mislead(int32_t point) {
    enum { FULLWIDTH_QUOTATION_MARK = 0xFF02 };
    utf8proc_category_t category = utf8proc_category(point);
    return category == UTF8PROC_CATEGORY_CC || category == UTF8PROC_CATEGORY_CF ||
           category == UTF8PROC_CATEGORY_ZL || category == UTF8PROC_CATEGORY_ZP ||
           category == UTF8PROC_CATEGORY_PI || category == UTF8PROC_CATEGORY_PF ||
           point == FULLWIDTH_QUOTATION_MARK;
}

static void write_escape(struct buf *out, unsigned point) {
    if (point > 0xFFFF)
        buf_printf(out, "\\u%04x\\u%04x", 0xD800 + ((point - 0x10000) >> 10), 0xDC00 + (point & 0x3FF));
    else
        buf_printf(out, "\\u%04x", point);
}

void quote_json(struct buf *out, str json) {
    while (json.len) {
        int32_t point;
        utf8proc_ssize_t read =
            utf8proc_iterate((const uint8_t *)json.ptr, (utf8proc_ssize_t)json.len, &point);
        size_t len = read > 0 ? (size_t)read : 1;
        if (read <= 0 || could_mislead(point))
            write_escape(out, read > 0 ? (unsigned)point : 0xFFFD);
        else
            buf_add_bytes(out, json.ptr, len);
        json = str_slice(json, len, json.len);
    }
}

void quote_text(struct buf *out, str text) {
    struct buf json = {0};
    json_write_string(&json, text);
    quote_json(out, buf_str(&json));
    buf_free(&json);
}
