#include "consumer/monitor/metrics.h"

#include "base/arena.h"
#include "base/map.h"
#include "base/utf8.h"

#include <assert.h>
#include <inttypes.h>
#include <stdlib.h>

enum metric_type { TYPE_COUNTER, TYPE_GAUGE, TYPE_HISTOGRAM };
enum { MAX_LABEL_BYTES = 200 };

static const struct row {
    enum metric_type type;
    const char *name, *labels, *help;
} table[] = {
#define METRIC(id, type, name, labels, help) {TYPE_##type, "interlock_" name, labels, help},
#include "consumer/monitor/metrics.def"
#undef METRIC
};

// From a verifier on the same machine to a cloud service that takes seconds.
static const int64_t bucket_bounds_ms[] = {1, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10000, 30000};

struct series {
    str labels; // as the text has them, braces included
    int64_t value;
    struct series *next;
};

struct family {
    struct map *by_labels;
    struct series *first, **end;
    int64_t buckets[COUNT_OF(bucket_bounds_ms) + 1], sum_ms;
};

struct metrics {
    struct arena *arena;
    struct buf scratch;
    struct family families[METRIC_COUNT];
};

static void write_label_value(struct buf *out, str value) {
    value = utf8_truncate(str_slice(value, 0, utf8_valid_prefix(value)), MAX_LABEL_BYTES);
    for (size_t i = 0; i < value.len; i++) {
        if (value.ptr[i] == '"' || value.ptr[i] == '\\')
            buf_add_char(out, '\\');
        buf_add_char(out, (char)((uint8_t)value.ptr[i] < ' ' ? ' ' : value.ptr[i]));
    }
}

static void write_labels(struct buf *out, str names, const str *values) {
    assert(!names.len == !values);
    for (size_t i = 0; values && names.len; i++) {
        str name;
        bool more = str_cut(names, ',', &name, &names);
        buf_add_char(out, i ? ',' : '{');
        buf_add(out, name);
        buf_add(out, STR("=\""));
        write_label_value(out, values[i]);
        buf_add(out, more ? STR("\"") : STR("\"}"));
    }
}

static struct series *find_series(struct metrics *metrics, enum metric metric, const str *labels) {
    struct family *family = &metrics->families[metric];
    if (!labels && family->first)
        return family->first;
    metrics->scratch.len = 0;
    write_labels(&metrics->scratch, str_from(table[metric].labels), labels);
    struct series *series = map_get(family->by_labels, buf_str(&metrics->scratch));
    if (series || map_count(family->by_labels) == METRIC_MAX_SERIES)
        return series;
    series = *family->end = ARENA_NEW(metrics->arena, struct series);
    series->labels = arena_copy(metrics->arena, buf_str(&metrics->scratch));
    family->end = &series->next;
    map_put(family->by_labels, series->labels, series);
    return series;
}

struct metrics *metrics_new(void) {
    struct metrics *metrics = MEMORY_NEW(struct metrics);
    metrics->arena = arena_new();
    buf_reserve(&metrics->scratch, 1);
    for (enum metric metric = 0; metric < METRIC_COUNT; metric++) {
        metrics->families[metric].by_labels = map_new();
        metrics->families[metric].end = &metrics->families[metric].first;
        if (!*table[metric].labels && table[metric].type != TYPE_HISTOGRAM)
            metrics_add(metrics, metric, NULL, 0);
    }
    return metrics;
}

void metrics_free(struct metrics *metrics) {
    if (!metrics)
        return;
    for (size_t i = 0; i < METRIC_COUNT; i++)
        map_free(metrics->families[i].by_labels);
    buf_free(&metrics->scratch);
    arena_free(metrics->arena);
    free(metrics);
}

void metrics_add(struct metrics *metrics, enum metric metric, const str *labels, int64_t amount) {
    struct series *series = find_series(metrics, metric, labels);
    if (series)
        series->value += amount;
}

void metrics_set(struct metrics *metrics, enum metric metric, const str *labels, int64_t value) {
    struct series *series = find_series(metrics, metric, labels);
    if (series)
        series->value = value;
}

void metrics_observe(struct metrics *metrics, enum metric metric, int64_t duration_ms) {
    size_t bucket = 0;
    while (bucket < COUNT_OF(bucket_bounds_ms) && duration_ms > bucket_bounds_ms[bucket])
        bucket++;
    metrics->families[metric].buckets[bucket]++;
    metrics->families[metric].sum_ms += duration_ms;
}

static void write_histogram(const struct family *family, const char *name, struct buf *out) {
    int64_t count = 0;
    for (size_t i = 0; i < COUNT_OF(bucket_bounds_ms); i++) {
        count += family->buckets[i];
        buf_printf(out, "%s_bucket{le=\"%g\"} %" PRId64 "\n", name, (double)bucket_bounds_ms[i] / 1000,
                   count);
    }
    count += family->buckets[COUNT_OF(bucket_bounds_ms)];
    buf_printf(out, "%s_bucket{le=\"+Inf\"} %" PRId64 "\n", name, count);
    buf_printf(out, "%s_sum %.3f\n%s_count %" PRId64 "\n", name, (double)family->sum_ms / 1000, name, count);
}

void metrics_write(const struct metrics *metrics, struct buf *out) {
    static const char *const type_names[] = {"counter", "gauge", "histogram"};
    for (size_t i = 0; i < METRIC_COUNT; i++) {
        const struct row *row = &table[i];
        buf_printf(out, "# HELP %s %s\n# TYPE %s %s\n", row->name, row->help, row->name,
                   type_names[row->type]);
        if (row->type == TYPE_HISTOGRAM)
            write_histogram(&metrics->families[i], row->name, out);
        for (const struct series *series = metrics->families[i].first; series; series = series->next)
            if (series->value >= 0)
                buf_printf(out, "%s%s %" PRId64 "\n", row->name, series->labels.ptr, series->value);
    }
}
