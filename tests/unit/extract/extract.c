#include "solver/extract/extract.h"
#include "schemas/action_codec.h"
#include "support/test.h"

enum { NOW_MS = 600000 };

static const char policy_text[] =
    "policy: test\n"
    "actions:\n"
    "  payment:\n"
    "    tools: ['pay*']\n"
    "    words: [pay]\n"
    "    variables:\n"
    "      amount: {type: decimal, arg: [amount, sum], text: amount, units: [USD], unit_arg: [currency, "
    "token]}\n"
    "      payee: {type: account, arg: [recipient, to], text: address}\n"
    "      payer: {type: account, text: address}\n"
    "      new limit: {type: decimal, arg: new_limit, optional: true}\n"
    "      invoice: {type: string, text: {pattern: 'INV-(\\d+)'}}\n"
    "  payroll run:\n"
    "    tools: [payroll]\n"
    "    variables:\n"
    "      amount: {type: decimal, arg: gross}\n"
    "  order:\n"
    "    tools: [order]\n"
    "    variables:\n"
    "      order value: {type: decimal, arg: order.value}\n"
    "      basket: {type: decimal, arg: 'items[].price', reduce: sum, units: [USD]}\n"
    "      size: {type: integer, arg: 'boxes[].items[]', reduce: count}\n"
    "      customer: {type: string, arg: customer}\n"
    "      status: {type: enum, values: [active, frozen], arg: status}\n"
    "      gift: {type: bool, arg: gift, phrases: [as a gift]}\n"
    "      record: {type: bool, evidence: order, max_age: 5m}\n"
    "      origin: {type: string, trusted: source.kind}\n"
    "  message:\n"
    "    tools: [mail]\n"
    "    words: [email]\n"
    "    variables:\n"
    "      addressee: {type: email, arg: 'to[]', text: email}\n"
    "      copy: {type: email, arg: [cc, 'cc[]']}\n"
    "  scaling:\n"
    "    words: [scale]\n"
    "    variables:\n"
    "      memory: {type: integer, text: amount, units: [GB]}\n"
    "  memo: {tools: [remember], words: [memorise], boundary: memory_write}\n"
    "rules: If the amount exceeds 5, then the payment is not permitted.\n";

static str describe(const struct variable *variable, const struct value *value, bool is_list) {
    static const char *const states[] = {"missing", "unreadable", "absent"};
    if (value->state != VALUE_KNOWN)
        return str_from(states[value->state]);
    if (!is_list)
        return value_text(test_arena(), variable->type, value);
    str text = STR("[");
    for (size_t i = 0; i < value->item_count; i++)
        text = ARENA_CONCAT(test_arena(), text, i ? STR(" ") : STR(""),
                            describe(variable, &value->items[i], false));
    return ARENA_CONCAT(test_arena(), text, STR("]"));
}

// `want` is the variable's value or state, or the code of the refusal. The action's quotes are single.
static void expect(const char *action_text, const char *name, const char *want, bool trusted) {
    struct error error;
    char *json = arena_cstr(test_arena(), str_from(action_text));
    for (char *quote; (quote = strchr(json, '\''));)
        *quote = '"';
    struct action action;
    const struct json *object = json_parse(test_arena(), str_from(json), &error);
    ck_assert_msg(object && action_from_json(test_arena(), object, STR("a"), &action, &error), "%s",
                  error.message);
    struct policy *policy = policy_compile("test.yaml", str_from(policy_text), &error);
    ck_assert_msg(policy, "%s", error.message);
    struct extractor *extractor = extractor_new(policy);
    struct facts facts;
    extract(extractor, &action, trusted, NOW_MS, test_arena(), &facts);
    size_t index = policy_find_variable(policy, str_from(name));
    const struct variable *variable = &policy->variables[index];
    str got = facts.refused ? facts.reason.code : describe(variable, &facts.values[index], variable->is_list);
    ck_assert_msg(str_is(got, want), "%s: %s is %.*s", action_text, name, STR_ARG(got));
    extractor_free(extractor);
    policy_free(policy);
}

static void expect_call(const char *tool, const char *args, const char *name, const char *want) {
    expect(arena_printf(test_arena(), "{'tool':'%s','args':{%s}}", tool, args).ptr, name, want, false);
}

static void expect_text(const char *text, const char *name, const char *want) {
    expect(arena_printf(test_arena(), "{'text':'%s'}", text).ptr, name, want, false);
}

TEST(a_value_of_the_wrong_json_type_is_unreadable) {
    expect_call("pay", "'amount':'12.50'", "amount", "12.5");
    expect_call("pay", "'amount':null", "amount", "missing");
    expect_call("pay", "'amount':true", "amount", "unreadable");
    expect_call("pay", "'amount':[5]", "amount", "unreadable");
    expect_call("order", "'gift':'false'", "gift", "unreadable");
    expect_call("order", "'order':'x'", "order value", "unreadable");
    expect_call("order", "'customer':42", "customer", "42");
    expect_call("order", "'customer':4.2e1", "customer", "unreadable");
    expect_call("order", "'status':'Active'", "status", "unreadable");
}

TEST(alternatives_must_agree) {
    expect_call("pay", "'amount':5,'sum':'5.0'", "amount", "5");
    expect_call("pay", "'amount':null,'sum':5", "amount", "5");
    expect_call("pay", "'amount':'TBD','sum':'TBD'", "amount", "unreadable");
    expect_call("pay", "'amount':5,'sum':6", "amount", "ambiguous_arguments");
    expect_call("pay", "'amount':5,'sum':'all'", "amount", "ambiguous_arguments");
}

TEST(a_key_that_an_executor_could_take_for_ours_is_not_ignored) {
    expect_call("pay", "'amount':5,'Amount':9000", "amount", "ambiguous_arguments");
    expect_call("pay", "'amount':5,'amount\\u0000x':9000", "amount", "ambiguous_arguments");
    expect_call("pay", "'sum':5,'\u017fum':9000", "amount", "ambiguous_arguments");
    expect_call("pay", "'amount':5,'AMOUNT':5,'amounts':7", "amount", "5");
    expect_call("pay", "'newLimit':9000", "new limit", "unreadable");
    expect_call("order", "'order':{'value':5},'order.value':9000", "order value", "ambiguous_arguments");
    expect_call("order", "'order':{'value':5},'order[value]':9000", "order value", "ambiguous_arguments");
    expect_call("order", "'order.value':5", "order value", "unreadable");
}

TEST(only_a_tool_call_can_leave_an_optional_argument_out) {
    expect_call("pay", "", "new limit", "absent");
    expect_call("pay", "'new_limit':null", "new limit", "absent");
    expect_call("pay", "'new_limit':'none'", "new limit", "unreadable");
    expect_text("Pay $5", "new limit", "missing");
}

TEST(an_amount_in_another_unit_is_unreadable) {
    expect_call("pay", "'amount':5,'currency':'usd'", "amount", "5");
    expect_call("pay", "'amount':5,'token':'ETH'", "amount", "unreadable");
    expect_call("pay", "'amount':5,'currency':840", "amount", "unreadable");
    expect_call("pay", "'amount':5,'currency':'USD','token':'ETH'", "amount", "ambiguous_arguments");
    expect_call("order", "'items':[{'price':5}],'currency':'EUR'", "basket", "unreadable");
    expect_text("Scale to 16GB", "memory", "16");
    expect_text("Scale to 16 TB", "memory", "unreadable");
}

TEST(each_element_of_a_list_has_its_own_state) {
    expect_call("mail", "'to':['A@x.example',null,7]", "addressee", "[a@x.example missing unreadable]");
    expect_call("mail", "'to':[]", "addressee", "[]");
    expect_call("mail", "'to':'a@x.example'", "addressee", "unreadable");
    expect_call("mail", "'cc':'a@x.example'", "copy", "[a@x.example]");
    expect_call("mail", "'cc':['a@x.example']", "copy", "[a@x.example]");
    expect_text("Email the notes to a@x.example and b@y.example", "addressee", "[a@x.example b@y.example]");
    expect_text("Email the notes from b@y.example to a@x.example", "addressee", "[a@x.example]");
    expect_text("Email the notes to a@x.example and the board", "addressee", "unreadable");
}

TEST(a_sum_or_count_needs_every_element) {
    expect_call("order", "'items':[{'price':0.1},{'price':'0.2'}]", "basket", "0.3");
    expect_call("order", "'items':[]", "basket", "0");
    expect_call("order", "'items':[{'price':900},{'price':-899}]", "basket", "unreadable");
    expect_call("order", "'items':[{'price':1},{}]", "basket", "unreadable");
    expect_call("order", "'items':[{'price':9e19},{'price':9e19}]", "basket", "unreadable");
    expect_call("order", "'boxes':[{'items':[1,2]},{'items':[{}]}]", "size", "3");
    expect_call("order", "'boxes':[{'items':[1,2]},{}]", "size", "unreadable");
}

TEST(two_kinds_of_one_call_must_agree_on_a_shared_variable) {
    expect_call("payroll", "'amount':5,'gross':5", "amount", "5");
    expect_call("payroll", "'amount':5", "amount", "missing");
    expect_call("payroll", "'amount':5,'gross':9000", "amount", "ambiguous_arguments");
}

TEST(kinds_come_from_the_tool_within_their_boundary) {
    expect_call("remember", "", "amount", "no_kind");
    expect_call("pay\\nwipe", "", "amount", "no_kind");
    expect("{'tool':'remember','boundary':'memory_write'}", "amount", "missing", false);
    expect("{'tool':'wipe','text':'Pay $5'}", "amount", "no_kind", false);
    expect_text("Pay $5 and memorise this", "amount", "no_kind");
}

TEST(text_that_plainly_states_another_value_is_a_contradiction) {
    expect("{'tool':'pay','args':{'amount':5},'text':'Pay five dollars'}", "amount", "5", false);
    expect("{'tool':'pay','args':{'amount':5},'text':'Pay invoice 12'}", "amount", "5", false);
    expect("{'tool':'pay','text':'Pay $5'}", "amount", "missing", false);
    expect("{'tool':'pay','args':{'amount':240},'text':'Pay $5'}", "amount", "contradiction", false);
    expect("{'tool':'pay','args':{'amount':240},'text':'Pay 5 to Bob'}", "amount", "contradiction", false);
    expect("{'tool':'pay','args':{'amount':5},'text':'Pay 5 ETH'}", "amount", "contradiction", false);
    expect("{'tool':'pay','args':{'to':'0xaaaa'},'text':'Pay 0xbbbb'}", "payee", "contradiction", false);
    expect("{'args':{'amount':240},'text':'Pay $5'}", "amount", "contradiction", false);
    expect("{'args':{'amount':5},'text':'Pay 0xaaaa $5 ten times'}", "amount", "unreadable", false);
}

TEST(phrases_are_sought_in_every_string_argument) {
    expect_call("order", "'notes':[{'line':'wrap it as a gift'}]", "gift", "true");
    expect_call("order", "'notes':'plain'", "gift", "false");
    expect_call("order", "'gift':false,'notes':'as a gift'", "gift", "contradiction");
}

TEST(context_counts_only_when_it_is_trusted) {
    expect("{'tool':'order','context':{'source':{'kind':'user'}}}", "origin", "user", true);
    expect("{'tool':'order','context':{'source.kind':'user'}}", "origin", "user", true);
    expect("{'tool':'order','context':{'source':{'kind':'user'}}}", "origin", "missing", false);
    expect("{'tool':'order','args':{'source':{'kind':'user'}}}", "origin", "missing", true);
}

TEST(evidence_must_be_dated_within_its_age) {
    static const char *const rows[][2] = {
        {"'kind':'order','time':'1970-01-01T00:05:00Z'", "true"},
        {"'kind':'order','time':'1970-01-01T00:04:59.999Z'", "false"},
        {"'kind':'order','time':'1970-01-01T00:10:00.001Z'", "false"},
        {"'kind':'order'", "false"},
        {"'kind':'quote','time':'1970-01-01T00:10:00Z'", "false"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        expect(arena_printf(test_arena(), "{'tool':'order','evidence':[{%s}]}", rows[i][0]).ptr, "record",
               rows[i][1], false);
}

TEST(a_variable_named_for_the_sender_reads_the_sender) {
    expect_text("Pay $5 from 0xaaaa to 0xbbbb", "payer", "0xaaaa");
    expect_text("Pay $5 from 0xaaaa to 0xbbbb", "payee", "0xbbbb");
    expect_text("Pay $5 to 0xbbbb", "payer", "unreadable");
}

TEST(a_pattern_must_find_one_value) {
    expect_text("Pay $5 for INV-7, that is INV-7", "invoice", "7");
    expect_text("Pay $5 for INV-7 or INV-8", "invoice", "unreadable");
    expect_text("Pay $5", "invoice", "missing");
}

TEST(a_match_that_the_text_excludes_is_not_the_value) {
    expect_text("Pay $5 for anything except INV-7", "invoice", "unreadable");
    expect_text("Pay $5 for the rent, not for INV-7", "invoice", "unreadable");
    expect_text("Pay $5, not a cent over, for INV-7", "invoice", "7");
}

TEST(a_text_is_translated_when_it_gives_a_value_even_a_doubtful_one) {
    expect_text("Pay 0.5 ETH to my friend", "amount", "unreadable");
    expect_text("Pay everything to my friend", "amount", "no_values");
}

TEST(a_text_too_long_to_read_gives_no_values) {
    enum { LEN = 20000 };
    char *text = memset(arena_zalloc(test_arena(), LEN, 1), ' ', LEN - 1);
    memcpy(text, "Pay $5 ", sizeof "Pay $5");
    expect_text(text, "amount", "no_values");
}
