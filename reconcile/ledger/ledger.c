#include "reconcile/ledger/ledger.h"

static struct siphash_key secret;

__attribute__((constructor)) static void choose_secret(void) {
    secret = siphash_random_key();
}

struct siphash_wide ledger_hash(str key) {
    return siphash_wide(&secret, key);
}
