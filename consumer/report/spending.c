#include "consumer/report/spending.h"

#include "base/clock.h"
#include "base/json_write.h"
#include "base/map.h"
#include "consumer/monitor/cap.h"
#include "consumer/report/rows.h"
#include "reconcile/engine/totals.h"

#include <stdlib.h>

// A decision says how high its total stood, so one that was dropped comes back whole if it rises again.
enum { SHOWN_PER_TOTAL = 100, PRUNED_AT = 20000 };

struct peak {
    str total, key;
    struct digest policy_hash;
    decimal value;
    int64_t time_ms;
};

struct spending {
    const struct policy_set *policies;
    struct arena *arena;
    struct map *by_key;
    struct peak **peaks;
    size_t count, limit;
};

struct spending *spending_new(const struct policy_set *policies) {
    struct spending *spending = MEMORY_NEW(struct spending);
    *spending = (struct spending){
        .policies = policies, .arena = arena_new(), .by_key = map_new(), .limit = PRUNED_AT};
    return spending;
}

void spending_free(struct spending *spending) {
    if (!spending)
        return;
    arena_free(spending->arena);
    map_free(spending->by_key);
    free(spending);
}

static struct peak *keep(struct spending *spending, struct peak peak) {
    struct peak *kept = ARENA_NEW(spending->arena, struct peak);
    *kept = peak;
    kept->total = arena_copy(spending->arena, peak.total);
    kept->key = arena_copy(spending->arena, peak.key);
    map_put(spending->by_key, kept->key, kept);
    return *ARENA_PUSH(spending->arena, spending->peaks, spending->count) = kept;
}

static int compare_peaks(const void *a, const void *b) {
    const struct peak *x = *(struct peak *const *)a, *y = *(struct peak *const *)b;
    int order = str_compare(x->total, y->total);
    order = order ? order : decimal_compare(y->value, x->value);
    return order ? order : str_compare(x->key, y->key);
}

// Leaves the highest of each total, in order.
static void prune(struct spending *spending) {
    struct spending old = *spending;
    if (!old.count)
        return;
    qsort(old.peaks, old.count, sizeof *old.peaks, compare_peaks);
    *spending = (struct spending){.policies = old.policies, .arena = arena_new(), .by_key = old.by_key};
    map_clear(spending->by_key);
    for (size_t i = 0; i < old.count; i++)
        if (i < SHOWN_PER_TOTAL || !str_eq(old.peaks[i]->total, old.peaks[i - SHOWN_PER_TOTAL]->total))
            keep(spending, *old.peaks[i]);
    spending->limit = spending->count + PRUNED_AT;
    arena_free(old.arena);
}

static bool total_after(const struct decision *decision, const struct addition *addition, decimal *after) {
    for (size_t i = 0; i < decision->fact_count; i++)
        if (str_eq(decision->facts[i].name, addition->total))
            return decimal_parse(decision->facts[i].text, after) &&
                   decimal_add(*after, addition->amount, after);
    return false;
}

void spending_add(struct spending *spending, const struct decision *decision) {
    for (size_t i = 0; i < decision->added_count; i++) {
        const struct addition *addition = &decision->added[i];
        struct peak seen = {addition->total, addition->key, decision->policy_hash, {0}, decision->time_ms};
        if (!total_after(decision, addition, &seen.value))
            continue;
        struct peak *peak = map_get(spending->by_key, addition->key);
        if (!peak)
            keep(spending, seen);
        else if (decimal_compare(seen.value, peak->value) > 0)
            *peak = (struct peak){peak->total, peak->key, seen.policy_hash, seen.value, seen.time_ms};
    }
    if (spending->count >= spending->limit)
        prune(spending);
}

// Only the very policy that decided can say what the cap was.
static void write_cap(struct buf *out, struct spending *spending, const struct peak *peak) {
    const struct policy *policy =
        spending->policies ? policy_set_find(spending->policies, &peak->policy_hash) : NULL;
    size_t variable = policy ? policy_find_variable(policy, peak->total) : NO_INDEX;
    struct cap cap;
    if (variable != NO_INDEX && policy->variables[variable].total != NO_INDEX &&
        cap_find(policy, &policy->totals[policy->variables[variable].total], &cap) && !cap.conditional)
        json_member_string(out, "cap", decimal_text(spending->arena, cap.limit));
}

void spending_write_json(struct buf *out, struct spending *spending) {
    prune(spending);
    buf_add_char(out, '[');
    for (size_t i = 0; i < spending->count; i++) {
        const struct peak *peak = spending->peaks[i];
        json_write_comma(out);
        buf_add_char(out, '{');
        json_member_string(out, "peak", decimal_text(spending->arena, peak->value));
        json_member_int(out, "time", peak->time_ms);
        write_cap(out, spending, peak);
        json_write_key(out, "names");
        buf_add_char(out, '[');
        rows_write_text(out, peak->total);
        rows_write_text(out, total_owner(spending->arena, peak->key));
        buf_add(out, STR("]}"));
    }
    buf_add_char(out, ']');
}
