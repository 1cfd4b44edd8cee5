// Sets aside the rules that cannot take effect on an action, without reading them. A rule that begins
// 'if the category is "x" and ...' is filed under that text, so a thousand such rules cost what one does.
#pragma once

#include "solver/local/scope.h"

struct sieve;

// `shapes` and the policy must outlive it.
struct sieve *sieve_new(const struct policy *policy, struct index_list kinds, struct shapes *shapes);
void sieve_free(struct sieve *sieve); // takes NULL

// Every rule and assumption of the kinds.
struct scope *sieve_whole(struct sieve *sieve);

// Those that are left for these values. It serves as long as no text that a rule is filed under changes.
struct scope *sieve_narrow(struct sieve *sieve, const struct value *values);
