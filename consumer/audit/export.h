// Copies chosen decisions of a log to a file, with or without their contents.
#pragma once

#include "consumer/audit/source.h"

#include <stdio.h>

enum export_format { EXPORT_JSON_LINES, EXPORT_CSV, EXPORT_AVRO };

extern const char *const export_format_names[EXPORT_AVRO + 1];

// A decision is chosen when it matches some item of every list that is not empty.
struct export_config {
    enum export_format format;
    bool redact;
    struct str_list agents, runs, outcomes, rules;
};

struct export_counts {
    size_t written, passed_over, unreadable;
};

// Refuses an outcome that there is not.
MUST_USE bool export_check(const struct export_config *config, struct error *error);

// An unreadable record is logged and counted, and the export goes on.
MUST_USE bool export_run(const struct export_config *config, struct decision_source *source, FILE *file,
                         struct export_counts *counts, struct error *error);
