// The actions that wait for a person, worked out from the decisions topic. It does no I/O. One thread.
#pragma once

#include "reconcile/receipt/receipt.h"

enum { TICKET_LEN = 12 };

// A decision that held an action.
struct hold {
    char ticket[TICKET_LEN + 1]; // from its receipt, which no agent can foresee or steer
    struct decision decision;
    bool open;   // nothing has answered it
    bool latest; // the same action has not been held again since
};

struct holds;

// Believes only decisions that one of `signers` signed, and no hold from before `since_ms`. The keyring and
// the codec must outlive it.
struct holds *holds_new(const struct keyring *signers, struct decision_codec *codec, int64_t since_ms);
void holds_free(struct holds *holds); // takes NULL

// Takes the topic's next record. False means that it is unreadable or forged, and has changed nothing.
MUST_USE bool holds_add(struct holds *holds, str record, struct error *error);

// The open holds, oldest first and one for each action. They last as long as `holds`.
const struct hold **holds_waiting(struct holds *holds, size_t *count);

// The open hold with this ticket.
MUST_USE const struct hold *holds_find(const struct holds *holds, str ticket, struct error *error);
