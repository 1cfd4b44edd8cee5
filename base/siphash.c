#include "base/siphash.h"

#include "base/random.h"

#include <endian.h>

struct state {
    uint64_t a, b, c, d;
};

struct siphash_key siphash_random_key(void) {
    struct siphash_key key;
    random_fill(&key, sizeof key);
    return key;
}

ALWAYS_INLINE uint64_t rotate(uint64_t word, int bits) {
    return word << bits | word >> (64 - bits);
}

ALWAYS_INLINE void mix(struct state *state) {
    state->a += state->b;
    state->c += state->d;
    state->b = rotate(state->b, 13) ^ state->a;
    state->d = rotate(state->d, 16) ^ state->c;
    state->a = rotate(state->a, 32) + state->d;
    state->c += state->b;
    state->b = rotate(state->b, 17) ^ state->c;
    state->d = rotate(state->d, 21) ^ state->a;
    state->c = rotate(state->c, 32);
}

ALWAYS_INLINE void absorb(struct state *state, uint64_t word) {
    state->d ^= word;
    mix(state);
    state->a ^= word;
}

ALWAYS_INLINE uint64_t word_at(const char *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return le64toh(word);
}

ALWAYS_INLINE struct state absorb_all(const struct siphash_key *key, uint64_t variant, str bytes) {
    struct state state = {key->words[0] ^ 0x736F6D6570736575, key->words[1] ^ 0x646F72616E646F6D ^ variant,
                          key->words[0] ^ 0x6C7967656E657261, key->words[1] ^ 0x7465646279746573};
    size_t odd = bytes.len % 8;
    for (size_t at = 0; at < bytes.len - odd; at += 8)
        absorb(&state, word_at(bytes.ptr + at));
    uint64_t last = odd && bytes.len > 8 ? word_at(bytes.ptr + bytes.len - 8) >> (64 - 8 * odd) : 0;
    for (size_t i = 0; bytes.len < 8 && i < odd; i++)
        last |= (uint64_t)(uint8_t)bytes.ptr[i] << (8 * i);
    absorb(&state, last | (uint64_t)bytes.len << 56);
    return state;
}

ALWAYS_INLINE uint64_t squeeze(struct state *state) {
    mix(state);
    mix(state);
    mix(state);
    return state->a ^ state->b ^ state->c ^ state->d;
}

uint64_t siphash(const struct siphash_key *key, str bytes) {
    struct state state = absorb_all(key, 0, bytes);
    state.c ^= 0xFF;
    return squeeze(&state);
}

struct siphash_wide siphash_wide(const struct siphash_key *key, str bytes) {
    struct state state = absorb_all(key, 0xEE, bytes);
    state.c ^= 0xEE;
    uint64_t low = squeeze(&state);
    state.b ^= 0xDD;
    return (struct siphash_wide){low, squeeze(&state)};
}
