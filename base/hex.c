#include "base/hex.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

static void encode(char *out, str bytes) {
    static const char digits[] = "0123456789abcdef";
    size_t at = 0;
#ifdef __SSE2__
    for (; bytes.len - at >= sizeof(uint64_t); at += sizeof(uint64_t)) {
        __m128i eight = _mm_loadl_epi64((const __m128i *)(bytes.ptr + at));
        __m128i halves = _mm_unpacklo_epi8(_mm_srli_epi64(eight, 4), eight) & _mm_set1_epi8(0xF);
        __m128i letters = _mm_cmpgt_epi8(halves, _mm_set1_epi8(9)) & _mm_set1_epi8('a' - '0' - 10);
        _mm_storeu_si128((__m128i *)(out + 2 * at), _mm_add_epi8(halves | _mm_set1_epi8('0'), letters));
    }
#endif
    for (; at < bytes.len; at++) {
        out[2 * at] = digits[(uint8_t)bytes.ptr[at] >> 4];
        out[2 * at + 1] = digits[(uint8_t)bytes.ptr[at] & 0xF];
    }
}

void hex_write(struct buf *out, str bytes) {
    encode(buf_extend(out, 2 * bytes.len), bytes);
}

str hex_text(struct arena *arena, str bytes) {
    char *text = arena_alloc(arena, 2 * bytes.len + 1);
    encode(text, bytes);
    text[2 * bytes.len] = '\0';
    return (str){text, 2 * bytes.len};
}

// Each digit's value plus one, so that 0 marks any other byte.
static const uint8_t digit_values[256] = {
    ['0'] = 1,  ['1'] = 2,  ['2'] = 3,  ['3'] = 4,  ['4'] = 5,  ['5'] = 6,  ['6'] = 7,  ['7'] = 8,
    ['8'] = 9,  ['9'] = 10, ['a'] = 11, ['b'] = 12, ['c'] = 13, ['d'] = 14, ['e'] = 15, ['f'] = 16,
    ['A'] = 11, ['B'] = 12, ['C'] = 13, ['D'] = 14, ['E'] = 15, ['F'] = 16,
};

bool hex_parse(str text, void *bytes, size_t size) {
    if (text.len != 2 * size)
        return false;
    for (size_t i = 0; i < size; i++) {
        int high = digit_values[(uint8_t)text.ptr[2 * i]], low = digit_values[(uint8_t)text.ptr[2 * i + 1]];
        if (!high || !low)
            return false;
        ((uint8_t *)bytes)[i] = (uint8_t)((high - 1) << 4 | (low - 1));
    }
    return true;
}
