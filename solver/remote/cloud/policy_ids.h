// What a cloud service calls each of our policies: the `remote_policy` setting, of items "[POLICY=]ID".
#pragma once

#include "base/error.h"
#include "base/str.h"

// An item's id. `*policy` is left empty for the item that serves every other policy.
str policy_id_split(str item, str *policy);

MUST_USE bool policy_id_find(struct str_list items, str policy, str *id, struct error *error);
