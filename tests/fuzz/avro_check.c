// A writer's schema, a line feed, and a record: the bounds check, avro-c behind it, and resolution.
#include "schemas/action_avro.h"
#include "schemas/avro/resolver.h"

#include <assert.h>

static void resolve(const struct shape *writer, const struct shape *reader, str body) {
    struct error error;
    struct buf out = {0};
    struct resolver *resolver = resolver_new(writer, reader, &error);
    for (int again = 0; resolver && again < 2; again++, out.len = 0) {
        if (!resolver_rewrite(resolver, body, &out, &error)) {
            assert(strcmp(error.message, "avro-c cannot decode the record") !=
                   0); // it takes all that passed the check
        } else if (!shape_same(writer, reader)) {
            struct wire wire = wire_open(buf_str(&out));
            wire.values_left = SIZE_MAX;
            shape_check(reader, &wire);
            assert(wire_finish(&wire, true, &error));
        }
    }
    resolver_free(resolver);
    buf_free(&out);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static struct arena *lasting;
    static const struct shape *ours;
    if (!lasting) {
        lasting = arena_new();
        ours = shape_parse_own(lasting, embedded_action_avsc);
    }
    str schema, body;
    struct error error;
    struct arena *arena = arena_new();
    str_cut((str){(const char *)data, size}, '\n', &schema, &body);
    const struct shape *writer = shape_parse(arena, schema, &error);
    if (writer) {
        shape_fingerprint(writer);
        resolve(writer, ours, body);
    }
    arena_free(arena);
    return 0;
}
