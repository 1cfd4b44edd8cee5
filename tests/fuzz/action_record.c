// Any record of the actions topic. An action that is read means the same again after JSON and after Avro.
#include "base/settings.h"
#include "schemas/action_codec.h"

#include <assert.h>

static void assert_same_again(struct action_codec *codec, struct arena *arena, const struct action *action,
                              bool avro) {
    struct buf record = {0}, scratch = {0};
    struct action again;
    struct error error;
    if (!avro)
        action_write_json(&record, action);
    assert(!avro || action_write_avro(codec, &record, action, &error));
    assert(action_decode(codec, arena, buf_str(&record), &again, &error) == ACTION_READ);
    struct digest before = action_hash(action, &scratch), after = action_hash(&again, &scratch);
    assert(digest_eq(&before, &after));
    before = action_content_hash(action, &scratch);
    after = action_content_hash(&again, &scratch);
    assert(digest_eq(&before, &after));
    buf_free(&record);
    buf_free(&scratch);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const struct settings settings = {.max_record_bytes = 16 << 20};
    static struct action_codec *codec;
    struct error error;
    struct action action;
    struct arena *arena = arena_new();
    codec = codec ? codec : action_codec_new(&settings, &error);
    if (action_decode(codec, arena, (str){(const char *)data, size}, &action, &error) == ACTION_READ) {
        assert_same_again(codec, arena, &action, false);
        assert_same_again(codec, arena, &action, true);
    }
    arena_free(arena);
    return 0;
}
