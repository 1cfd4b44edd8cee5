#include "consumer/audit/auditor.h"
#include "support/samples.h"
#include "support/test.h"

// A log is spelled as letters. Partition 0 has the batches abc, d, ef and gh; partition 1 has xy. The
// checkpoint stands after f and y. D, E and F are signed too, but belong to another history after c. '*' is b
// with its agent changed, and '?' is garbage.
struct log {
    struct signing_key *key;
    str lines[128];
    struct chain_head heads[2];
};

static void seal(struct log *log, int32_t partition, struct chain *chain, const char *letters) {
    struct decision batch[3];
    size_t count = strlen(letters);
    for (size_t i = 0; i < count; i++) {
        batch[i] = sample_decision(i);
        batch[i].partition = partition;
        batch[i].action_id = (str){letters + i, 1};
    }
    str *records = sample_seal(log->key, "json", chain, batch, count);
    for (size_t i = 0; i < count; i++)
        log->lines[(uint8_t)letters[i]] = records[i];
}

static struct log log_new(void) {
    struct log log = {.key = signing_key_generate(), .heads = {{.partition = 0}, {.partition = 1}}};
    seal(&log, 0, &log.heads[0].chain, "abc");
    struct chain fork = log.heads[0].chain;
    seal(&log, 0, &fork, "D");
    seal(&log, 0, &fork, "EF");
    seal(&log, 0, &log.heads[0].chain, "d");
    seal(&log, 0, &log.heads[0].chain, "ef");
    struct chain later = log.heads[0].chain;
    seal(&log, 0, &later, "gh");
    seal(&log, 1, &log.heads[1].chain, "xy");
    log.lines['?'] = STR("{\"cut");
    log.lines['*'] = arena_copy(test_arena(), log.lines['b']);
    *strstr(log.lines['*'].ptr, "billing") = 'k';
    return log;
}

static const struct {
    const char *letters;
    enum log_extent extent;
    bool checkpoint;
    const char *finding;
} logs[] = {
    {"abxcdyef", LOG_WHOLE, true, "none"},
    {"a*cdef", LOG_WHOLE, false,
     "changed, decision 1 of partition 0, action \"b\" of agent \"killing\", at line 2"},
    {"ab*cdef", LOG_WHOLE, false,
     "inserted, decision 1 of partition 0, action \"b\" of agent \"killing\", at line 3"},
    {"abcbdef", LOG_WHOLE, false,
     "inserted, decision 1 of partition 0, action \"b\" of agent \"billing\", at line 4"},
    {"acdef", LOG_WHOLE, false, "dropped, decision 1 of partition 0, at line 2"},
    {"abcef", LOG_WHOLE, false, "dropped, decision 3 of partition 0, at line 4"},
    {"bcdef", LOG_WHOLE, false, "dropped, decision 0 of partition 0, at line 1"},
    {"def", LOG_WHOLE, false, "dropped, decision 0 of partition 0, at line 1: 3 decisions"},
    {"abcdexy", LOG_WHOLE, false, "dropped, decision 5 of partition 0:"},
    {"acbdef", LOG_WHOLE, false,
     "reordered, decision 1 of partition 0, action \"b\" of agent \"billing\", at line 2"},
    {"bacdef", LOG_WHOLE, false, "reordered, decision 0 of partition 0"},
    {"abcefd", LOG_WHOLE, false, "reordered, decision 3 of partition 0"},
    {"abcDef", LOG_WHOLE, false, "changed, decision 4 of partition 0"},
    {"abcdeF", LOG_WHOLE, false, "changed, decision 5 of partition 0"},
    {"ab?def", LOG_WHOLE, false, "unreadable, at line 3"},
    {"", LOG_WHOLE, false, "empty"},
    {"abcd", LOG_WHOLE, false, "none"},
    {"abcdxy", LOG_WHOLE, true, "cut_short, decision 4 of partition 0"},
    {"abcdef", LOG_WHOLE, true, "cut_short, decision 0 of partition 1"},
    {"ghxy", LOG_WHOLE, true, "dropped, decision 0 of partition 0"},
    {"abcDEF", LOG_WHOLE, false, "none"},
    {"abcDEFxy", LOG_WHOLE, true, "changed, decision 5 of partition 0"},
    {"bcde", LOG_TRIMMED, false, "none"},
    {"bce", LOG_TRIMMED, false, "dropped, decision 3"},
    {"cb", LOG_TRIMMED, false, "reordered, decision 1"},
    {"byf", LOG_PARTIAL, false, "none"},
    {"bfd", LOG_PARTIAL, false, "reordered, decision 3"},
    {"bb", LOG_PARTIAL, false, "inserted, decision 1"},
    {"*f", LOG_PARTIAL, false, "changed, decision 1"},
    {"Df", LOG_PARTIAL, false, "changed, decision 5"},
};

static str audit(struct log *log, const char *letters, struct audit_config config,
                 struct audit_summary *summary) {
    struct error error;
    struct buf text = {0};
    for (; *letters; letters++)
        buf_printf(&text, "%s\n", log->lines[(uint8_t)*letters].ptr);
    struct keyring *keys = sample_keyring(log->key);
    config.settings = sample_settings();
    config.arena = test_arena();
    config.keys = keys;
    struct decision_source *source =
        decision_source_of(config.settings, input_open(test_file("log", sample_keep(&text)), &error), &error);
    struct auditor *auditor = auditor_new(&config, &error);
    ck_assert_msg(auditor_run(auditor, source, NULL, NULL, summary, &error), "%s", error.message);
    auditor_free(auditor);
    decision_source_close(source);
    keyring_free(keys);
    signing_key_free(log->key);
    return finding_text(test_arena(), &summary->finding);
}

TEST(the_first_fault_of_a_log_is_named) {
    for (size_t row = 0; row < COUNT_OF(logs); row++) {
        struct log log = log_new();
        struct audit_summary summary;
        struct checkpoint checkpoint = {.heads = log.heads, .count = 2};
        struct audit_config config = {
            .extent = logs[row].extent, .checkpoints = &checkpoint, .checkpoint_count = logs[row].checkpoint};
        str found = audit(&log, logs[row].letters, config, &summary);
        assert_str(str_slice(found, 0, strlen(logs[row].finding)), logs[row].finding);
    }
}

TEST(a_trimmed_log_is_joined_to_the_checkpoint_that_it_follows) {
    struct log log = log_new();
    struct audit_summary summary;
    struct checkpoint checkpoint = {.heads = log.heads, .count = 1};
    audit(&log, "gh",
          (struct audit_config){.extent = LOG_TRIMMED, .checkpoints = &checkpoint, .checkpoint_count = 1},
          &summary);
    ck_assert_int_eq(summary.finding.kind, FINDING_NONE);
    ck_assert_uint_eq(summary.chains.heads_matched, 1);
    ck_assert_int_eq(summary.chains.heads[0].chain.next_sequence, 8);
}

TEST(a_change_to_any_character_of_a_checkpoint_is_caught) {
    struct log log = log_new();
    struct keyring *keys = sample_keyring(log.key);
    struct checkpoint read;
    struct error error;
    struct buf text = {0};
    checkpoint_write(&text, &(struct checkpoint){INT64_C(1767607200123), log.heads, 2}, log.key);
    ck_assert(checkpoint_read(test_arena(), buf_str(&text), keys, &read, &error));
    ck_assert_int_eq(read.heads[0].chain.next_sequence, 6);
    for (size_t at = 0; at < text.len; at++) {
        text.data[at] ^= 1;
        if (checkpoint_read(test_arena(), buf_str(&text), keys, &read, &error))
            ck_abort_msg("passed: %s", buf_cstr(&text));
        text.data[at] ^= 1;
    }
    buf_free(&text);
    keyring_free(keys);
    signing_key_free(log.key);
}
