#include "consumer/audit/export.h"

#include "base/log.h"
#include "consumer/audit/csv.h"
#include "reconcile/receipt/receipt.h"
#include "schemas/container_write.h"
#include "schemas/decision_avro.h"
#include "schemas/decision_json.h"

#include <errno.h>

enum { FLUSH_BYTES = 64 * 1024 };

const char *const export_format_names[] = {"jsonl", "csv", "avro"};

struct export {
    const struct export_config *config;
    FILE *file;
    struct arena *arena;
    struct buf pending, scratch;
    struct container_writer container;
};

bool export_check(const struct export_config *config, struct error *error) {
    for (size_t i = 0; i < config->outcomes.count; i++)
        if (str_index(config->outcomes.items[i], outcome_names, COUNT_OF(outcome_names)) < 0)
            return error_set(error,
                             "there is no outcome \"%.*s\"; use allow, allow_with_warning, replan_required, "
                             "goal_fail_terminal or recorded",
                             STR_ARG(config->outcomes.items[i]));
    return true;
}

static bool lets_pass(struct str_list wanted, str value) {
    for (size_t i = 0; i < wanted.count; i++)
        if (str_eq(wanted.items[i], value))
            return true;
    return !wanted.count;
}

static bool is_chosen(const struct export_config *config, const struct decision *decision) {
    bool by_rule = !config->rules.count;
    for (size_t i = 0; !by_rule && i < decision->reason_count; i++)
        by_rule = lets_pass(config->rules, decision->reasons[i].rule);
    return by_rule && lets_pass(config->agents, decision->agent) && lets_pass(config->runs, decision->run) &&
           lets_pass(config->outcomes, str_from(outcome_names[decision->outcome]));
}

static bool flush(struct export *export, struct error *error) {
    size_t len = export->pending.len;
    export->pending.len = 0;
    return ((!len || fwrite(export->pending.data, 1, len, export->file) == len) &&
            fflush(export->file) == 0) ||
           error_set(error, "cannot write the export: %s", strerror(errno));
}

static void add(struct export *export, struct decision *decision) {
    if (export->config->redact)
        receipt_redact(decision, export->arena, &export->scratch);
    switch (export->config->format) {
    case EXPORT_JSON_LINES:
        decision_write_json(&export->pending, decision);
        buf_add_char(&export->pending, '\n');
        break;
    case EXPORT_CSV:
        csv_write_decision(&export->pending, decision, &export->scratch);
        break;
    case EXPORT_AVRO:
        decision_put_avro(&export->container.records, decision);
        container_write_added(&export->container, &export->pending);
        break;
    }
}

static bool copy_all(struct export *export, struct decision_source *source, struct export_counts *counts,
                     struct error *error) {
    for (;; arena_reset(export->arena)) {
        struct decision decision;
        enum decision_read read = decision_source_next(source, export->arena, &decision, error);
        if (read == DECISION_END || read == DECISION_FAILED)
            return read == DECISION_END;
        if (read == DECISION_UNREADABLE) {
            log_warning("%s is left out: %s", place_text(export->arena, decision_source_place(source)).ptr,
                        error->message);
            counts->unreadable++;
        } else if (is_chosen(export->config, &decision)) {
            add(export, &decision);
            counts->written++;
        } else {
            counts->passed_over++;
        }
        if (export->pending.len >= FLUSH_BYTES && !flush(export, error))
            return false;
    }
}

bool export_run(const struct export_config *config, struct decision_source *source, FILE *file,
                struct export_counts *counts, struct error *error) {
    struct export export = {.config = config, .file = file, .arena = arena_new()};
    *counts = (struct export_counts){0};
    if (config->format == EXPORT_CSV)
        buf_add(&export.pending, CSV_HEADER);
    else if (config->format == EXPORT_AVRO)
        container_write_start(&export.container, embedded_decision_avsc, &export.pending);
    bool copied = copy_all(&export, source, counts, error);
    container_write_end(&export.container, &export.pending);
    copied = copied && flush(&export, error);
    buf_free(&export.pending);
    buf_free(&export.scratch);
    arena_free(export.arena);
    return copied;
}
