#include "solver/remote/cloud/review.h"

#include "solver/remote/cloud/brief.h"
#include "solver/remote/cloud/readings.h"

// A service spells an enum's values in its own way, and may put the type's name before them.
static str in_our_spelling(const struct brief_name *name, str value, struct arena *arena) {
    for (size_t i = 0; i < name->values.count; i++)
        if (str_eq(value, name->values.items[i]))
            return value;
    for (size_t i = 0; !str_eq(value, READING_UNCLEAR) && i < name->values.count; i++)
        if (readings_same_name(value, name->values.items[i]) ||
            readings_same_name(value, ARENA_CONCAT(arena, name->name, name->values.items[i])))
            return name->values.items[i];
    return value;
}

static bool is_as_given(const struct brief_name *name, str text, struct arena *arena) {
    struct value ours = value_read(arena, name->type, name->given),
                 theirs = value_read(arena, name->type, text);
    return ours.state == VALUE_KNOWN && theirs.state == VALUE_KNOWN &&
           value_equal(name->type, &ours, &theirs);
}

static void review_reading(const struct brief_name *name, str text, struct arena *arena,
                           struct remote_answer *answer) {
    if (name->is_given && !is_as_given(name, text, arena)) {
        str message = arena_printf(arena, "The remote verifier took \"%.*s\" to be other than we told it.",
                                   STR_ARG(name->name));
        answer_object(answer, arena, RESULT_IMPOSSIBLE,
                      (struct reason){.code = STR("readings_differ"), .message = message});
    }
    if (name->is_variable)
        *ARENA_PUSH(arena, answer->facts, answer->fact_count) =
            (struct fact){.name = name->name, .text = text};
}

// Empty for a rule that is none of ours.
static str label_of(const struct brief *brief, str id) {
    for (size_t i = 0; i < brief->rule_count; i++)
        if (str_eq_nocase(brief->rules[i].id, id))
            return brief->rules[i].label;
    return (str){0};
}

void review_answer(const void *notes, struct arena *arena, struct remote_answer *answer) {
    const struct brief *brief = notes;
    const struct fact *readings = answer->facts;
    size_t count = answer->fact_count;
    for (size_t i = 0; i < answer->reason_count; i++)
        answer->reasons[i].rule = label_of(brief, answer->reasons[i].rule);
    answer->facts = NULL;
    answer->fact_count = 0;
    for (size_t i = 0; i < count; i++)
        for (const struct brief_name *name = brief->names; name < brief->names + brief->name_count; name++)
            if (readings_same_name(readings[i].name, name->name))
                review_reading(name, in_our_spelling(name, readings[i].text, arena), arena, answer);
}
