#include "base/suggest.h"

void suggestion_consider(struct suggestion *suggestion, str name) {
    size_t distance = str_distance(suggestion->typed, name);
    size_t allowed = name.len < 6 ? 1 : name.len < 14 ? 2 : 3;
    if (distance <= allowed && (!suggestion->best.len || distance < suggestion->distance)) {
        suggestion->best = name;
        suggestion->distance = distance;
    }
}

const char *suggestion_text(const struct suggestion *suggestion, struct arena *arena, const char *prefix) {
    if (!suggestion->best.len)
        return "";
    return arena_printf(arena, "; did you mean %s%.*s?", prefix, STR_ARG(suggestion->best)).ptr;
}
