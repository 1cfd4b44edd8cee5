#include "reconcile/engine/totals.h"

#include "base/hex.h"
#include "reconcile/ledger/stored.h"

// A longer part of a key is replaced by its hash.
enum { LONGEST_PART = 128, BUCKETS_PER_WINDOW = 100 };

static struct period period_at(const struct total_scope *scope, enum calendar_unit unit) {
    struct calendar *calendar = scope->calendar;
    if (scope->time_ms < calendar->from_ms[unit] || scope->time_ms >= calendar->periods[unit].end_ms) {
        calendar->periods[unit] = zone_period(scope->policy->zone, unit, scope->time_ms);
        calendar->from_ms[unit] = scope->time_ms;
    }
    return calendar->periods[unit];
}

static void add_text(struct buf *key, str text) {
    if (text.len <= LONGEST_PART) {
        stored_key_part(key, text);
        return;
    }
    struct digest hash = sha256(text);
    buf_add(key, STR(":#"));
    hex_write(key, digest_str(&hash));
}

static bool add_value(struct buf *key, const struct variable *variable, const struct value *value) {
    if (value_is_unknown(value) || variable->is_list)
        return false;
    if (value->state == VALUE_ABSENT) {
        buf_add(key, STR(":absent"));
    } else if (variable->type == TYPE_BOOL) {
        buf_add(key, value->flag ? STR(":true") : STR(":false"));
    } else if (variable->type == TYPE_INTEGER || variable->type == TYPE_DECIMAL) {
        buf_add(key, STR(":="));
        decimal_write(key, value->number);
    } else {
        add_text(key, value->text);
    }
    return true;
}

static bool add_owner(struct buf *key, const struct total_scope *scope, const struct total *total) {
    if (total->per_run && !scope->run.len)
        return false;
    if (total->per_agent)
        add_text(key, scope->agent);
    if (total->per_run)
        add_text(key, scope->run);
    for (size_t i = 0; i < total->per_variables.count; i++) {
        size_t variable = total->per_variables.items[i];
        if (!scope->values || !add_value(key, &scope->policy->variables[variable], &scope->values[variable]))
            return false;
    }
    return true;
}

bool total_locate(const struct total_scope *scope, const struct total *total, struct buf *scratch,
                  struct addition *addition) {
    static const enum calendar_unit units[] = {
        [WINDOW_DAY] = CALENDAR_DAY, [WINDOW_WEEK] = CALENDAR_WEEK, [WINDOW_MONTH] = CALENDAR_MONTH};
    *addition =
        (struct addition){.total = scope->policy->variables[total->variable].name, .time_ms = scope->time_ms};
    scratch->len = 0;
    buf_add(scratch, TOTAL_KEY_START);
    buf_add(scratch, total->definition);
    if (total->window == WINDOW_RUN) {
        addition->expires_ms = scope->time_ms + scope->run_lifetime_ms;
    } else if (total->window == WINDOW_ROLLING) {
        int64_t width_ms = total->window_ms < BUCKETS_PER_WINDOW ? 1 : total->window_ms / BUCKETS_PER_WINDOW;
        addition->window_ms = total->window_ms;
        addition->expires_ms = (scope->time_ms / width_ms + 1) * width_ms + total->window_ms;
    } else {
        struct period period = period_at(scope, units[total->window]);
        addition->expires_ms = period.end_ms;
        buf_add_char(scratch, ':');
        buf_add_int(scratch, period.first_day);
    }
    addition->expires_ms = addition->expires_ms < CLOCK_MAX_MS ? addition->expires_ms : CLOCK_MAX_MS + 1;
    bool known = add_owner(scratch, scope, total);
    addition->key = buf_str(scratch);
    return known;
}

bool total_amount(const struct total *total, const struct value *values, decimal *amount) {
    if (total->summed == NO_INDEX) {
        *amount = decimal_from_int(1);
        return true;
    }
    const struct value *value = &values[total->summed];
    *amount = value->state == VALUE_KNOWN && decimal_sign(value->number) > 0 ? value->number : (decimal){0};
    return !value_is_unknown(value);
}

// `touched` has a row of totals for each kind.
static void mark_kinds(bool *touched, const struct policy *policy, struct index_list kinds, size_t total) {
    for (size_t i = 0; i < (kinds.count ? kinds.count : policy->kind_count); i++)
        touched[(kinds.count ? kinds.items[i] : i) * policy->total_count + total] = true;
}

static void mark_read(bool *touched, const struct policy *policy, const struct rule *rules, size_t count) {
    for (const struct rule *rule = rules; count--; rule++) {
        for (size_t i = 0; i < rule->variables.count; i++) {
            size_t total = policy->variables[rule->variables.items[i]].total;
            if (total != NO_INDEX)
                mark_kinds(touched, policy, rule->kinds, total);
        }
    }
}

struct index_list *totals_by_kind(struct arena *arena, const struct policy *policy) {
    bool *touched = ARENA_ARRAY(arena, bool, policy->kind_count * policy->total_count);
    for (size_t total = 0; total < policy->total_count; total++)
        mark_kinds(touched, policy, policy->totals[total].kinds, total);
    mark_read(touched, policy, policy->rules, policy->rule_count);
    mark_read(touched, policy, policy->assumptions, policy->assumption_count);

    struct index_list *lists = ARENA_ARRAY(arena, struct index_list, policy->kind_count);
    for (size_t kind = 0; kind < policy->kind_count; kind++)
        for (size_t total = 0; total < policy->total_count; total++)
            if (touched[kind * policy->total_count + total])
                *ARENA_PUSH(arena, lists[kind].items, lists[kind].count) = total;
    return lists;
}

str total_owner(struct arena *arena, str key) {
    str owner = STR(""), part, rest;
    str_cut(str_slice(key, TOTAL_KEY_START.len, key.len), ':', &part, &rest); // past the definition
    for (bool first = true; rest.len; first = false) {
        int64_t len;
        str_cut(rest, ':', &part, &rest);
        if (str_to_int(part, &len)) {
            if (first && (len < 0 || len > LONGEST_PART))
                continue; // a calendar total's first day, which after May 1970 is too large for a length
            part = str_slice(rest, 0, (size_t)len);
            rest = str_slice(rest, part.len + 1, rest.len);
        } else if (str_starts_with(part, STR("="))) {
            part = str_slice(part, 1, part.len);
        }
        owner = owner.len ? ARENA_CONCAT(arena, owner, STR(" / "), part) : part;
    }
    return owner;
}
