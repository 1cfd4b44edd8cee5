#include "consumer/audit/finding.h"

#include "base/utf8.h"

#include <inttypes.h>

const char *const finding_names[] = {
    "none",        "changed",   "dropped", "inserted",       "reordered",     "unreadable", "unsigned",
    "unknown_key", "cut_short", "empty",   "unknown_policy", "wrong_verdict", "wrong_total"};

static str copy_name(struct arena *arena, str name) {
    return arena_copy(arena, utf8_truncate(name, ACTION_MAX_NAME_BYTES));
}

bool findings_add(struct findings *findings, enum finding_kind kind, struct position at,
                  const struct decision *decision, const char *format, ...) {
    struct finding *first = &findings->first;
    if (first->kind != FINDING_NONE && first->at.ordinal <= at.ordinal)
        return false;
    *first = (struct finding){.kind = kind, .at = at};
    if (decision) {
        first->action_id = copy_name(findings->arena, decision->action_id);
        first->agent = copy_name(findings->arena, decision->agent);
    }
    va_list arguments;
    va_start(arguments, format);
    error_format(&first->cause, "%s", arena_vprintf(findings->arena, format, arguments).ptr);
    va_end(arguments);
    return true;
}

str finding_text(struct arena *arena, const struct finding *finding) {
    struct buf text = {0};
    buf_add_cstr(&text, finding_names[finding->kind]);
    if (finding->at.sequence >= 0)
        buf_printf(&text, ", decision %" PRId64 " of partition %d", finding->at.sequence,
                   finding->at.partition);
    if (finding->action_id.len)
        buf_printf(&text, ", action \"%.*s\" of agent \"%.*s\"", STR_ARG(finding->action_id),
                   STR_ARG(finding->agent));
    if (finding->at.place.kind != PLACE_NONE)
        buf_printf(&text, ", at %s", place_text(arena, finding->at.place).ptr);
    buf_printf(&text, ": %s", finding->cause.message);
    str copy = arena_copy(arena, buf_str(&text));
    buf_free(&text);
    return copy;
}
