#include "base/json_write.h"
#include "reconcile/receipt/tree.h"
#include "schemas/decision_json.h"
#include "support/samples.h"
#include "support/test.h"

struct bench {
    struct signing_key *key;
    struct keyring *keys;
    struct decision_codec *codec;
    struct receipt_checker *checker;
    struct arena *arena;
    struct error error;
    struct decision decision; // the last that was read
};

static struct bench bench_open(void) {
    struct bench bench = {.key = signing_key_generate(), .arena = arena_new()};
    bench.keys = sample_keyring(bench.key);
    bench.codec = decision_codec_new(sample_settings(), &bench.error);
    bench.checker = receipt_checker_new(bench.keys);
    return bench;
}

static void bench_close(struct bench *bench) {
    receipt_checker_free(bench->checker);
    decision_codec_free(bench->codec);
    keyring_free(bench->keys);
    signing_key_free(bench->key);
    arena_free(bench->arena);
}

static bool verifies(struct bench *bench, str record) {
    arena_reset(bench->arena);
    return decision_decode(bench->codec, bench->arena, record, &bench->decision, &bench->error) &&
           receipt_check(bench->checker, &bench->decision, &bench->error);
}

static str redacted(struct bench *bench, str record, bool json) {
    struct buf out = {0};
    ck_assert(verifies(bench, record));
    receipt_redact(&bench->decision, bench->arena, &out);
    out.len = 0;
    if (json)
        decision_write_json(&out, &bench->decision);
    else
        decision_encode(bench->codec, &out, &bench->decision);
    return sample_keep(&out);
}

// A sample from the middle of a chain: each of the four as it is, and then each redacted.
static str sealed_sample(struct bench *bench, size_t which, bool json) {
    struct decision batch[SAMPLE_DECISIONS + 1];
    struct chain chain = {70, sha256(STR("the batch before"))};
    for (size_t i = 0; i < COUNT_OF(batch); i++)
        batch[i] = sample_decision(i);
    str record = sample_seal(bench->key, json ? "json" : "avro", &chain, batch,
                             COUNT_OF(batch))[which % SAMPLE_DECISIONS];
    record = which < SAMPLE_DECISIONS ? record : redacted(bench, record, json);
    ck_assert_msg(verifies(bench, record), "%s", bench->error.message);
    return record;
}

TEST(every_leaf_of_every_size_of_tree_climbs_to_the_root_from_its_own_place_alone) {
    struct digest leaves[40], path[RECEIPT_MAX_PATH], root;
    struct tree_memo memo = {0};
    struct hasher *hasher = hasher_new();
    for (size_t i = 0; i < COUNT_OF(leaves); i++)
        leaves[i] = sha256((str){(const char *)&i, sizeof i});
    for (int32_t size = 1; size <= (int32_t)COUNT_OF(leaves); size++) {
        struct tree tree;
        tree_build(&tree, leaves, (size_t)size, hasher, test_arena());
        struct digest expected = tree_root(&tree);
        for (int32_t index = 0; index < size; index++) {
            struct receipt receipt = {
                .size = size, .path = path, .path_count = tree_path(&tree, (size_t)index, path)};
            for (receipt.index = -1; receipt.index <= size; receipt.index++)
                if ((tree_climb(&memo, leaves[index], &receipt, &root) && digest_eq(&root, &expected)) !=
                    (receipt.index == index))
                    ck_abort_msg("leaf %d of %d, tried at %d", index, size, receipt.index);
        }
    }
    hasher_free(hasher);
}

TEST(both_forms_give_back_the_decision_that_was_sealed) {
    for (size_t row = 0; row < (size_t)2 * SAMPLE_DECISIONS; row++) {
        struct bench bench = bench_open();
        struct decision original = sample_decision(row / 2);
        sealed_sample(&bench, row / 2, row % 2);
        ck_assert_int_eq(receipt_sequence(bench.decision.receipt), 70 + row / 2);
        bench.decision.receipt = NULL;
        assert_str(sample_json(&bench.decision), sample_json(&original).ptr);
        bench_close(&bench);
    }
}

// The checker has just verified the true record, so this also shows that what it remembers lets nothing by.
TEST(a_change_to_any_byte_of_the_avro_form_is_caught) {
    for (size_t row = 0; row < (size_t)2 * SAMPLE_DECISIONS; row++) {
        struct bench bench = bench_open();
        str record = sealed_sample(&bench, row, false);
        uint64_t seed = row + 1;
        for (size_t at = 0; at < record.len; at++) {
            const uint8_t flips[] = {2, (uint8_t)(test_random(&seed) % 255 + 1)};
            for (size_t i = 0; i < COUNT_OF(flips); i++) {
                ((uint8_t *)record.ptr)[at] ^= flips[i];
                if (verifies(&bench, record))
                    ck_abort_msg("byte %zu ^ %d passed", at, flips[i]);
                ((uint8_t *)record.ptr)[at] ^= flips[i];
            }
        }
        ck_assert(verifies(&bench, record));
        bench_close(&bench);
    }
}

struct tampering {
    struct bench *bench;
    const struct json *root;
    size_t tried;
};

static void expect_refusal(struct tampering *tampering) {
    struct buf text = {0};
    json_write(&text, tampering->root);
    if (verifies(tampering->bench, buf_str(&text)))
        ck_abort_msg("passed: %.2000s", buf_cstr(&text));
    buf_free(&text);
    tampering->tried++;
}

static void try_value(struct tampering *tampering, struct json *node, enum json_type type, str text) {
    struct json original = *node;
    if (type == node->type && str_eq(text, node->text) && !node->first)
        return;
    *node = (struct json){.type = type, .key = node->key, .text = text, .next = node->next};
    expect_refusal(tampering);
    *node = original;
}

static void try_other_values(struct tampering *tampering, struct json *node) {
    for (enum json_type type = JSON_NULL; type <= JSON_OBJECT; type++)
        try_value(tampering, node, type, type == JSON_NUMBER ? STR("0") : (str){0});
    if (node->type == JSON_NUMBER) {
        try_value(tampering, node, JSON_NUMBER, STR("1"));
        try_value(tampering, node, JSON_NUMBER, ARENA_CONCAT(test_arena(), node->text, STR("0")));
    }
    if (node->type != JSON_STRING)
        return;
    try_value(tampering, node, JSON_STRING, ARENA_CONCAT(test_arena(), node->text, STR("0")));
    for (size_t at = 0; at < node->text.len; at += 1 + node->text.len / 8) {
        str changed = arena_copy(test_arena(), node->text);
        ((char *)changed.ptr)[at] = changed.ptr[at] == '1' ? '2' : '1';
        try_value(tampering, node, JSON_STRING, changed);
    }
    const struct {
        const char *const *names;
        size_t count;
    } tables[] = {{result_names, COUNT_OF(result_names)},
                  {outcome_names, COUNT_OF(outcome_names)},
                  {disposition_names, COUNT_OF(disposition_names)},
                  {fact_source_names, COUNT_OF(fact_source_names)},
                  {decision_type_names, COUNT_OF(decision_type_names)},
                  {boundary_names, COUNT_OF(boundary_names)},
                  {report_status_names, COUNT_OF(report_status_names)}};
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        for (size_t j = 0;
             j < tables[i].count && str_index(node->text, tables[i].names, tables[i].count) >= 0; j++)
            try_value(tampering, node, JSON_STRING, str_from(tables[i].names[j]));
}

// Changes, retypes and removes each value in turn, and adds one to each list and object.
static void tamper_within(struct tampering *tampering, struct json *container) {
    struct json extra = {
        .type = JSON_STRING, .key = STR("extra"), .text = STR("x"), .next = container->first};
    container->first = &extra;
    expect_refusal(tampering);
    container->first = extra.next;
    for (struct json **link = &container->first; *link; link = &(*link)->next) {
        struct json *node = *link;
        *link = node->next;
        expect_refusal(tampering);
        *link = node;
        try_other_values(tampering, node);
        if (node->type >= JSON_ARRAY)
            tamper_within(tampering, node);
    }
}

TEST_LOOP(a_change_to_any_field_of_the_json_form_is_caught, 2 * SAMPLE_DECISIONS) {
    struct bench bench = bench_open();
    str record = sealed_sample(&bench, (size_t)_i, true);
    struct tampering tampering = {&bench, json_parse(test_arena(), record, &bench.error), 0};
    tamper_within(&tampering, (struct json *)tampering.root);
    ck_assert_uint_gt(tampering.tried, 400);
    struct buf reordered = {0};
    json_write_sorted(&reordered, tampering.root);
    ck_assert_msg(verifies(&bench, sample_keep(&reordered)), "%s", bench.error.message);
    bench_close(&bench);
}

TEST(redaction_leaves_nothing_of_the_contents_and_none_can_be_put_back) {
    struct bench bench = bench_open();
    str record = sealed_sample(&bench, SAMPLE_DECISIONS, true);
    const char *const contents[] = {"98.7", "send_money", "invoice", "ann", "Send", "salt"};
    for (size_t i = 0; i < COUNT_OF(contents); i++)
        ck_assert_ptr_null(strstr(record.ptr, contents[i]));
    assert_str_has(record, "\"rule\":\"3\"");
    struct decision forged = bench.decision;
    forged.action = sample_decision(0).action;
    ck_assert(!receipt_check(bench.checker, &forged, &bench.error));
    forged = bench.decision;
    forged.added = sample_decision(1).added;
    forged.added_count = 1;
    ck_assert(!receipt_check(bench.checker, &forged, &bench.error));
    bench_close(&bench);
}

TEST(text_that_is_not_utf8_is_sealed_so_that_both_forms_verify) {
    struct bench bench = bench_open();
    struct decision decision = sample_decision(0);
    decision.advice = STR("cut \xE2\x82 and \xFF\xF0\x9F");
    decision.expires_ms = INT64_MAX;
    ck_assert(verifies(&bench, *sample_seal(bench.key, "json", &(struct chain){0}, &decision, 1)));
    ck_assert(verifies(&bench, *sample_seal(bench.key, "avro", &(struct chain){0}, &decision, 1)));
    bench_close(&bench);
}

static struct decision bloated(size_t how) {
    enum { MANY = 12000, LONG = 600000 };
    struct decision decision = sample_decision(0);
    str noise = {memset(arena_alloc(test_arena(), LONG), 1, LONG), LONG};
    if (how == 0)
        decision.advice = decision.reasons[0].message = decision.facts[0].text = decision.remote.proof_id =
            noise;
    if (how == 1)
        decision.facts[1].items = (struct str_list){ARENA_ARRAY(test_arena(), str, MANY), MANY};
    for (size_t i = 0; how == 2 && i < MANY; i++)
        *ARENA_PUSH(test_arena(), decision.reasons, decision.reason_count) =
            (struct reason){STR("rule_broken"), STR("7"), str_slice(noise, 0, 200)};
    return decision;
}

TEST(explanations_of_any_size_are_cut_to_the_margin_and_still_verify) {
    for (size_t row = 0; row < 3; row++) {
        struct bench bench = bench_open();
        struct decision decision = bloated(row);
        str record = *sample_seal(bench.key, "json", &(struct chain){0}, &decision, 1);
        ck_assert_uint_le(record.len, DECISION_MARGIN_BYTES);
        ck_assert_msg(verifies(&bench, record), "%s", bench.error.message);
        ck_assert(str_contains(record, STR("…")));
        assert_str(bench.decision.reasons[0].rule, "3");
        bench_close(&bench);
    }
}
