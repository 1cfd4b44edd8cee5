// Hands each named file to a fuzz target, in a build without libFuzzer.
#include "base/buf.h"
#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
__attribute__((weak)) int LLVMFuzzerInitialize(int *argc, char ***argv);

static bool replay(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    struct buf content = {0};
    for (size_t got; (got = fread(buf_reserve(&content, BUFSIZ), 1, BUFSIZ, file));)
        content.len += got;
    bool whole = !ferror(file);
    fclose(file);
    // Of the exact size, so that ASan sees a read past the end.
    uint8_t *exact = memcpy(memory_alloc(content.len), content.data, content.len);
    LLVMFuzzerTestOneInput(exact, content.len);
    free(exact);
    buf_free(&content);
    return whole;
}

int main(int argc, char **argv) {
    if (LLVMFuzzerInitialize)
        LLVMFuzzerInitialize(&argc, &argv);
    for (int i = 1; i < argc; i++) {
        fprintf(stderr, "%s\n", argv[i]);
        if (!replay(argv[i])) {
            perror(argv[i]);
            return EXIT_FAILURE;
        }
    }
    return EXIT_SUCCESS;
}
