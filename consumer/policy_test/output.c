#include "consumer/policy_test/output.h"

#include "base/json_write.h"
#include "base/terminal.h"
#include "solver/policy/english.h"

#include <errno.h>
#include <stdio.h>

static const struct rule *unexercised(const struct test_run *run, size_t index) {
    return &policy_set_at(run->policies, 0)->rules[run->unexercised.items[index]];
}

static void write_text_case(struct buf *out, const char *path, const struct test_case *test) {
    buf_add_cstr(out, test->failure.len ? "FAIL  " : "ok    ");
    terminal_add(out, test->name);
    if (test->failure.len) {
        buf_add_cstr(out, "\n      ");
        terminal_add(out, str_from(path));
        buf_printf(out, ":%d: ", test->failure_line);
        terminal_add(out, test->failure);
    }
    buf_add_char(out, '\n');
}

void test_output_text(struct buf *out, const struct test_run *run) {
    for (size_t i = 0; i < run->suite_count; i++)
        for (size_t j = 0; j < run->suites[i].case_count; j++)
            write_text_case(out, run->suites[i].path, &run->suites[i].cases[j]);
    for (size_t i = 0; i < run->unexercised.count; i++) {
        const struct rule *rule = unexercised(run, i);
        buf_printf(out, "%sno case exercises rule %.*s (%s): ", i ? "" : "\n", STR_ARG(rule->label),
                   effect_names[rule->effect]);
        terminal_add(out, rule->text);
        buf_add_char(out, '\n');
    }
    buf_printf(out, "\n%zu passed, %zu failed\n", run->passed, run->failed);
}

static void write_json_case(struct buf *out, const char *path, const struct test_case *test) {
    buf_add_char(out, '{');
    json_member_string(out, "case", test->name);
    json_member_string(out, "file", str_from(path));
    json_member_int(out, "line", test->failure.len ? test->failure_line : test->line);
    json_member_bool(out, "ok", !test->failure.len);
    if (test->failure.len)
        json_member_string(out, "failure", test->failure);
    buf_add_cstr(out, "}\n");
}

void test_output_json(struct buf *out, const struct test_run *run) {
    for (size_t i = 0; i < run->suite_count; i++)
        for (size_t j = 0; j < run->suites[i].case_count; j++)
            write_json_case(out, run->suites[i].path, &run->suites[i].cases[j]);
    buf_printf(out, "{\"passed\":%zu,\"failed\":%zu,\"unexercised\":[", run->passed, run->failed);
    for (size_t i = 0; i < run->unexercised.count; i++) {
        json_write_comma(out);
        json_write_string(out, unexercised(run, i)->label);
    }
    buf_add_cstr(out, "]}\n");
}

// XML 1.0 has no way to write a control character, U+FFFE or U+FFFF.
static void write_attribute(struct buf *out, const char *name, str text) {
    struct buf shown = {0};
    terminal_add(&shown, text);
    buf_printf(out, " %s=\"", name);
    for (size_t i = 0; i < shown.len; i++) {
        str three = str_slice(buf_str(&shown), i, i + 3);
        if (str_is(three, "\xEF\xBF\xBE") || str_is(three, "\xEF\xBF\xBF"))
            shown.data[i + 2] = '\xBD';
        if (strchr("<>&\"", shown.data[i]))
            buf_printf(out, "&#%d;", shown.data[i]);
        else
            buf_add_char(out, shown.data[i]);
    }
    buf_add_char(out, '"');
    buf_free(&shown);
}

// `verdict` is the element that holds `message`; neither is written when the message is empty.
static void write_junit_case(struct buf *out, str suite, str name, int64_t took_ms, const char *verdict,
                             str message) {
    buf_add_cstr(out, "    <testcase");
    write_attribute(out, "classname", suite);
    write_attribute(out, "name", name);
    buf_printf(out, " time=\"%lld.%03d\">", (long long)(took_ms / 1000), (int)(took_ms % 1000));
    if (message.len) {
        buf_printf(out, "<%s", verdict);
        write_attribute(out, "message", message);
        buf_add_cstr(out, "/>");
    }
    buf_add_cstr(out, "</testcase>\n");
}

static void open_junit_suite(struct buf *out, str name, size_t tests, size_t failures, size_t skipped) {
    buf_add_cstr(out, "  <testsuite");
    write_attribute(out, "name", name);
    buf_printf(out, " tests=\"%zu\" failures=\"%zu\" errors=\"0\" skipped=\"%zu\">\n", tests, failures,
               skipped);
}

static void write_junit_suite(struct buf *out, const struct test_suite *suite) {
    size_t failures = 0;
    for (size_t i = 0; i < suite->case_count; i++)
        failures += suite->cases[i].failure.len > 0;
    open_junit_suite(out, str_from(suite->path), suite->case_count, failures, 0);
    for (const struct test_case *test = suite->cases; test < suite->cases + suite->case_count; test++)
        write_junit_case(out, str_from(suite->path), test->name, test->took_ms, "failure", test->failure);
    buf_add_cstr(out, "  </testsuite>\n");
}

static void write_junit_coverage(struct buf *out, const struct test_run *run, bool strict) {
    size_t count = run->unexercised.count;
    open_junit_suite(out, STR("rules that no case exercises"), count, strict ? count : 0, strict ? 0 : count);
    for (size_t i = 0; i < count; i++)
        write_junit_case(out, STR("rule"), unexercised(run, i)->label, 0, strict ? "failure" : "skipped",
                         unexercised(run, i)->text);
    buf_add_cstr(out, "  </testsuite>\n");
}

bool test_output_junit(const char *path, const struct test_run *run, bool strict, struct error *error) {
    struct buf out = {0};
    buf_add_cstr(&out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n");
    for (size_t i = 0; i < run->suite_count; i++)
        write_junit_suite(&out, &run->suites[i]);
    if (run->unexercised.count)
        write_junit_coverage(&out, run, strict);
    buf_add_cstr(&out, "</testsuites>\n");
    FILE *file = fopen(path, "we");
    bool written = file && fwrite(out.data, out.len, 1, file) == 1;
    written = file && fclose(file) == 0 && written;
    if (!written)
        error_format(error, "cannot write %s: %s", path, strerror(errno));
    buf_free(&out);
    return written;
}
