#include "fixture.h"

#include "base/input.h"
#include "support/test.h"

struct fixture fixture_open(const char *rest) {
    struct error error;
    struct fixture fixture = {0};
    str vocabulary;
    ck_assert(
        input_read_text(SOURCE_DIR "/tests/unit/local/vocabulary.yaml", test_arena(), &vocabulary, &error));
    fixture.policy =
        policy_compile("test.yaml", ARENA_CONCAT(test_arena(), vocabulary, str_from(rest)), &error);
    ck_assert_msg(fixture.policy, "%s", error.message);
    fixture.extractor = extractor_new(fixture.policy);
    fixture.local = local_new(fixture.policy, 2000000);
    return fixture;
}

void fixture_close(struct fixture *fixture) {
    local_free(fixture->local);
    extractor_free(fixture->extractor);
    policy_free(fixture->policy);
}

const char *fixture_decide(struct fixture *fixture, const char *args) {
    struct arena *arena = test_arena();
    struct error error;
    char *json = arena_cstr(arena, arena_printf(arena, "{%s}", args));
    for (char *quote = json; (quote = strchr(quote, '\''));)
        *quote = '"';
    struct action action = {.tool = STR("pay"), .args = json_parse(arena, str_from(json), &error)};
    ck_assert_msg(action.args, "%s", error.message);
    extract(fixture->extractor, &action, false, 0, arena, &fixture->facts);
    ck_assert(!fixture->facts.refused);
    fixture->facts.values[fixture->policy->totals[0].variable] =
        value_read(arena, TYPE_DECIMAL, str_from(fixture->total ? fixture->total : "0"));
    const struct verdict *verdict = &fixture->verdict;
    local_check(fixture->local, &fixture->facts, fixture->approved, arena, &fixture->verdict);
    str summary = str_from(result_names[verdict->result]);
    for (size_t i = 0; i < verdict->reason_count; i++)
        summary =
            ARENA_CONCAT(arena, summary, STR(" "),
                         verdict->reasons[i].rule.len ? verdict->reasons[i].rule : verdict->reasons[i].code);
    for (size_t i = 0; i < verdict->missing.count; i++)
        summary = ARENA_CONCAT(arena, summary, STR(" ?"),
                               fixture->policy->variables[verdict->missing.items[i]].name);
    return summary.ptr;
}

const char *fixture_hints(struct fixture *fixture) {
    struct next_step *steps;
    size_t count = local_hints(fixture->local, &fixture->facts, fixture->approved, &fixture->verdict,
                               test_arena(), &steps);
    str text = STR("");
    for (size_t i = 0; i < count; i++)
        text = ARENA_CONCAT(test_arena(), text, i ? STR(" ") : STR(""), steps[i].message);
    return text.ptr;
}
