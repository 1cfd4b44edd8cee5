// Amazon Bedrock's policy definition JSON, out and in.
//
// Bedrock has no text, so each test of text is a BOOL of its own. A name is its words joined by underscores:
// `daily_total`, `recipient_in_approved_payees`, `new_amount_is_given`. The claim is `permitted`, a person's
// approval is `approved`, and the action's kind is `action_kind`.
#pragma once

#include "solver/policy/policy.h"

// How descriptions start, so that an import knows what the agent may not supply and what is mere shorthand.
#define BEDROCK_GIVEN "Stated by the gate, never by the agent: "
#define BEDROCK_DERIVED "Derived, never stated: "
// The words of an export's last rule, which a policy of ours implies without saying it.
#define BEDROCK_CLOSING "An action that no rule forbids is permitted."

// False when the policy does not fit Bedrock's limits.
MUST_USE bool bedrock_export(struct buf *out, const struct policy *policy, struct error *error);

// The id under which a rule that blocks is exported. It depends on the label alone.
str bedrock_rule_id(struct arena *arena, const struct rule *rule);

struct bedrock_import {
    str name;              // of the policy
    struct str_list tools; // whose calls it checks
    str claim; // the BOOL that an action claims; empty for `permitted`, or for none if that is absent
};

// Writes a policy in YAML, which has been compiled to check it.
MUST_USE bool bedrock_import(struct buf *out, str definition, const struct bedrock_import *options,
                             struct error *error);
