// Z3's answer about one action: the "Results" of the policy format, over every completion of the facts.
#pragma once

#include "solver/local/scope.h"
#include "solver/local/smt.h"

// A clause that takes effect, or may.
struct hit {
    const struct clause *clause;
    enum status status;
    size_t combination; // of its lists' elements, for which it surely does; or NO_INDEX
};

struct ruling {
    enum result result;
    bool contradictory; // IMPOSSIBLE because of the assumptions
    bool awaits_approval;
    enum status denied; // whether `default: deny` blocks it for want of a permit
    // For each hit that was STATUS_MAYBE, in order. It is refined only as far as the reasons need.
    uint8_t *statuses;
    size_t status_count;
    struct index_list missing;
};

// The hits that are STATUS_MAYBE go to Z3 whole, with the values that they read.
struct ruling judge(struct smt *smt, const struct reading *reading, const struct hit *hits, size_t hit_count,
                    bool approved, struct arena *arena);

// The roles that block an action.
static inline unsigned blocking_roles(bool approved) {
    return ROLE_BIT(EFFECT_FORBID) | ROLE_BIT(EFFECT_TERMINAL) | (approved ? 0 : ROLE_BIT(EFFECT_APPROVAL));
}
