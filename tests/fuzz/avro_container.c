// Any Avro container file.
#include "schemas/container.h"

#include <assert.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST_RECORDS = 1000 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    int fd = memfd_create("container", 0);
    assert(fd >= 0 && write(fd, data, size) == (ssize_t)size);
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
    struct error error;
    struct input *input = input_open(path, &error);
    struct container *container = input ? container_open(input, &error) : NULL;
    str record;
    for (int i = 0;
         container && i < MOST_RECORDS && container_next(container, &record, &error) < CONTAINER_END; i++)
        assert(str_starts_with(record, STR("\xC3\x01")));
    container_close(container);
    input_close(input);
    close(fd);
    return 0;
}
