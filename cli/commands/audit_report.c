#include "cli/audit_flags.h"
#include "consumer/report/page.h"

#include <unistd.h>

struct reporting {
    struct page *page;
    bool verifies;
};

static bool add(void *context, const struct decision *decision, bool authentic, struct error *error) {
    const struct reporting *reporting = context;
    return page_add(reporting->page, &(struct replayed){.decision = decision},
                    reporting->verifies && !authentic, error);
}

static struct page_heading heading_for(const struct invocation *invocation, const struct reporting *reporting,
                                       const struct audit_summary *summary) {
    struct arena *arena = invocation->arena;
    const char *path = invocation->operands[0];
    struct page_heading heading = {.status = PAGE_UNCHECKED,
                                   .source = str_from(path ? path : invocation->settings->decisions_topic)};
    if (!reporting->verifies)
        return heading;
    str *notes = NULL;
    heading.status = summary->finding.kind == FINDING_NONE ? PAGE_VERIFIED : PAGE_BREACHED;
    if (heading.status == PAGE_BREACHED)
        *ARENA_PUSH(arena, notes, heading.notes.count) = finding_text(arena, &summary->finding);
    else if (summary->verdicts)
        *ARENA_PUSH(arena, notes, heading.notes.count) =
            arena_printf(arena, "%zu verdicts and %zu totals were recomputed from the policy.",
                         summary->verdicts, summary->totals);
    for (size_t i = 0; i < summary->limits.count; i++)
        *ARENA_PUSH(arena, notes, heading.notes.count) = summary->limits.items[i];
    heading.notes.items = notes;
    return heading;
}

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    const char *output = option_value(invocation, "output"), *policy = invocation->settings->policy;
    if (!output && isatty(STDOUT_FILENO)) {
        error_format(error, "name the page with --output FILE, or redirect it");
        return EXIT_TROUBLE;
    }
    struct reporting reporting = {.verifies = option_given(invocation, "key")};
    struct policy_set *policies = NULL;
    struct audit_summary summary;
    struct keyring *keys = keyring_load(option_values(invocation, "key"), error);
    bool done = keys && (!policy || (policies = policy_set_load(policy, error))) &&
                (reporting.page = page_new(policies, error)) &&
                audit_verify_log(invocation, keys, add, &reporting, &summary, error);
    struct page_heading heading = {0};
    if (done) {
        heading = heading_for(invocation, &reporting, &summary);
        done = page_write(reporting.page, &heading, output ? output : "-", error);
    }
    page_free(reporting.page);
    policy_set_release(policies);
    keyring_free(keys);
    return !done ? EXIT_TROUBLE : heading.status == PAGE_BREACHED ? EXIT_FINDING : EXIT_FINE;
}

const struct command command_audit_report = {
    .name = "audit report",
    .operands = "[FILE]",
    .max_operands = 1,
    .summary = "write a log of decisions as one HTML page",
    .description =
        "Verifies FILE, or else the decisions topic, as `audit verify` does, and writes a page that needs "
        "no network: the verification, outcomes over time, rules, spending, disagreements and every "
        "decision. With -p it shows the rules' wording and the caps. It exits 1 when the log does not "
        "verify, and the page says so.",
    .example = "interlock audit report --key examples/audit/signing.pub --output build/report.html "
               "examples/audit/decisions.jsonl",
    .groups = SETTINGS_POLICY | SETTINGS_KAFKA,
    .options =
        (const struct command_option[]){
            {"key", "KEY.pub", "public key that signed decisions; without one nothing is verified"},
            {"output", "FILE", "where to write the page (default: standard output)"},
            VERIFY_OPTIONS,
            LOG_RANGE_OPTIONS,
            {0}},
    .run = run,
};
