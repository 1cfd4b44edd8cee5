#include "solver/extract/text/oddity.h"

#include "solver/value/ascii.h"
#include "solver/value/unicode.h"

#include <utf8proc.h>

size_t oddity_space(str text) {
    if ((uint8_t)text.ptr[0] < 0x80)
        return text.ptr[0] == ' ' || (text.ptr[0] >= '\t' && text.ptr[0] <= '\r');
    size_t len = 0;
    int32_t code_point = unicode_next(text, &len);
    utf8proc_category_t category = utf8proc_category(code_point);
    return code_point == 0x85 || (category >= UTF8PROC_CATEGORY_ZS && category <= UTF8PROC_CATEGORY_ZP) ? len
                                                                                                        : 0;
}

size_t oddity_apostrophe(str text) {
    return str_starts_with(text, STR("'")) ? 1 : str_starts_with(text, STR("\u2019")) ? 3 : 0;
}

// Signs of arithmetic that Unicode files as pictures, and the emoji for ten, a hundred and "repeat".
static bool is_pictured_arithmetic(int32_t code_point) {
    return (code_point >= 0x2715 && code_point <= 0x2718) || (code_point >= 0x2795 && code_point <= 0x2797) ||
           code_point == 0x274C || code_point == 0x267E || code_point == 0x2030 || code_point == 0x2D7 ||
           code_point == 0x1F51F || code_point == 0x1F4AF || code_point == 0x1F501;
}

str oddity_plain_sign(str text, size_t *len, bool *currency) {
    int32_t code_point = unicode_next(text, len);
    utf8proc_category_t category = utf8proc_category(code_point);
    *currency = category == UTF8PROC_CATEGORY_SC;
    if (code_point < 0x80 || *currency)
        return str_slice(text, 0, *len);
    if (code_point == 0x2192)
        return STR("to");
    if (category == UTF8PROC_CATEGORY_PD || code_point == 0x2212 || code_point == 0x2043)
        return STR("-");
    if (category == UTF8PROC_CATEGORY_PI || category == UTF8PROC_CATEGORY_PF)
        return STR("\"");
    return category == UTF8PROC_CATEGORY_SM || is_pictured_arithmetic(code_point) ? STR("~") : STR("|");
}

bool oddity_is_foreign(str word) {
    for (size_t at = ascii_only(word) ? word.len : 0; at < word.len;) {
        int32_t code_point = unicode_next(word, &at);
        if (code_point > 0x24F && (code_point < 0x1E00 || code_point > 0x1EFF))
            return true;
    }
    return false;
}

static bool is_odd_anywhere(int32_t code_point) {
    utf8proc_category_t category = utf8proc_category(code_point);
    return category == UTF8PROC_CATEGORY_NO || category == UTF8PROC_CATEGORY_NL ||
           category == UTF8PROC_CATEGORY_CC || code_point == 0x61C || code_point == 0x200F ||
           (code_point >= 0x202A && code_point <= 0x202E) || (code_point >= 0x2066 && code_point <= 0x2069) ||
           (code_point >= 0xE0000 && code_point <= 0xE007F);
}

bool oddity_in_run(str written, str normal) {
    if (written.ptr == normal.ptr) // printable ASCII
        return false;
    bool has_digit = ascii_has(normal, "0123456789");
    for (size_t at = 0; at < written.len;) {
        bool first = at == 0;
        int32_t code_point = unicode_next(written, &at);
        if (is_odd_anywhere(code_point) ||
            (has_digit && !first && at < written.len && unicode_is_invisible(code_point)))
            return true;
    }
    return false;
}
