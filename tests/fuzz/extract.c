// An action's text, or its arguments when the input is a JSON object, through every reader and source.
#include "solver/extract/extract.h"
#include "base/utf8.h"

#include <assert.h>

static const char policy_text[] =
    "policy: fuzz\n"
    "actions:\n"
    "  payment:\n"
    "    tools: [pay]\n"
    "    words: [pay, send]\n"
    "    variables:\n"
    "      amount: {type: decimal, arg: [amount, order.value], text: amount, units: [USD, USDC]}\n"
    "      basket: {type: decimal, arg: 'items[].price', reduce: sum, optional: true}\n"
    "      recipient: {type: account, arg: [to, recipient], text: address}\n"
    "      site: {type: url, text: url}\n"
    "      addressee: {type: email, arg: [cc, 'cc[]'], text: email}\n"
    "      invoice: {type: string, text: {pattern: 'INV-(\\d+)'}}\n"
    "      pressure: {type: bool, phrases: ['urgent*', 'ignore ... rules|limits', 'rm -rf /']}\n"
    "rules: If the amount exceeds 5, then the payment is not permitted.\n";

static void assert_showable(const struct value *value) {
    assert(value->state != VALUE_KNOWN || utf8_valid(value->text));
    for (size_t i = 0; i < value->item_count; i++)
        assert_showable(&value->items[i]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static struct policy *policy;
    static struct extractor *extractor;
    struct error error;
    if (!policy) {
        policy = policy_compile("fuzz.yaml", str_from(policy_text), &error);
        assert(policy);
        extractor = extractor_new(policy);
    }
    str text = {(const char *)data, size};
    if (!utf8_valid(text))
        return 0;
    struct arena *arena = arena_new();
    const struct json *args = json_parse(arena, text, &error);
    struct action action = {.text = ARENA_CONCAT(arena, STR("Send "), text)};
    if (json_is(args, JSON_OBJECT))
        action =
            (struct action){.tool = STR("pay"), .args = args, .text = json_string(json_get(args, "text"))};
    struct facts facts;
    extract(extractor, &action, false, 0, arena, &facts);
    assert(!facts.refused || (facts.reason.message.len && utf8_valid(facts.reason.message)));
    for (size_t i = 0; i < policy->variable_count; i++)
        assert_showable(&facts.values[i]);
    arena_free(arena);
    return 0;
}
