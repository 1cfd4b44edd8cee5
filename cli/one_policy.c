#include "cli/one_policy.h"

struct policy *one_policy_load(const struct invocation *invocation, struct error *error) {
    const char *path = invocation->operand_count ? invocation->operands[0] : invocation->settings->policy;
    if (!path)
        error_format(error, "name the policy, with -p POLICY");
    return path ? policy_load(path, error) : NULL;
}
