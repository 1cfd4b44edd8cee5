// Regular expressions over UTF-8, with bounded work. Threads may share a compiled one.
#pragma once

#include "base/error.h"
#include "base/str.h"

struct pattern;

enum pattern_result { PATTERN_NO_MATCH, PATTERN_MATCH, PATTERN_GAVE_UP };

MUST_USE struct pattern *pattern_compile(str source, struct error *error);
void pattern_free(struct pattern *pattern);

// Seeks the first match at or after `*position`, and moves `*position` past it. `found` is the first
// group, or the whole match where the pattern has none.
MUST_USE enum pattern_result pattern_find(const struct pattern *pattern, str text, size_t *position,
                                          str *found);
