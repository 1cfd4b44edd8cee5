#include "consumer/audit/csv.h"

#include "base/clock.h"
#include "base/hex.h"
#include "base/json_write.h"

// Spreadsheets skip spaces before a formula, and some read the full-width forms of its first character.
static bool may_be_formula(str text) {
    static const str starts[] = {STR_INIT("="),  STR_INIT("+"),  STR_INIT("-"),  STR_INIT("@"),
                                 STR_INIT("＝"), STR_INIT("＋"), STR_INIT("－"), STR_INIT("＠")};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (str_starts_with(text, starts[i]))
            return true;
    return text.len && (uint8_t)text.ptr[0] <= ' ';
}

// Control characters become spaces, so that a row is one line. Where the separator is a semicolon, a
// spreadsheet starts a new cell after each one, so a formula there is disarmed too.
static void add_text(struct buf *out, str text) {
    buf_add(out, STR(",\""));
    for (size_t i = 0; i < text.len; i++) {
        char byte = text.ptr[i];
        str rest = str_slice(text, i, text.len);
        if (i == 0 ? may_be_formula(rest) : text.ptr[i - 1] == ';' && may_be_formula(str_trim(rest)))
            buf_add_char(out, '\'');
        if (byte == '"')
            buf_add_char(out, '"');
        buf_add_char(out, (char)((uint8_t)byte < ' ' || byte == 0x7F ? ' ' : byte));
    }
    buf_add_char(out, '"');
}

static void add_name(struct buf *out, const char *name) {
    buf_add_char(out, ',');
    buf_add_cstr(out, name);
}

// Empties `cell` for the next.
static void add_cell(struct buf *out, struct buf *cell) {
    add_text(out, buf_str(cell));
    cell->len = 0;
}

static void add_item(struct buf *cell, str item) {
    if (cell->len && item.len)
        buf_add(cell, STR(" | "));
    buf_add(cell, item);
}

static void add_reasons(struct buf *out, const struct decision *decision, struct buf *cell) {
    for (size_t i = 0; i < decision->reason_count; i++)
        add_item(cell, decision->reasons[i].rule);
    add_cell(out, cell);
    for (size_t i = 0; i < decision->reason_count; i++)
        add_item(cell, decision->reasons[i].code);
    add_cell(out, cell);
    for (size_t i = 0; i < decision->reason_count; i++)
        add_item(cell, decision->reasons[i].message);
    add_cell(out, cell);
    for (size_t i = 0; i < decision->missing.count; i++)
        add_item(cell, decision->missing.items[i]);
    add_cell(out, cell);
}

static void add_contents(struct buf *out, const struct decision *decision, struct buf *cell) {
    const struct action *action = decision->action ? decision->action : &(struct action){0};
    add_text(out, action->tool);
    if (action->args)
        json_write(cell, action->args);
    add_cell(out, cell);
    add_text(out, action->text);
    for (size_t i = 0; i < decision->fact_count; i++) {
        const struct fact *fact = &decision->facts[i];
        add_item(cell, fact->name);
        buf_add(cell, STR(": "));
        buf_add(cell, fact->text);
        for (size_t j = 0; j < fact->items.count; j++) {
            buf_add_cstr(cell, j ? ", " : "");
            buf_add(cell, fact->items.items[j]);
        }
    }
    add_cell(out, cell);
    for (size_t i = 0; i < decision->added_count; i++) {
        add_item(cell, decision->added[i].total);
        buf_add(cell, STR(": "));
        decimal_write(cell, decision->added[i].amount);
    }
    add_cell(out, cell);
}

void csv_write_decision(struct buf *out, const struct decision *decision, struct buf *scratch) {
    scratch->len = 0;
    clock_write(out, decision->time_ms);
    buf_add_char(out, ',');
    buf_add_int(out, decision->partition);
    buf_add_char(out, ',');
    if (decision->receipt)
        buf_add_int(out, receipt_sequence(decision->receipt));
    add_name(out, decision_type_names[decision->type]);
    add_text(out, decision->agent);
    add_text(out, decision->run);
    add_text(out, decision->action_id);
    add_name(out, result_names[decision->result]);
    add_name(out, outcome_names[decision->outcome]);
    add_name(out, disposition_names[decision->disposition]);
    add_name(out, decision->duplicate ? "true" : "false");
    add_reasons(out, decision, scratch);
    add_contents(out, decision, scratch);
    add_name(out, opinion_given(&decision->local) ? result_names[decision->local.result] : "");
    add_name(out, opinion_given(&decision->remote) ? result_names[decision->remote.result] : "");
    add_text(out, decision->policy);
    buf_add_char(out, ',');
    hex_write(out, digest_str(&decision->policy_hash));
    buf_add(out, STR("\r\n"));
}
