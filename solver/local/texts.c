#include "solver/local/texts.h"

#include "base/utf8.h"

// Facts grow with the square of a policy's size. Leaving one out only makes Z3 more cautious.
enum { MAX_FACTS = 20000 };

static bool has_room(struct texts *texts) {
    return texts->fact_count++ < MAX_FACTS;
}

enum value_type text_test_type(const struct text_test *test) {
    return test->policy->variables[test->expr->operands[0]->variable].type;
}

static bool has_literal(const struct expr *test) {
    return test->op == EXPR_CONTAINS || test->op == EXPR_STARTS_WITH || test->op == EXPR_ENDS_WITH ||
           test->op == EXPR_UNDER;
}

str text_test_operand(const struct text_test *test) {
    if (test->expr->op == EXPR_MATCHES)
        return test->expr->text;
    return has_literal(test->expr) ? test->expr->operands[1]->text : STR("");
}

static void state_test_of_literal(struct texts *texts, const struct text_test *test, size_t literal) {
    struct smt *smt = texts->smt;
    str text = texts->literals[literal];
    if (value_type_is_number(text_test_type(test)) || !has_room(texts))
        return;
    struct value value = {.state = VALUE_KNOWN, .text = text};
    if (test->expr->op == EXPR_IN_REGISTRY || test->expr->op == EXPR_RAW_IP) {
        value = value_read(smt->arena, text_test_type(test), text);
        if (value.state != VALUE_KNOWN || !str_eq(value.text, text))
            return;
    }
    enum truth truth = compare_test(test->policy, test->expr, &value);
    Z3_ast holds = smt_apply(smt, test->holds, smt_int(smt, (int64_t)literal));
    if (truth != TRUTH_OPEN)
        smt_assert(smt, truth == TRUTH_TRUE ? holds : smt_not(smt, holds));
}

static void state_length_of_literal(struct texts *texts, size_t literal) {
    struct smt *smt = texts->smt;
    smt_assert(smt, smt_equal(smt, smt_apply(smt, texts->length, smt_int(smt, (int64_t)literal)),
                              smt_int(smt, (int64_t)utf8_length(texts->literals[literal]))));
}

Z3_ast texts_literal(struct texts *texts, str text) {
    size_t index = 0;
    while (index < texts->literal_count && !str_eq(texts->literals[index], text))
        index++;
    if (index == texts->literal_count) {
        *ARENA_PUSH(texts->smt->arena, texts->literals, texts->literal_count) = text;
        for (size_t i = 0; i < texts->test_count; i++)
            state_test_of_literal(texts, &texts->tests[i], index);
        if (texts->length)
            state_length_of_literal(texts, index);
    }
    return smt_int(texts->smt, (int64_t)index);
}

static bool same_test(const struct text_test *a, const struct text_test *b) {
    if (a->expr->op != b->expr->op || !str_eq(text_test_operand(a), text_test_operand(b)))
        return false;
    if (a->expr->op == EXPR_IN_REGISTRY && (a->policy != b->policy || a->expr->registry != b->expr->registry))
        return false;
    return has_literal(a->expr) || a->expr->op == EXPR_MATCHES || text_test_type(a) == text_test_type(b);
}

static size_t intern_test(struct texts *texts, struct text_test test) {
    struct smt *smt = texts->smt;
    for (size_t i = 0; i < texts->test_count; i++)
        if (same_test(&texts->tests[i], &test))
            return i;
    bool of_numbers = value_type_is_number(text_test_type(&test));
    test.holds = smt_fresh_function(smt, of_numbers ? smt->reals : smt->integers, smt->bools);
    *ARENA_PUSH(smt->arena, texts->tests, texts->test_count) = test;
    for (size_t i = 0; i < texts->literal_count; i++)
        state_test_of_literal(texts, &test, i);
    return texts->test_count - 1;
}

const struct text_subject *texts_find(const struct texts *texts, Z3_ast value) {
    for (size_t i = 0; i < texts->subject_count; i++)
        if (texts->subjects[i].value == value)
            return &texts->subjects[i];
    return NULL;
}

static struct text_subject *subject_of(struct texts *texts, Z3_ast value) {
    const struct text_subject *found = texts_find(texts, value);
    if (found)
        return &texts->subjects[found - texts->subjects];
    struct text_subject *subject = ARENA_PUSH(texts->smt->arena, texts->subjects, texts->subject_count);
    subject->value = value;
    return subject;
}

static bool fixes_start(const struct text_test *test) {
    return test->expr->op == EXPR_STARTS_WITH || test->expr->op == EXPR_UNDER;
}

// Whether all that passes `a` passes `b`.
static bool implies(const struct texts *texts, const struct text_test *a, const struct text_test *b) {
    str first = text_test_operand(a), second = text_test_operand(b);
    if (a->expr->op == EXPR_IN_REGISTRY && b->expr->op == EXPR_IN_REGISTRY)
        return texts->registry_implies && texts->registry_implies(texts->context, a, b);
    if (!has_literal(a->expr))
        return false;
    switch (b->expr->op) {
    case EXPR_CONTAINS:
        return str_contains(first, second);
    case EXPR_STARTS_WITH:
        return fixes_start(a) && str_starts_with(first, second);
    case EXPR_ENDS_WITH:
        return a->expr->op == EXPR_ENDS_WITH && str_ends_with(first, second);
    case EXPR_UNDER: // "/tmp" may go on as "/tmpfiles"
        return fixes_start(a) && value_path_is_under(first, second) &&
               (a->expr->op == EXPR_UNDER || first.len > second.len || second.len == 1);
    default:
        return false;
    }
}

// Whether a text that passes `test` may begin with `start`.
static bool may_start(const struct text_test *test, str start) {
    str own = text_test_operand(test);
    if (str_starts_with(own, start))
        return true;
    return test->expr->op == EXPR_UNDER ? value_path_is_under(start, own) : str_starts_with(start, own);
}

static bool excludes(const struct text_test *a, const struct text_test *b) {
    str first = text_test_operand(a), second = text_test_operand(b);
    if (fixes_start(a) && fixes_start(b))
        return !may_start(a, second) || !may_start(b, first);
    return a->expr->op == EXPR_ENDS_WITH && b->expr->op == EXPR_ENDS_WITH && !str_ends_with(first, second) &&
           !str_ends_with(second, first);
}

static void state_pair(struct texts *texts, Z3_ast value, const struct text_test *a,
                       const struct text_test *b) {
    struct smt *smt = texts->smt;
    bool forward = implies(texts, a, b), backward = implies(texts, b, a), apart = excludes(a, b);
    if (!(forward || backward || apart) || !has_room(texts))
        return;
    Z3_ast first = smt_apply(smt, a->holds, value), second = smt_apply(smt, b->holds, value);
    if (forward)
        smt_assert(smt, smt_implies(smt, first, second));
    if (backward)
        smt_assert(smt, smt_implies(smt, second, first));
    if (apart)
        smt_assert(smt, smt_not(smt, smt_and(smt, first, second)));
}

// A text that holds a literal is longer than it, or is it.
static void state_length_under_test(struct texts *texts, Z3_ast value, const struct text_test *test) {
    struct smt *smt = texts->smt;
    if (!has_literal(test->expr))
        return;
    str part = text_test_operand(test);
    Z3_ast longer =
        smt_less(smt, smt_int(smt, (int64_t)utf8_length(part)), smt_apply(smt, texts->length, value));
    Z3_ast same = smt_equal(smt, value, texts_literal(texts, part));
    smt_assert(smt, smt_implies(smt, smt_apply(smt, test->holds, value), smt_or(smt, longer, same)));
}

static void state_entries(struct texts *texts, Z3_ast value, const struct text_test *test) {
    struct smt *smt = texts->smt;
    struct str_list entries = test->policy->registries[test->expr->registry].entries;
    enum value_type type = text_test_type(test);
    if (entries.count > texts->spelled_out || type == TYPE_URL || type == TYPE_EMAIL)
        return;
    Z3_ast listed = smt->no;
    for (size_t i = 0; i < entries.count; i++) {
        struct value entry = value_read(smt->arena, type, entries.items[i]);
        if (entry.state != VALUE_KNOWN || compare_test(test->policy, test->expr, &entry) != TRUTH_TRUE)
            return;
        Z3_ast same =
            value_type_is_number(type) ? smt_number(smt, entry.number) : texts_literal(texts, entry.text);
        listed = smt_or(smt, listed, smt_equal(smt, value, same));
    }
    smt_assert(smt, smt_equal(smt, smt_apply(smt, test->holds, value), listed));
}

static void add_test(struct texts *texts, Z3_ast value, size_t index) {
    struct smt *smt = texts->smt;
    struct text_subject *subject = subject_of(texts, value);
    const struct text_test *test = &texts->tests[index];
    for (size_t i = 0; i < subject->tests.count; i++)
        if (subject->tests.items[i] == index)
            return;
    for (size_t i = 0; i < subject->tests.count; i++)
        state_pair(texts, value, &texts->tests[subject->tests.items[i]], test);
    *ARENA_PUSH(smt->arena, subject->tests.items, subject->tests.count) = index;
    if (subject->measured)
        state_length_under_test(texts, value, test);
    if (test->expr->op == EXPR_IN_REGISTRY)
        state_entries(texts, value, test);
}

Z3_ast texts_test(struct texts *texts, const struct policy *policy, const struct expr *test, Z3_ast value) {
    struct text_test wanted = {policy, test, NULL};
    if (test->op == EXPR_IN_REGISTRY && !policy->registries[test->registry].entries.count)
        return texts->smt->no;
    if (has_literal(test) && test->op != EXPR_UNDER && !text_test_operand(&wanted).len)
        return texts->smt->yes;
    if (value_type_is_number(text_test_type(&wanted)))
        value = smt_to_real(texts->smt, value);
    size_t index = intern_test(texts, wanted);
    add_test(texts, value, index);
    return smt_apply(texts->smt, texts->tests[index].holds, value);
}

Z3_ast texts_length(struct texts *texts, Z3_ast value) {
    struct smt *smt = texts->smt;
    if (!texts->length) {
        texts->length = smt_fresh_function(smt, smt->integers, smt->integers);
        for (size_t i = 0; i < texts->literal_count; i++)
            state_length_of_literal(texts, i);
    }
    Z3_ast length = smt_apply(smt, texts->length, value);
    struct text_subject *subject = subject_of(texts, value);
    if (!subject->measured) {
        subject->measured = true;
        Z3_ast empty = smt_equal(smt, value, texts_literal(texts, STR("")));
        smt_assert(smt, smt_or(smt, smt_less(smt, smt_int(smt, 0), length), empty));
        for (size_t i = 0; i < subject->tests.count; i++)
            state_length_under_test(texts, value, &texts->tests[subject->tests.items[i]]);
    }
    return length;
}
