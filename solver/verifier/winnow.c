#include "solver/verifier/winnow.h"

enum { PLACES_PER_RULE = 8, MAX_PACKED_TRUTHS = 31 };

// For each rule, a few sets of truths under which it is idle. One may push out another.
struct winnow {
    uint64_t (*idle)[PLACES_PER_RULE];
};

struct winnow *winnow_new(struct arena *arena, const struct policy *policy) {
    struct winnow *winnow = ARENA_NEW(arena, struct winnow);
    winnow->idle = arena_zalloc(arena, policy->rule_count, sizeof *winnow->idle);
    return winnow;
}

// Appends the truth of each comparison, and returns the expression's: TRUTH_OPEN where it could be either.
static enum truth add_truths(struct buf *out, const struct scene *scene, const struct expr *expr,
                             bool negated) {
    size_t counts[TRUTH_OPEN + 1] = {0};
    if (!expr_is_connective(expr)) {
        enum truth truth = scene_compare(scene, expr);
        buf_add_char(out, (char)truth);
        return truth != TRUTH_VOID ? truth : negated ? TRUTH_TRUE : TRUTH_FALSE;
    }
    for (size_t i = 0; i < expr->operand_count; i++)
        counts[add_truths(out, scene, expr->operands[i], negated != (expr->op == EXPR_NOT))]++;
    if (expr->op == EXPR_AND && counts[TRUTH_FALSE])
        return TRUTH_FALSE;
    if (expr->op == EXPR_OR && counts[TRUTH_TRUE])
        return TRUTH_TRUE;
    if (expr->op == EXPR_IF || counts[TRUTH_OPEN])
        return TRUTH_OPEN;
    bool holds =
        expr->op == EXPR_TRUE || expr->op == EXPR_AND || (expr->op == EXPR_NOT && counts[TRUTH_FALSE]);
    return holds ? TRUTH_TRUE : TRUTH_FALSE;
}

static bool has_open(str truths) {
    for (size_t i = 0; i < truths.len; i++)
        if (truths.ptr[i] == TRUTH_OPEN)
            return true;
    return false;
}

// 0 when there are too many.
static uint64_t pack(str truths) {
    uint64_t packed = truths.len <= MAX_PACKED_TRUTHS;
    for (size_t i = 0; packed && i < truths.len; i++)
        packed = packed << 2 | (uint8_t)truths.ptr[i];
    return packed;
}

static bool is_idle(const struct winnow *winnow, size_t rule, uint64_t packed) {
    for (size_t i = 0; packed && i < PLACES_PER_RULE; i++)
        if (winnow->idle[rule][i] == packed)
            return true;
    return false;
}

bool winnow_sift(const struct winnow *winnow, struct scene *scene, struct arena *arena, struct buf *region) {
    const struct policy *policy = scene->policy;
    region->len = 0;
    scene->rules = (struct index_list){0};
    for (size_t i = 0; i < policy->assumption_count; i++) {
        bool applies = scene_has_assumption(scene, &policy->assumptions[i]);
        buf_add_char(region, applies ? 'A' : '-');
        if (applies)
            add_truths(region, scene, policy->assumptions[i].condition, true);
    }
    bool closed = !has_open(buf_str(region));
    for (size_t i = 0; i < policy->rule_count; i++) {
        if (!scene_has_rule(scene, &policy->rules[i]))
            continue;
        size_t start = region->len;
        enum truth truth = add_truths(region, scene, policy->rules[i].condition, false);
        str truths = str_slice(buf_str(region), start, region->len);
        bool open = has_open(truths);
        // A rule that reads an unknown has no truths to remember, and goes when its known part rules it out.
        if (open ? truth == TRUTH_FALSE : is_idle(winnow, i, pack(truths))) {
            region->len = start;
            continue;
        }
        closed &= !open;
        buf_add_char(region, 'R');
        buf_add_long(region, (int64_t)i);
        *ARENA_PUSH(arena, scene->rules.items, scene->rules.count) = i;
    }
    return closed;
}

void winnow_learn(struct winnow *winnow, const struct scene *scene, struct index_list idle,
                  struct buf *scratch) {
    for (size_t i = 0; i < idle.count; i++) {
        uint64_t *places = winnow->idle[idle.items[i]];
        scratch->len = 0;
        add_truths(scratch, scene, scene->policy->rules[idle.items[i]].condition, false);
        if (has_open(buf_str(scratch)))
            continue;
        memmove(places + 1, places, (PLACES_PER_RULE - 1) * sizeof *places);
        places[0] = pack(buf_str(scratch));
    }
}
