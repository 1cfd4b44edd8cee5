// A reply from each kind of remote verifier.
#include "solver/remote/cloud/bedrock_reply.h"
#include "solver/remote/cloud/icme_reply.h"
#include "solver/remote/cloud/premise.h"

#include <assert.h>

// What is cached must read back with the same result, and a block always has a reason.
static void check(struct arena *arena, const struct remote_answer *answer) {
    struct buf out = {0};
    struct remote_answer again;
    struct error error;
    assert(answer->opinion.result == RESULT_SAT || answer->reason_count);
    answer_write(&out, answer);
    assert(answer_read(arena, buf_str(&out), &again, &error));
    assert(again.opinion.result == answer->opinion.result);
    buf_free(&out);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct arena *arena = arena_new();
    str text = {(const char *)data, size};
    struct remote_answer answer = {0};
    struct error error;
    premise_read(arena, text, &answer);
    if (answer_read(arena, text, &answer, &error))
        check(arena, &answer);
    if (icme_read_reply(arena, text, &answer, &error) == ATTEMPT_DONE)
        check(arena, &answer);
    if (bedrock_read_reply(arena, text, false, &answer, &error))
        check(arena, &answer);
    arena_free(arena);
    return 0;
}
