// A desk has what one thread needs to decide: a judge, and an extractor for each policy. Requests have a
// thread each, and share a few desks.
#pragma once

#include "solver/verifier/judge.h"
#include "solver/verifier/shelf.h"

struct desks;
struct desk;

// `program` is cvc5, and must outlive them.
MUST_USE struct desks *desks_new(const char *program, size_t most, struct error *error);
void desks_free(struct desks *desks); // takes NULL; every desk has been left

// Waits for a free desk, and readies it for the shelf's policies.
struct desk *desks_take(struct desks *desks, const struct shelf *shelf);
void desks_leave(struct desks *desks, struct desk *desk);

struct judge *desk_judge(struct desk *desk);
struct extractor *desk_extractor(struct desk *desk, const struct policy *policy); // one of the shelf's
