// What a rule does, and to which actions: "refunds over 5 are not permitted", "block the fetch", "warn".
#pragma once

#include "solver/policy/grammar/condition.h"

struct ruling {
    enum effect effect;
    bool also_permits; // "is permitted with a warning"
    struct index_list kinds;
    const struct expr *qualifier; // "over 5"; or NULL
    const struct expr *needed;    // what the actions must have, in place of an effect; or NULL
    bool only;                    // "only refunds under 5"
    bool only_if;                 // "is only permitted", which "if" must follow
};

// Each reads one way to say it, into a zeroed ruling.
MUST_USE bool effect_take_statement(struct parser *parser, struct ruling *ruling);
MUST_USE bool effect_take_order(struct parser *parser, struct ruling *ruling);
MUST_USE bool effect_take_need(struct parser *parser,
                               struct ruling *ruling); // "refunds over 5 need a receipt"
MUST_USE bool effect_take_agent_ban(struct parser *parser, struct ruling *ruling);

// "refunds", "a refund or a payout". Without any, nothing moves.
MUST_USE bool effect_take_kinds(struct parser *parser, struct index_list *kinds);

#define AGENT "[the|an|any|each|every] {agent|agents}"
#define MAKE "make|perform|issue|send|execute|run|do|initiate|submit|attempt"
#define MADE                                                                                                 \
    "made|performed|issued|sent|executed|run|done|initiated|submitted|attempted|carried out|processed"
