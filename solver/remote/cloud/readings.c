#include "solver/remote/cloud/readings.h"

#include <ctype.h>

enum { MAX_READINGS = 2000 };

void readings_add(struct remote_answer *answer, struct arena *arena, str name, str value) {
    for (size_t i = 0; i < answer->fact_count; i++) {
        if (str_eq(answer->facts[i].name, name)) {
            if (!str_eq(answer->facts[i].text, value))
                answer->facts[i].text = READING_UNCLEAR;
            return;
        }
    }
    if (answer->fact_count < MAX_READINGS)
        *ARENA_PUSH(arena, answer->facts, answer->fact_count) = (struct fact){.name = name, .text = value};
    else
        answer_object(
            answer, arena, RESULT_ERROR,
            (struct reason){.code = STR("remote_error"), .message = STR("it reports too many values")});
}

// The next letter or digit in lower case, or 0 at the end.
static int take_letter(str *name) {
    while (name->len) {
        uint8_t byte = (uint8_t)*name->ptr;
        *name = str_slice(*name, 1, name->len);
        if (byte >= 0x80 || isalnum(byte))
            return byte >= 0x80 ? byte : tolower(byte);
    }
    return 0;
}

bool readings_same_name(str a, str b) {
    for (;;) {
        int letter = take_letter(&a);
        if (letter != take_letter(&b))
            return false;
        if (!letter)
            return true;
    }
}
