#include "schemas/avro/writers.h"

#include "base/clock.h"
#include "base/http/url.h"
#include "base/input.h"

#include <inttypes.h>
#include <stdlib.h>

// Fetched schemas are all forgotten once they fill this much. An outage is not asked about again at once.
enum { MAX_FETCHED = 256, MAX_FETCHED_BYTES = 16 << 20, OUTAGE_PAUSE_MS = 250 };

struct writer {
    uint64_t schema, alias; // its id twice, or its two fingerprints
    struct resolver *resolver;
};

struct shelf {
    struct arena *arena;
    struct writer *writers;
    size_t count;
};

struct writers {
    const struct settings *settings;
    const struct shape *reader;
    struct shelf listed, fetched;
    int64_t quiet_until_ms;
    struct error outage;
};

static struct resolver *shelf_find(const struct shelf *shelf, uint64_t schema) {
    for (size_t i = 0; i < shelf->count; i++)
        if (shelf->writers[i].schema == schema || shelf->writers[i].alias == schema)
            return shelf->writers[i].resolver;
    return NULL;
}

static void shelf_clear(struct shelf *shelf) {
    for (size_t i = 0; i < shelf->count; i++)
        resolver_free(shelf->writers[i].resolver);
    arena_reset(shelf->arena);
    *shelf = (struct shelf){.arena = shelf->arena};
}

// Under `id`, or under the schema's fingerprint when that is NULL.
static struct resolver *shelf_add(struct shelf *shelf, str text, const struct shape *reader,
                                  const uint64_t *id, struct error *error) {
    const struct shape *shape = shape_parse(shelf->arena, text, error);
    struct resolver *resolver = shape ? resolver_new(shape, reader, error) : NULL;
    if (resolver)
        *ARENA_PUSH(shelf->arena, shelf->writers, shelf->count) = (struct writer){
            id ? *id : shape_fingerprint(shape), id ? *id : shape_python_fingerprint(shape), resolver};
    return resolver;
}

static bool load_settings(struct writers *writers, struct error *error) {
    const struct settings *settings = writers->settings;
    struct http_url url;
    if (settings->schema_registry &&
        !http_url_parse(writers->listed.arena, settings->schema_registry, &url, error))
        return error_wrap(error, "schema_registry");
    for (size_t i = 0; i < settings->action_schemas.count; i++) {
        const char *path = settings->action_schemas.items[i].ptr;
        str text;
        if (!input_read_text(path, writers->listed.arena, &text, error))
            return false;
        if (!shelf_add(&writers->listed, text, writers->reader, NULL, error))
            return error_wrap(error, "%s", path);
    }
    return true;
}

struct writers *writers_new(const struct settings *settings, const struct shape *reader,
                            struct error *error) {
    struct writers *writers = MEMORY_NEW(struct writers);
    writers->settings = settings;
    writers->reader = reader;
    writers->listed.arena = arena_new();
    writers->fetched.arena = arena_new();
    if (load_settings(writers, error))
        return writers;
    writers_free(writers);
    return NULL;
}

void writers_free(struct writers *writers) {
    if (!writers)
        return;
    shelf_clear(&writers->listed);
    shelf_clear(&writers->fetched);
    arena_free(writers->listed.arena);
    arena_free(writers->fetched.arena);
    free(writers);
}

static enum registry_answer fetch(struct writers *writers, uint64_t id, struct resolver **resolver,
                                  struct error *error) {
    if (!writers->settings->schema_registry) {
        error_format(error, "the record starts like Confluent framing, and schema_registry is not set");
        return REGISTRY_REFUSED;
    }
    if (clock_monotonic_ms() < writers->quiet_until_ms) {
        *error = writers->outage;
        return REGISTRY_AWAY;
    }
    struct shelf *shelf = &writers->fetched;
    if (shelf->count >= MAX_FETCHED || arena_used_bytes(shelf->arena) > MAX_FETCHED_BYTES)
        shelf_clear(shelf);
    str text;
    enum registry_answer answer = registry_fetch(writers->settings, id, shelf->arena, &text, error);
    if (answer == REGISTRY_AWAY) {
        writers->outage = *error;
        writers->quiet_until_ms = clock_monotonic_ms() + OUTAGE_PAUSE_MS;
        return answer;
    }
    *resolver = answer == REGISTRY_FOUND ? shelf_add(shelf, text, writers->reader, &id, error) : NULL;
    if (*resolver)
        return REGISTRY_FOUND;
    error_prepend(error, "schema id %" PRIu64, id);
    return REGISTRY_REFUSED;
}

enum registry_answer writers_find(struct writers *writers, struct frame frame, struct resolver **resolver,
                                  struct error *error) {
    *resolver =
        shelf_find(frame.kind == FRAME_CONFLUENT ? &writers->fetched : &writers->listed, frame.schema);
    if (*resolver)
        return REGISTRY_FOUND;
    if (frame.kind == FRAME_CONFLUENT)
        return fetch(writers, frame.schema, resolver, error);
    error_format(error,
                 "no Avro schema with the fingerprint %016" PRIx64 " is known; write with action.avsc, "
                 "or name the writer's schema in action_schema",
                 frame.schema);
    return REGISTRY_REFUSED;
}
