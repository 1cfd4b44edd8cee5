#include "solver/local/reasons.h"

#include "base/utf8.h"
#include "solver/policy/index_list.h"

// An agent chooses the values, so it must not choose the size of its decision.
enum { MAX_RULE_BYTES = 400, MAX_VALUE_BYTES = 100, MAX_VARIABLES = 8, MAX_ITEMS = 3 };

static void add_bounded(struct buf *out, str text, size_t max_bytes) {
    buf_add(out, text.len <= max_bytes ? text : utf8_truncate(text, max_bytes));
    if (text.len > max_bytes)
        buf_add(out, STR("..."));
}

static void add_scalar(struct buf *out, enum value_type type, const struct value *value) {
    if (value->state != VALUE_KNOWN) {
        buf_add(out, value->state == VALUE_MISSING      ? STR("unknown")
                     : value->state == VALUE_UNREADABLE ? STR("unreadable")
                                                        : STR("absent"));
    } else if (type == TYPE_BOOL) {
        buf_add(out, value->flag ? STR("true") : STR("false"));
    } else if (value_type_is_number(type)) {
        decimal_write(out, value->number);
    } else {
        buf_add_char(out, '"');
        add_bounded(out, value->text, MAX_VALUE_BYTES);
        buf_add_char(out, '"');
    }
}

static void add_list(struct buf *out, enum value_type type, const struct value *list) {
    buf_add_char(out, '[');
    for (size_t i = 0; i < list->item_count && i < MAX_ITEMS; i++) {
        if (i)
            buf_add(out, STR(", "));
        add_scalar(out, type, &list->items[i]);
    }
    buf_add(out, list->item_count > MAX_ITEMS ? STR(", ...]") : STR("]"));
}

static void add_variable(struct buf *out, const struct reading *reading, size_t index) {
    const struct variable *variable = &reading->policy->variables[index];
    const struct value *whole = &reading->values[index];
    bool listed = variable->is_list && whole->state == VALUE_KNOWN;
    bool element = listed && whole->item_count && reading->bound[index];
    buf_add(out, variable->name);
    buf_add(out, element ? STR(" includes ") : STR(" is "));
    if (listed && !element)
        add_list(out, variable->type, whole);
    else
        add_scalar(out, variable->type, reading_value(reading, index));
}

static str lead_in(const struct ruling *ruling, const struct hit *hit) {
    if (hit->clause->role == ROLE_ASSUMPTION)
        return STR("The facts contradict an assumption: ");
    if (hit->status == STATUS_ALWAYS)
        return STR("");
    if (ruling->result == RESULT_UNSAT)
        return STR("Whatever the unknown values are, this rule or another is broken: ");
    return ruling->result == RESULT_IMPOSSIBLE
               ? STR("A rule permits this action, but this one may forbid it: ")
               : STR("This rule may apply: ");
}

static str code_of(const struct ruling *ruling, const struct hit *hit) {
    static const str by_role[ROLE_COUNT] = {[EFFECT_FORBID] = STR_INIT("rule_broken"),
                                            [EFFECT_TERMINAL] = STR_INIT("terminal_rule"),
                                            [EFFECT_APPROVAL] = STR_INIT("approval_required"),
                                            [EFFECT_WARN] = STR_INIT("warning"),
                                            [ROLE_ASSUMPTION] = STR_INIT("assumption_contradicted")};
    if (hit->status == STATUS_ALWAYS || hit->clause->role == ROLE_ASSUMPTION)
        return by_role[hit->clause->role];
    if (ruling->result == RESULT_UNSAT)
        return STR("rules_leave_no_value");
    return ruling->result == RESULT_IMPOSSIBLE ? STR("rules_conflict") : STR("fact_unknown");
}

static void describe(struct regions *regions, const struct ruling *ruling, const struct hit *hit,
                     struct buf *out) {
    struct index_list variables = hit->clause->rule->variables;
    buf_add(out, lead_in(ruling, hit));
    add_bounded(out, hit->clause->rule->text, MAX_RULE_BYTES);
    regions_bind(regions, hit->clause, hit->combination);
    for (size_t i = 0; i < variables.count && i < MAX_VARIABLES; i++) {
        buf_add(out, i ? STR(", ") : STR(" ("));
        add_variable(out, &regions->reading, variables.items[i]);
    }
    if (variables.count)
        buf_add(out, variables.count > MAX_VARIABLES ? STR(", ...)") : STR(")"));
    regions_bind(regions, hit->clause, NO_INDEX);
}

static struct reason denial(const struct reading *reading, const struct ruling *ruling, struct buf *out,
                            struct arena *arena) {
    if (ruling->denied == STATUS_ALWAYS)
        return (struct reason){.code = STR("not_permitted"), .message = STR("No rule permits this action.")};
    out->len = 0;
    buf_add(out, STR("No rule is sure to permit this action."));
    for (size_t i = 0; i < ruling->missing.count && i < MAX_VARIABLES; i++) {
        buf_add(out, i ? STR(", ") : STR(" ("));
        add_variable(out, reading, ruling->missing.items[i]);
    }
    if (ruling->missing.count)
        buf_add_char(out, ')');
    return (struct reason){.code = STR("not_permitted"), .message = arena_copy(arena, buf_str(out))};
}

// The roles whose sure hits are reasons, and those whose doubtful ones are. A doubt is a reason only where
// nothing is sure.
struct named_roles {
    unsigned sure, doubtful;
};

static struct named_roles roles_to_name(const struct regions *regions, const struct ruling *ruling,
                                        bool approved) {
    unsigned at_fault = ruling->contradictory ? ROLE_BIT(ROLE_ASSUMPTION) : blocking_roles(approved);
    bool settled = ruling->result == RESULT_SAT || ruling->denied == STATUS_ALWAYS;
    for (size_t i = 0; !settled && i < regions->hit_count; i++)
        settled =
            regions->hits[i].status == STATUS_ALWAYS && ROLE_BIT(regions->hits[i].clause->role) & at_fault;
    return (struct named_roles){at_fault | (ruling->contradictory ? 0 : ROLE_BIT(EFFECT_WARN)),
                                settled ? 0 : at_fault};
}

static bool is_named(const struct hit *hit, struct named_roles roles) {
    unsigned role = ROLE_BIT(hit->clause->role);
    return hit->status == STATUS_ALWAYS ? role & roles.sure
                                        : hit->status == STATUS_MAYBE && role & roles.doubtful;
}

void reasons_fail(str code, str message, struct arena *arena, struct verdict *verdict) {
    *verdict = (struct verdict){.result = RESULT_ERROR, .reason_count = 1};
    verdict->reasons = ARENA_NEW(arena, struct reason);
    *verdict->reasons = (struct reason){.code = code, .message = message};
}

void reasons_write(struct regions *regions, const struct ruling *ruling, bool approved, struct buf *scratch,
                   struct arena *arena, struct verdict *verdict) {
    if (ruling->result == RESULT_ERROR) {
        reasons_fail(STR("solver_gave_up"), STR("The solver gave no answer within its limit (solver_work)."),
                     arena, verdict);
        return;
    }
    *verdict = (struct verdict){.result = ruling->result,
                                .cached = !regions->asked,
                                .missing = index_list_copy(arena, ruling->missing),
                                .awaits_approval = ruling->awaits_approval};
    struct named_roles roles = roles_to_name(regions, ruling, approved);
    bool denied = ruling->denied == STATUS_ALWAYS || (ruling->denied == STATUS_MAYBE && roles.doubtful);
    size_t count = denied;
    for (size_t i = 0; i < regions->hit_count; i++)
        count += is_named(&regions->hits[i], roles);
    if (!count)
        return;
    verdict->reasons = arena_alloc(arena, count * sizeof *verdict->reasons);
    verdict->rules.items = arena_alloc(arena, count * sizeof *verdict->rules.items);
    for (size_t i = 0; i < regions->hit_count; i++) {
        const struct hit *hit = &regions->hits[i];
        if (!is_named(hit, roles))
            continue;
        scratch->len = 0;
        describe(regions, ruling, hit, scratch);
        struct reason *reason = &verdict->reasons[verdict->reason_count++];
        *reason =
            (struct reason){.code = code_of(ruling, hit), .message = arena_copy(arena, buf_str(scratch))};
        if (hit->clause->role == ROLE_ASSUMPTION)
            continue;
        reason->rule = hit->clause->rule->label;
        verdict->rules.items[verdict->rules.count++] =
            (size_t)(hit->clause->rule - regions->reading.policy->rules);
        verdict->warns |= hit->clause->role == EFFECT_WARN;
        verdict->terminal |= hit->clause->role == EFFECT_TERMINAL && hit->status == STATUS_ALWAYS;
    }
    if (denied)
        verdict->reasons[verdict->reason_count++] = denial(&regions->reading, ruling, scratch, arena);
}
