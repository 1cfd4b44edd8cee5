#include "base/json_write.h"
#include "cli/command.h"
#include "reconcile/trust/stamp.h"

#include <stdio.h>

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    const char *path = invocation->operands[0];
    struct buf id = {0}, line = {0};
    bool added = stamp_keys_add(path, &id, error);
    if (added && invocation->json) {
        buf_add_char(&line, '{');
        json_member_string(&line, "stamp_keys", str_from(path));
        json_member_string(&line, "key_id", buf_str(&id));
        printf("%s}\n", buf_cstr(&line));
    } else if (added) {
        printf("stamp keys  %s\nnew key id  %s\n", path, buf_cstr(&id));
    }
    buf_free(&id);
    buf_free(&line);
    return added ? EXIT_FINE : EXIT_TROUBLE;
}

const struct command command_stamp_keygen = {
    .name = "stamp-keygen",
    .operands = "FILE",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "make a stamp key, or rotate to a new one",
    .description = "Puts a new secret at the top of FILE, which is created if need be and which only you "
                   "can read. The first key of a file stamps, and each of its keys is accepted. The "
                   "orchestrator and serve share the file; agents must not be able to read it.",
    .example = "interlock stamp-keygen build/stamp.keys",
    .run = run,
};
