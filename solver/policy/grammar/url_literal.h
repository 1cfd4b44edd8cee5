// Quoted text that a rule compares with a URL, and that stops short of the path.
#pragma once

#include "solver/policy/policy.h"

// For a host alone, such as "example.com": a pattern that matches each URL on it. Otherwise empty.
str url_literal_host_pattern(struct arena *arena, str text);

// For a scheme and all or part of a host, such as "http://10.": how such a URL starts. Otherwise empty.
str url_literal_open_start(struct arena *arena, str text);

// The condition, with each such start held to end at its host where it lets an action through. So a rule
// that asks for "https://example.com" does not pass example.com.evil, and one that bans it misses no port.
const struct expr *url_literal_close_starts(struct arena *arena, const struct policy *policy,
                                            const struct expr *condition, bool lets_through);
