#include "consumer/approve/holds.h"

#include "base/hex.h"
#include "base/map.h"
#include "schemas/action_codec.h"

#include <stdlib.h>

// A hold, or an answer, which is kept only so that a copy of it answers nothing more.
struct entry {
    struct hold hold;
    struct digest action_hash;
    struct entry *earlier; // with the same agent and id
};

struct holds {
    struct receipt_checker *checker;
    struct decision_codec *codec;
    int64_t since_ms;
    struct arena *kept, *passing;
    struct map *by_id, *by_ticket;
    struct buf scratch;
};

struct holds *holds_new(const struct keyring *signers, struct decision_codec *codec, int64_t since_ms) {
    struct holds *holds = MEMORY_NEW(struct holds);
    *holds = (struct holds){
        .checker = receipt_checker_new(signers),
        .codec = codec,
        .since_ms = since_ms,
        .kept = arena_new(),
        .passing = arena_new(),
        .by_id = map_new(),
        .by_ticket = map_new(),
    };
    return holds;
}

void holds_free(struct holds *holds) {
    if (!holds)
        return;
    receipt_checker_free(holds->checker);
    arena_free(holds->kept);
    arena_free(holds->passing);
    map_free(holds->by_id);
    map_free(holds->by_ticket);
    buf_free(&holds->scratch);
    free(holds);
}

static str id_key(struct holds *holds, const struct decision *decision) {
    holds->scratch.len = 0;
    buf_add_sized(&holds->scratch, decision->agent);
    buf_add(&holds->scratch, decision->action_id);
    return buf_str(&holds->scratch);
}

static str ticket_of(struct holds *holds, const struct receipt *receipt) {
    holds->scratch.len = 0;
    buf_add(&holds->scratch, digest_str(&receipt->root));
    buf_add_u64(&holds->scratch, (uint64_t)receipt->index);
    struct digest digest = sha256(buf_str(&holds->scratch));
    return hex_text(holds->passing, str_slice(digest_str(&digest), 0, TICKET_LEN / 2));
}

static bool is_hold(const struct decision *decision) {
    return decision->type == DECISION_ON_ACTION && decision->disposition == DISPOSITION_HUMAN_REVIEW;
}

// An answer that the engine turned away is an ERROR, and leaves the action waiting.
static bool is_answer(const struct decision *decision) {
    return decision->type == DECISION_ON_APPROVAL && decision->result != RESULT_ERROR;
}

static bool keep(struct holds *holds, str record, str ticket, struct error *error) {
    struct entry *entry = ARENA_NEW(holds->kept, struct entry);
    struct decision *decision = &entry->hold.decision;
    if (!decision_decode(holds->codec, holds->kept, arena_copy(holds->kept, record), decision, error))
        return false;
    memcpy(entry->hold.ticket, ticket.ptr, TICKET_LEN);
    entry->hold.open = entry->hold.latest = is_hold(decision);
    entry->action_hash = action_hash(decision->action, &holds->scratch);
    void **newest = map_slot(holds->by_id, arena_copy(holds->kept, id_key(holds, decision)));
    entry->earlier = *newest;
    *newest = entry;
    map_put(holds->by_ticket, str_from(entry->hold.ticket), entry);
    for (struct entry *old = entry->earlier; old; old = old->earlier) {
        bool same = digest_eq(&old->action_hash, &entry->action_hash);
        old->hold.latest = old->hold.latest && !same;
        // Once an id is allowed, no other action can be under it.
        if ((same && is_answer(decision)) || outcome_allows(decision->outcome))
            old->hold.open = false;
    }
    return true;
}

bool holds_add(struct holds *holds, str record, struct error *error) {
    struct decision decision;
    arena_reset(holds->passing);
    if (!decision_decode(holds->codec, holds->passing, record, &decision, error))
        return false;
    if (!decision.action || decision.time_ms < holds->since_ms)
        return true;
    bool may_close = is_answer(&decision) || outcome_allows(decision.outcome);
    if (!is_hold(&decision) && !(may_close && map_get(holds->by_id, id_key(holds, &decision))))
        return true;
    if (!receipt_check(holds->checker, &decision, error))
        return false;
    str ticket = ticket_of(holds, decision.receipt);
    return map_get(holds->by_ticket, ticket) || keep(holds, record, ticket, error);
}

static int compare_age(const void *left, const void *right) {
    const struct decision *a = &(*(const struct hold *const *)left)->decision;
    const struct decision *b = &(*(const struct hold *const *)right)->decision;
    if (a->time_ms != b->time_ms)
        return a->time_ms < b->time_ms ? -1 : 1;
    if (a->partition != b->partition)
        return a->partition < b->partition ? -1 : 1;
    return (a->offset > b->offset) - (a->offset < b->offset);
}

const struct hold **holds_waiting(struct holds *holds, size_t *count) {
    const struct hold **waiting =
        ARENA_ARRAY(holds->kept, const struct hold *, map_count(holds->by_ticket) + 1);
    *count = 0;
    str ticket;
    void *value;
    for (size_t position = 0; map_next(holds->by_ticket, &position, &ticket, &value);) {
        const struct entry *entry = value;
        if (entry->hold.open && entry->hold.latest)
            waiting[(*count)++] = &entry->hold;
    }
    qsort(waiting, *count, sizeof *waiting, compare_age);
    return waiting;
}

const struct hold *holds_find(const struct holds *holds, str ticket, struct error *error) {
    const struct entry *entry = map_get(holds->by_ticket, ticket);
    if (entry && entry->hold.open)
        return &entry->hold;
    error_format(error,
                 entry ? "ticket %.*s has been answered already"
                       : "no action waits under ticket %.*s; `interlock approve` lists those that do",
                 STR_ARG(ticket));
    return NULL;
}
