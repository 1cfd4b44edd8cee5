#include "solver/value/unicode.h"

#include "base/buf.h"
#include "solver/value/ascii.h"

#include <assert.h>
#include <stdlib.h>
#include <utf8proc.h>

enum { LONGEST_DECOMPOSITION = 32, MOST_MARKS_IN_A_ROW = 30, FIRST_TAG = 0xE0000 };

int32_t unicode_next(str text, size_t *at) {
    int32_t code_point;
    ssize_t len = utf8proc_iterate((const uint8_t *)text.ptr + *at, (ssize_t)(text.len - *at), &code_point);
    *at += len > 0 ? (size_t)len : 1;
    return len > 0 ? code_point : 0xFFFD;
}

static bool is_printable(char byte) {
    return byte >= ' ' && byte < 0x7F;
}

bool unicode_is_invisible(int32_t code_point) {
    if ((code_point >= '\t' && code_point <= '\r') || code_point == 0x85)
        return false;
    const utf8proc_property_t *property = utf8proc_get_property(code_point);
    return property->category == UTF8PROC_CATEGORY_CC || property->category == UTF8PROC_CATEGORY_CF ||
           (property->ignorable && property->category != UTF8PROC_CATEGORY_CN) ||
           (code_point >= FIRST_TAG && code_point <= FIRST_TAG + 0xFFF);
}

static size_t decompose(int32_t code_point, utf8proc_option_t options, int32_t *parts) {
    int unused = 0;
    ssize_t count = utf8proc_decompose_char(code_point, parts, LONGEST_DECOMPOSITION,
                                            options | UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, &unused);
    assert(count >= 0 && count <= LONGEST_DECOMPOSITION);
    return (size_t)count;
}

bool unicode_is_disguised(str text) {
    for (size_t at = 0; at < text.len;) {
        if (is_printable(text.ptr[at])) {
            at++;
            continue;
        }
        int32_t code_point = unicode_next(text, &at), parts[LONGEST_DECOMPOSITION];
        size_t count = decompose(code_point, 0, parts);
        if (code_point <= 0x9F || unicode_is_invisible(code_point) || parts[count - 1] < 0x80)
            return true;
    }
    return false;
}

static bool is_mark(int32_t code_point) {
    utf8proc_category_t category = utf8proc_category(code_point);
    return category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME;
}

// Sorting a run of marks takes quadratic time, so a run longer than any language needs is cut.
static str visible_part(struct arena *arena, str text) {
    uint8_t *out = arena_alloc(arena, 3 * text.len);
    size_t len = 0, marks = 0;
    for (size_t at = 0; at < text.len;) {
        int32_t code_point = unicode_next(text, &at), parts[LONGEST_DECOMPOSITION];
        if (unicode_is_invisible(code_point))
            continue;
        decompose(code_point, 0, parts);
        marks = is_mark(parts[0]) ? marks + 1 : 0;
        if (marks <= MOST_MARKS_IN_A_ROW)
            len += (size_t)utf8proc_encode_char(code_point, out + len);
    }
    return (str){(const char *)out, len};
}

static bool is_plain(str text) {
    size_t at = 0;
    while (at < text.len && (is_printable(text.ptr[at]) || text.ptr[at] == '\n'))
        at++;
    return at == text.len;
}

str unicode_normalise(struct arena *arena, str text) {
    if (is_plain(text))
        return text;
    text = visible_part(arena, text);
    uint8_t *mapped = NULL;
    ssize_t len = utf8proc_map((const uint8_t *)text.ptr, (ssize_t)text.len, &mapped,
                               UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_COMPAT);
    assert(len >= 0); // the text is valid, so only memory can be lacking
    str normal = arena_copy(arena, (str){(const char *)mapped, (size_t)len});
    free(mapped);
    return normal;
}

// Of case-folded letters, so some resemble their twins only as capitals.
static int32_t latin_twin(int32_t code_point) {
    static const struct {
        uint16_t code_point;
        char latin;
    } twins[] = {
        {0x131, 'i'}, {0x251, 'a'}, {0x261, 'g'}, {0x3B1, 'a'}, {0x3B2, 'b'}, {0x3B5, 'e'},
        {0x3B6, 'z'}, {0x3B7, 'h'}, {0x3B9, 'i'}, {0x3BA, 'k'}, {0x3BC, 'm'}, {0x3BD, 'n'},
        {0x3BF, 'o'}, {0x3C1, 'p'}, {0x3C4, 't'}, {0x3C5, 'u'}, {0x3C7, 'x'}, {0x430, 'a'},
        {0x432, 'b'}, {0x435, 'e'}, {0x43A, 'k'}, {0x43C, 'm'}, {0x43D, 'h'}, {0x43E, 'o'},
        {0x440, 'p'}, {0x441, 'c'}, {0x442, 't'}, {0x443, 'y'}, {0x445, 'x'}, {0x455, 's'},
        {0x456, 'i'}, {0x458, 'j'}, {0x4BB, 'h'}, {0x501, 'd'}, {0x51B, 'q'}, {0x51D, 'w'},
    };
    for (size_t i = 0; i < COUNT_OF(twins) && twins[i].code_point <= code_point; i++)
        if (twins[i].code_point == code_point)
            return twins[i].latin;
    return code_point;
}

static int32_t revealed(int32_t invisible) {
    return invisible >= FIRST_TAG + ' ' && invisible < FIRST_TAG + 0x7F ? invisible - FIRST_TAG : ' ';
}

str unicode_fold(struct arena *arena, str text, bool reveal) {
    if (is_plain(text))
        return ascii_lower_text(arena, text);
    struct buf out = {0};
    for (size_t at = 0; at < text.len;) {
        int32_t code_point = unicode_next(text, &at), parts[LONGEST_DECOMPOSITION];
        bool invisible = unicode_is_invisible(code_point);
        if (invisible && !reveal)
            continue;
        size_t count = decompose(invisible ? revealed(code_point) : code_point, UTF8PROC_CASEFOLD, parts);
        for (size_t i = 0; i < count; i++) {
            uint8_t bytes[4];
            if (!is_mark(parts[i]))
                buf_add_bytes(&out, bytes, (size_t)utf8proc_encode_char(latin_twin(parts[i]), bytes));
        }
    }
    str folded = arena_copy(arena, buf_str(&out));
    buf_free(&out);
    return folded;
}

enum unicode_role unicode_role(int32_t code_point) {
    utf8proc_category_t category = utf8proc_category(code_point);
    if (category < UTF8PROC_CATEGORY_LU || category > UTF8PROC_CATEGORY_NO || code_point == 0x2BC)
        return UNICODE_BETWEEN_WORDS; // U+02BC is a letter that people type as an apostrophe
    bool unspaced = (code_point >= 0xE00 && code_point <= 0xEFF) ||   // Thai and Lao
                    (code_point >= 0x2E80 && code_point <= 0x9FFF) || // Han and kana
                    (code_point >= 0x20000 && code_point <= 0x3FFFF);
    return unspaced ? UNICODE_WORD_ALONE : UNICODE_IN_WORD;
}
