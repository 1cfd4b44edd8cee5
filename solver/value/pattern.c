#include "solver/value/pattern.h"

#include "base/memory.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <stdalign.h>
#include <stdlib.h>

enum { BASE_WORK = 1000000, WORK_PER_BYTE = 16, HEAP_LIMIT_KIB = 8192, SCRATCH_BYTES = 24 * 1024 };

struct pattern {
    pcre2_code *code;
    bool has_group;
};

// One search. PCRE2's own match limit starts afresh at each position and does not count the bytes that a
// repeat runs over, so work is counted here, in a callout before each item of the pattern.
struct search {
    size_t work_left, position;
    size_t scratch_used;
    alignas(max_align_t) char scratch[SCRATCH_BYTES]; // an ordinary search needs no other memory
};

struct pattern *pattern_compile(str source, struct error *error) {
    int code;
    PCRE2_SIZE offset;
    pcre2_code *compiled =
        pcre2_compile((PCRE2_SPTR)(source.len ? source.ptr : ""), source.len,
                      PCRE2_UTF | PCRE2_NEVER_BACKSLASH_C | PCRE2_DOLLAR_ENDONLY | PCRE2_AUTO_CALLOUT, &code,
                      &offset, NULL);
    if (!compiled) {
        PCRE2_UCHAR message[256];
        pcre2_get_error_message(code, message, sizeof message);
        error_format(error, "bad pattern: %s, at its character %zu", message, offset + 1);
        return NULL;
    }
    uint32_t groups = 0;
    pcre2_pattern_info(compiled, PCRE2_INFO_CAPTURECOUNT, &groups);
    struct pattern *pattern = MEMORY_NEW(struct pattern);
    *pattern = (struct pattern){compiled, groups > 0};
    return pattern;
}

void pattern_free(struct pattern *pattern) {
    if (pattern)
        pcre2_code_free(pattern->code);
    free(pattern);
}

static void *search_alloc(PCRE2_SIZE size, void *data) {
    struct search *search = data;
    size_t rounded = (size / alignof(max_align_t) + 1) * alignof(max_align_t);
    if (rounded > SCRATCH_BYTES - search->scratch_used)
        return memory_alloc(size);
    search->scratch_used += rounded;
    return search->scratch + search->scratch_used - rounded;
}

static void search_free(void *block, void *data) {
    struct search *search = data;
    if ((uintptr_t)block - (uintptr_t)search->scratch >= SCRATCH_BYTES)
        free(block);
}

static int charge_work(pcre2_callout_block *block, void *data) {
    struct search *search = data;
    size_t at = block->current_position;
    size_t work = 1 + (at > search->position ? at - search->position : 0);
    if (work > search->work_left)
        return PCRE2_ERROR_CALLOUT;
    search->work_left -= work;
    search->position = at;
    return 0;
}

// An empty match moves on by a character, and so past the end when it lies there.
static size_t position_after(str text, const PCRE2_SIZE *offsets, size_t start) {
    size_t next = offsets[1];
    if (next > offsets[0] && next > start)
        return next;
    for (next++; next < text.len && ((uint8_t)text.ptr[next] & 0xC0) == 0x80;)
        next++;
    return next;
}

enum pattern_result pattern_find(const struct pattern *pattern, str text, size_t *position, str *found) {
    if (*position > text.len)
        return PATTERN_NO_MATCH;
    struct search search;
    search.work_left = BASE_WORK + WORK_PER_BYTE * text.len;
    search.position = *position;
    search.scratch_used = 0;
    pcre2_general_context *memory = pcre2_general_context_create(search_alloc, search_free, &search);
    pcre2_match_context *context = pcre2_match_context_create(memory);
    pcre2_match_data *match = pcre2_match_data_create(2, memory);
    pcre2_set_callout(context, charge_work, &search);
    pcre2_set_heap_limit(context, HEAP_LIMIT_KIB);

    int status = pcre2_match(pattern->code, (PCRE2_SPTR)(text.len ? text.ptr : ""), text.len, *position, 0,
                             match, context);
    if (status >= 0) {
        const PCRE2_SIZE *offsets = pcre2_get_ovector_pointer(match);
        const PCRE2_SIZE *span = pattern->has_group ? offsets + 2 : offsets;
        *found = status == 1 && pattern->has_group ? STR("") : str_slice(text, span[0], span[1]);
        *position = position_after(text, offsets, *position);
    }
    pcre2_match_data_free(match);
    pcre2_match_context_free(context);
    pcre2_general_context_free(memory);
    return status >= 0 ? PATTERN_MATCH : status == PCRE2_ERROR_NOMATCH ? PATTERN_NO_MATCH : PATTERN_GAVE_UP;
}
