// Works out a recorded decision's local verdict again, from its action and the policy that it names. What an
// LLM extracted and what the totals stood at are taken as recorded; the totals then go to the history.
#pragma once

#include "consumer/audit/history.h"

struct recheck;

// Each path is a policy or a folder of them. The settings, `findings` and `history` must outlive it.
MUST_USE struct recheck *recheck_new(const struct settings *settings, struct str_list policy_paths,
                                     struct findings *findings, struct history *history, struct error *error);
void recheck_free(struct recheck *recheck); // takes NULL

// For a decision that is not redacted. False only when the history could not be written.
MUST_USE bool recheck_add(struct recheck *recheck, const struct decision *decision, struct position at,
                          struct error *error);

size_t recheck_count(const struct recheck *recheck); // of verdicts that were worked out again
