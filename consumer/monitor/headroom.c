#include "consumer/monitor/headroom.h"

#include "base/clock.h"
#include "base/duration.h"
#include "base/log.h"
#include "reconcile/engine/totals.h"
#include "reconcile/ledger/tally.h"
#include "reconcile/redis/ledger.h"

static bool read_values(const struct policy *policy, struct str_list given, struct arena *arena,
                        struct value *values, struct error *error) {
    for (size_t i = 0; i < given.count; i++) {
        str name, text;
        if (!str_cut(given.items[i], '=', &name, &text))
            return error_set(error, "\"%.*s\" is not VARIABLE=VALUE", STR_ARG(name));
        size_t variable = policy_find_variable(policy, str_trim(name));
        if (variable == NO_INDEX)
            return error_set(error, "the policy has no variable \"%.*s\"", STR_ARG(name));
        values[variable] = value_read(arena, policy->variables[variable].type, text);
        if (values[variable].state != VALUE_KNOWN)
            return error_set(error, "\"%.*s\" is no value for %.*s", STR_ARG(text), STR_ARG(name));
    }
    return true;
}

static str join(struct arena *arena, str list, str item) {
    return list.len ? ARENA_CONCAT(arena, list, STR(", "), item) : item;
}

static str describe_owner(struct arena *arena, const struct policy *policy, const struct total *total) {
    str per = total->per_agent ? STR("agent") : STR("");
    if (total->per_run)
        per = join(arena, per, STR("run"));
    for (size_t i = 0; i < total->per_variables.count; i++)
        per = join(arena, per, policy->variables[total->per_variables.items[i]].name);
    return per.len ? per : STR("fleet");
}

static str describe_window(struct arena *arena, const struct total *total) {
    static const char *const names[] = {
        [WINDOW_DAY] = "day", [WINDOW_WEEK] = "week", [WINDOW_MONTH] = "month", [WINDOW_RUN] = "run"};
    return total->window == WINDOW_ROLLING ? duration_text(arena, total->window_ms)
                                           : str_from(names[total->window]);
}

static bool read_used(struct ledger *ledger, const struct total_scope *scope, const struct total *total,
                      struct arena *arena, struct headroom *row, struct error *error) {
    struct buf scratch = {0};
    struct addition place;
    row->known = total_locate(scope, total, &scratch, &place);
    row->resets_ms = total->window == WINDOW_ROLLING || total->window == WINDOW_RUN ? 0 : place.expires_ms;
    struct ledger_entry entry = {.key = arena_copy(arena, place.key)};
    buf_free(&scratch);
    if (!row->known)
        return true;
    if (!ledger->read(ledger, (struct ledger_entry *[]){&entry}, 1, arena, error))
        return false;
    return tally_read(entry.before, scope->time_ms, &row->used) ||
           error_set(error, "the ledger's value for %.*s is damaged; run `interlock ledger rebuild`",
                     STR_ARG(row->total));
}

static bool read_row(struct ledger *ledger, const struct total_scope *scope, const struct total *total,
                     struct arena *arena, struct headroom *row, struct error *error) {
    row->total = scope->policy->variables[total->variable].name;
    row->per = describe_owner(arena, scope->policy, total);
    row->window = describe_window(arena, total);
    if (!read_used(ledger, scope, total, arena, row, error))
        return false;
    if (!cap_find(scope->policy, total, &row->cap) ||
        !decimal_subtract(row->cap.limit, row->used, &row->left) || decimal_sign(row->left) < 0)
        row->left = (decimal){0};
    return true;
}

bool headroom_read(const struct settings *settings, const struct policy *policy,
                   const struct headroom_query *query, struct arena *arena, struct headroom **rows,
                   struct error *error) {
    struct value *values = ARENA_ARRAY(arena, struct value, policy->variable_count);
    if (!read_values(policy, query->values, arena, values, error))
        return false;
    struct redis_ledger *ledger = redis_ledger_open(settings, error);
    struct ledger_state state;
    bool read = ledger && redis_ledger_inspect(ledger, &state, error);
    if (read && !state.checked)
        log_warning(
            "no node has compared this Redis with Kafka since it started, so these totals may be too low");

    struct calendar calendar = {0};
    struct total_scope scope = {
        policy, &calendar, query->agent, query->run, values, clock_now_ms(), settings->run_lifetime_ms};
    *rows = ARENA_ARRAY(arena, struct headroom, policy->total_count);
    for (size_t i = 0; read && i < policy->total_count; i++)
        read = read_row(redis_ledger_reader(ledger), &scope, &policy->totals[i], arena, &(*rows)[i], error);
    redis_ledger_close(ledger);
    return read;
}
