#include "base/scratch_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

FILE *scratch_file_open(struct error *error) {
    const char *folder = getenv("TMPDIR");
    char path[PATH_MAX];
    folder = folder && *folder ? folder : "/tmp";
    snprintf(path, sizeof path, "%s/interlock-XXXXXX", folder);
    int fd = mkostemp(path, O_CLOEXEC);
    FILE *file = fd < 0 ? NULL : fdopen(fd, "w+b");
    if (!file)
        error_format(error, "cannot make a temporary file in %s: %s", folder, strerror(errno));
    if (fd >= 0)
        unlink(path);
    if (fd >= 0 && !file)
        close(fd);
    return file;
}

bool scratch_file_copy(FILE *file, FILE *out) {
    char block[64 * 1024];
    if (fseek(file, 0, SEEK_SET) != 0)
        return false;
    for (size_t len; (len = fread(block, 1, sizeof block, file)) > 0;)
        if (fwrite(block, len, 1, out) != 1)
            return false;
    return !ferror(file) && fflush(out) == 0;
}
