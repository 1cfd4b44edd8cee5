#include "base/clock.h"
#include "base/json_write.h"
#include "cli/command.h"
#include "consumer/monitor/headroom.h"
#include "solver/policy/policy_set.h"

#include <stdio.h>

static void print_json(struct arena *arena, const struct headroom *row) {
    struct buf line = {0};
    buf_add_char(&line, '{');
    json_member_string(&line, "total", row->total);
    json_member_string(&line, "per", row->per);
    json_member_string(&line, "window", row->window);
    if (row->known)
        json_member_string(&line, "used", decimal_text(arena, row->used));
    if (row->cap.rule) {
        json_member_string(&line, "cap", decimal_text(arena, row->cap.limit));
        json_member_string(&line, "rule", row->cap.rule->label);
        json_member_bool(&line, "exclusive", row->cap.exclusive);
        json_member_bool(&line, "conditional", row->cap.conditional);
    }
    if (row->known && row->cap.rule)
        json_member_string(&line, "headroom", decimal_text(arena, row->left));
    if (row->resets_ms) {
        json_write_key(&line, "resets");
        buf_add_char(&line, '"');
        clock_write(&line, row->resets_ms);
        buf_add_char(&line, '"');
    }
    printf("%s}\n", buf_cstr(&line));
    buf_free(&line);
}

static void print_row(struct arena *arena, const struct headroom *row, int name_width) {
    const struct cap *cap = &row->cap;
    const char *below = cap->exclusive ? "<" : "";
    printf("%-*.*s  %-16.*s %-7.*s %12s %12s %12s", name_width, STR_ARG(row->total), STR_ARG(row->per),
           STR_ARG(row->window), row->known ? decimal_text(arena, row->used).ptr : "?",
           cap->rule ? arena_printf(arena, "%s%s", below, decimal_text(arena, cap->limit).ptr).ptr : "-",
           cap->rule && row->known ? arena_printf(arena, "%s%s", decimal_sign(row->left) ? below : "",
                                                  decimal_text(arena, row->left).ptr)
                                         .ptr
                                   : "-");
    if (cap->rule)
        printf("  %.*s%s", STR_ARG(cap->rule->label), cap->conditional ? " (in some cases)" : "");
    puts(row->known ? "" : "  (say whose, with --run or --per)");
}

static void print_table(struct arena *arena, const struct headroom *rows, size_t count) {
    int name_width = (int)strlen("TOTAL");
    for (size_t i = 0; i < count; i++)
        name_width = (int)rows[i].total.len > name_width ? (int)rows[i].total.len : name_width;
    printf("%-*s  %-16s %-7s %12s %12s %12s  RULE\n", name_width, "TOTAL", "PER", "WINDOW", "USED", "CAP",
           "HEADROOM");
    for (size_t i = 0; i < count; i++)
        print_row(arena, &rows[i], name_width);
}

static bool show(const struct invocation *invocation, const struct policy_set *set, struct error *error) {
    struct headroom_query query = {str_from(invocation->operands[0]),
                                   str_from(option_value(invocation, "run")),
                                   option_values(invocation, "per")};
    size_t index;
    if (!policy_set_choose(set, query.agent, STR(""), &index, error))
        return false;
    const struct policy *policy = policy_set_at(set, index);
    struct headroom *rows;
    if (!headroom_read(invocation->settings, policy, &query, invocation->arena, &rows, error))
        return false;
    if (!invocation->json)
        print_table(invocation->arena, rows, policy->total_count);
    for (size_t i = 0; invocation->json && i < policy->total_count; i++)
        print_json(invocation->arena, &rows[i]);
    return true;
}

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    struct policy_set *set = policy_set_load(invocation->settings->policy, error);
    bool shown = set && show(invocation, set, error);
    policy_set_release(set);
    return shown ? EXIT_FINE : EXIT_TROUBLE;
}

const struct command command_ledger_show = {
    .name = "ledger show",
    .operands = "AGENT",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "show an agent's totals and headroom",
    .description =
        "Reads from Redis each total of the policy that governs AGENT, those of the whole fleet "
        "included. A cap is shown where a rule compares the total with a constant; other rules may "
        "block an action that fits the headroom.",
    .example = "interlock ledger show -p examples/quickstart/policy.yaml billing",
    .groups = SETTINGS_REDIS | SETTINGS_KAFKA,
    .needs_policy = true,
    .options =
        (const struct command_option[]){
            {"run", "RUN", "the run, for totals that are kept per run"},
            {"per", "VARIABLE=VALUE", "whose, for totals that are kept per a variable (may be repeated)"},
            {0},
        },
    .run = run,
};
