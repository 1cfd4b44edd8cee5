#include "base/clock.h"
#include "base/log.h"
#include "cli/audit_flags.h"

#include <stdio.h>

static enum exit_status sign(const struct invocation *invocation, const struct signing_key *key,
                             const struct audit_summary *summary) {
    if (summary->finding.kind != FINDING_NONE) {
        log_error("no checkpoint was signed: %s", finding_text(invocation->arena, &summary->finding).ptr);
        return EXIT_FINDING;
    }
    struct buf line = {0};
    checkpoint_write(
        &line, &(struct checkpoint){clock_now_ms(), summary->chains.heads, summary->chains.head_count}, key);
    puts(buf_cstr(&line));
    buf_free(&line);
    return EXIT_FINE;
}

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    const char *path = invocation->settings->key;
    if (!path || option_given(invocation, "partial")) {
        error_format(error, path ? "a filtered log does not show where its chains stand"
                                 : "give the private key to sign with, with --key KEY");
        return EXIT_TROUBLE;
    }
    struct str_list signers = option_values(invocation, "signer");
    struct signing_key *key = signing_key_load(path, error);
    struct keyring *keys = key ? keyring_load(signers, error) : NULL;
    if (keys && !signers.count)
        keyring_add(keys, key);
    struct audit_summary summary;
    enum exit_status status = keys && audit_verify_log(invocation, keys, NULL, NULL, &summary, error)
                                  ? sign(invocation, key, &summary)
                                  : EXIT_TROUBLE;
    keyring_free(keys);
    signing_key_free(key);
    return status;
}

const struct command command_audit_checkpoint = {
    .name = "audit checkpoint",
    .operands = "[FILE]",
    .max_operands = 1,
    .summary = "verify a log and sign where each partition's chain stands",
    .description =
        "Verifies FILE, or else the decisions topic, and prints one signed line. Keep it where the log's "
        "keeper cannot change it: with it, `audit verify --checkpoint` notices a log that was cut short "
        "or rewritten. An auditor may sign with a key of their own.",
    .example = "interlock keygen build/auditor.key && interlock audit checkpoint --key build/auditor.key "
               "--signer examples/audit/signing.pub examples/audit/decisions.jsonl",
    .groups = SETTINGS_KEY | SETTINGS_POLICY | SETTINGS_KAFKA,
    .options =
        (const struct command_option[]){
            {"signer", "KEY.pub", "public key that signed decisions, if not --key; may be repeated"},
            VERIFY_OPTIONS,
            LOG_RANGE_OPTIONS,
            {0}},
    .run = run,
};
