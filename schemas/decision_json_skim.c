#include "schemas/decision_json_skim.h"

#include "base/clock.h"
#include "base/hex.h"
#include "schemas/action_codec.h"

// Values are taken in the writer's order, and keys and punctuation are passed over.
struct skim {
    struct arena *arena;
    str rest;
    size_t items_left;
    bool lost;
};

static bool holds(struct skim *skim, bool condition) {
    if (!condition)
        *skim = (struct skim){.arena = skim->arena, .lost = true};
    return condition;
}

static inline bool takes(struct skim *skim, str literal) {
    if (skim->rest.len < literal.len || memcmp(skim->rest.ptr, literal.ptr, literal.len) != 0)
        return false;
    skim->rest = (str){skim->rest.ptr + literal.len, skim->rest.len - literal.len};
    return true;
}

// To just past the next `byte`; returns what came before it.
static str until(struct skim *skim, char byte) {
    const char *start = skim->rest.ptr, *found = skim->rest.len ? memchr(start, byte, skim->rest.len) : NULL;
    if (!holds(skim, found))
        return (str){0};
    size_t len = (size_t)(found - start);
    skim->rest = (str){found + 1, skim->rest.len - len - 1};
    return (str){start, len};
}

// Past the key of the next member, which is ours and holds no colon.
static struct skim *member(struct skim *skim) {
    until(skim, ':');
    return skim;
}

static str plain(struct skim *skim) {
    return holds(skim, takes(skim, STR("\""))) ? until(skim, '"') : (str){0};
}

static str string(struct skim *skim) {
    str quoted = skim->rest, text = plain(skim);
    if (!text.len || !memchr(text.ptr, '\\', text.len))
        return text;
    size_t end = 1;
    while (end < quoted.len && quoted.ptr[end] != '"')
        end += quoted.ptr[end] == '\\' ? 2 : 1;
    struct error ignored;
    const struct json *value = json_parse(skim->arena, str_slice(quoted, 0, end + 1), &ignored);
    skim->rest = str_slice(quoted, end + 1, quoted.len);
    holds(skim, value);
    return json_string(value);
}

static int64_t number(struct skim *skim) {
    int64_t value = 0;
    size_t len = 0;
    while (len < skim->rest.len && skim->rest.ptr[len] != ',' && skim->rest.ptr[len] != '}')
        len++;
    if (holds(skim, str_to_int(str_slice(skim->rest, 0, len), &value)))
        skim->rest = str_slice(skim->rest, len, skim->rest.len);
    return value;
}

static bool flag(struct skim *skim) {
    return !takes(skim, STR("false")) && takes(skim, STR("true"));
}

static int64_t moment(struct skim *skim) {
    int64_t time_ms = 0;
    holds(skim, clock_parse(plain(skim), &time_ms));
    return time_ms;
}

static void hex(struct skim *skim, void *bytes, size_t size) {
    holds(skim, hex_parse(plain(skim), bytes, size));
}

static int symbol(struct skim *skim, const char *const *names, size_t count) {
    int index = str_index(plain(skim), names, count);
    return holds(skim, index >= 0) ? index : 0;
}

// Whether a list or an object goes on. It is asked at the start, and after each item.
static bool goes_on(struct skim *skim, bool first, str closer) {
    if (first)
        skim->rest = str_slice(skim->rest, 1, skim->rest.len);
    if (skim->lost || takes(skim, closer))
        return false;
    return holds(skim, skim->items_left-- && (first || takes(skim, STR(","))));
}

static struct str_list strings(struct skim *skim) {
    str *items = NULL;
    size_t count = 0;
    while (goes_on(skim, !count, STR("]")))
        *ARENA_PUSH(skim->arena, items, count) = string(skim);
    return (struct str_list){items, count};
}

static void skim_reasons(struct skim *skim, struct decision *decision) {
    for (member(skim); goes_on(skim, !decision->reason_count, STR("]")); until(skim, '}')) {
        struct reason *reason = ARENA_PUSH(skim->arena, decision->reasons, decision->reason_count);
        reason->code = string(member(skim));
        reason->rule = string(member(skim));
        reason->message = string(member(skim));
    }
}

static void skim_facts(struct skim *skim, struct decision *decision) {
    for (member(skim); goes_on(skim, !decision->fact_count, STR("}"));) {
        struct fact *fact = ARENA_PUSH(skim->arena, decision->facts, decision->fact_count);
        fact->name = string(skim);
        fact->form = str_starts_with(member(skim)->rest, STR("\"")) ? FACT_TEXT
                     : str_starts_with(skim->rest, STR("["))        ? FACT_LIST
                                                                    : FACT_BOOL;
        if (fact->form == FACT_LIST)
            fact->items = strings(skim);
        else if (fact->form == FACT_TEXT)
            fact->text = string(skim);
        else
            fact->text = flag(skim) ? STR("true") : STR("false");
    }
    member(skim);
    for (size_t i = 0; i < decision->fact_count && goes_on(skim, i == 0, STR("}")); i++) {
        string(skim);
        decision->facts[i].source = symbol(member(skim), fact_source_names, COUNT_OF(fact_source_names));
    }
}

static void skim_next_steps(struct skim *skim, struct decision *decision) {
    for (member(skim); goes_on(skim, !decision->next_step_count, STR("]")); until(skim, '}')) {
        struct next_step *step = ARENA_PUSH(skim->arena, decision->next_steps, decision->next_step_count);
        step->code = string(member(skim));
        step->variable = string(member(skim));
        step->value = string(member(skim));
        step->message = string(member(skim));
    }
}

static void skim_opinion(struct skim *skim, struct opinion *opinion) {
    opinion->backend = string(member(member(skim)));
    if (!takes(member(skim), STR("null")))
        opinion->result = symbol(skim, result_names, COUNT_OF(result_names));
    opinion->cached = flag(member(skim));
    if (takes(skim, STR(",\"latency_ms\":")))
        opinion->latency_ms = number(skim);
    if (takes(skim, STR(",\"check_id\":")))
        opinion->check_id = string(skim);
    if (takes(skim, STR(",\"proof_id\":")))
        opinion->proof_id = string(skim);
}

static void skim_added(struct skim *skim, struct decision *decision) {
    for (member(skim); goes_on(skim, !decision->added_count, STR("]")); until(skim, '}')) {
        struct addition *addition = ARENA_PUSH(skim->arena, decision->added, decision->added_count);
        addition->total = string(member(skim));
        addition->key = string(member(skim));
        holds(skim, decimal_parse(plain(member(skim)), &addition->amount));
        addition->time_ms = moment(member(skim));
        addition->window_ms = number(member(skim));
        addition->expires_ms = moment(member(skim));
    }
}

// The action is the agent's own, so it gets the real parser.
static void skim_action(struct skim *skim, struct decision *decision) {
    if (takes(member(skim), STR("null")))
        return;
    // A receipt holds no object, so the last brace that opens is its own.
    const str marker = STR(",\"receipt\":");
    const char *brace = skim->rest.len ? memrchr(skim->rest.ptr, '{', skim->rest.len) : NULL;
    str before = str_slice(skim->rest, 0, brace ? (size_t)(brace - skim->rest.ptr) : 0);
    size_t len = str_ends_with(before, marker) ? before.len - marker.len : skim->rest.len - 1;
    struct error ignored;
    struct action *action = arena_alloc(skim->arena, sizeof *action);
    const struct json *object = json_parse(skim->arena, str_slice(skim->rest, 0, len), &ignored);
    skim->rest = str_slice(skim->rest, len, skim->rest.len);
    if (holds(skim, object && action_from_json(skim->arena, object, (str){0}, action, &ignored)))
        decision->action = action;
}

static const struct receipt *skim_receipt(struct skim *skim) {
    struct receipt *receipt = ARENA_NEW(skim->arena, struct receipt);
    struct digest *path = arena_alloc(skim->arena, RECEIPT_MAX_PATH * sizeof *path);
    receipt->first_sequence = number(member(skim));
    receipt->size = (int32_t)number(member(skim));
    receipt->index = (int32_t)number(member(skim));
    holds(skim, receipt_in_range(receipt));
    hex(member(skim), receipt->previous_root.bytes, SHA256_SIZE);
    hex(member(skim), receipt->root.bytes, SHA256_SIZE);
    receipt->path = path;
    for (member(skim);
         receipt->path_count < RECEIPT_MAX_PATH && goes_on(skim, !receipt->path_count, STR("]"));)
        hex(skim, path[receipt->path_count++].bytes, SHA256_SIZE);
    hex(member(skim), receipt->signature.key_id, KEY_ID_SIZE);
    hex(member(skim), receipt->signature.bytes, SIGNATURE_SIZE);
    receipt->redacted = takes(skim, STR(",\"action_hash\":"));
    if (receipt->redacted) {
        hex(skim, receipt->action_digest.bytes, SHA256_SIZE);
        hex(member(skim), receipt->facts_digest.bytes, SHA256_SIZE);
    } else {
        hex(member(skim), receipt->action_salt, SALT_SIZE);
        hex(member(skim), receipt->facts_salt, SALT_SIZE);
    }
    return receipt;
}

bool decision_skim_json(struct arena *arena, str text, struct decision *decision) {
    struct skim *skim = &(struct skim){arena, text, JSON_MAX_ITEMS, false};
    *decision = (struct decision){0};
    decision->type = symbol(member(member(skim)), decision_type_names, COUNT_OF(decision_type_names));
    decision->action_id = string(member(skim));
    decision->agent = string(member(skim));
    decision->run = string(member(skim));
    decision->result = symbol(member(skim), result_names, COUNT_OF(result_names));
    decision->outcome = symbol(member(skim), outcome_names, COUNT_OF(outcome_names));
    decision->disposition = symbol(member(skim), disposition_names, COUNT_OF(disposition_names));
    skim_reasons(skim, decision);
    skim_facts(skim, decision);
    decision->missing = strings(member(skim));
    skim_next_steps(skim, decision);
    decision->advice = string(member(skim));
    decision->duplicate = flag(member(skim));
    decision->retryable = flag(member(skim));
    decision->trusted = flag(member(skim));
    skim_opinion(skim, &decision->local);
    skim_opinion(skim, &decision->remote);
    decision->disagreement = flag(member(skim));
    decision->policy = string(member(skim));
    hex(member(skim), decision->policy_hash.bytes, SHA256_SIZE);
    decision->time_ms = moment(member(skim));
    decision->expires_ms = moment(member(skim));
    decision->partition = (int32_t)number(member(skim));
    decision->offset = number(member(skim));
    skim_added(skim, decision);
    skim_action(skim, decision);
    if (takes(skim, STR(",\"receipt\":")))
        decision->receipt = skim_receipt(skim);
    return !skim->lost;
}
