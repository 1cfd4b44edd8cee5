// A stamp header, a newline and a record. The key is random, so no input may verify.
#include "reconcile/trust/stamp.h"

#include <assert.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    str header, record, version, id, rest;
    str_cut((str){(const char *)data, size}, '\n', &header, &record);
    struct stamp_keys *keys = stamp_keys_generate();
    struct buf real = {0}, spliced = {0};
    struct error error;
    stamp_write(keys, record, 1000, &real);
    bool accepted = stamp_verify(keys, record, buf_str(&real), 1000, 1000, &error);
    assert(accepted);

    // With the key's real id in front, the rest of the input reaches the MAC.
    str_cut(buf_str(&real), ':', &version, &rest);
    str_cut(rest, ':', &id, &rest);
    buf_printf(&spliced, "v1:%.*s:", STR_ARG(id));
    buf_add(&spliced, header);
    accepted = stamp_verify(keys, record, header, 1000, 1000, &error) ||
               stamp_verify(keys, record, buf_str(&spliced), 1000, 1000, &error);
    assert(!accepted);
    buf_free(&real);
    buf_free(&spliced);
    stamp_keys_free(keys);
    return 0;
}
