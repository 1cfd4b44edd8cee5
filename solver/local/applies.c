#include "solver/local/applies.h"

#include "solver/policy/index_list.h"

bool rule_applies(const struct rule *rule, struct index_list kinds) {
    return !rule->kinds.count || index_list_overlaps(rule->kinds, kinds);
}

bool total_applies(const struct total *total, struct index_list kinds) {
    return index_list_overlaps(total->kinds, kinds);
}

const struct source *source_for(const struct variable *variable, struct index_list kinds) {
    const struct source *found = NULL;
    for (size_t i = 0; i < variable->source_count; i++) {
        if (index_list_has(kinds, variable->sources[i].kind))
            return &variable->sources[i];
        if (variable->sources[i].kind == EVERY_KIND)
            found = &variable->sources[i];
    }
    return found;
}

bool assumption_applies(const struct policy *policy, const struct rule *assumption, struct index_list kinds) {
    for (size_t i = 0; i < assumption->variables.count; i++) {
        const struct variable *variable = &policy->variables[assumption->variables.items[i]];
        if (variable->total == NO_INDEX && !source_for(variable, kinds))
            return false;
    }
    return rule_applies(assumption, kinds);
}

bool source_reads_something(const struct source *source) {
    return source->args.count || source->reader != READER_NONE || source->phrases.count ||
           source->trusted.len || source->evidence.len;
}
