// The inner loop of reading and of writing a JSON string.
#pragma once

#include "base/str.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { JSON_BLOCK = 16 }; // bytes that are looked at together

// Printable ASCII but for the quote and the backslash: what a string holds as it is, with no check.
static inline bool json_is_plain(char byte) {
    return (uint8_t)byte >= ' ' && (uint8_t)byte < 0x7F && byte != '"' && byte != '\\';
}

#ifdef __SSE2__
// A bit for each byte that is not plain.
static inline unsigned json_special_bytes(__m128i block) {
    // Adding one takes 0x7F and all above it out of the signed range of the printable bytes.
    __m128i printable = _mm_cmpgt_epi8(_mm_add_epi8(block, _mm_set1_epi8(1)), _mm_set1_epi8(' '));
    __m128i escaped = _mm_cmpeq_epi8(block, _mm_set1_epi8('"')) | _mm_cmpeq_epi8(block, _mm_set1_epi8('\\'));
    return (unsigned)_mm_movemask_epi8(_mm_andnot_si128(escaped, printable)) ^ 0xFFFF;
}
#endif

static inline size_t json_plain_prefix(const char *bytes, size_t len) {
    size_t at = 0;
#ifdef __SSE2__
    for (; len - at >= JSON_BLOCK; at += JSON_BLOCK) {
        unsigned found = json_special_bytes(_mm_loadu_si128((const __m128i *)(bytes + at)));
        if (found)
            return at + (size_t)__builtin_ctz(found);
    }
#endif
    while (at < len && json_is_plain(bytes[at]))
        at++;
    return at;
}

static inline bool json_words_are_plain(uint64_t first, uint64_t second) {
#ifdef __SSE2__
    return !json_special_bytes(_mm_set_epi64x((long long)second, (long long)first));
#else
    const uint64_t words[] = {first, second};
    return json_plain_prefix((const char *)words, sizeof words) == sizeof words;
#endif
}
