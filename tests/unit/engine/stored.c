// What a release has stored in Redis must open in every later one. These bytes are format 1; do not
// regenerate them.
#include "rig.h"

#include "base/hex.h"
#include "reconcile/ledger/memory.h"

static const char policy[] =
    "policy: test\n"
    "actions:\n"
    "  payment: {tools: [pay], variables: {amount: {type: decimal, arg: amount}}}\n"
    "totals: {spent: {sum: amount, per: agent, window: day}}\n"
    "rules: If the spent plus the amount exceeds 100, then the payment is not permitted.\n";

// After the agent "a" was allowed to pay 60.5 under the id "x", at noon on 2026-03-02.
static const char *const format_1[][2] = {
    {"t:3b7b290bed6c5760:20514:1:a", "010000019cb0fe94000000000000000003479b2d750f220000"},
    {"i:1:a:1:x", "018098dbe6956780888eb99667423ea39a39d1bf633bdfc9e16f2f5a83000a7370656e7438743a336237623239"
                  "306265643663353736303a32303531343a313a610000000000000003479b2d750f2200000080d0f48f9667"},
};

TEST(a_ledger_of_format_1_keeps_its_totals_and_ids) {
    struct rig *rig = rig_new(policy, true);
    for (size_t i = 0; i < COUNT_OF(format_1); i++) {
        size_t size = strlen(format_1[i][1]) / 2;
        char *value = arena_alloc(test_arena(), size);
        ck_assert(hex_parse(str_from(format_1[i][1]), value, size));
        struct ledger_entry entry = {
            .key = str_from(format_1[i][0]), .changed = true, .after = {value, size}};
        memory_ledger_commit(rig->config.ledger,
                             &(struct ledger_changes){(struct ledger_entry *[]){&entry}, 1, NOON_MS});
    }
    const char *rest = "'agent':'a','time':'2026-03-02T13:00:00Z','tool':'pay','args':{'amount':60.5}";
    ck_assert(rig_decide(rig, "{'id':'x',%s}", rest)->duplicate);
    assert_str(fact_of(rig_decide(rig, "{'id':'y',%s}", rest), "spent"), "60.5");
    rig_free(rig);
}
