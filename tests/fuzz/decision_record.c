// Any record of the decisions topic, and any checkpoint. Nothing verifies under a key that signed nothing,
// and a decision that is read can be sealed and then verifies in both forms.
#include "base/settings.h"
#include "consumer/audit/csv.h"
#include "reconcile/receipt/checkpoint.h"

#include <assert.h>

static const struct settings formats[] = {{.decision_format = "avro"}, {.decision_format = "json"}};

// Made once: parsing the schema and making a key take far longer than a run.
static struct {
    struct decision_codec *codecs[COUNT_OF(formats)];
    struct signing_key *key;
    struct keyring *keys;
} kept;

static void set_up(void) {
    struct error error;
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        kept.codecs[i] = decision_codec_new(&formats[i], &error);
    kept.key = signing_key_generate();
    kept.keys = keyring_load((struct str_list){0}, &error);
    keyring_add(kept.keys, kept.key);
}

static void assert_seals(struct decision decision, struct decision_codec *codec,
                         struct receipt_checker *checker, struct arena *arena) {
    struct sealer *sealer = sealer_new();
    struct buf scratch = {0};
    struct error error;
    str record;
    sealer_seal(sealer, kept.key, codec, &(struct chain){0}, &decision, 1, &record);
    if (decision_decode(codec, arena, record, &decision, &error)) {
        assert(receipt_check(checker, &decision, &error));
        receipt_redact(&decision, arena, &scratch);
        assert(receipt_check(checker, &decision, &error));
    } else {
        assert(strstr(error.message, "is repeated")); // two facts of one name, which JSON cannot hold
    }
    buf_free(&scratch);
    sealer_free(sealer);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!kept.key)
        set_up();
    str record = {(const char *)data, size};
    struct arena *arena = arena_new();
    struct receipt_checker *checker = receipt_checker_new(kept.keys);
    struct buf row = {0}, scratch = {0};
    struct checkpoint checkpoint;
    struct decision decision;
    struct error error;
    assert(!checkpoint_read(arena, record, kept.keys, &checkpoint, &error));
    if (decision_decode(kept.codecs[0], arena, record, &decision, &error)) {
        assert(!receipt_check(checker, &decision, &error));
        csv_write_decision(&row, &decision, &scratch);
        assert(memchr(row.data, '\n', row.len) == row.data + row.len - 1);
        for (size_t i = 0; i < COUNT_OF(formats); i++)
            assert_seals(decision, kept.codecs[i], checker, arena);
    }
    buf_free(&row);
    buf_free(&scratch);
    receipt_checker_free(checker);
    arena_free(arena);
    return 0;
}
