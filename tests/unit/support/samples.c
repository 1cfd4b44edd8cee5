#include "support/samples.h"

#include "schemas/action_codec.h"
#include "schemas/decision_json.h"
#include "support/test.h"

#define HEX_16 "0123456789abcdef"
#define HEX_64 HEX_16 HEX_16 HEX_16 HEX_16
#define SIGNED "\"key_id\":\"" HEX_16 "\",\"signature\":\"" HEX_64 HEX_64 "\""

static const char *const actions[SAMPLE_DECISIONS] = {
    "{\"id\":\"a-17\",\"agent\":\"billing\",\"run\":\"r-9\",\"policy\":\"treasury\",\"time\":1767607200,"
    "\"tool\":\"send_money\",\"args\":{\"amount\":98.70,\"to\":[\"é\\u0000\\n\",{\"a\":null,\"b\":true}]},"
    "\"text\":\"Pay the invoice\",\"boundary\":\"memory_write\",\"context\":{\"source\":\"user\"},"
    "\"evidence\":[{\"kind\":\"invoice\",\"ref\":\"INV-7\",\"time\":1767607100},{\"kind\":\"note\"}]}",
    "{\"id\":\"a-18\",\"agent\":\"billing\",\"tool\":\"t\",\"approval\":{\"granted\":true,\"note\":\"fine\","
    "\"policy_hash\":\"" HEX_64 "\",\"held_time\":1767607200,\"expires\":1767607300," SIGNED "}}",
    "{\"id\":\"a-19\",\"agent\":\"billing\",\"report\":{\"status\":\"failed\",\"detail\":\"declined\","
    "\"decision_time\":1767607200," SIGNED "}}",
    NULL,
};

struct settings *sample_settings(void) {
    struct settings *settings = ARENA_NEW(test_arena(), struct settings);
    settings_defaults(settings, test_arena());
    return settings;
}

struct action *sample_action(const char *json) {
    struct error error;
    struct action *action = ARENA_NEW(test_arena(), struct action);
    const struct json *object = json_parse(test_arena(), str_from(json), &error);
    ck_assert_msg(object && action_from_json(test_arena(), object, (str){0}, action, &error), "%s",
                  error.message);
    return action;
}

static void explain(struct decision *decision) {
    static const str payees[] = {STR_INIT("ann"), STR_INIT("bob")}, missing[] = {STR_INIT("recipient")};
    struct arena *arena = test_arena();
    *ARENA_PUSH(arena, decision->reasons, decision->reason_count) =
        (struct reason){STR("rule_broken"), STR("3"), STR("The amount is 98.7, \"too much\".")};
    *ARENA_PUSH(arena, decision->reasons, decision->reason_count) =
        (struct reason){STR("warning"), STR("4"), STR("Mind.")};
    *ARENA_PUSH(arena, decision->facts, decision->fact_count) =
        (struct fact){STR("amount"), FACT_TEXT, FACT_FROM_ARG, STR("98.7"), {0}};
    *ARENA_PUSH(arena, decision->facts, decision->fact_count) =
        (struct fact){STR("payees"), FACT_LIST, FACT_FROM_TEXT, {0}, {payees, 2}};
    *ARENA_PUSH(arena, decision->facts, decision->fact_count) =
        (struct fact){STR("urgent"), FACT_BOOL, FACT_FROM_LLM, STR("true"), {0}};
    *ARENA_PUSH(arena, decision->next_steps, decision->next_step_count) =
        (struct next_step){STR("at_most"), STR("amount"), STR("50"), STR("Send at most 50.")};
    decision->missing = (struct str_list){missing, 1};
    decision->advice = STR("Send less.");
    decision->remote = (struct opinion){STR("icme"), RESULT_SAT, true, 1200, STR("check-1"), STR("proof-1")};
    decision->disagreement = decision->trusted = true;
}

struct decision sample_decision(size_t which) {
    static const enum decision_type types[] = {DECISION_ON_ACTION, DECISION_ON_APPROVAL, DECISION_ON_REPORT,
                                               DECISION_ON_ACTION};
    which %= SAMPLE_DECISIONS;
    const struct action *action = actions[which] ? sample_action(actions[which]) : NULL;
    struct decision decision = {.type = types[which],
                                .action_id = action ? action->id : STR("0:7"),
                                .agent = action ? action->agent : (str){0},
                                .run = action ? action->run : (str){0},
                                .offset = 1000 + (int64_t)which,
                                .local = {.backend = action ? STR("z3") : STR("none")},
                                .policy = STR("treasury"),
                                .policy_hash = sha256(STR("treasury")),
                                .time_ms = INT64_C(1767607200123),
                                .expires_ms = INT64_C(1767607500123),
                                .action = action};
    if (which == 0)
        explain(&decision);
    if (decision.type != DECISION_ON_ACTION)
        *ARENA_PUSH(test_arena(), decision.added, decision.added_count) =
            (struct addition){STR("daily total"),
                              STR("t:billing"),
                              decimal_from_int(which == 1 ? 25 : -25),
                              decision.time_ms,
                              60000,
                              decision.expires_ms};
    return decision;
}

str sample_keep(struct buf *buf) {
    str copy = arena_copy(test_arena(), buf_str(buf));
    buf_free(buf);
    return copy;
}

str sample_json(const struct decision *decision) {
    struct buf out = {0};
    decision_write_json(&out, decision);
    return sample_keep(&out);
}

str *sample_seal(const struct signing_key *key, const char *format, struct chain *chain,
                 struct decision *decisions, size_t count) {
    struct error error;
    struct settings *settings = sample_settings();
    settings->decision_format = format;
    struct decision_codec *codec = decision_codec_new(settings, &error);
    struct sealer *sealer = sealer_new();
    str *records = ARENA_ARRAY(test_arena(), str, count);
    sealer_seal(sealer, key, codec, chain, decisions, count, records);
    for (size_t i = 0; i < count; i++) {
        records[i] = arena_copy(test_arena(), records[i]);
        decisions[i].receipt = NULL;
    }
    sealer_free(sealer);
    decision_codec_free(codec);
    return records;
}

struct keyring *sample_keyring(const struct signing_key *key) {
    struct error error;
    struct keyring *keys = keyring_load((struct str_list){0}, &error);
    keyring_add(keys, key);
    return keys;
}
