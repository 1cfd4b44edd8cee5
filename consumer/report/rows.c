#include "consumer/report/rows.h"

#include "base/clock.h"
#include "base/hex.h"
#include "base/json_write.h"
#include "base/scratch_file.h"
#include "base/terminal.h"
#include "base/utf8.h"
#include "consumer/replay/describe.h"

#include <errno.h>
#include <openssl/evp.h>
#include <stdlib.h>
#include <zlib.h>

enum { CHUNK_BYTES = 1 << 20, LONGEST_TEXT = 2000, MOST_LISTED = 50, PACKING_LEVEL = 3, HASH_SHOWN = 6 };

struct rows {
    FILE *chunks;
    struct buf lines, text, packed, encoded;
    bool tags[128]; // those in the open chunk, so that a filter can pass it by
};

struct rows *rows_new(struct error *error) {
    FILE *chunks = scratch_file_open(error);
    if (!chunks)
        return NULL;
    struct rows *rows = MEMORY_NEW(struct rows);
    rows->chunks = chunks;
    return rows;
}

void rows_free(struct rows *rows) {
    if (!rows)
        return;
    fclose(rows->chunks);
    buf_free(&rows->lines);
    buf_free(&rows->text);
    buf_free(&rows->packed);
    buf_free(&rows->encoded);
    free(rows);
}

void rows_write_text(struct buf *out, str text) {
    str kept = utf8_truncate(text, LONGEST_TEXT);
    bool plain = kept.len == text.len;
    for (size_t i = 0; plain && i < text.len; i++)
        plain = text.ptr[i] >= ' ' && text.ptr[i] < 0x7F;
    json_write_comma(out);
    if (plain) {
        json_write_string(out, text);
        return;
    }
    struct buf shown = {0};
    terminal_add(&shown, kept);
    if (kept.len < text.len)
        buf_printf(&shown, "… (%zu more bytes)", text.len - kept.len);
    json_write_string(out, buf_str(&shown));
    buf_free(&shown);
}

static void open_list(struct buf *out) {
    json_write_comma(out);
    buf_add_char(out, '[');
}

// Writes what has been gathered in `text`, and empties it.
static void write_gathered(struct rows *rows) {
    rows_write_text(&rows->lines, buf_str(&rows->text));
    rows->text.len = 0;
}

static char verdict_tag(const struct decision *decision) {
    if (decision->outcome == OUTCOME_RECORDED)
        return 'n';
    if (outcome_allows(decision->outcome))
        return (char)(decision->duplicate ? 'r' : decision->outcome == OUTCOME_ALLOW ? 'a' : 'w');
    return (char)(decision->disposition == DISPOSITION_HUMAN_REVIEW ? 'h'
                  : decision->result == RESULT_ERROR                ? 'e'
                                                                    : 'b');
}

static void write_tags(struct rows *rows, const struct replayed *entry, bool suspect) {
    static const char flip_tags[FLIP_NONE + 1] = {'P', 'M', 'Q', 0};
    const char tags[] = {verdict_tag(entry->decision), entry->decision->disagreement ? 'D' : 0,
                         flip_tags[flip_of(entry)], suspect ? 'X' : 0};
    for (size_t i = 0; i < COUNT_OF(tags); i++) {
        if (tags[i])
            buf_add_char(&rows->text, tags[i]);
        rows->tags[(size_t)tags[i]] = true;
    }
    write_gathered(rows);
}

static void write_reasons(struct buf *out, const struct decision *decision) {
    open_list(out);
    for (size_t i = 0; decision && i < decision->reason_count && i < MOST_LISTED; i++) {
        const struct reason *reason = &decision->reasons[i];
        open_list(out);
        rows_write_text(out, reason->rule);
        rows_write_text(out, reason->message.len ? reason->message : reason->code);
        buf_add_char(out, ']');
    }
    buf_add_char(out, ']');
}

static void write_facts(struct rows *rows, const struct decision *decision) {
    open_list(&rows->lines);
    for (size_t i = 0; i < decision->fact_count; i++) {
        const struct fact *fact = &decision->facts[i];
        buf_add(&rows->text, fact->name);
        buf_add(&rows->text, STR(" = "));
        buf_add(&rows->text, fact->text);
        for (size_t j = 0; j < fact->items.count; j++) {
            buf_add_cstr(&rows->text, j ? ", " : "");
            buf_add(&rows->text, fact->items.items[j]);
        }
        write_gathered(rows);
    }
    for (size_t i = 0; i < decision->missing.count; i++) {
        buf_add(&rows->text, decision->missing.items[i]);
        buf_add(&rows->text, STR(" is unknown"));
        write_gathered(rows);
    }
    buf_add_char(&rows->lines, ']');
}

static void write_opinion(struct rows *rows, const struct opinion *opinion) {
    if (!str_is(opinion->backend, "none")) {
        buf_add(&rows->text, opinion->backend);
        buf_add(&rows->text, STR(": "));
        buf_add_cstr(&rows->text, result_names[opinion->result]);
    }
    if (opinion->check_id.len)
        buf_printf(&rows->text, ", check %.*s", STR_ARG(opinion->check_id));
    if (opinion->proof_id.len)
        buf_printf(&rows->text, ", proof %.*s", STR_ARG(opinion->proof_id));
    write_gathered(rows);
}

static void write_row(struct rows *rows, const struct replayed *entry, bool suspect) {
    const struct decision *decision = entry->decision;
    struct buf *out = &rows->lines;
    buf_add_char(out, '[');
    write_tags(rows, entry, suspect);
    clock_write(&rows->text, decision->time_ms);
    write_gathered(rows);
    rows_write_text(out, decision->agent);
    rows_write_text(out, decision->action_id);
    rows_write_text(out, decision->run);
    decision_describe_action(&rows->text, decision);
    write_gathered(rows);
    rows_write_text(out, decision->action && decision->action->tool.len ? decision->action->text : STR(""));
    rows_write_text(out, str_from(result_names[decision->result]));
    write_reasons(out, decision);
    write_facts(rows, decision);
    write_opinion(rows, &decision->local);
    write_opinion(rows, &decision->remote);
    rows_write_text(out, decision->policy);
    hex_write(&rows->text, str_slice(digest_str(&decision->policy_hash), 0, HASH_SHOWN));
    write_gathered(rows);
    const struct receipt *receipt = decision->receipt;
    const int64_t place[] = {decision->partition, decision->offset,
                             receipt ? receipt->first_sequence + receipt->index : -1};
    for (size_t i = 0; i < COUNT_OF(place); i++) {
        json_write_comma(out);
        buf_add_int(out, place[i]);
    }
    write_reasons(out, flip_of(entry) == FLIP_NEWLY_ALLOWED ? entry->before : NULL);
    rows_write_text(out, flip_of(entry) == FLIP_NOT_REPLAYED ? entry->obstacle : STR(""));
    buf_add_char(out, ']');
}

static bool close_chunk(struct rows *rows) {
    uLongf size = compressBound(rows->lines.len);
    Bytef *packed = (Bytef *)buf_reserve(&rows->packed, size);
    if (compress2(packed, &size, (const Bytef *)rows->lines.data, rows->lines.len, PACKING_LEVEL) != Z_OK)
        return false;
    char *encoded = buf_reserve(&rows->encoded, size / 3 * 4 + 5);
    EVP_EncodeBlock((unsigned char *)encoded, packed, (int)size);
    fputs("<script type=\"application/octet-stream\" data-tags=\"", rows->chunks);
    for (int tag = 1; tag < (int)COUNT_OF(rows->tags); tag++)
        if (rows->tags[tag])
            fputc(tag, rows->chunks);
    memset(rows->tags, 0, sizeof rows->tags);
    rows->lines.len = 0;
    return fprintf(rows->chunks, "\">%s</script>\n", encoded) > 0;
}

bool rows_add(struct rows *rows, const struct replayed *entry, bool suspect, str *row, struct error *error) {
    if (rows->lines.len >= CHUNK_BYTES && !close_chunk(rows))
        return error_set(error, "cannot write a temporary file: %s", strerror(errno));
    size_t start = rows->lines.len;
    write_row(rows, entry, suspect);
    buf_add_char(&rows->lines, '\n');
    *row = str_slice(buf_str(&rows->lines), start, rows->lines.len - 1);
    return true;
}

bool rows_write(struct rows *rows, FILE *out) {
    return (!rows->lines.len || close_chunk(rows)) && scratch_file_copy(rows->chunks, out);
}
