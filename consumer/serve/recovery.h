// Makes the ledger fit to decide on after Redis has restarted, failed over or been flushed: fences every
// node, lets their open transactions end, compares positions with Kafka's, and rebuilds if Redis forgot.
#pragma once

#include "consumer/serve/edition.h"
#include "consumer/serve/history.h"
#include "reconcile/redis/ledger.h"

enum recovery_need {
    RECOVER_IF_UNCHECKED,
    RECOVER_COMPARE, // a position looked wrong
    RECOVER_REBUILD,
};

struct recovery {
    const struct settings *settings;
    const struct edition *edition;
    struct redis_ledger *ledger;
    struct history *history;
    enum recovery_need need;
    bool accept_loss; // rebuild from what the topic has, even when decisions that still count are gone

    bool hopeless; // set on a failure that needs a person, where trying again cannot help
    bool rebuilt;
    size_t decision_count; // that the rebuild read
};

MUST_USE bool recovery_run(struct recovery *recovery, struct error *error);

// Compares one partition. For a head that has expired, `head->position` becomes that of Redis.
MUST_USE bool recovery_compare(struct redis_ledger *ledger, struct head *head,
                               const struct position *in_redis, enum standing *standing, struct error *error);

// Whether the policies have a total that no rebuild has filled.
MUST_USE bool recovery_has_new_total(struct redis_ledger *ledger, const struct policy_set *policies,
                                     bool *found, struct error *error);

// `ledger rebuild`: a whole rebuild, on connections of its own.
MUST_USE bool recovery_rebuild_now(const struct settings *settings, bool accept_loss, size_t *decision_count,
                                   struct error *error);
