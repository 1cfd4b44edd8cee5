#include "consumer/audit/auditor.h"

#include "base/clock.h"
#include "consumer/audit/recheck.h"

#include <stdlib.h>

// On a live topic, a batch that was settled this recently may not have been published yet.
enum { UNPUBLISHED_MS = MINUTE_MS };

struct auditor {
    struct audit_config config;
    struct findings findings;
    struct receipt_checker *checker;
    struct chains *chains;
    struct history *history;
    struct recheck *recheck; // NULL without policies
};

struct auditor *auditor_new(const struct audit_config *config, struct error *error) {
    if (config->extent == LOG_PARTIAL && config->checkpoint_count) {
        error_format(error, "a checkpoint cannot be held against a filtered log");
        return NULL;
    }
    struct auditor *auditor = MEMORY_NEW(struct auditor);
    auditor->config = *config;
    auditor->findings.arena = config->arena;
    auditor->checker = receipt_checker_new(config->keys);
    auditor->chains =
        chains_new(config->extent, config->checkpoints, config->checkpoint_count, &auditor->findings);
    if (!config->policy_paths.count)
        return auditor;
    auditor->history = history_new();
    auditor->recheck =
        recheck_new(config->settings, config->policy_paths, &auditor->findings, auditor->history, error);
    if (auditor->recheck)
        return auditor;
    auditor_free(auditor);
    return NULL;
}

void auditor_free(struct auditor *auditor) {
    if (!auditor)
        return;
    recheck_free(auditor->recheck);
    history_free(auditor->history);
    chains_free(auditor->chains);
    receipt_checker_free(auditor->checker);
    free(auditor);
}

static enum finding_kind kind_of_failure(const struct auditor *auditor, const struct decision *decision,
                                         bool readable) {
    if (!decision->receipt)
        return readable ? FINDING_UNSIGNED : FINDING_UNREADABLE;
    bool stranger = readable && !keyring_knows(auditor->config.keys, &decision->receipt->signature);
    return stranger ? FINDING_UNKNOWN_KEY : FINDING_CHANGED;
}

// `cause` holds why an unreadable record is so. Returns whether the receipt holds.
static bool check_receipt(struct auditor *auditor, const struct decision *decision, bool readable,
                          struct position at, struct error *cause) {
    if (readable && receipt_check(auditor->checker, decision, cause)) {
        chains_add(auditor->chains, decision, at);
        return true;
    }
    if (findings_add(&auditor->findings, kind_of_failure(auditor, decision, readable), at, decision, "%s",
                     cause->message))
        auditor->findings.first.receipt_failed = true;
    return false;
}

static bool read_all(struct auditor *auditor, struct decision_source *source, struct arena *arena,
                     audit_visitor *visit, void *context, struct audit_summary *summary,
                     struct error *error) {
    for (;; arena_reset(arena)) {
        struct decision decision;
        enum decision_read read = decision_source_next(source, arena, &decision, error);
        if (read == DECISION_END || read == DECISION_FAILED)
            return read == DECISION_END;
        const struct receipt *receipt = decision.receipt;
        struct position at = {decision.partition,
                              receipt && receipt_in_range(receipt) ? receipt_sequence(receipt) : -1,
                              decision_source_place(source), summary->decisions++};
        bool authentic = check_receipt(auditor, &decision, read == DECISION_READ, at, error);
        bool redacted = receipt && receipt->redacted;
        summary->failed += !authentic;
        summary->redacted += authentic && redacted;
        // After a finding, nothing that is recomputed could come before it.
        bool recompute =
            auditor->recheck && authentic && !redacted && auditor->findings.first.kind == FINDING_NONE;
        if ((recompute && !recheck_add(auditor->recheck, &decision, at, error)) ||
            (visit && read == DECISION_READ && !visit(context, &decision, authentic, error)))
            return false;
    }
}

static void add_limit(struct auditor *auditor, struct audit_summary *summary, bool applies,
                      const char *sentence) {
    str *items = (str *)summary->limits.items;
    if (applies)
        *ARENA_PUSH(auditor->findings.arena, items, summary->limits.count) = str_from(sentence);
    summary->limits.items = items;
}

static void list_limits(struct auditor *auditor, struct audit_summary *summary, size_t undecided_totals) {
    const struct audit_config *config = &auditor->config;
    bool partial = config->extent == LOG_PARTIAL, recomputes = auditor->recheck != NULL;
    add_limit(auditor, summary, partial,
              "The log is filtered, so a decision dropped from it would not be noticed.");
    add_limit(auditor, summary, !partial && summary->chains.has_gaps,
              "The log is a stretch of a longer one, and shows nothing of what lies outside it.");
    add_limit(auditor, summary, !partial,
              config->checkpoint_count
                  ? "Batches after the last checkpoint could have been cut from the end unnoticed."
                  : "Without a checkpoint, batches cut from the end of a partition would not be noticed.");
    add_limit(auditor, summary, summary->chains.heads_passed_over,
              "A checkpoint is older than the start of the log, and was not compared there.");
    add_limit(auditor, summary, !recomputes, "Without the policy, verdicts and totals were not recomputed.");
    add_limit(auditor, summary, recomputes && summary->redacted,
              "Redacted decisions hold no action, so their verdicts and all totals were not recomputed.");
    add_limit(auditor, summary, recomputes && (summary->chains.has_gaps || config->extent != LOG_WHOLE),
              "Totals need the whole log, so they were taken as each decision shows them.");
    add_limit(auditor, summary, undecided_totals,
              "Some totals could be neither confirmed nor refuted: they were still moving, or had too many "
              "orders to try.");
}

static bool finish(struct auditor *auditor, struct place last, int64_t started_ms,
                   struct audit_summary *summary, struct error *error) {
    struct findings *findings = &auditor->findings;
    struct history_totals totals = {0};
    summary->chains = chains_finish(auditor->chains, summary->decisions, findings->arena);
    if (!summary->decisions && auditor->config.extent == LOG_WHOLE)
        findings_add(findings, FINDING_EMPTY, (struct position){.sequence = -1}, NULL,
                     "the log holds no decision");
    bool whole = auditor->config.extent == LOG_WHOLE && !summary->chains.has_gaps && !summary->redacted;
    int64_t settled_ms = last.kind == PLACE_OFFSET ? started_ms - UNPUBLISHED_MS : INT64_MAX;
    if (auditor->recheck && whole && findings->first.kind == FINDING_NONE &&
        !history_check(auditor->history, settled_ms, findings, &totals, error))
        return false;
    summary->verdicts = auditor->recheck ? recheck_count(auditor->recheck) : 0;
    summary->totals = totals.explained;
    summary->finding = findings->first;
    if (summary->finding.kind == FINDING_NONE)
        list_limits(auditor, summary, totals.undecided);
    return true;
}

bool auditor_run(struct auditor *auditor, struct decision_source *source, audit_visitor *visit, void *context,
                 struct audit_summary *summary, struct error *error) {
    int64_t started_ms = clock_now_ms();
    struct arena *arena = arena_new();
    *summary = (struct audit_summary){0};
    bool read = read_all(auditor, source, arena, visit, context, summary, error);
    arena_free(arena);
    return read && finish(auditor, decision_source_place(source), started_ms, summary, error);
}
