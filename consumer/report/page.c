#include "consumer/report/page.h"

#include "base/clock.h"
#include "base/embed.h"
#include "base/hex.h"
#include "base/json_write.h"
#include "consumer/report/rows.h"
#include "consumer/report/spending.h"
#include "consumer/report/timeline.h"

#include <errno.h>
#include <openssl/evp.h>
#include <stdlib.h>

EMBEDDED(page_html);
EMBEDDED(page_css);
EMBEDDED(page_js);

enum { PAGE_FORMAT_VERSION = 1, SHOWN_FLIPS = 8, SHOWN_RULES = 100, SHOWN_POLICIES = 20 };

struct page {
    const struct policy_set *policies;
    struct summary summary;
    struct timeline timeline;
    struct spending *spending;
    struct rows *rows;
    uint64_t series[SERIES_COUNT], compared, suspects;
    uint64_t disagreements[RESULT_RECORDED + 1][RESULT_RECORDED + 1]; // by local and remote result
    int64_t first_ms, last_ms;
    struct buf flips[FLIP_NONE]; // the first rows of each kind
    struct digest hashes[SHOWN_POLICIES];
    size_t hash_count;
    struct buf policy_names;
};

struct page *page_new(const struct policy_set *policies, struct error *error) {
    struct rows *rows = rows_new(error);
    if (!rows)
        return NULL;
    struct page *page = MEMORY_NEW(struct page);
    page->policies = policies;
    page->rows = rows;
    page->spending = spending_new(policies);
    page->first_ms = CLOCK_MAX_MS;
    return page;
}

void page_free(struct page *page) {
    if (!page)
        return;
    summary_free(&page->summary);
    spending_free(page->spending);
    rows_free(page->rows);
    for (size_t flip = 0; flip < FLIP_NONE; flip++)
        buf_free(&page->flips[flip]);
    buf_free(&page->policy_names);
    free(page);
}

static void count_outcome(struct page *page, const struct decision *decision) {
    enum series series = outcome_allows(decision->outcome)                   ? SERIES_ALLOWED
                         : decision->disposition == DISPOSITION_HUMAN_REVIEW ? SERIES_HELD
                         : decision->result == RESULT_ERROR                  ? SERIES_ERROR
                                                                             : SERIES_BLOCKED;
    page->series[series]++;
    // In a replay, a record that could not be read has no time of its own.
    if ((!decision->action && !decision->receipt) || decision->time_ms < 0 ||
        decision->time_ms > CLOCK_MAX_MS)
        return;
    timeline_add(&page->timeline, decision->time_ms, series);
    page->first_ms = decision->time_ms < page->first_ms ? decision->time_ms : page->first_ms;
    page->last_ms = decision->time_ms > page->last_ms ? decision->time_ms : page->last_ms;
}

static void note_policy(struct page *page, const struct decision *decision) {
    enum { HASH_SHOWN = 6 };
    for (size_t i = 0; i < page->hash_count; i++)
        if (digest_eq(&page->hashes[i], &decision->policy_hash))
            return;
    if (page->hash_count == SHOWN_POLICIES)
        return;
    page->hashes[page->hash_count++] = decision->policy_hash;
    struct buf name = {0};
    buf_printf(&name, "%.*s (", STR_ARG(decision->policy));
    hex_write(&name, str_slice(digest_str(&decision->policy_hash), 0, HASH_SHOWN));
    buf_add_char(&name, ')');
    rows_write_text(&page->policy_names, buf_str(&name));
    buf_free(&name);
}

bool page_add(struct page *page, const struct replayed *entry, bool suspect, struct error *error) {
    const struct decision *decision = entry->decision;
    enum flip flip = flip_of(entry);
    str row;
    if (!rows_add(page->rows, entry, suspect, &row, error))
        return false;
    if (flip != FLIP_NONE && page->summary.flips[flip] < SHOWN_FLIPS) {
        json_write_comma(&page->flips[flip]);
        buf_add(&page->flips[flip], row);
    }
    summary_add(&page->summary, entry);
    spending_add(page->spending, decision);
    if (decision->outcome != OUTCOME_RECORDED)
        count_outcome(page, decision);
    if (decision->policy.len)
        note_policy(page, decision);
    page->suspects += suspect;
    page->compared += !str_is(decision->remote.backend, "none") && decision->remote.result != RESULT_ERROR;
    page->disagreements[decision->local.result][decision->remote.result] += decision->disagreement;
    return true;
}

static void write_list(struct buf *out, const char *key, str items) {
    json_write_key(out, key);
    buf_add_char(out, '[');
    buf_add(out, items);
    buf_add_char(out, ']');
}

static void write_counts(struct buf *out, const char *key, const uint64_t *counts, size_t count) {
    json_write_key(out, key);
    buf_add_char(out, '[');
    for (size_t i = 0; i < count; i++) {
        json_write_comma(out);
        buf_add_int(out, (int64_t)counts[i]);
    }
    buf_add_char(out, ']');
}

static str rule_wording(const struct page *page, const struct rule_count *count) {
    const struct policy *policy =
        page->policies ? policy_set_find(page->policies, &count->policy_hash) : NULL;
    for (size_t i = 0; policy && i < policy->rule_count; i++)
        if (str_eq(policy->rules[i].label, count->rule))
            return policy->rules[i].text;
    return STR("");
}

static void write_rules(struct buf *out, struct page *page) {
    summary_sort(&page->summary);
    json_write_key(out, "rules");
    buf_add_char(out, '[');
    for (size_t i = 0; i < page->summary.rule_count && i < SHOWN_RULES; i++) {
        const struct rule_count *count = page->summary.rules[i];
        json_write_comma(out);
        buf_printf(out, "[%llu,%llu", (unsigned long long)count->blocked, (unsigned long long)count->warned);
        rows_write_text(out, count->policy);
        rows_write_text(out, count->rule);
        rows_write_text(out, rule_wording(page, count));
        rows_write_text(out, count->example);
        buf_add_char(out, ']');
    }
    buf_add_char(out, ']');
}

static void write_disagreements(struct buf *out, const struct page *page) {
    json_member_int(out, "compared", (int64_t)page->compared);
    json_write_key(out, "disagreements");
    buf_add_char(out, '[');
    for (size_t local = 0; local < RESULT_RECORDED; local++) {
        for (size_t remote = 0; remote < RESULT_RECORDED; remote++) {
            if (!page->disagreements[local][remote])
                continue;
            json_write_comma(out);
            buf_printf(out, "[\"%s\",\"%s\",%llu]", result_names[local], result_names[remote],
                       (unsigned long long)page->disagreements[local][remote]);
        }
    }
    buf_add_char(out, ']');
}

static void write_data(struct buf *out, struct page *page, const struct page_heading *heading) {
    static const char *const statuses[] = {"verified", "breached", "unchecked", "replayed"};
    buf_add_char(out, '{');
    json_member_int(out, "version", PAGE_FORMAT_VERSION);
    json_member_int(out, "made", clock_now_ms());
    json_member_string(out, "status", str_from(statuses[heading->status]));
    json_member_string(out, "source", heading->source);
    json_member_strings(out, "notes", heading->notes);
    json_member_bool(out, "backtest", heading->is_backtest);
    json_member_int(out, "total", (int64_t)page->summary.total);
    json_member_int(out, "suspects", (int64_t)page->suspects);
    json_member_int(out, "first", page->first_ms);
    json_member_int(out, "last", page->last_ms);
    write_list(out, "policies", buf_str(&page->policy_names));
    write_counts(out, "series", page->series, SERIES_COUNT);
    write_counts(out, "flipCounts", page->summary.flips, FLIP_NONE);
    for (size_t flip = 0; flip < FLIP_NONE; flip++)
        write_list(out, flip_names[flip], buf_str(&page->flips[flip]));
    json_write_key(out, "timeline");
    timeline_write_json(out, &page->timeline);
    json_write_key(out, "spending");
    spending_write_json(out, page->spending);
    write_rules(out, page);
    write_disagreements(out, page);
    buf_add_char(out, '}');
}

// Only a `<` could end the script element, and in JSON it can only stand inside a string.
static void write_inert_json(FILE *out, str json) {
    for (str before; json.len;) {
        bool found = str_cut(json, '<', &before, &json);
        fprintf(out, "%.*s%s", STR_ARG(before), found ? "\\u003c" : "");
    }
}

static bool fill_slot(FILE *out, str slot, struct page *page, str data) {
    if (str_is(slot, "rows"))
        return rows_write(page->rows, out);
    if (str_is(slot, "data")) {
        write_inert_json(out, data);
    } else if (str_is(slot, "script-hash")) {
        unsigned char encoded[2 * SHA256_SIZE];
        EVP_EncodeBlock(encoded, sha256(embedded_page_js).bytes, SHA256_SIZE);
        fputs((const char *)encoded, out);
    } else {
        fputs(str_is(slot, "style") ? embedded_page_css.ptr : embedded_page_js.ptr, out);
    }
    return true;
}

// The template names each slot between a pair of @ signs.
static bool fill_template(FILE *out, struct page *page, str data) {
    str rest = embedded_page_html, literal, slot;
    while (str_cut(rest, '@', &literal, &rest) && str_cut(rest, '@', &slot, &rest)) {
        fprintf(out, "%.*s", STR_ARG(literal));
        if (!fill_slot(out, slot, page, data))
            return false;
    }
    fprintf(out, "%.*s", STR_ARG(literal));
    return fflush(out) == 0 && !ferror(out);
}

bool page_write(struct page *page, const struct page_heading *heading, const char *path,
                struct error *error) {
    struct buf data = {0};
    write_data(&data, page, heading);
    FILE *out = strcmp(path, "-") == 0 ? stdout : fopen(path, "we");
    bool written = out && fill_template(out, page, buf_str(&data));
    if (out && out != stdout)
        written = fclose(out) == 0 && written;
    if (!written)
        error_format(error, "cannot write %s: %s", path, strerror(errno));
    buf_free(&data);
    return written;
}
