// Signed decisions for the tests of the gate and of the approver's desk.
#pragma once

#include "base/settings.h"
#include "reconcile/receipt/receipt.h"

struct signer {
    struct settings settings;
    struct signing_key *key;
    struct keyring *keys;
    struct decision_codec *codec;
    struct chain chain;
};

struct signer *signer_new(void);
void signer_free(struct signer *signer);

// An unsigned decision that allows agent "billing" to use the tool "pay".
struct decision allowing(const char *id);

// Signs it as the next batch, and returns its record.
str signer_seal(struct signer *signer, struct decision decision);
struct decision signer_read(struct signer *signer, str record);
