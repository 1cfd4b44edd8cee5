#include "base/random.h"

#include <pthread.h>
#include <sodium.h>
#include <stdlib.h>

// libsodium picks its fastest code for this processor here, for its other users too.
static void start_library(void) {
    if (sodium_init() < 0)
        abort();
}

void random_fill(void *bytes, size_t size) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, start_library);
    randombytes_buf(bytes, size);
}
