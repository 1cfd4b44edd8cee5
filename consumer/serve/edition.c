#include "consumer/serve/edition.h"

#include "base/clock.h"

#include <stdlib.h>

static bool load_parts(struct edition *edition, const struct settings *settings, struct error *error) {
    return (!settings->policy || (edition->policies = policy_set_load(settings->policy, error)) != NULL) &&
           (!settings->key || (edition->key = signing_key_load(settings->key, error)) != NULL) &&
           (edition->receipt_keys = keyring_load(settings->other_keys, error)) != NULL &&
           (edition->approvers = keyring_load(settings->approver_keys, error)) != NULL &&
           (edition->executors = keyring_load(settings->executor_keys, error)) != NULL &&
           (!settings->stamp_keys ||
            (edition->stamp_keys = stamp_keys_load(settings->stamp_keys, error)) != NULL);
}

struct edition *edition_load(const struct settings *settings, struct error *error) {
    struct edition *edition = MEMORY_NEW(struct edition);
    edition->references = 1;
    edition->loaded_ms = clock_now_ms();
    if (!load_parts(edition, settings, error)) {
        edition_release(edition);
        return NULL;
    }
    if (edition->key)
        keyring_add(edition->receipt_keys, edition->key);
    return edition;
}

struct edition *edition_retain(struct edition *edition) {
    edition->references++;
    return edition;
}

void edition_release(struct edition *edition) {
    if (!edition || --edition->references)
        return;
    policy_set_release(edition->policies);
    signing_key_free(edition->key);
    keyring_free(edition->receipt_keys);
    keyring_free(edition->approvers);
    keyring_free(edition->executors);
    stamp_keys_free(edition->stamp_keys);
    free(edition);
}
