// Prints how many Ed25519 signatures libsodium verifies in a second. Usage: verify-each COUNT MESSAGE_BYTES
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

int main(int count, char **words) {
    static unsigned char message[1 << 16];
    unsigned char public_key[crypto_sign_PUBLICKEYBYTES], secret_key[crypto_sign_SECRETKEYBYTES];
    unsigned char signature[crypto_sign_BYTES];
    if (count != 3 || sodium_init() < 0)
        return 2;
    size_t rounds = strtoul(words[1], NULL, 10), size = strtoul(words[2], NULL, 10) % sizeof message;
    crypto_sign_keypair(public_key, secret_key);
    crypto_sign_detached(signature, NULL, message, size, secret_key);
    double started_s = now_s();
    for (size_t i = 0; i < rounds; i++)
        if (crypto_sign_verify_detached(signature, message, size, public_key) != 0)
            return 1;
    printf("%f\n", (double)rounds / (now_s() - started_s));
    return 0;
}
