#include "fixture.h"

#include "solver/policy/policy_set.h"

#include <libgen.h>

// Gives the folder.
static const char *add_policy(const char *name, const char *agents) {
    str text = arena_printf(test_arena(), "%s\nactions: {a: {tools: [a]}}\nrules: []\n", agents);
    return dirname(arena_cstr(test_arena(), str_from(test_file(name, text))));
}

static const char *governor(const struct policy_set *set, const char *agent, const char *requested) {
    struct error error;
    size_t index;
    if (!policy_set_choose(set, str_from(agent), str_from(requested), &index, &error))
        return arena_cstr(test_arena(), str_from(error.message));
    return policy_set_at(set, index)->name.ptr;
}

TEST(the_narrowest_pattern_governs_and_an_agent_cannot_choose_another) {
    struct error error;
    add_policy("lax.yaml", "agents: [billing-lead, 'ops-*']");
    add_policy("other.yaml", "agents: 'b*'");
    add_policy("strict.test.yaml", "cases: []");
    add_policy(".#strict.yaml", "");
    struct policy_set *set = policy_set_load(add_policy("strict.yml", "agents: 'billing-*'"), &error);
    ck_assert_msg(set, "%s", error.message);
    ck_assert_str_eq(governor(set, "billing-1", ""), "strict");
    ck_assert_str_eq(governor(set, "billing-1", "strict"), "strict");
    ck_assert_str_eq(governor(set, "billing-lead", ""), "lax");
    ck_assert_str_eq(governor(set, "bob", ""), "other");
    assert_has(governor(set, "billing-1", "lax"), "but \"strict\" governs");
    assert_has(governor(set, "Billing-1", "lax"), "no policy governs");
    ck_assert(policy_set_find(set, &policy_set_at(set, 1)->hash) == policy_set_at(set, 1));
    ck_assert(!policy_set_find(set, &(struct digest){0}));
    policy_set_release(set);
}

TEST(a_policy_alone_governs_all_agents_unless_it_names_some) {
    struct error error;
    struct policy_set *all = policy_set_of(fixture_compile("", "Warn.", &error));
    struct policy_set *some = policy_set_of(fixture_compile("agents: [a]\n", "Warn.", &error));
    ck_assert_str_eq(governor(all, "b", ""), "p");
    assert_has(governor(some, "b", ""), "no policy governs");
    policy_set_release(all);
    policy_set_release(some);
}

static const char *const clashes[][3] = {
    {"agents: [a]", "agents: [b, a]", "could match both"},
    {"agents: ['a*']", "agents: ['*b']", "could match both"},
    {"agents: ['a*']", "agents: ['a**']", "could match both"},
    {"agents: [a]", "", "needs \"agents\""},
    {"agents: [a]", "agents: [b]\npolicy: one", "is called \"one\" too"},
    {"agents: [a]", "agents: [b]\nnonsense: 1", "two.yaml:2:1"},
};

TEST_LOOP(a_folder_that_leaves_doubt_is_refused_whole, COUNT_OF(clashes)) {
    struct error error;
    add_policy("one.yaml", clashes[_i][0]);
    ck_assert(!policy_set_load(add_policy("two.yaml", clashes[_i][1]), &error));
    assert_has(error.message, clashes[_i][2]);
}
