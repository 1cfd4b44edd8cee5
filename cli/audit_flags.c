#include "cli/audit_flags.h"

#include "base/json_write.h"
#include "base/terminal.h"

#include <stdio.h>

static bool read_mark(const struct invocation *invocation, const char *name, struct topic_mark *mark,
                      struct error *error) {
    const char *text = option_value(invocation, name);
    *mark = (struct topic_mark){TOPIC_MARK_NONE, 0};
    return !text || topic_mark_parse(text, mark, error) || error_wrap(error, "--%s", name);
}

struct decision_source *audit_open_log(const struct invocation *invocation, struct error *error) {
    struct topic_mark from, to;
    if (!read_mark(invocation, "from", &from, error) || !read_mark(invocation, "to", &to, error))
        return NULL;
    return decision_source_open(invocation->settings, invocation->operands[0], from, to, error);
}

static enum log_extent extent_of(const struct invocation *invocation) {
    if (option_given(invocation, "partial"))
        return LOG_PARTIAL;
    bool trimmed = option_given(invocation, "trimmed") || option_given(invocation, "from") ||
                   option_given(invocation, "to");
    return trimmed ? LOG_TRIMMED : LOG_WHOLE;
}

static struct str_list policy_paths(const struct invocation *invocation) {
    struct str_list others = option_values(invocation, "other-policy");
    str *paths = NULL;
    size_t count = 0;
    if (invocation->settings->policy)
        *ARENA_PUSH(invocation->arena, paths, count) = str_from(invocation->settings->policy);
    for (size_t i = 0; i < others.count; i++)
        *ARENA_PUSH(invocation->arena, paths, count) = others.items[i];
    return (struct str_list){paths, count};
}

static bool load_checkpoints(const struct invocation *invocation, struct audit_config *config,
                             struct error *error) {
    struct str_list key_paths = option_values(invocation, "checkpoint-key");
    struct keyring *own_keys = keyring_load(key_paths, error);
    struct checkpoint *checkpoints = NULL;
    bool loaded = own_keys && checkpoints_load(invocation->arena, option_values(invocation, "checkpoint"),
                                               key_paths.count ? own_keys : config->keys, &checkpoints,
                                               &config->checkpoint_count, error);
    config->checkpoints = checkpoints;
    keyring_free(own_keys);
    return loaded;
}

bool audit_verify_log(const struct invocation *invocation, const struct keyring *keys, audit_visitor *visit,
                      void *context, struct audit_summary *summary, struct error *error) {
    struct audit_config config = {.settings = invocation->settings,
                                  .arena = invocation->arena,
                                  .keys = keys,
                                  .extent = extent_of(invocation),
                                  .policy_paths = policy_paths(invocation)};
    struct auditor *auditor =
        load_checkpoints(invocation, &config, error) ? auditor_new(&config, error) : NULL;
    struct decision_source *source = auditor ? audit_open_log(invocation, error) : NULL;
    bool done = source && auditor_run(auditor, source, visit, context, summary, error);
    decision_source_close(source);
    auditor_free(auditor);
    return done;
}

static void write_finding(struct buf *out, const struct finding *finding, struct arena *arena) {
    static const char *const place_keys[] = {
        [PLACE_LINE] = "line", [PLACE_RECORD] = "record", [PLACE_OFFSET] = "offset"};
    buf_add_char(out, '{');
    json_member_string(out, "kind", str_from(finding_names[finding->kind]));
    if (finding->at.sequence >= 0) {
        json_member_int(out, "partition", finding->at.partition);
        json_member_int(out, "sequence", finding->at.sequence);
    }
    if (finding->at.place.kind != PLACE_NONE)
        json_member_int(out, place_keys[finding->at.place.kind], finding->at.place.number);
    if (finding->action_id.len) {
        json_member_string(out, "action_id", finding->action_id);
        json_member_string(out, "agent", finding->agent);
    }
    json_member_string(out, "message", finding_text(arena, finding));
    buf_add_char(out, '}');
}

static void write_json(struct buf *out, const struct audit_summary *summary, struct arena *arena) {
    buf_add_char(out, '{');
    json_member_bool(out, "verified", summary->finding.kind == FINDING_NONE);
    json_write_key(out, "finding");
    if (summary->finding.kind == FINDING_NONE)
        buf_add(out, STR("null"));
    else
        write_finding(out, &summary->finding, arena);
    json_member_int(out, "decisions", (int64_t)summary->decisions);
    json_member_int(out, "failed", (int64_t)summary->failed);
    json_member_int(out, "redacted", (int64_t)summary->redacted);
    json_member_int(out, "batches", (int64_t)summary->chains.batches);
    json_member_int(out, "partitions", (int64_t)summary->chains.partitions);
    json_member_int(out, "checkpoint_heads", (int64_t)summary->chains.heads_matched);
    json_member_int(out, "verdicts_recomputed", (int64_t)summary->verdicts);
    json_member_int(out, "totals_recomputed", (int64_t)summary->totals);
    json_member_strings(out, "not_shown", summary->limits);
    buf_add(out, STR("}\n"));
}

static void write_row(struct buf *out, const char *label, size_t count, bool even_if_none) {
    if (count || even_if_none)
        buf_printf(out, "  %-22s%zu\n", label, count);
}

static void write_table(struct buf *out, const struct audit_summary *summary, struct arena *arena) {
    if (summary->finding.kind == FINDING_NONE) {
        buf_add(out, STR("VERIFIED\n"));
    } else {
        buf_add(out, STR("FAILED: "));
        terminal_add(out, finding_text(arena, &summary->finding));
        buf_add_char(out, '\n');
    }
    write_row(out, "decisions", summary->decisions, true);
    write_row(out, "with no valid receipt", summary->failed, false);
    write_row(out, "redacted", summary->redacted, false);
    write_row(out, "signed batches", summary->chains.batches, true);
    write_row(out, "partitions", summary->chains.partitions, true);
    write_row(out, "checkpoint heads met", summary->chains.heads_matched, false);
    write_row(out, "verdicts recomputed", summary->verdicts, false);
    write_row(out, "totals recomputed", summary->totals, false);
    for (size_t i = 0; i < summary->limits.count; i++)
        buf_printf(out, "%.*s\n", STR_ARG(summary->limits.items[i]));
}

void audit_print_summary(const struct invocation *invocation, const struct audit_summary *summary) {
    struct buf text = {0};
    (invocation->json ? write_json : write_table)(&text, summary, invocation->arena);
    fputs(buf_cstr(&text), stdout);
    buf_free(&text);
}
