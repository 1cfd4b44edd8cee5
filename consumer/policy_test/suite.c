#include "consumer/policy_test/suite.h"

#include "base/clock.h"
#include "base/json_write.h"
#include "base/suggest.h"
#include "consumer/policy_test/expect.h"

enum { MOST_REPEATS = 100000, LONGEST_ACTION = 16 << 20, LONGEST_WAIT_DAYS = 3660 };

struct reader {
    struct arena *arena;
    const char *path;
    struct error *error;
};

static bool fail(const struct reader *reader, const struct yaml *node, const char *cause) {
    return error_set(reader->error, "%s:%d:%d: %s", reader->path, node->line, node->column, cause);
}

// A misspelt key would otherwise make a test that checks less than it seems to.
static bool check_keys(const struct reader *reader, const struct yaml *node, const char *const *keys,
                       size_t count) {
    if (node->kind != YAML_KIND_MAP)
        return fail(reader, node,
                    arena_printf(reader->arena, "expected a map, with a key such as \"%s\"", keys[0]).ptr);
    for (const struct yaml *entry = node->first; entry; entry = entry->next) {
        struct suggestion suggestion = {.typed = entry->key->text};
        if (str_index(entry->key->text, keys, count) >= 0)
            continue;
        for (size_t i = 0; i < count; i++)
            suggestion_consider(&suggestion, str_from(keys[i]));
        return fail(reader, entry->key,
                    arena_printf(reader->arena, "unknown key \"%s\"%s", entry->key->text.ptr,
                                 suggestion_text(&suggestion, reader->arena, ""))
                        .ptr);
    }
    return true;
}

// A plain scalar that is a JSON number keeps its digits; 007 and 0x1F are text.
static void write_scalar(struct buf *out, struct arena *arena, const struct yaml *node) {
    struct error ignored;
    const struct json *value = node->style ? NULL : json_parse(arena, node->text, &ignored);
    if (value || yaml_is_null(node))
        json_write(out, value);
    else
        json_write_string(out, node->text);
}

// Aliases can make a small file stand for a huge tree, so this stops at the limits.
static bool write_json(struct buf *out, struct arena *arena, const struct yaml *node, size_t depth) {
    if (node->kind == YAML_KIND_SCALAR) {
        write_scalar(out, arena, node);
        return out->len <= LONGEST_ACTION;
    }
    buf_add_char(out, node->kind == YAML_KIND_MAP ? '{' : '[');
    for (const struct yaml *item = node->first; item; item = item->next) {
        json_write_comma(out);
        if (node->kind == YAML_KIND_MAP) {
            json_write_string(out, item->key->text);
            buf_add_char(out, ':');
        }
        if (depth == JSON_MAX_DEPTH || !write_json(out, arena, item, depth + 1))
            return false;
    }
    buf_add_char(out, node->kind == YAML_KIND_MAP ? '}' : ']');
    return out->len <= LONGEST_ACTION;
}

static bool read_action(const struct reader *reader, const struct yaml *node, str *action) {
    struct buf json = {0};
    bool fits = true;
    if (node->kind == YAML_KIND_SCALAR) {
        buf_add_char(&json, '{');
        json_member_string(&json, "text", node->text);
        buf_add_char(&json, '}');
    } else {
        fits = write_json(&json, reader->arena, node, 0);
    }
    *action = arena_copy(reader->arena, buf_str(&json));
    buf_free(&json);
    return fits || fail(reader, node, "this action is too large, or nested too deeply");
}

static bool read_expected(const struct reader *reader, const struct yaml *node) {
    const struct yaml *fault = node;
    struct error cause;
    if (node->kind != YAML_KIND_SCALAR && !check_keys(reader, node, expect_keys, COUNT_OF(expect_keys)))
        return false;
    return expect_validate(node, &fault, &cause) || fail(reader, fault, cause.message);
}

static bool read_step(const struct reader *reader, const struct yaml *node, bool is_last,
                      struct test_step *step) {
    const struct yaml *action = yaml_get(node, "action"), *after = yaml_get(node, "after");
    const struct yaml *repeat = yaml_get(node, "repeat"), *trusted = yaml_get(node, "trusted");
    *step = (struct test_step){.line = node->line, .repeats = 1, .expected = yaml_get(node, "expect")};
    step->trusted = !trusted || str_is(trusted->text, "true");
    if (!action || (is_last && !step->expected))
        return fail(reader, node,
                    action ? "a case needs \"expect\" with its last action" : "this needs an \"action\"");
    if (after && (!clock_parse_duration(after->text, &step->wait_ms) ||
                  step->wait_ms > (int64_t)LONGEST_WAIT_DAYS * DAY_MS))
        return fail(reader, after, "\"after\" must be a length such as 60s, 24h or 30d");
    if (repeat &&
        (!str_to_int(repeat->text, &step->repeats) || step->repeats < 1 || step->repeats > MOST_REPEATS))
        return fail(reader, repeat, "\"repeat\" must be a whole number from 1 to 100000");
    if (trusted && !step->trusted && !str_is(trusted->text, "false"))
        return fail(reader, trusted, "\"trusted\" must be true or false");
    return read_action(reader, action, &step->action) &&
           (!step->expected || read_expected(reader, step->expected));
}

static bool read_case(const struct reader *reader, const struct yaml *node, struct test_case *test) {
    static const char *const keys[] = {"action", "expect", "after", "repeat", "trusted", "name", "steps"};
    enum { STEP_KEYS = 5 };
    const struct yaml *steps = yaml_get(node, "steps"), *name = yaml_get(node, "name");
    if (!(steps ? check_keys(reader, node, keys + STEP_KEYS, COUNT_OF(keys) - STEP_KEYS)
                : check_keys(reader, node, keys, COUNT_OF(keys))))
        return false;
    if (steps && (steps->kind != YAML_KIND_LIST || !steps->count))
        return fail(reader, steps, "\"steps\" must be a list of actions with what to expect");
    *test = (struct test_case){.line = node->line, .step_count = steps ? steps->count : 1};
    test->name = name && name->text.len ? name->text : arena_printf(reader->arena, "line %d", node->line);
    test->steps = ARENA_ARRAY(reader->arena, struct test_step, test->step_count);
    if (!steps)
        return read_step(reader, node, true, test->steps);
    struct test_step *step = test->steps;
    for (const struct yaml *item = steps->first; item; item = item->next)
        if (!check_keys(reader, item, keys, STEP_KEYS) || !read_step(reader, item, !item->next, step++))
            return false;
    return true;
}

bool suite_parse(struct arena *arena, const char *path, const struct yaml *root, struct test_suite *suite,
                 struct error *error) {
    static const char *const keys[] = {"cases"};
    const struct reader reader = {arena, path, error};
    const struct yaml *cases = yaml_get(root, "cases");
    *suite = (struct test_suite){.path = path};
    if (!check_keys(&reader, root, keys, COUNT_OF(keys)))
        return false;
    if (!cases || cases->kind != YAML_KIND_LIST || !cases->count)
        return fail(&reader, cases ? cases : root, "\"cases\" must be a list that is not empty");
    for (const struct yaml *node = cases->first; node; node = node->next)
        if (!read_case(&reader, node, ARENA_PUSH(arena, suite->cases, suite->case_count)))
            return false;
    return true;
}

bool suite_load(struct arena *arena, const char *path, struct test_suite *suite, struct error *error) {
    const struct yaml *root = yaml_load(arena, path, error);
    return root && suite_parse(arena, path, root, suite, error);
}

const char *suite_path_for(struct arena *arena, const char *policy_path) {
    const char *dot = strrchr(policy_path, '.');
    size_t stem = dot && !strchr(dot, '/') ? (size_t)(dot - policy_path) : strlen(policy_path);
    return ARENA_CONCAT(arena, {policy_path, stem}, STR(".test.yaml")).ptr;
}
