#include "schemas/decision_fit.h"

#include "base/utf8.h"
#include "schemas/decision_codec.h"
#include "schemas/decision_json.h"

enum {
    MOST_ESCAPED_BYTES = 6, // that JSON makes of one byte
    ITEM_BYTES = 32,        // counted for each text, which also keeps lists within what json_parse reads
    SHORTEST_CUT = 64,      // below this, lists of reasons and facts are cut instead
    LABEL_BYTES = 256,      // names, codes and ids
};

static size_t text_count(const struct decision *decision) {
    size_t count = 3 * decision->reason_count + 4 * decision->next_step_count + decision->missing.count;
    for (size_t i = 0; i < decision->fact_count; i++)
        count += 3 + decision->facts[i].items.count;
    return count;
}

static size_t list_bytes(struct str_list list) {
    size_t bytes = 0;
    for (size_t i = 0; i < list.count; i++)
        bytes += list.items[i].len;
    return bytes;
}

static size_t text_bytes(const struct decision *decision) {
    size_t bytes = decision->advice.len + decision->policy.len + decision->remote.check_id.len +
                   decision->remote.proof_id.len + list_bytes(decision->missing);
    for (size_t i = 0; i < decision->reason_count; i++) {
        const struct reason *reason = &decision->reasons[i];
        bytes += reason->code.len + reason->rule.len + reason->message.len;
    }
    for (size_t i = 0; i < decision->fact_count; i++) {
        const struct fact *fact = &decision->facts[i];
        bytes += 2 * fact->name.len + fact->text.len + list_bytes(fact->items);
    }
    for (size_t i = 0; i < decision->next_step_count; i++) {
        const struct next_step *step = &decision->next_steps[i];
        bytes += step->code.len + step->variable.len + step->value.len + step->message.len;
    }
    return bytes;
}

// JSON is the larger form. It is written out only when a bound on its size does not settle the matter.
static bool fits(const struct decision *decision) {
    size_t overhead = text_count(decision) * ITEM_BYTES, bytes = text_bytes(decision);
    if (overhead + bytes * MOST_ESCAPED_BYTES <= DECISION_TEXT_BYTES)
        return true;
    if (overhead > DECISION_TEXT_BYTES || bytes > DECISION_TEXT_BYTES)
        return false;
    struct decision bare = *decision;
    struct buf json = {0};
    bare.action = NULL;
    bare.receipt = NULL;
    bare.added_count = 0;
    decision_write_json(&json, &bare);
    bool fitting = json.len <= DECISION_TEXT_BYTES;
    buf_free(&json);
    return fitting;
}

static size_t at_most(size_t count, size_t most) {
    return count < most ? count : most;
}

static void cut_text(struct arena *arena, str *text, size_t bytes) {
    if (text->len > bytes)
        *text = ARENA_CONCAT(arena, utf8_truncate(*text, bytes - DECISION_CUT_MARK.len), DECISION_CUT_MARK);
}

static void cut_list(struct arena *arena, struct str_list *list, size_t bytes) {
    size_t count = at_most(list->count, bytes / ITEM_BYTES);
    str *items = arena_duplicate(arena, list->items, count, sizeof *items);
    for (size_t i = 0; i < count; i++)
        cut_text(arena, &items[i], bytes);
    if (count < list->count)
        items[count - 1] = DECISION_CUT_MARK;
    *list = (struct str_list){items, count};
}

// To `bytes` for each text, and `count` for the lists of reasons, facts and steps.
static void cut(struct arena *arena, struct decision *decision, size_t bytes, size_t count) {
    decision->reason_count = at_most(decision->reason_count, count);
    decision->fact_count = at_most(decision->fact_count, count);
    decision->next_step_count = at_most(decision->next_step_count, count);
    for (size_t i = 0; i < decision->reason_count; i++) {
        cut_text(arena, &decision->reasons[i].code, LABEL_BYTES);
        cut_text(arena, &decision->reasons[i].rule, LABEL_BYTES);
        cut_text(arena, &decision->reasons[i].message, bytes);
    }
    for (size_t i = 0; i < decision->fact_count; i++) {
        cut_text(arena, &decision->facts[i].text, bytes);
        cut_list(arena, &decision->facts[i].items, bytes);
    }
    for (size_t i = 0; i < decision->next_step_count; i++) {
        cut_text(arena, &decision->next_steps[i].value, bytes);
        cut_text(arena, &decision->next_steps[i].message, bytes);
    }
    cut_list(arena, &decision->missing, bytes > SHORTEST_CUT ? DECISION_TEXT_BYTES : SHORTEST_CUT);
    cut_text(arena, &decision->advice, bytes);
    cut_text(arena, &decision->policy, LABEL_BYTES);
    cut_text(arena, &decision->remote.check_id, LABEL_BYTES);
    cut_text(arena, &decision->remote.proof_id, LABEL_BYTES);
}

const struct decision *decision_fit(const struct decision *decision, struct arena *arena) {
    if (fits(decision))
        return decision;
    struct decision *copy = arena_duplicate(arena, decision, 1, sizeof *decision);
    copy->reasons = arena_duplicate(arena, copy->reasons, copy->reason_count, sizeof *copy->reasons);
    copy->facts = arena_duplicate(arena, copy->facts, copy->fact_count, sizeof *copy->facts);
    copy->next_steps =
        arena_duplicate(arena, copy->next_steps, copy->next_step_count, sizeof *copy->next_steps);
    size_t bytes = DECISION_TEXT_BYTES, count = DECISION_TEXT_BYTES / ITEM_BYTES;
    do {
        if (bytes > SHORTEST_CUT)
            bytes /= 4;
        else
            count /= 2;
        cut(arena, copy, bytes, count);
    } while (count && !fits(copy));
    return copy;
}
