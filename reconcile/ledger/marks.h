// What the ledger remembers of single actions: that one was allowed, is held, or has been reported on.
// Key and write functions overwrite the buffer that they are given.
#pragma once

#include "reconcile/ledger/view.h"
#include "schemas/decision.h"

enum { CONTENT_PREFIX_SIZE = 16 };

enum mark_state { MARK_ABSENT, MARK_PRESENT, MARK_DAMAGED };

struct allowed_mark {
    int64_t time_ms, until_ms;
    uint8_t content[CONTENT_PREFIX_SIZE]; // of the content hash
    struct reason *warnings;
    size_t warning_count;
    struct addition *added; // what a certain failure gives back
    size_t added_count;
};

str allowed_mark_key(struct buf *out, str agent, str id);
// Without an arena, the warnings and additions are left out.
enum mark_state allowed_mark_read(str value, int64_t now_ms, struct arena *arena, struct allowed_mark *mark);
str allowed_mark_write(struct buf *out, const struct allowed_mark *mark);

// An approval fits when it answers a decision made from `since_ms` on. Once one is used the hold is closed,
// and a later hold starts after the decision that it answered.
struct hold_mark {
    int64_t since_ms, until_ms;
    bool open, trusted;
    struct digest policy_hash;
};

str hold_mark_key(struct buf *out, const struct action *action);
enum mark_state hold_mark_read(str value, int64_t now_ms, struct hold_mark *mark);
str hold_mark_write(struct buf *out, const struct hold_mark *mark);

// A report's mark lasts longer than the allowed action's, so it needs no time of its own.
str report_mark_key(struct buf *out, const struct action *action, int64_t decision_time_ms);
enum mark_state report_mark_read(str value, enum report_status *status);
str report_mark_write(struct buf *out, enum report_status status);

// The key of the tally of how often this content was blocked in the action's run.
str retries_key(struct buf *out, const struct action *action, const struct digest *content);
