#include "solver/remote/cloud/policy_ids.h"

str policy_id_split(str item, str *policy) {
    str id;
    if (str_cut(item, '=', policy, &id))
        return id;
    *policy = (str){0};
    return item;
}

bool policy_id_find(struct str_list items, str policy, str *id, struct error *error) {
    *id = (str){0};
    for (size_t i = 0; i < items.count; i++) {
        str name, candidate = policy_id_split(items.items[i], &name);
        if (name.len ? str_eq(name, policy) : !id->len)
            *id = candidate;
    }
    return id->len || error_set(error, "remote_policy gives no id for the policy %.*s", STR_ARG(policy));
}
