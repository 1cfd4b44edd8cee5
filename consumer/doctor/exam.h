// What the doctor's checks share.
#pragma once

#include "consumer/doctor/doctor.h"

struct exam {
    const struct settings *settings;
    struct arena *arena;
    struct findings findings;
    int64_t history_ms; // how far back a rebuild of the ledger has to read
};

// `remedy` is dropped for FINDING_OK, so that one call can report either way.
void exam_report(struct exam *exam, const char *subject, enum finding_status status, const char *remedy,
                 const char *format, ...) PRINTF_LIKE(5, 6);

void exam_problem(struct exam *exam, const char *subject, const struct error *cause, const char *remedy);

void exam_kafka(struct exam *exam, bool create_topics);
void exam_redis(struct exam *exam);
