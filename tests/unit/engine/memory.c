// The ledger in memory, which hands the room of one value on to another.
#include "reconcile/ledger/memory.h"

#include "support/test.h"

enum { KEYS = 500, ROUNDS = 4, LONGEST_VALUE = 400 };

static str key_of(size_t key) {
    return arena_printf(test_arena(), "key %zu", key);
}

static str value_of(size_t key, size_t round) {
    size_t len = 1 + (key * 7 + round * 131) % LONGEST_VALUE;
    return (str){memset(arena_alloc(test_arena(), len), (int)('a' + (key + round) % 26), len), len};
}

TEST(values_that_grow_and_shrink_never_spoil_each_other) {
    struct ledger *ledger = memory_ledger_new();
    struct error error;
    for (size_t round = 0; round < ROUNDS; round++) {
        for (size_t key = 0; key < KEYS; key++) {
            struct ledger_entry entry = {.key = key_of(key), .changed = true, .after = value_of(key, round)};
            memory_ledger_commit(ledger, &(struct ledger_changes){&(struct ledger_entry *){&entry}, 1, 0});
        }
        for (size_t key = 0; key < KEYS; key++) {
            struct ledger_entry entry = {.key = key_of(key)};
            ck_assert(ledger->read(ledger, &(struct ledger_entry *){&entry}, 1, test_arena(), &error));
            ck_assert(str_eq(entry.before, value_of(key, round)));
        }
    }
    memory_ledger_free(ledger);
}
