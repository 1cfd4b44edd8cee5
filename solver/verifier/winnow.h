// Keeps the problem small however many rules a policy has. Once cvc5 has said that a rule takes no effect
// when its comparisons come out a certain way, the rule is left out whenever they come out that way again.
#pragma once

#include "solver/verifier/scene.h"

// For one policy, or any other with its hash.
struct winnow;

struct winnow *winnow_new(struct arena *arena, const struct policy *policy);

// Sets the scene's `rules`, and writes its region: those rules, the assumptions that apply, and the truth of
// each of their comparisons. False when it has no region, because a comparison has no single truth.
bool winnow_sift(const struct winnow *winnow, struct scene *scene, struct arena *arena, struct buf *region);

// cvc5 has found that these rules take no effect in the scene.
void winnow_learn(struct winnow *winnow, const struct scene *scene, struct index_list idle,
                  struct buf *scratch);
