#include "rig.h"

#include "reconcile/ledger/memory.h"
#include "schemas/action_codec.h"
#include "schemas/decision_json.h"

static struct keyring *ring_of(const struct signing_key *key) {
    struct error error;
    struct keyring *ring = keyring_load((struct str_list){0}, &error);
    keyring_add(ring, key);
    return ring;
}

struct rig *rig_new(const char *policy, bool recorded_time) {
    struct rig *rig = ARENA_NEW(test_arena(), struct rig);
    struct error error;
    struct policy *compiled = policy_compile("test.yaml", str_from(policy), &error);
    ck_assert_msg(compiled, "%s", error.message);
    settings_defaults(&rig->settings, test_arena());
    rig->approver = signing_key_generate();
    rig->executor = signing_key_generate();
    rig->config = (struct engine_config){.settings = &rig->settings,
                                         .policies = policy_set_of(compiled),
                                         .ledger = memory_ledger_new(),
                                         .approvers = ring_of(rig->approver),
                                         .executors = ring_of(rig->executor),
                                         .recorded_time = recorded_time};
    rig->engine = engine_new(&rig->config, &error);
    ck_assert_ptr_nonnull(rig->engine);
    rig->lane = lane_new(rig->engine, 0);
    return rig;
}

void rig_free(struct rig *rig) {
    lane_free(rig->lane);
    engine_free(rig->engine);
    policy_set_release(rig->config.policies);
    memory_ledger_free(rig->config.ledger);
    keyring_free((struct keyring *)rig->config.approvers);
    keyring_free((struct keyring *)rig->config.executors);
    signing_key_free(rig->approver);
    signing_key_free(rig->executor);
}

const struct decision *decision_keep(const struct decision *decision) {
    struct buf text = {0};
    struct error error;
    struct decision *copy = ARENA_NEW(test_arena(), struct decision);
    decision_write_json(&text, decision);
    const struct json *object = json_parse(test_arena(), arena_copy(test_arena(), buf_str(&text)), &error);
    buf_free(&text);
    ck_assert_msg(object && decision_from_json(test_arena(), object, copy, &error), "%s", error.message);
    return copy;
}

const struct decision *rig_decide_record(struct rig *rig, struct record record) {
    struct batch batch;
    struct error error;
    record.offset = rig->offset++;
    ck_assert(lane_push(rig->lane, &record, &error) && lane_settle(rig->lane, 1, &batch, &error));
    ck_assert_uint_eq(batch.count, 1);
    const struct decision *decision = decision_keep(&batch.decisions[0]);
    memory_ledger_commit(rig->config.ledger, &batch.changes);
    lane_accept(rig->lane);
    return decision;
}

const struct decision *rig_decide(struct rig *rig, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *json = (char *)arena_vprintf(test_arena(), format, arguments).ptr;
    va_end(arguments);
    for (char *quote = json; (quote = strchr(quote, '\'')) != NULL;)
        *quote = '"';
    return rig_decide_record(rig, (struct record){.bytes = str_from(json)});
}

const struct decision *rig_decide_action(struct rig *rig, const struct action *action) {
    struct buf json = {0};
    action_write_json(&json, action);
    const struct decision *decision = rig_decide_record(rig, (struct record){.bytes = buf_str(&json)});
    buf_free(&json);
    return decision;
}

str fact_of(const struct decision *decision, const char *name) {
    for (size_t i = 0; i < decision->fact_count; i++)
        if (str_is(decision->facts[i].name, name))
            return decision->facts[i].text;
    return STR("");
}
