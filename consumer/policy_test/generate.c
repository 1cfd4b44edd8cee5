#include "consumer/policy_test/generate.h"

#include "base/yaml_write.h"
#include "solver/analysis/boundary.h"

static void write_expected(struct buf *out, const struct policy *policy, const struct shown *shown) {
    buf_printf(out, "        expect: {result: %s", result_names[shown->result]);
    if (shown->rank == RANK_HELD || shown->rank == RANK_TERMINAL)
        buf_printf(out, ", disposition: %s",
                   disposition_names[shown->rank == RANK_HELD ? DISPOSITION_HUMAN_REVIEW
                                                              : DISPOSITION_TERMINAL_BLOCK]);
    buf_add_cstr(out, ", rules: [");
    for (size_t i = 0; i < shown->rules.count; i++) {
        buf_add_cstr(out, i ? ", " : "");
        yaml_write_text(out, policy->rules[shown->rules.items[i]].label);
    }
    buf_add_cstr(out, "]}\n");
}

static void write_case(struct buf *out, const struct policy *policy, const struct boundary_case *found) {
    buf_add_cstr(out, "  - name: ");
    yaml_write_text(out, found->name);
    buf_add_cstr(out, "\n    steps:\n");
    for (size_t i = 0; i < found->example.count; i++) {
        buf_add_cstr(out, "      - action: ");
        yaml_write_json(out, found->example.actions[i]);
        buf_add_char(out, '\n');
    }
    write_expected(out, policy, &found->example.shown[0]);
}

bool generate_cases(struct buf *out, const struct policy *policy, int64_t solver_work, struct error *error) {
    struct arena *arena = arena_new();
    struct boundary_case *cases;
    size_t count = boundary_cases(policy, solver_work, arena, &cases);
    buf_add_cstr(out,
                 "# Each case expects what the policy does now. Check that this is what you mean.\ncases:\n");
    for (size_t i = 0; i < count; i++)
        write_case(out, policy, &cases[i]);
    arena_free(arena);
    return count ||
           error_set(error, "found no action that reaches a rule; `interlock policy lint` may say why");
}
