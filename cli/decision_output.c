#include "cli/decision_output.h"

#include "base/terminal.h"
#include "cli/output.h"
#include "consumer/replay/describe.h"
#include "schemas/decision_json.h"

enum { ID_WIDTH = 12, AGENT_WIDTH = 14, VERDICT_WIDTH = 8, RESULT_WIDTH = 14, ACTION_WIDTH = 64 };

static str verdict_word(const struct decision *decision) {
    if (decision->duplicate)
        return STR("repeat");
    if (decision->outcome == OUTCOME_RECORDED)
        return STR("noted");
    if (outcome_allows(decision->outcome))
        return decision->outcome == OUTCOME_ALLOW ? STR("allowed") : STR("warned");
    return decision->disposition == DISPOSITION_HUMAN_REVIEW ? STR("HELD") : STR("BLOCKED");
}

static void add_row(struct buf *out, str id, str agent, str verdict, str result, str action) {
    const struct {
        str text;
        size_t width;
    } cells[] = {{id, ID_WIDTH},
                 {agent, AGENT_WIDTH},
                 {verdict, VERDICT_WIDTH},
                 {result, RESULT_WIDTH},
                 {action, ACTION_WIDTH}};
    for (size_t i = 0; i < COUNT_OF(cells); i++) {
        terminal_add_cell(out, cells[i].text, cells[i].width);
        buf_add_char(out, ' ');
    }
    while (out->data[out->len - 1] == ' ')
        out->len--;
    buf_add_char(out, '\n');
}

static void add_reason(struct buf *out, const char *indent, const struct reason *reason) {
    buf_add_cstr(out, indent);
    buf_add_cstr(out, reason->rule.len ? "Rule " : "");
    terminal_add(out, reason->rule);
    terminal_add_line(out, reason->rule.len ? ": " : "", reason->message);
}

static void add_table_entry(struct decision_output *output, const struct decision *decision) {
    struct buf action = {0}, *out = &output->pending;
    if (!output->printed)
        add_row(out, STR("ID"), STR("AGENT"), STR("VERDICT"), STR("RESULT"), STR("ACTION"));
    decision_describe_action(&action, decision);
    add_row(out, decision->action_id, decision->agent, verdict_word(decision),
            str_from(result_names[decision->result]), buf_str(&action));
    buf_free(&action);
    for (size_t i = 0; i < decision->reason_count; i++)
        add_reason(out, "    why:  ", &decision->reasons[i]);
    for (size_t i = 0; i < decision->next_step_count; i++)
        terminal_add_line(out, "    next: ", decision->next_steps[i].message);
}

void decision_output_add(struct decision_output *output, const struct decision *decision) {
    if (output->json) {
        decision_write_json(&output->pending, decision);
        buf_add_char(&output->pending, '\n');
    } else {
        add_table_entry(output, decision);
    }
    output->printed++;
}

static void add_fact(struct buf *out, const struct fact *fact) {
    buf_add_cstr(out, "  ");
    terminal_add(out, fact->name);
    buf_add_cstr(out, " = ");
    terminal_add(out, fact->text);
    for (size_t i = 0; i < fact->items.count; i++) {
        buf_add_cstr(out, i ? ", " : "");
        terminal_add(out, fact->items.items[i]);
    }
    buf_add_char(out, '\n');
}

static void add_opinion(struct buf *out, const char *side, const struct opinion *opinion) {
    if (str_is(opinion->backend, "none"))
        buf_printf(out, "  %s: not asked\n", side);
    else
        buf_printf(out, "  %s (%.*s): %s\n", side, STR_ARG(opinion->backend), result_names[opinion->result]);
}

void decision_output_explain(struct decision_output *output, const struct decision *decision) {
    struct buf *out = &output->pending;
    if (output->json) {
        decision_output_add(output, decision);
        return;
    }
    buf_printf(out, "%.*s: %s, %s, %s\n", STR_ARG(verdict_word(decision)), result_names[decision->result],
               outcome_names[decision->outcome], disposition_names[decision->disposition]);
    for (size_t i = 0; i < decision->reason_count; i++)
        add_reason(out, i ? "  " : "\nWhy\n  ", &decision->reasons[i]);
    if (decision->fact_count || decision->missing.count)
        buf_add_cstr(out, "\nFacts\n");
    for (size_t i = 0; i < decision->fact_count; i++)
        add_fact(out, &decision->facts[i]);
    for (size_t i = 0; i < decision->missing.count; i++)
        add_fact(out, &(struct fact){.name = decision->missing.items[i], .text = STR("(unknown)")});
    for (size_t i = 0; i < decision->next_step_count; i++)
        terminal_add_line(out, i ? "  " : "\nNext\n  ", decision->next_steps[i].message);
    buf_add_cstr(out, "\nVerifiers\n");
    add_opinion(out, "local", &decision->local);
    add_opinion(out, "remote", &decision->remote);
}

bool decision_output_flush(struct decision_output *output, struct error *error) {
    return output_flush(&output->pending, error);
}

bool decision_output_end(struct decision_output *output, struct error *error) {
    bool flushed = decision_output_flush(output, error);
    buf_free(&output->pending);
    return flushed;
}
