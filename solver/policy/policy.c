#include "solver/policy/policy.h"

const char *const value_type_names[TYPE_PATH + 1] = {"bool",    "integer", "decimal", "string", "enum",
                                                     "account", "email",   "url",     "path"};

size_t policy_find_variable(const struct policy *policy, str name) {
    for (size_t i = 0; i < policy->variable_count; i++)
        if (str_eq(policy->variables[i].name, name))
            return i;
    return NO_INDEX;
}

bool variable_belongs_to(const struct variable *variable, size_t kind) {
    for (size_t i = 0; i < variable->source_count; i++)
        if (variable->sources[i].kind == kind || variable->sources[i].kind == EVERY_KIND)
            return true;
    return variable->total != NO_INDEX;
}
