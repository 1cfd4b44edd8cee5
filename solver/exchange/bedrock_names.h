// The variables and types of an exported definition, declared as its rules come to use them.
#pragma once

#include "base/map.h"
#include "solver/exchange/smtlib.h"

struct bedrock_names {
    const struct policy *policy;
    struct arena *arena;
    struct map *by_meaning, *taken;
    struct buf variables, types; // the elements of their JSON arrays
    size_t variable_count, type_count, most_values;
    const str *kinds;   // the value of `action_kind` for each kind
    const str **values; // by variable: the names of an enum's values, once it is declared
};

void bedrock_names_open(struct bedrock_names *names, struct arena *arena, const struct policy *policy);
void bedrock_names_close(struct bedrock_names *names);
struct smtlib_style bedrock_names_style(struct bedrock_names *names);

// The name of the variable with this description, which is made from `words` when it is new.
str bedrock_names_declare(struct bedrock_names *names, str words, const char *type, str description);
str bedrock_names_approved(struct bedrock_names *names);
