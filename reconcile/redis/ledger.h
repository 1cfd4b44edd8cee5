// The ledger in Redis: the arbiter between nodes. A worker claims its partitions, then commits each batch
// with its journal entry in one script. One connection, for one thread.
#pragma once

#include "base/settings.h"
#include "reconcile/ledger/ledger.h"
#include "reconcile/redis/journal.h"

struct redis_ledger;

// Refuses a Redis that may evict keys, or whose ledger is of another topic or format.
MUST_USE struct redis_ledger *redis_ledger_open(const struct settings *settings, struct error *error);
void redis_ledger_close(struct redis_ledger *ledger); // takes NULL

// Reads the keys that were in use at the last open, inspection or claim.
struct ledger *redis_ledger_reader(struct redis_ledger *ledger);

struct ledger_state {
    bool checked; // this server's positions have been compared with Kafka's, so partitions may be claimed
    str totals;   // as given to repair_adopt; lasts until the ledger's next call
};

// Refuses what redis_ledger_open does.
MUST_USE bool redis_ledger_inspect(struct redis_ledger *ledger, struct ledger_state *state,
                                   struct error *error);

enum { LEDGER_SPACE_SIZE = 8, LEDGER_OWNER_SIZE = 24 };

// The right to decide some partitions, until another claim or a repair ends it. Any connection may use it.
struct claim {
    const int32_t *partitions;
    size_t count;
    char owner[LEDGER_OWNER_SIZE + 1]; // the epoch: random, so that a rolled-back Redis cannot repeat one
    char space[LEDGER_SPACE_SIZE + 1];
};

// Takes the claim's partitions from whoever had them, fills in the rest, and gives each one's position.
MUST_USE bool redis_ledger_claim(struct redis_ledger *ledger, struct claim *claim, struct position *positions,
                                 struct error *error);

// Whether the claim still stands, on a Redis that is still fit.
MUST_USE bool redis_ledger_confirm(struct redis_ledger *ledger, const struct claim *claim,
                                   struct error *error);

struct ledger_commit {
    int32_t partition;
    const struct position *from, *to;
    const struct ledger_changes *changes;
    str entry; // for the journal
};

// With `*conflict`, something read has changed and nothing was written. After false the batch may have been
// written or not: only a new claim can tell.
MUST_USE bool redis_ledger_commit(struct redis_ledger *ledger, const struct claim *claim,
                                  const struct ledger_commit *commit, bool *conflict, struct error *error);

// Appends the journal entry that starts at a sequence number, or nothing when there is none.
MUST_USE bool redis_ledger_journal(struct redis_ledger *ledger, int32_t partition, int64_t sequence,
                                   struct buf *entry, struct error *error);

// Forgets the entries that Kafka has: those before `published[i]`, for the claim's i-th partition.
MUST_USE bool redis_ledger_trim(struct redis_ledger *ledger, const struct claim *claim,
                                const int64_t *published, struct error *error);

enum standing {
    STANDING_SOUND,        // Redis has all that Kafka has, and its journal has the rest
    STANDING_REDIS_FORGOT, // Kafka has a decision that Redis did not count
    STANDING_KAFKA_FORGOT, // Redis counted a decision that was published and is gone
};

// Compares a partition's position in Redis with where its decisions end in Kafka. `in_kafka` is NULL when
// that has expired there: then Redis is believed, unless it still has something to publish.
MUST_USE bool redis_ledger_standing(struct redis_ledger *ledger, int32_t partition,
                                    const struct position *in_redis, const struct position *in_kafka,
                                    enum standing *standing, struct error *error);
