#include "fixture.h"

#include "solver/policy/english.h"

#define KIND "actions: {a: {tools: [a], variables: {n: {type: decimal, arg: n}}}}\n"
#define RULE "rules: The n must exceed 1.\n"
#define VARIABLE(declaration) "variables: {v: " declaration "}\n" KIND RULE
#define TOTAL(declaration) "totals: {t: " declaration "}\n" KIND RULE

// A policy, and a part of its error.
static const char *const faults[][2] = {
    {"polcy: x\n" KIND RULE, "p.yaml:1:1: unknown key \"polcy\"; did you mean policy?"},
    {"default: denied\n" KIND RULE, "p.yaml:1:10: unknown default"},
    {"timezone: Mars/Olympus\n" KIND RULE, "p.yaml:1:11: no time zone"},
    {"timezone: ../../etc/passwd\n" KIND RULE, "no time zone"},
    {"max_retries: -1\n" KIND RULE, "whole number"},
    {"", "a policy is a YAML map"},
    {"Rule 1: A transfer is blocked.\n", "ends in .txt"},
    {RULE, "needs \"actions\""},
    {KIND, "has no rules"},
    {KIND "rules: |\n  # none\n", "has no rules"},
    {KIND "rules: >\n  1. The n must exceed 1.\n  2. The n must exceed 2.\n", "a line holds one rule"},
    {KIND "rules:\n  - The n must exceed 1.\n  - \"The n must exeed 2.\"\n", "p.yaml:4:17: rule 2"},
    {KIND RULE "assume: An a is not permitted.\n", "an assumption says what is so"},
    {VARIABLE("{type: decimal, args: x}"), "did you mean arg?"},
    {VARIABLE("{arg: x}"), "needs a \"type\""},
    {VARIABLE("{type: enum}"), "needs its \"values\""},
    {VARIABLE("{type: string, phrases: [x]}"), "\"phrases\" needs type: bool"},
    {VARIABLE("{type: bool, trusted: x, arg: x}"), "that the agent controls"},
    {VARIABLE("{type: bool, max_age: 5m}"), "needs \"evidence\""},
    {VARIABLE("{type: bool, text: amount}"), "does not give this type"},
    {VARIABLE("{type: string, text: {pattern: '('}}"), "bad pattern"},
    {VARIABLE("{type: string, arg: 'a[0]'}"), "is no path"},
    {VARIABLE("{type: string, optional: perhaps}"), "true or false"},
    {"variables: {n: {type: string}}\n" KIND RULE, "declared before with another type"},
    {"variables: {N: {type: decimal}}\n" KIND RULE, "already, if case"},
    {"variables: {a|b: {type: bool}}\n" KIND RULE, "cannot be a name"},
    {TOTAL("{sum: m, per: agent, window: day}"), "did you mean n?"},
    {TOTAL("{sum: n, count: a, per: agent, window: day}"), "either \"sum\" or \"count\""},
    {TOTAL("{sum: n, window: day}"), "\"per\""},
    {TOTAL("{sum: n, per: agent, window: daily}"), "day, week, month, run or a length"},
    {TOTAL("{sum: n, per: agent, window: 0s}"), "above zero"},
    {"variables: {v: {type: decimal, arg: 'v[]'}}\n" TOTAL("{sum: v, per: agent, window: day}"),
     "reduce: sum"},
    {"registries: {r: names.txt}\n" KIND RULE, "{file: NAME}"},
    {"registries: {r: {file: /dev/zero}}\n" KIND RULE, "not a regular file"},
    {"registries: {r: {file: absent.txt}}\n" KIND RULE, "absent.txt"},
};

TEST_LOOP(a_faulty_policy_is_refused_with_its_place_and_cause, COUNT_OF(faults)) {
    const char *error = fixture_error("p.yaml", faults[_i][0]);
    assert_has(error, "p.yaml:");
    assert_has(error, faults[_i][1]);
}

static struct policy *compiled(const char *path, const char *text) {
    struct error error;
    struct policy *policy = policy_compile(path, str_from(text), &error);
    ck_assert_msg(policy, "%s", error.message);
    return policy;
}

static const char *labels_of(const char *rules) {
    struct policy *policy = compiled("p.yaml", arena_printf(test_arena(), KIND "rules:%s", rules).ptr);
    str labels = STR("");
    for (size_t i = 0; i < policy->rule_count; i++)
        labels = arena_printf(test_arena(), "%s %s@%d", labels.ptr, policy->rules[i].label.ptr,
                              policy->rules[i].line);
    policy_free(policy);
    return labels.ptr;
}

TEST(rules_are_labelled_by_their_own_label_or_their_position) {
    ck_assert_str_eq(
        labels_of(" |\n  Rule 9: Warn.\n\n  # c\n  Warn\n  2.1) Warn.\n  rule cap-1: Warn.\n  R9: Warn.\n"
                  "  - Warn.\n  1.5 times n must exceed 1.\n  Rule #8. Warn.\n"),
        " 9@3 2@6 2.1@7 cap-1@8 R9@9 6@10 7@11 8@12");
}

TEST(rules_may_be_a_list_or_a_map) {
    ck_assert_str_eq(labels_of("\n  - Rule 7: Warn.\n  - Warn.\n  - 9. Warn.\n"), " 7@3 2@4 9@5");
    ck_assert_str_eq(labels_of("\n  Rule 7: Warn.\n  3: Warn.\n"), " 7@3 3@4");
    ck_assert_str_eq(labels_of(" []\n"), "");
}

static const char *definition_of(const char *text) {
    struct policy *policy = compiled("p.yaml", text);
    const char *definition = arena_cstr(test_arena(), policy->totals[0].definition);
    policy_free(policy);
    return definition;
}

TEST(a_total_outlives_an_edit_of_the_rules_but_not_of_itself) {
    const char *daily = definition_of(TOTAL("{sum: n, per: agent, window: day}"));
    ck_assert_str_eq(daily,
                     definition_of("policy: other\nvariables: {z: {type: bool}}\n" KIND
                                   "totals: {t: {window: day, sum: n, per: [agent]}}\nrules: Warn.\n"));
    ck_assert_str_ne(daily, definition_of(TOTAL("{sum: n, per: fleet, window: day}")));
    ck_assert_str_ne(daily, definition_of(TOTAL("{sum: n, per: agent, window: 24h}")));
    ck_assert_str_ne(daily, definition_of(TOTAL("{count: a, per: agent, window: day}")));
    ck_assert_str_ne(daily,
                     definition_of("timezone: Asia/Tokyo\n" TOTAL("{sum: n, per: agent, window: day}")));
    ck_assert_str_eq(definition_of(KIND "rules: 1. No more than 3 a per minute.\n"),
                     definition_of(KIND "rules: 2. At most 9 a may be made within 60 seconds.\n"));
}

TEST(the_order_of_declarations_does_not_change_whose_total_it_is) {
    struct policy *policy = compiled("p.yaml", "variables: {z: {type: bool}, b: {type: bool}}\n" TOTAL(
                                                   "{sum: n, per: [z, b], window: day}"));
    assert_str(policy->variables[policy->totals[0].per_variables.items[0]].name, "b");
    policy_free(policy);
}

static const struct kind *kind_named(const struct policy *policy, const char *name) {
    size_t at = 0;
    while (!str_is(policy->kinds[at].name, name))
        at++;
    return &policy->kinds[at];
}

TEST(a_standard_kind_is_spoken_of_by_its_name_its_variables_or_its_total) {
    struct policy *policy = compiled("p.txt", "If an urgency tactic is detected, block it.\n"
                                              "The aggregate daily transfer total must not exceed 5.\n"
                                              "The step count must not exceed the requested steps.\n"
                                              "Memory writes are permitted.\n");
    ck_assert(!kind_named(policy, "transfer")->unspoken && !kind_named(policy, "memory write")->unspoken);
    ck_assert(!kind_named(policy, "contract interaction")->unspoken);
    ck_assert(kind_named(policy, "network call")->unspoken && kind_named(policy, "data access")->unspoken);
    ck_assert(policy->variables[policy_find_variable(policy, STR("urgency tactic"))].manipulation_flag);
    policy_free(policy);
}

TEST(own_entries_add_to_the_standard_vocabulary_or_replace_its_entries) {
    struct policy *policy = compiled("p.yaml", "use: standard\n"
                                               "actions:\n"
                                               "  transfer: {tools: [wire]}\n"
                                               "  lookup: {tools: ['http_*']}\n"
                                               "variables: {transfer amount: {type: integer, arg: cents}}\n"
                                               "rules: If the recipient address is \"a\", block it.\n");
    const struct variable *amount = &policy->variables[policy_find_variable(policy, STR("transfer amount"))];
    ck_assert(amount->type == TYPE_INTEGER && amount->source_count == 1);
    ck_assert_int_eq(kind_named(policy, "transfer")->tools.count, 1);
    ck_assert(!kind_named(policy, "lookup")->unspoken);
    struct str_list tools = kind_named(policy, "network call")->tools;
    for (size_t i = 0; i < tools.count; i++)
        ck_assert(!str_starts_with(tools.items[i], STR("http_")));
    policy_free(policy);
}

TEST(an_assumption_is_a_statement_in_either_mood) {
    struct error error;
    struct policy *policy = fixture_compile("assume: |\n  The order value is at least zero.\n"
                                            "  If the status is frozen, the order value must be 0.\n",
                                            "Warn.", &error);
    struct buf text = {0};
    for (size_t i = 0; i < policy->assumption_count; i++) {
        english_write(&text, policy, policy->assumptions[i].condition);
        buf_add_char(&text, ';');
    }
    ck_assert_str_eq(
        buf_cstr(&text),
        "the order value is at least 0;not (the status is \"frozen\" and the order value is not 0);");
    buf_free(&text);
    policy_free(policy);
}

TEST(a_claim_forbids_what_would_break_it) {
    struct error error;
    struct buf text = {0};
    struct policy *policy = fixture_compile("", "Warn.", &error);
    struct policy_claim *bare = policy_claim_compile(policy, STR("the daily total is at most 600"), &error);
    struct policy_claim *rule = policy_claim_compile(policy, STR("No more than 2 fetches per run."), &error);
    ck_assert(bare->is_bare && !rule->is_bare);
    english_write_rule(&text, policy, &bare->rule);
    english_write_rule(&text, policy, &rule->rule);
    ck_assert_str_eq(buf_cstr(&text),
                     "If the daily total is not at most 600, then the action is not permitted."
                     "If the fetch count is at least 2, then the fetch is not permitted.");
    ck_assert(!policy_claim_compile(policy, STR("the dayly total is at most 600"), &error));
    assert_has(error.message, "character 5: nothing is called \"dayly total\"");
    buf_free(&text);
    policy_claim_free(bare);
    policy_claim_free(rule);
    policy_free(policy);
}
