#include "base/log.h"

#include "base/clock.h"
#include "base/error.h"
#include "base/json_write.h"

#include <stdarg.h>
#include <stdio.h>

static const char *const level_names[] = {"debug", "info", "warning", "error"};

static enum log_level lowest_level = LOG_LEVEL_INFO;
static bool as_json;

void log_configure(enum log_level lowest, bool json) {
    lowest_level = lowest;
    as_json = json;
}

void log_write(enum log_level level, const char *format, ...) {
    if (level < lowest_level)
        return;
    struct error clean;
    char text[sizeof clean.message + 4];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    error_format(&clean, "%s", text);

    struct buf line = {0};
    if (as_json) {
        buf_add(&line, STR("{\"time\":\""));
        clock_write(&line, clock_now_ms());
        buf_add_char(&line, '"');
        json_member_string(&line, "level", str_from(level_names[level]));
        json_member_string(&line, "message", str_from(clean.message));
        buf_add(&line, STR("}\n"));
    } else {
        clock_write(&line, clock_now_ms());
        buf_printf(&line, " %s: %s\n", level_names[level], clean.message);
    }
    fwrite(line.data, 1, line.len, stderr);
    buf_free(&line);
}
