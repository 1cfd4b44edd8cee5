// Keeps every policy version that has been in force, for auditors, in the compacted topic
// DECISIONS_TOPIC.policies. A record is one part of a policy's archive, under the key `HASH/PART/PARTS`.
#pragma once

#include "base/buf.h"
#include "base/settings.h"
#include "solver/policy/policy_set.h"

// Returns once the brokers hold them all. It creates the topic if need be.
MUST_USE bool policy_store_keep(const struct settings *settings, const struct policy_set *policies,
                                struct error *error);

// Fills an empty buffer with the archive that compiles to this hash, given in hexadecimal.
MUST_USE bool policy_store_fetch(const struct settings *settings, const char *hash, struct buf *archive,
                                 struct error *error);
