// The values of the metrics in metrics.def, and their Prometheus text form. The caller does the locking.
#pragma once

#include "base/buf.h"

enum metric {
#define METRIC(id, type, name, labels, help) METRIC_##id,
#include "consumer/monitor/metrics.def"
#undef METRIC
    METRIC_COUNT
};

// A metric takes no new sets of labels past this many, so that memory stays bounded.
enum { METRIC_MAX_SERIES = 10000 };

struct metrics;

struct metrics *metrics_new(void);
void metrics_free(struct metrics *metrics); // takes NULL

// `labels` holds a value for each label that the table names; NULL when it names none.
void metrics_add(struct metrics *metrics, enum metric metric, const str *labels, int64_t amount);

// A negative value takes the series out of the text.
void metrics_set(struct metrics *metrics, enum metric metric, const str *labels, int64_t value);

void metrics_observe(struct metrics *metrics, enum metric metric, int64_t duration_ms);

void metrics_write(const struct metrics *metrics, struct buf *out);
