#include "consumer/monitor/cap.h"

#include "support/test.h"

static const char vocabulary[] = "policy: p\n"
                                 "actions:\n"
                                 "  refund:\n"
                                 "    tools: [refund]\n"
                                 "    variables:\n"
                                 "      price: {type: decimal, arg: price}\n"
                                 "      budget: {type: decimal, arg: budget}\n"
                                 "totals:\n"
                                 "  spent: {sum: price, per: agent, window: day}\n"
                                 "  made: {count: refund, per: agent, window: day}\n"
                                 "rules: |\n";

static const struct {
    const char *rules;
    size_t total;
    const char *cap; // "<" for exclusive, "?" for conditional
} cases[] = {
    {"If spent plus price exceeds 100, then the refund is not permitted.", 0, "100"},
    {"If spent plus price is at least 100, then the refund is not permitted.", 0, "<100"},
    {"Spent plus price must be at most 10 percent of 50.", 0, "5"},
    {"If price exceeds 100 minus spent, then the refund is not permitted.", 0, "100"},
    {"If spent exceeds 9 and budget is less than 1, then the refund is not permitted.", 0, "?9"},
    {"If spent exceeds 9 or budget is less than 1, then the refund is not permitted.", 0, "9"},
    {"Spent must be at most 9.\n  Spent must be at most 7.\n  If spent exceeds 5, then warn.", 0, "7"},
    {"Spent plus price must be at most budget.", 0, "none"},
    {"Spent must be at least 3.", 0, "none"},
    {"If made is at least 5, then the refund is not permitted.", 1, "5"},
    {"If made exceeds 5, then the refund is not permitted.", 1, "6"},
    {"If made plus 1 exceeds 5, then the refund is not permitted.", 1, "5"},
};

TEST_LOOP(a_cap_is_read_from_the_rules, COUNT_OF(cases)) {
    struct error error;
    struct policy *policy =
        policy_compile("p.yaml", arena_printf(test_arena(), "%s  %s\n", vocabulary, cases[_i].rules), &error);
    ck_assert_msg(policy, "%s", error.message);
    struct cap cap;
    str found = STR("none");
    if (cap_find(policy, &policy->totals[cases[_i].total], &cap))
        found = arena_printf(test_arena(), "%s%s%s", cap.conditional ? "?" : "", cap.exclusive ? "<" : "",
                             decimal_text(test_arena(), cap.limit).ptr);
    assert_str(found, cases[_i].cap);
    policy_free(policy);
}
