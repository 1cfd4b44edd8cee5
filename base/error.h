// The one error convention: a function that can fail returns false or NULL, and says why in its last
// argument. The message is one line for a person, names the cause, and holds no secret.
#pragma once

#include "base/attributes.h"

#include <stdbool.h>

struct error {
    char message[1024];
};

void error_format(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);
void error_prepend(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

static inline bool error_failed(void) {
    return false;
}

// Both yield false, for `return error_set(error, ...)`. error_wrap puts "context: " before the message.
// They are macros so that static analysis, which does not follow variadic calls, sees that value.
#define error_set(error, ...) (error_format(error, __VA_ARGS__), error_failed())
#define error_wrap(error, ...) (error_prepend(error, __VA_ARGS__), error_failed())
