#include "consumer/policy_test/expect.h"

#include "base/buf.h"

enum field {
    FIELD_RESULT,
    FIELD_OUTCOME,
    FIELD_DISPOSITION,
    FIELD_ALLOWED,
    FIELD_RULES,
    FIELD_MISSING,
    FIELD_CODES,
    FIELD_FACTS
};

const char *const expect_keys[8] = {"result", "outcome", "disposition", "allowed",
                                    "rules",  "missing", "codes",       "facts"};

static const char *const truths[] = {"false", "true"};

// The fields that hold one word.
static const struct {
    const char *const *names;
    size_t count;
} words[] = {{result_names, COUNT_OF(result_names)},
             {outcome_names, COUNT_OF(outcome_names)},
             {disposition_names, COUNT_OF(disposition_names)},
             {truths, COUNT_OF(truths)}};

// Which field a word that stands alone is a value of; -1 for none.
static int field_of_word(str word) {
    for (int field = FIELD_RESULT; field <= FIELD_DISPOSITION; field++)
        if (str_index(word, words[field].names, words[field].count) >= 0)
            return field;
    return str_is(word, "block") ? FIELD_ALLOWED : -1;
}

static enum field field_of(const struct yaml *entry) {
    return (enum field)str_index(entry->key->text, expect_keys, COUNT_OF(expect_keys));
}

bool expect_validate(const struct yaml *expected, const struct yaml **fault, struct error *error) {
    if (expected->kind == YAML_KIND_SCALAR ? field_of_word(expected->text) < 0 : !expected->first)
        return error_set(
            error, "expect allow, block, a result such as UNSAT, an outcome, a disposition, or a map such "
                   "as {result: UNSAT, rules: [1]}");
    for (const struct yaml *entry = *fault = expected->first; entry; *fault = entry = entry->next) {
        enum field field = field_of(entry);
        if (field <= FIELD_ALLOWED && str_index(entry->text, words[field].names, words[field].count) < 0)
            return error_set(error, "\"%s\" must be a word such as %s or %s", expect_keys[field],
                             words[field].names[0], words[field].names[1]);
        if (field > FIELD_ALLOWED && entry->kind != (field == FIELD_FACTS ? YAML_KIND_MAP : YAML_KIND_LIST))
            return error_set(error, "\"%s\" must be a %s", expect_keys[field],
                             field == FIELD_FACTS ? "map" : "list");
    }
    return true;
}

static void compare_word(struct buf *faults, enum field field, str wanted, const struct decision *decision) {
    const size_t got[] = {decision->result, decision->outcome, decision->disposition,
                          outcome_allows(decision->outcome)};
    if (!str_is(wanted, words[field].names[got[field]]))
        buf_printf(faults, "%s is %s, not %.*s; ", expect_keys[field], words[field].names[got[field]],
                   STR_ARG(wanted));
}

static bool lacks_any(struct str_list list, struct str_list wanted) {
    for (size_t i = 0; i < wanted.count; i++) {
        size_t at = 0;
        while (at < list.count && !str_eq(list.items[at], wanted.items[i]))
            at++;
        if (at == list.count)
            return true;
    }
    return false;
}

static void write_list(struct buf *out, struct str_list list) {
    buf_add_char(out, '[');
    for (size_t i = 0; i < list.count; i++)
        buf_printf(out, "%s%.*s", i ? ", " : "", STR_ARG(list.items[i]));
    buf_add_char(out, ']');
}

// Order does not count.
static void compare_list(struct buf *faults, struct arena *arena, const struct yaml *entry,
                         struct str_list got) {
    str *items = NULL;
    size_t count = 0;
    for (const struct yaml *item = entry->first; item; item = item->next)
        *ARENA_PUSH(arena, items, count) = item->text;
    struct str_list wanted = {items, count};
    if (entry->kind == YAML_KIND_LIST && !lacks_any(got, wanted) && !lacks_any(wanted, got))
        return;
    buf_printf(faults, "%s is ", entry->key->text.ptr);
    write_list(faults, got);
    buf_add_cstr(faults, ", not ");
    write_list(faults, entry->kind == YAML_KIND_LIST ? wanted : (struct str_list){&entry->text, 1});
    buf_add_cstr(faults, "; ");
}

static struct str_list from_reasons(struct arena *arena, const struct decision *decision, bool codes) {
    str *items = NULL;
    size_t count = 0;
    for (size_t i = 0; i < decision->reason_count; i++)
        if (codes || decision->reasons[i].rule.len)
            *ARENA_PUSH(arena, items, count) = codes ? decision->reasons[i].code : decision->reasons[i].rule;
    return (struct str_list){items, count};
}

// A plain 98.70 is the number 98.7, and null is a fact that is not known.
static void compare_fact(struct buf *faults, struct arena *arena, const struct yaml *entry,
                         const struct decision *decision) {
    const struct fact *fact = NULL;
    for (size_t i = 0; i < decision->fact_count; i++)
        fact = str_eq(decision->facts[i].name, entry->key->text) ? &decision->facts[i] : fact;
    decimal number;
    str wanted =
        !entry->style && decimal_parse(entry->text, &number) ? decimal_text(arena, number) : entry->text;
    if (fact && fact->form == FACT_LIST)
        compare_list(faults, arena, entry, fact->items);
    else if (fact ? entry->kind != YAML_KIND_SCALAR || !str_eq(fact->text, wanted) : !yaml_is_null(entry))
        buf_printf(faults, "%s is %.*s, not %.*s; ", entry->key->text.ptr,
                   STR_ARG(fact ? fact->text : STR("unknown")), STR_ARG(entry->text));
}

static void compare_entry(struct buf *faults, struct arena *arena, const struct yaml *entry,
                          const struct decision *decision) {
    enum field field = field_of(entry);
    if (field <= FIELD_ALLOWED)
        compare_word(faults, field, entry->text, decision);
    else if (field != FIELD_FACTS)
        compare_list(faults, arena, entry,
                     field == FIELD_MISSING ? decision->missing
                                            : from_reasons(arena, decision, field == FIELD_CODES));
    else
        for (const struct yaml *fact = entry->first; fact; fact = fact->next)
            compare_fact(faults, arena, fact, decision);
}

// An action with a slip in it is blocked too, and must not pass for a rule at work.
static bool hides_error(const struct yaml *expected, const struct decision *decision) {
    const struct yaml *result =
        expected && expected->kind == YAML_KIND_MAP ? yaml_get(expected, "result") : expected;
    return decision->result == RESULT_ERROR && !(result && str_is(result->text, "ERROR")) &&
           !yaml_get(expected, "codes");
}

str expect_compare(struct arena *arena, const struct yaml *expected, const struct decision *decision) {
    struct buf faults = {0};
    if (hides_error(expected, decision))
        buf_add_cstr(&faults, "result is ERROR, which a test must expect by name; ");
    else if (!expected || str_is(expected->text, "block"))
        compare_word(&faults, FIELD_ALLOWED, str_from(truths[!expected]), decision);
    else if (expected->kind == YAML_KIND_SCALAR)
        compare_word(&faults, (enum field)field_of_word(expected->text), expected->text, decision);
    else
        for (const struct yaml *entry = expected->first; entry; entry = entry->next)
            compare_entry(&faults, arena, entry, decision);
    for (size_t i = 0; faults.len && i < decision->reason_count; i++)
        buf_printf(&faults, "%s%.*s; ",
                   i ? "" : "the decision says: ", STR_ARG(decision->reasons[i].message));
    str text = arena_copy(arena, str_slice(buf_str(&faults), 0, faults.len ? faults.len - 2 : 0));
    buf_free(&faults);
    return text;
}
