#include "cli/output.h"

#include <errno.h>
#include <stdio.h>

bool output_flush(struct buf *text, struct error *error) {
    bool written = (!text->len || fwrite(text->data, text->len, 1, stdout) == 1) && fflush(stdout) == 0;
    text->len = 0;
    if (written)
        return true;
    // A reader such as `head` that has seen enough needs no message.
    return errno == EPIPE ? error_set(error, "%s", "")
                          : error_set(error, "cannot write to standard output: %s", strerror(errno));
}

enum exit_status output_end(struct buf *text, enum exit_status status, struct error *error) {
    if (status != EXIT_TROUBLE && !output_flush(text, error))
        status = EXIT_TROUBLE;
    buf_free(text);
    return status;
}
