// A reply from an LLM, or the message in one. No answer may bring in an amount or an address from outside.
#include "solver/llm/completion.h"
#include "solver/llm/votes.h"

#include <assert.h>

static const char policy_text[] = "policy: fuzz\n"
                                  "actions:\n"
                                  "  payment:\n"
                                  "    words: [pay]\n"
                                  "    variables:\n"
                                  "      amount: {type: decimal, units: [USD], describe: how much}\n"
                                  "      payee: {type: account, describe: to whom}\n"
                                  "      purpose: {type: enum, values: [rent, gift], describe: why}\n"
                                  "      pressure: {type: bool, phrases: [urgent], describe: haste}\n"
                                  "rules: If the amount exceeds 5, then the payment is not permitted.\n";

static void merge(const struct policy *policy, struct extractor *extractor, const struct text_reader *reader,
                  struct arena *arena, str message) {
    struct action action = {.text = STR("Pay acme-ops $20")};
    struct facts facts;
    struct buf schema = {0};
    struct error error;
    extract(extractor, &action, false, 0, arena, &facts);
    struct form form = form_for(policy, &action, &facts, arena);
    form_write_schema(&schema, policy, form);
    const struct json *answer =
        form_read(arena, json_parse(arena, buf_str(&schema), &error), message, &error);
    if (answer)
        votes_merge(reader, policy, &action, form, (struct votes){&answer, 1}, arena, &facts);
    const struct value *amount = &facts.values[policy_find_variable(policy, STR("amount"))];
    const struct value *payee = &facts.values[policy_find_variable(policy, STR("payee"))];
    assert(amount->state != VALUE_KNOWN || decimal_compare(amount->number, decimal_from_int(20)) == 0);
    assert(payee->state != VALUE_KNOWN || str_contains(action.text, str_trim(payee->text)));
    buf_free(&schema);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static struct policy *policy;
    static struct extractor *extractor;
    static struct text_reader *reader;
    struct error error;
    if (!policy) {
        policy = policy_compile("fuzz.yaml", str_from(policy_text), &error);
        assert(policy);
        extractor = extractor_new(policy);
        reader = text_reader_new(policy);
    }
    struct arena *arena = arena_new();
    str body = {(const char *)data, size}, message;
    assert(!str_contains(completion_error_message(arena, body, "sk-1"), STR("sk-1")));
    if (completion_read(arena, body, &message, &error) != COMPLETION_ANSWERED)
        message = body;
    merge(policy, extractor, reader, arena, message);
    arena_free(arena);
    return 0;
}
