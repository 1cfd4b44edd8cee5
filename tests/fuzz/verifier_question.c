// A question to `interlock verifier`, from its bytes to its answer. The input is what follows the policy's
// hash in the question's object.
#include "base/hex.h"
#include "solver/verifier/hearing.h"

#include <assert.h>

static const char policy_text[] =
    "policy: fuzz\n"
    "actions:\n"
    "  order:\n"
    "    tools: [order]\n"
    "    words: [order]\n"
    "    variables:\n"
    "      amount: {type: decimal, arg: amount, text: amount}\n"
    "      note: {type: string, arg: note, optional: true}\n"
    "      other note: {type: string, arg: other}\n"
    "      addressee: {type: email, arg: \"to[]\"}\n"
    "registries:\n"
    "  known domains: [example.com]\n"
    "totals:\n"
    "  daily total: {sum: amount, per: agent, window: day}\n"
    "rules: |\n"
    "  If the daily total plus 3 times the amount exceeds 600, then the order is not permitted.\n"
    "  The addressee must be in the known domains.\n"
    "  (not (= note |other note|))\n";

static struct shelf shelf;
static struct desks *desks;

static void set_up(void) {
    struct error error;
    struct policy *policy = policy_compile("fuzz.yaml", str_from(policy_text), &error);
    desks = desks_new("cvc5", 1, &error);
    assert(policy && desks);
    struct policy_set *set = policy_set_of(policy);
    shelf_add(&shelf, set);
    policy_set_release(set);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!desks)
        set_up();
    struct arena *arena = arena_new();
    struct desk *desk = desks_take(desks, &shelf);
    struct hearing hearing = {0};
    struct remote_answer again;
    struct buf out = {0};
    struct error error;
    str hash = hex_text(arena, digest_str(&policy_set_at(shelf.sets[0], 0)->hash));
    str text =
        ARENA_CONCAT(arena, STR("{\"policy_hash\":\""), hash, STR("\","), (str){(const char *)data, size});

    hearing_open(&hearing, text, &shelf, desk, arena);
    hearing_close(&hearing, desk, arena);
    answer_write(&out, &hearing.answer);
    // Whatever the action holds, cvc5 is never sent what it cannot parse, and the answer is one line.
    assert(!str_contains(buf_str(&out), STR("\"message\":\"cvc5 s")) && !memchr(out.data, '\n', out.len));
    assert(answer_read(arena, buf_str(&out), &again, &error));
    assert(again.opinion.result == hearing.answer.opinion.result);

    desks_leave(desks, desk);
    buf_free(&out);
    arena_free(arena);
    return 0;
}
