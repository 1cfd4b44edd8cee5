#include "cli/replay_output.h"

#include "base/clock.h"
#include "base/json_write.h"
#include "base/scratch_file.h"
#include "base/terminal.h"
#include "cli/decision_output.h"
#include "consumer/replay/describe.h"
#include "consumer/report/page.h"
#include "schemas/decision_json.h"

#include <errno.h>
#include <inttypes.h>
#include <unistd.h>

enum { FLUSH_BYTES = 64 * 1024, PROGRESS_EVERY_MS = 200, SUMMARISED_RULES = 20 };

struct replay_output {
    struct decision_output decisions;
    struct summary summary;
    struct page *page;      // or NULL
    FILE *later[FLIP_NONE]; // the flips that are listed after the newly allowed ones
    int64_t progress_ms;    // when progress was last looked at
    bool progress_shown;
};

static void write_flip_json(struct buf *out, enum flip flip, const struct replayed *replayed) {
    buf_add_char(out, '{');
    json_member_string(out, "flip", str_from(flip_names[flip]));
    json_member_string(out, "action_id", replayed->decision->action_id);
    json_member_string(out, "agent", replayed->decision->agent);
    if (flip == FLIP_NOT_REPLAYED) {
        json_member_string(out, "why", replayed->obstacle);
    } else {
        json_write_key(out, "before");
        decision_write_json(out, replayed->before);
        json_write_key(out, "after");
        decision_write_json(out, replayed->decision);
    }
    buf_add(out, STR("}\n"));
}

static void write_flip_text(struct buf *out, enum flip flip, const struct replayed *replayed) {
    static const char *const titles[FLIP_NONE] = {"NEWLY ALLOWED", "newly blocked", "not replayed"};
    const struct decision *blocked = flip == FLIP_NEWLY_ALLOWED ? replayed->before : replayed->decision;
    struct buf action = {0};
    decision_describe_action(&action, replayed->decision);
    buf_printf(out, "%-14s ", titles[flip]);
    terminal_add(out, replayed->decision->action_id);
    buf_add_cstr(out, "  ");
    terminal_add(out, replayed->decision->agent);
    buf_add_cstr(out, "  ");
    terminal_add(out, buf_str(&action));
    buf_free(&action);
    for (size_t i = 0; i < (flip == FLIP_NOT_REPLAYED ? 1 : blocked->reason_count); i++) {
        buf_add_cstr(out, flip == FLIP_NEWLY_ALLOWED ? "\n    was: " : "\n    why: ");
        terminal_add(out, flip == FLIP_NOT_REPLAYED ? replayed->obstacle : blocked->reasons[i].message);
    }
    buf_add_char(out, '\n');
}

static bool take_flip(struct replay_output *output, const struct replayed *replayed, struct error *error) {
    enum flip flip = flip_of(replayed);
    struct buf *out = &output->decisions.pending;
    size_t start = out->len;
    if (flip == FLIP_NONE)
        return true;
    (output->decisions.json ? write_flip_json : write_flip_text)(out, flip, replayed);
    if (flip == FLIP_NEWLY_ALLOWED)
        return true;
    size_t len = out->len - start;
    out->len = start;
    if (!output->later[flip] && !(output->later[flip] = scratch_file_open(error)))
        return false;
    return fwrite(out->data + start, len, 1, output->later[flip]) == 1 ||
           error_set(error, "cannot write a temporary file: %s", strerror(errno));
}

static bool take(void *context, const struct replayed *replayed, struct error *error) {
    struct replay_output *output = context;
    if (output->page && !page_add(output->page, replayed, false, error))
        return false;
    summary_add(&output->summary, replayed);
    if (replayed->before)
        return take_flip(output, replayed, error);
    decision_output_add(&output->decisions, replayed->decision);
    return true;
}

static void clear_progress(struct replay_output *output) {
    if (output->progress_shown)
        fputs("\r\033[K", stderr);
    output->progress_shown = false;
}

static void show_progress(struct replay_output *output, int percent) {
    int64_t now_ms = clock_monotonic_ms();
    if (!output->progress_ms)
        output->progress_ms = now_ms;
    if (now_ms - output->progress_ms < PROGRESS_EVERY_MS)
        return;
    output->progress_ms = now_ms;
    if (!isatty(STDERR_FILENO))
        return;
    fprintf(stderr, "\r\033[K%" PRIu64 " decided, %" PRIu64 " allowed", output->summary.total,
            output->summary.allowed);
    if (percent >= 0)
        fprintf(stderr, ", %d%% read", percent);
    output->progress_shown = true;
}

static bool rest(void *context, int percent, bool may_wait, struct error *error) {
    struct replay_output *output = context;
    if (may_wait || output->decisions.pending.len >= FLUSH_BYTES) {
        if (output->progress_shown && isatty(STDOUT_FILENO))
            clear_progress(output);
        if (!decision_output_flush(&output->decisions, error))
            return false;
    }
    show_progress(output, percent);
    return true;
}

static void write_rule_counts(struct buf *out, struct summary *summary) {
    bool several_policies = false;
    summary_sort(summary);
    for (size_t i = 1; i < summary->rule_count; i++)
        several_policies |= !str_eq(summary->rules[i]->policy, summary->rules[0]->policy);
    for (size_t i = 0; i < summary->rule_count && i < SUMMARISED_RULES; i++) {
        const struct rule_count *count = summary->rules[i];
        buf_printf(out, "%10" PRIu64 "  %s rule ", count->blocked ? count->blocked : count->warned,
                   count->blocked ? "blocked by" : "warned by");
        terminal_add(out, count->rule);
        buf_add_cstr(out, several_policies ? " of " : "");
        terminal_add(out, several_policies ? count->policy : STR(""));
        buf_add_char(out, '\n');
    }
    if (summary->rule_count > SUMMARISED_RULES)
        buf_printf(out, "%10s  and %zu more rules\n", "", summary->rule_count - SUMMARISED_RULES);
}

static void print_summary(struct summary *summary, bool is_backtest) {
    struct buf out = {0};
    uint64_t reports = summary->results[RESULT_RECORDED];
    buf_printf(&out,
               "%" PRIu64 " decided: %" PRIu64 " allowed (%" PRIu64 " as duplicates), %" PRIu64 " blocked\n",
               summary->total - reports, summary->allowed, summary->duplicates,
               summary->total - summary->allowed - reports);
    for (size_t result = 0; result < COUNT_OF(summary->results); result++)
        if (summary->results[result])
            buf_printf(&out, "%10" PRIu64 "  %s\n", summary->results[result], result_names[result]);
    write_rule_counts(&out, summary);
    if (is_backtest)
        buf_printf(&out,
                   "%" PRIu64 " newly allowed, %" PRIu64 " newly blocked, %" PRIu64 " unchanged, %" PRIu64
                   " not replayed\n",
                   summary->flips[FLIP_NEWLY_ALLOWED], summary->flips[FLIP_NEWLY_BLOCKED],
                   summary->flips[FLIP_NONE], summary->flips[FLIP_NOT_REPLAYED]);
    fputs(buf_cstr(&out), stderr);
    buf_free(&out);
}

static bool finish(struct replay_output *output, bool is_backtest, struct error *error) {
    clear_progress(output);
    if (!decision_output_flush(&output->decisions, error))
        return false;
    for (size_t flip = 0; flip < FLIP_NONE; flip++)
        if (output->later[flip] && !scratch_file_copy(output->later[flip], stdout))
            return error_set(error, "cannot write the flips: %s", strerror(errno));
    print_summary(&output->summary, is_backtest);
    return true;
}

bool replay_output_run(const struct replay_options *options, bool json, const char *report_path,
                       struct error *error) {
    struct replay_output output = {.decisions.json = json};
    const struct replay_sink sink = {&output, take, rest};
    const struct page_heading heading = {
        .status = PAGE_REPLAYED,
        .source = str_from(options->stream.path ? options->stream.path : options->stream.topic),
        .is_backtest = options->old_policies || options->against_recorded,
    };
    bool done = (!report_path || (output.page = page_new(options->policies, error))) &&
                replay_run(options, &sink, error) && finish(&output, heading.is_backtest, error) &&
                (!report_path || page_write(output.page, &heading, report_path, error));
    clear_progress(&output);
    for (size_t flip = 0; flip < FLIP_NONE; flip++)
        if (output.later[flip])
            fclose(output.later[flip]);
    buf_free(&output.decisions.pending);
    summary_free(&output.summary);
    page_free(output.page);
    return done;
}
