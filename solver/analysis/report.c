#include "solver/analysis/report.h"

#include "base/json_write.h"
#include "base/terminal.h"

// A longer sequence is shown to a person by its ends.
enum { ACTIONS_AT_EACH_END = 4 };

static void json_labels(struct buf *out, const struct policy *policy, struct index_list rules) {
    json_write_key(out, "rules");
    buf_add_char(out, '[');
    for (size_t i = 0; i < rules.count; i++) {
        json_write_comma(out);
        json_write_string(out, policy->rules[rules.items[i]].label);
    }
    buf_add_char(out, ']');
}

static void json_shown(struct buf *out, const char *key, const struct policy *policy,
                       const struct shown *shown) {
    json_write_key(out, key);
    buf_add_char(out, '{');
    json_member_string(out, "result", str_from(result_names[shown->result]));
    json_member_string(out, "effect", str_from(rank_names[shown->rank]));
    json_labels(out, policy, shown->rules);
    buf_add_char(out, '}');
}

// `new` is NULL but in a diff.
static void json_example(struct buf *out, const struct example *example, const struct policy *policy,
                         const struct policy *new) {
    json_write_key(out, "example");
    if (!example->count) {
        buf_add(out, STR("null"));
        return;
    }
    buf_add(out, STR("{\"actions\":["));
    for (size_t i = 0; i < example->count; i++) {
        json_write_comma(out);
        buf_add(out, example->actions[i]);
    }
    buf_add_char(out, ']');
    json_member_bool(out, "needs_approval", example->needs_approval);
    json_shown(out, new ? "old" : "decision", policy, &example->shown[0]);
    if (new)
        json_shown(out, "new", new, &example->shown[1]);
    buf_add_char(out, '}');
}

static void text_shown(struct buf *out, const char *lead, const struct policy *policy,
                       const struct shown *shown) {
    static const char *const phrases[] = {"allowed", "allowed with a warning",
                                          "allowed once a person approves", "blocked", "terminally blocked"};
    buf_printf(out, "    %s%s (%s", lead, phrases[shown->rank], result_names[shown->result]);
    for (size_t i = 0; i < shown->rules.count; i++) {
        buf_add_cstr(out, i ? ", " : shown->rules.count > 1 ? "; rules " : "; rule ");
        terminal_add(out, policy->rules[shown->rules.items[i]].label);
    }
    buf_add(out, STR(")\n"));
}

static void text_example(struct buf *out, const struct example *example, const struct policy *policy,
                         const struct policy *new) {
    for (size_t i = 0; i < example->count; i++) {
        if (i < ACTIONS_AT_EACH_END || i + ACTIONS_AT_EACH_END >= example->count)
            terminal_add_line(out, "    ", example->actions[i]);
        else if (i == ACTIONS_AT_EACH_END)
            buf_printf(out, "    ... %zu more (--json lists them)\n",
                       example->count - 2 * (size_t)ACTIONS_AT_EACH_END);
    }
    if (example->needs_approval)
        buf_add(out, STR("    a person approves those before the last that need it\n"));
    if (example->count)
        text_shown(out, new ? "old: " : example->count > 1 ? "the last is " : "", policy, &example->shown[0]);
    if (example->count && new)
        text_shown(out, "new: ", new, &example->shown[1]);
}

static void add_finding(struct report_output *output, const char *path, const struct policy *policy,
                        const struct lint_finding *finding) {
    struct buf *out = &output->text;
    const char *severity = finding->is_note ? "note" : "finding";
    int line = finding->rules.count ? policy->rules[finding->rules.items[0]].line : 0;
    if (!output->json) {
        terminal_add(out, str_from(path));
        if (line)
            buf_printf(out, ":%d", line);
        buf_printf(out, ": %s (%s)", severity, finding->code);
        terminal_add_line(out, ": ", finding->message);
        text_example(out, &finding->example, policy, NULL);
        return;
    }
    buf_add_char(out, '{');
    json_member_string(out, "code", str_from(finding->code));
    json_member_string(out, "severity", str_from(severity));
    json_member_string(out, "file", str_from(path));
    if (line)
        json_member_int(out, "line", line);
    json_labels(out, policy, finding->rules);
    json_member_string(out, "message", finding->message);
    json_example(out, &finding->example, policy, NULL);
    buf_add(out, STR("}\n"));
}

void report_findings(struct report_output *output, const char *path, const struct policy *policy,
                     const struct lint_finding *findings, size_t count) {
    size_t notes = 0;
    for (size_t i = 0; i < count; i++) {
        add_finding(output, path, policy, &findings[i]);
        notes += findings[i].is_note;
    }
    if (!output->json)
        buf_printf(&output->text, "%zu finding%s, %zu note%s\n", count - notes, count - notes == 1 ? "" : "s",
                   notes, notes == 1 ? "" : "s");
}

static void add_direction(struct report_output *output, const char *name,
                          const struct diff_direction *direction, const struct policy *old,
                          const struct policy *new) {
    static const char *const statuses[] = {"never", "never_with_known_facts", "undecided", "shown"};
    static const char *const phrases[] = {
        "never (proved)",
        "never where all facts are known (proved); not proved where one is missing or unreadable",
        "undecided: no proof that it never is, and no example that it is", "yes"};
    struct buf *out = &output->text;
    if (output->json) {
        json_write_key(out, name);
        buf_add_char(out, '{');
        json_member_string(out, "status", str_from(statuses[direction->status]));
        json_example(out, &direction->example, old, new);
        buf_add_char(out, '}');
        return;
    }
    bool by_retries = direction->status == DIFF_SHOWN && !direction->example.count;
    buf_printf(out, "  %s: %s%s\n", name, phrases[direction->status], by_retries ? ", by max_retries" : "");
    text_example(out, &direction->example, old, new);
}

void report_diff(struct report_output *output, const struct policy *old, const struct policy *new,
                 const struct diff *diff) {
    struct buf *out = &output->text;
    if (output->json) {
        buf_add_char(out, '{');
        json_member_string(out, "verdict", str_from(diff_verdict(diff)));
    } else {
        buf_printf(out, "%s\n", diff_verdict(diff));
    }
    add_direction(output, "tighter", &diff->tighter, old, new);
    add_direction(output, "looser", &diff->looser, old, new);
    for (size_t i = 0; !output->json && i < diff->changes.count; i++)
        terminal_add_line(out, i ? "  " : "edits\n  ", diff->changes.items[i]);
    if (output->json) {
        json_member_strings(out, "changes", diff->changes);
        buf_add(out, STR("}\n"));
    }
}

static const char *proof_phrase(const struct proof *proof) {
    if (proof->status == PROOF_UNDECIDED)
        return "undecided: no proof was found, and no actions that break it";
    if (proof->status == PROOF_BROKEN)
        return "broken";
    if (proof->vacuous)
        return "proved, but only because no such action can pass";
    return proof->by_induction ? "proved for every sequence of actions" : "proved for every action";
}

void report_proof(struct report_output *output, const struct policy *policy, str claim,
                  const struct proof *proof) {
    static const char *const statuses[] = {"proved", "broken", "undecided"};
    struct buf *out = &output->text;
    if (!output->json) {
        buf_add_cstr(out, proof_phrase(proof));
        terminal_add_line(out, ": ", claim);
        text_example(out, &proof->example, policy, NULL);
        if (proof->totals.len)
            terminal_add_line(out, proof->example.count ? "    after which the " : "    ", proof->totals);
        return;
    }
    buf_add_char(out, '{');
    json_member_string(out, "verdict", str_from(statuses[proof->status]));
    json_member_string(out, "claim", claim);
    json_member_string(out, "about", proof->by_induction ? STR("totals") : STR("actions"));
    json_member_bool(out, "vacuous", proof->vacuous);
    if (proof->totals.len)
        json_member_string(out, "totals", proof->totals);
    json_example(out, &proof->example, policy, NULL);
    buf_add(out, STR("}\n"));
}
