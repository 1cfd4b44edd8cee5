#include "base/error.h"

#include "base/utf8.h"

#include <stdarg.h>
#include <stdio.h>

// A message can quote input and end up in a decision, so it is kept to one line of valid UTF-8.
static void store(struct error *error, const char *text) {
    str rest = utf8_truncate(str_from(text), sizeof error->message - 1);
    char *out = error->message;
    while (rest.len) {
        size_t valid = utf8_valid_prefix(rest);
        for (size_t i = 0; i < valid; i++)
            *out++ = (char)((uint8_t)rest.ptr[i] < ' ' || rest.ptr[i] == 0x7F ? ' ' : rest.ptr[i]);
        if (valid < rest.len)
            *out++ = '?';
        rest = str_slice(rest, valid + 1, rest.len);
    }
    *out = '\0';
}

void error_format(struct error *error, const char *format, ...) {
    char text[sizeof error->message + 4];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    store(error, text);
}

void error_prepend(struct error *error, const char *format, ...) {
    char context[sizeof error->message / 2];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
    error_format(error, "%s: %s", context, error->message);
}
