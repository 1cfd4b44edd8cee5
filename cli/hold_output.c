#include "cli/hold_output.h"

#include "base/clock.h"
#include "base/json_write.h"
#include "base/terminal.h"
#include "schemas/decision_json.h"

#include <stdio.h>

static void add_row(struct buf *out, const char *label, str text) {
    if (!text.len)
        return;
    buf_printf(out, "  %-9s ", label);
    terminal_add(out, text);
    buf_add_char(out, '\n');
}

static void add_json_row(struct buf *out, const char *label, const struct json *value, struct buf *scratch) {
    scratch->len = 0;
    if (value)
        json_write(scratch, value);
    add_row(out, label, buf_str(scratch));
}

static void write_for_person(struct buf *out, const struct hold *hold) {
    const struct decision *decision = &hold->decision;
    const struct action *action = decision->action;
    struct buf text = {0};
    buf_printf(out, "ticket %s, held at ", hold->ticket);
    clock_write(out, decision->time_ms);
    buf_add_char(out, '\n');
    add_row(out, "agent", decision->agent);
    add_row(out, "id", decision->action_id);
    add_row(out, "run", decision->run);
    add_row(out, "policy", decision->policy);
    add_row(out, "tool", action->tool);
    if (action->boundary != BOUNDARY_ACTION_EXECUTE)
        add_row(out, "boundary", str_from(boundary_names[action->boundary]));
    add_json_row(out, "args", action->args, &text);
    add_row(out, "text", action->text);
    // Context without a stamp is only the agent's word, and would mislead.
    add_json_row(out, "context", decision->trusted ? action->context : NULL, &text);
    for (size_t i = 0; i < action->evidence_count; i++) {
        text.len = 0;
        buf_add(&text, action->evidence[i].kind);
        buf_add_char(&text, ' ');
        buf_add(&text, action->evidence[i].ref);
        add_row(out, "evidence", buf_str(&text));
    }
    for (size_t i = 0; i < decision->reason_count; i++)
        add_row(out, "because", decision->reasons[i].message);
    buf_free(&text);
}

void hold_print(const struct hold *hold, bool json) {
    struct buf out = {0};
    if (json) {
        buf_add_char(&out, '{');
        json_member_string(&out, "ticket", str_from(hold->ticket));
        json_write_key(&out, "decision");
        decision_write_json(&out, &hold->decision);
        buf_add_char(&out, '}');
    } else {
        write_for_person(&out, hold);
    }
    buf_add_char(&out, '\n');
    fwrite(out.data, 1, out.len, stdout);
    buf_free(&out);
}
