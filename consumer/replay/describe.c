#include "consumer/replay/describe.h"

#include "base/json_write.h"

void decision_describe_action(struct buf *out, const struct decision *decision) {
    const struct action *action = decision->action;
    if (!action) {
        buf_add(out,
                decision->receipt && decision->receipt->redacted ? STR("(left out)") : STR("(not readable)"));
    } else if (action->report) {
        buf_printf(out, "(an executor's report: %s)", report_status_names[action->report->status]);
    } else if (!action->tool.len) {
        buf_add(out, action->text);
    } else {
        buf_add(out, action->tool);
        for (const struct json *argument = json_first(action->args); argument; argument = argument->next) {
            buf_add_char(out, ' ');
            buf_add(out, argument->key);
            buf_add_char(out, '=');
            json_write(out, argument);
        }
    }
}
