// Publishes records to the actions topic, keyed by agent, so that an agent's records stay in order.
// One thread.
#pragma once

#include "base/buf.h"
#include "base/settings.h"
#include "schemas/action.h"

struct submitter;

// The largest record that brokers take unless they are set up otherwise, less room for its key and headers.
enum { SUBMITTER_MAX_RECORD_BYTES = 1000000 };

// Where a record landed. It is filled in by the next flush at the latest, and must last until then.
struct delivery {
    int32_t partition;
    int64_t offset;
};

struct submitter_header {
    const char *name;
    str value;
};

// Fails unless the brokers answer and have the topic.
MUST_USE struct submitter *submitter_open(const struct settings *settings, struct error *error);
void submitter_close(struct submitter *submitter); // takes NULL; gives up what was not flushed

// Copies and queues a record, waiting while the queue is full. `header` and `delivery` may be NULL.
MUST_USE bool submitter_send(struct submitter *submitter, str agent, str record,
                             const struct submitter_header *header, struct delivery *delivery,
                             struct error *error);

// Queues an approval or a report, as JSON. Those bear a signature and need no stamp.
MUST_USE bool submitter_send_signed(struct submitter *submitter, const struct action *action,
                                    struct delivery *delivery, struct error *error);

// Waits for the brokers to hold all that was queued. False when any record since the last flush failed;
// a record that timed out may have been written all the same.
MUST_USE bool submitter_flush(struct submitter *submitter, struct error *error);
