#include "consumer/replay/spool.h"

#include "base/scratch_file.h"

#include <errno.h>
#include <stdlib.h>

struct run {
    FILE *file;
    struct spooled head;
    struct buf bytes;
    bool ended;
};

struct spool {
    struct run *runs;
    size_t count;
    bool reading;
    struct run *taken; // whose head was handed out last
};

struct spool *spool_new(void) {
    return MEMORY_NEW(struct spool);
}

void spool_free(struct spool *spool) {
    if (!spool)
        return;
    for (size_t i = 0; i < spool->count; i++) {
        fclose(spool->runs[i].file);
        buf_free(&spool->runs[i].bytes);
    }
    free(spool->runs);
    free(spool);
}

static bool failed(struct error *error) {
    return error_set(error, "cannot use a temporary file to order the partitions: %s", strerror(errno));
}

bool spool_add(struct spool *spool, const struct spooled *record, struct error *error) {
    size_t at = 0;
    while (at < spool->count && spool->runs[at].head.partition != record->partition)
        at++;
    if (at == spool->count) {
        FILE *file = scratch_file_open(error);
        if (!file)
            return false;
        spool->runs = memory_resize(spool->runs, ++spool->count, sizeof *spool->runs);
        spool->runs[at] = (struct run){.file = file, .head.partition = record->partition};
    }
    FILE *file = spool->runs[at].file;
    bool written = fwrite(record, sizeof *record, 1, file) == 1 &&
                   (!record->bytes.len || fwrite(record->bytes.ptr, record->bytes.len, 1, file) == 1);
    return written || failed(error);
}

static bool advance(struct run *run, struct error *error) {
    run->ended = fread(&run->head, sizeof run->head, 1, run->file) != 1;
    if (run->ended)
        return !ferror(run->file) || failed(error);
    char *bytes = buf_reserve(&run->bytes, run->head.bytes.len);
    run->head.bytes.ptr = bytes;
    return fread(bytes, 1, run->head.bytes.len, run->file) == run->head.bytes.len || failed(error);
}

static bool goes_before(const struct spooled *a, const struct spooled *b) {
    if (a->time_ms != b->time_ms)
        return a->time_ms < b->time_ms;
    int order = decimal_compare(a->rank, b->rank);
    return order ? order < 0 : a->partition < b->partition;
}

bool spool_next(struct spool *spool, const struct spooled **record, struct error *error) {
    for (size_t i = 0; !spool->reading && i < spool->count; i++) {
        if (fseek(spool->runs[i].file, 0, SEEK_SET) != 0)
            return failed(error);
        if (!advance(&spool->runs[i], error))
            return false;
    }
    spool->reading = true;
    if (spool->taken && !advance(spool->taken, error))
        return false;
    spool->taken = NULL;
    for (size_t i = 0; i < spool->count; i++) {
        struct run *run = &spool->runs[i];
        if (!run->ended && (!spool->taken || goes_before(&run->head, &spool->taken->head)))
            spool->taken = run;
    }
    *record = spool->taken ? &spool->taken->head : NULL;
    return true;
}
