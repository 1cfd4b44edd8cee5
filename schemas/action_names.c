#include "schemas/action_names.h"

#include <yajl/yajl_parse.h>

static const char *const name_keys[] = {"id", "agent", "run"};

struct salvage {
    struct arena *arena;
    size_t depth;
    int current; // the index of the top-level key being read, or -1
    size_t times[COUNT_OF(name_keys)];
    str names[COUNT_OF(name_keys)];
};

static int on_key(void *context, const unsigned char *key, size_t len) {
    struct salvage *salvage = context;
    salvage->current =
        salvage->depth == 1 ? str_index((str){(const char *)key, len}, name_keys, COUNT_OF(name_keys)) : -1;
    if (salvage->current >= 0)
        salvage->times[salvage->current]++;
    return true;
}

static int on_string(void *context, const unsigned char *text, size_t len) {
    struct salvage *salvage = context;
    if (salvage->depth == 1 && salvage->current >= 0 && salvage->times[salvage->current] == 1)
        salvage->names[salvage->current] = arena_copy(salvage->arena, (str){(const char *)text, len});
    return true;
}

// With a callback yajl leaves numbers as text, so none is out of its range.
static int on_number(void *context, const char *text, size_t len) {
    (void)context, (void)text, (void)len;
    return true;
}

static int on_open(void *context) {
    ((struct salvage *)context)->depth++;
    return true;
}

static int on_close(void *context) {
    ((struct salvage *)context)->depth--;
    return true;
}

void action_salvage_names(struct arena *arena, str text, struct action *action) {
    static const yajl_callbacks callbacks = {NULL,    NULL,   NULL,     NULL,    on_number, on_string,
                                             on_open, on_key, on_close, on_open, on_close};
    // yajl turns half a surrogate pair into another character, which would make another name.
    bool may_mislead = str_contains(text, STR("\\ud")) || str_contains(text, STR("\\uD"));
    struct salvage salvage = {.arena = arena, .current = -1};
    yajl_handle parser = yajl_alloc(&callbacks, NULL, &salvage);
    yajl_config(parser, yajl_dont_validate_strings, 1);
    bool whole = text.len &&
                 yajl_parse(parser, (const unsigned char *)text.ptr, text.len) == yajl_status_ok &&
                 yajl_complete_parse(parser) == yajl_status_ok;
    yajl_free(parser);
    str *names[] = {&action->id, &action->agent, &action->run};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        bool certain =
            whole && salvage.times[i] == 1 && !(may_mislead && str_contains(salvage.names[i], STR("?")));
        *names[i] = certain ? salvage.names[i] : (str){0};
    }
    action_keep_names(action);
}
