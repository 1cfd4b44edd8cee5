#include "base/hex.h"
#include "base/json_write.h"
#include "cli/command.h"
#include "reconcile/keys/keys.h"

#include <stdio.h>

static void print_key(const struct invocation *invocation, const char *path, str id) {
    if (!invocation->json) {
        printf("private key  %s\npublic key   %s.pub\nkey id       %.*s\n", path, path, STR_ARG(id));
        return;
    }
    struct buf line = {0};
    buf_add_char(&line, '{');
    json_member_string(&line, "private_key", str_from(path));
    json_member_string(&line, "public_key", arena_printf(invocation->arena, "%s.pub", path));
    json_member_string(&line, "key_id", id);
    printf("%s}\n", buf_cstr(&line));
    buf_free(&line);
}

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    const char *path = invocation->operands[0];
    struct signing_key *key = signing_key_generate();
    bool saved = signing_key_save(key, path, error);
    if (saved)
        print_key(invocation, path, hex_text(invocation->arena, signing_key_id(key)));
    signing_key_free(key);
    return saved ? EXIT_FINE : EXIT_TROUBLE;
}

const struct command command_keygen = {
    .name = "keygen",
    .operands = "KEY",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "make an Ed25519 key pair",
    .description = "Writes the private key to KEY, which only you can read, and the public key to KEY.pub. "
                   "Both are standard PEM files. It overwrites neither. The same kind of key signs "
                   "receipts, checkpoints, approvals and executors' reports.",
    .example = "interlock keygen build/signing.key",
    .run = run,
};
