#include "cli/one_policy.h"

#include <stdio.h>

struct policy *one_policy_load(const struct invocation *invocation, struct error *error) {
    const char *path = invocation->operand_count ? invocation->operands[0] : invocation->settings->policy;
    if (!path)
        error_format(error, "name the policy, with -p POLICY");
    return path ? policy_load(path, error) : NULL;
}

enum exit_status one_policy_print(struct buf *text, bool made) {
    if (made)
        fwrite(buf_cstr(text), 1, text->len, stdout);
    buf_free(text);
    return made ? EXIT_FINE : EXIT_TROUBLE;
}
