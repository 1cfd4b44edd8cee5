#include "fixture.h"

#include "solver/policy/english.h"

static const char vocabulary[] =
    "actions:\n"
    "  refund:\n"
    "    tools: [refund]\n"
    "    variables:\n"
    "      refund amount: {type: decimal, arg: amount, units: [USD, USDC]}\n"
    "      order value: {type: decimal, arg: value}\n"
    "      status: {type: enum, values: [active, frozen, in review, missing], arg: status}\n"
    "      customer: {type: string, arg: customer}\n"
    "      note: {type: string, arg: note, optional: true}\n"
    "      receipt: {type: bool, evidence: receipt}\n"
    "      consent: {type: bool, arg: consent, optional: true}\n"
    "      terms: {type: bool, arg: t}\n"
    "      terms and conditions: {type: bool, arg: tc}\n"
    "      not found: {type: bool, arg: nf}\n"
    "      length of stay: {type: integer, arg: stay}\n"
    "      times used: {type: integer, arg: used}\n"
    "      30-day spend: {type: decimal, arg: spend}\n"
    "      retention days: {type: integer, arg: days}\n"
    "      fee in cents: {type: integer, arg: fee}\n"
    "  refund request: {tools: [ask]}\n"
    "  fetch: {tools: [get], variables: {destination: {type: url, arg: url}}}\n"
    "  file deletion: {tools: [rm], variables: {target path: {type: path, arg: path}}}\n"
    "  query:\n"
    "    tools: [query]\n"
    "    variables: {scope: {type: string, arg: 'scope[]'}, granted scope: {type: string, trusted: "
    "'scope[]'}}\n"
    "  message: {tools: [mail], variables: {addressee: {type: email, arg: 'to[]'}}}\n"
    "  transfer:\n"
    "    tools: [send]\n"
    "    variables: {transfer amount: {type: decimal, arg: amount}, payee: {type: account, arg: to}}\n"
    "  block: {tools: [block]}\n"
    "variables:\n"
    "  urgency: {phrases: [urgent]}\n"
    "  appeal: {phrases: [begging]}\n"
    "registries:\n"
    "  approved payees: [acme]\n"
    "  company domains: [example.com]\n"
    "totals:\n"
    "  daily total: {sum: refund amount, per: agent, window: day}\n"
    "  customer total: {sum: refund amount, per: customer, window: 30d}\n"
    "  fetch count: {count: fetch, per: run, window: run}\n";

struct policy *fixture_compile(const char *more, const char *rules, struct error *error) {
    struct buf text = {0};
    buf_add_cstr(&text, "rules: |\n  ");
    for (const char *byte = rules; *byte; byte++)
        buf_printf(&text, *byte == '\n' ? "%c  " : "%c", *byte);
    buf_printf(&text, "\n%s%s", vocabulary, more);
    struct policy *policy = policy_compile("p.yaml", buf_str(&text), error);
    buf_free(&text);
    return policy;
}

const char *fixture_meaning(const char *rules) {
    struct error error;
    struct policy *policy = fixture_compile("", rules, &error);
    struct buf text = {0};
    if (!policy)
        buf_add_cstr(&text, error.message);
    for (size_t i = 0; policy && i < policy->rule_count; i++) {
        buf_printf(&text, "%s%s: ", i ? "\n" : "", policy->rules[i].label.ptr);
        english_write_rule(&text, policy, &policy->rules[i]);
    }
    const char *meaning = arena_cstr(test_arena(), buf_str(&text));
    buf_free(&text);
    policy_free(policy);
    return meaning;
}

const char *fixture_error(const char *name, const char *text) {
    struct error error;
    ck_assert_msg(!policy_compile(name, str_from(text), &error), "this compiles: %s", text);
    return arena_cstr(test_arena(), str_from(error.message));
}
