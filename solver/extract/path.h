// Paths into JSON, as a policy writes them: "order.value", "items[].price". A backslash makes the next
// character part of a key.
#pragma once

#include "base/json.h"
#include "base/map.h"

struct path_step {
    bool each; // every element of an array, in place of a key
    str key;
    str flat; // the rest of the path as one key, when it has a dot
};

struct path {
    str written;
    struct path_step *steps;
    size_t step_count;
    bool takes_scalar;      // one value may stand for the list that the path ends in
    const struct map *keys; // all that the policy names: none of these is a misspelling of another
};

enum path_outcome { PATH_FOUND, PATH_ABSENT, PATH_UNREADABLE, PATH_AMBIGUOUS };

struct path_leaves {
    bool is_list;
    const struct json *one;    // when it is no list
    const struct json **items; // NULL for an element that lacks the rest of the path, or is null
    size_t count;
    bool lacks_list; // an element lacks a list that the path runs through
    str rival;       // with PATH_AMBIGUOUS: the other key that could be taken for the path's
};

struct path path_compile(struct arena *arena, struct map *keys, str written);

// `leaves` starts zeroed. `object` may be NULL.
enum path_outcome path_follow(const struct path *path, struct arena *arena, const struct json *object,
                              struct path_leaves *leaves);

// Whether two values are written alike, members in the same order. Either may be NULL.
bool path_same_json(const struct json *a, const struct json *b);
