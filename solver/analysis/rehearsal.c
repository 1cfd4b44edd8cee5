#include "solver/analysis/rehearsal.h"

#include "schemas/action_codec.h"
#include "solver/local/applies.h"

const char *const rank_names[] = {"allow", "allow_with_warning", "human_review", "block", "terminal_block"};

struct performed {
    struct moment moment;
    struct facts facts;
    bool has_run;
};

decimal rehearsal_added(const struct total *total, const struct facts *facts) {
    if (!total_applies(total, facts->kinds))
        return (decimal){0};
    if (total->summed == NO_INDEX)
        return decimal_from_int(1);
    const struct value *value = &facts->values[total->summed];
    return value->state == VALUE_KNOWN && decimal_sign(value->number) > 0 ? value->number : (decimal){0};
}

static bool owner_is_known(const struct total *total, const struct performed *action) {
    for (size_t i = 0; i < total->per_variables.count; i++)
        if (value_is_unknown(&action->facts.values[total->per_variables.items[i]]))
            return false;
    return action->has_run || !total->per_run;
}

static bool shares(const struct policy *policy, const struct total *total, const struct performed *earlier,
                   const struct performed *later) {
    for (size_t i = 0; i < total->per_variables.count; i++) {
        size_t variable = total->per_variables.items[i];
        const struct value *a = &earlier->facts.values[variable], *b = &later->facts.values[variable];
        if (a->state != b->state ||
            (a->state == VALUE_KNOWN && !value_equal(policy->variables[variable].type, a, b)))
            return false;
    }
    return schedule_shares(policy, total, earlier->moment, later->moment);
}

// Returns whether it is known what the action adds to totals, and to whose.
static bool fill_totals(const struct policy *policy, struct performed *all, size_t index) {
    struct performed *action = &all[index];
    bool additions_known = true;
    for (const struct total *total = policy->totals; total < policy->totals + policy->total_count; total++) {
        bool known = owner_is_known(total, action);
        if (total_applies(total, action->facts.kinds))
            additions_known &= known && (total->summed == NO_INDEX ||
                                         !value_is_unknown(&action->facts.values[total->summed]));
        decimal sum = {0};
        for (size_t i = 0; known && i < index; i++)
            if (shares(policy, total, &all[i], action))
                known = decimal_add(sum, rehearsal_added(total, &all[i].facts), &sum);
        action->facts.values[total->variable] =
            (struct value){known ? VALUE_KNOWN : VALUE_MISSING, .number = sum};
    }
    return additions_known;
}

static enum rank rank_of(const struct verdict *verdict) {
    if (verdict->result == RESULT_SAT)
        return verdict->warns ? RANK_WARNED : RANK_ALLOWED;
    return verdict->terminal ? RANK_TERMINAL : verdict->awaits_approval ? RANK_HELD : RANK_BLOCKED;
}

static struct shown perform(struct world *world, size_t side, str text, struct performed *all, size_t index,
                            struct arena *arena) {
    struct performed *performed = &all[index];
    struct error error;
    struct action action;
    const struct json *json = json_parse(arena, text, &error);
    if (!json || !action_from_json(arena, json, (str){0}, &action, &error))
        return (struct shown){.result = RESULT_ERROR, .rank = RANK_BLOCKED};
    performed->has_run = action.run.len > 0;
    extract(world->extractors[side], &action, true, action.time_ms, arena, &performed->facts);
    if (performed->facts.refused)
        return (struct shown){.result = performed->facts.result, .rank = RANK_BLOCKED};
    bool additions_known = fill_totals(world->policies[side], all, index);
    struct verdict verdict;
    local_check(world->locals[side], &performed->facts, false, arena, &verdict);
    struct shown shown = {verdict.result, rank_of(&verdict), verdict.rules, verdict.missing};
    if (!additions_known && shown.rank < RANK_BLOCKED) {
        shown.result = shown.result == RESULT_SAT ? RESULT_SATISFIABLE : shown.result;
        shown.rank = RANK_BLOCKED;
    }
    return shown;
}

bool rehearse(struct world *world, const struct schedule *schedule, struct arena *arena,
              struct rehearsal *rehearsal) {
    struct example *example = &rehearsal->example;
    example->needs_approval = false;
    for (size_t side = 0; side < world->side_count; side++) {
        struct performed *all = ARENA_ARRAY(arena, struct performed, example->count);
        for (size_t i = 0; i < example->count; i++) {
            all[i].moment = schedule_moment(schedule, i, example->count);
            struct shown shown = example->shown[side] =
                perform(world, side, example->actions[i], all, i, arena);
            bool last = i + 1 == example->count;
            if (shown.result == RESULT_ERROR || (!last && shown.rank > RANK_HELD))
                return false;
            example->needs_approval |= !last && shown.rank == RANK_HELD;
        }
        rehearsal->facts[side] = all[example->count - 1].facts;
    }
    return true;
}
