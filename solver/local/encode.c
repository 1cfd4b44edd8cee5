#include "solver/local/encode.h"

#include "base/utf8.h"

enum { MAX_COMBINATIONS = 10000 };

// The walk over one rule, for one combination of its lists' elements.
struct walk {
    const struct encoding *encoding;
    struct smt *smt;
    struct index_list lists;
    struct term *elements; // one per list
    Z3_ast absent;         // whether the current comparison has read an absent value
};

static Z3_ast encode_value(struct walk *walk, const struct expr *expr);

static const struct term *note_absence(struct walk *walk, const struct term *term) {
    walk->absent = smt_or(walk->smt, walk->absent, term->absent);
    return term;
}

static const struct term *read_term(struct walk *walk, const struct expr *variable) {
    for (size_t i = 0; i < walk->lists.count; i++)
        if (walk->lists.items[i] == variable->variable)
            return note_absence(walk, &walk->elements[i]);
    return note_absence(walk, walk->encoding->terms[variable->variable]);
}

// Whether the operand is a text that is known, which then needs no symbol.
static bool known_text(struct walk *walk, const struct expr *expr, str *text) {
    const struct value *known = expr->op == EXPR_VARIABLE ? read_term(walk, expr)->known : NULL;
    *text = known ? known->text : expr->text;
    return expr->sort == SORT_TEXT && (known || expr->op == EXPR_TEXT);
}

static Z3_ast encode_pair(struct walk *walk, const struct expr *expr) {
    struct smt *smt = walk->smt;
    str left, right;
    if (expr->operands[0]->sort == SORT_TEXT && known_text(walk, expr->operands[0], &left) &&
        known_text(walk, expr->operands[1], &right))
        return smt_bool(smt, str_eq(left, right));
    Z3_ast a = encode_value(walk, expr->operands[0]), b = encode_value(walk, expr->operands[1]);
    switch (expr->op) {
    case EXPR_ADD:
        return smt_add(smt, a, b);
    case EXPR_SUBTRACT:
        return smt_subtract(smt, a, b);
    case EXPR_MULTIPLY:
        return smt_multiply(smt, a, b);
    case EXPR_DIVIDE:
        return smt_hold(smt, Z3_mk_div(smt->z3, smt_to_real(smt, a), smt_to_real(smt, b)));
    case EXPR_INT_DIVIDE:
        return smt_hold(smt, Z3_mk_div(smt->z3, smt_to_int(smt, a), smt_to_int(smt, b)));
    case EXPR_MODULO:
        return smt_hold(smt, Z3_mk_mod(smt->z3, smt_to_int(smt, a), smt_to_int(smt, b)));
    case EXPR_LESS:
        return smt_less(smt, a, b);
    case EXPR_LESS_EQUAL:
        return smt_at_most(smt, a, b);
    case EXPR_GREATER:
        return smt_less(smt, b, a);
    case EXPR_GREATER_EQUAL:
        return smt_at_most(smt, b, a);
    default:
        return smt_equal(smt, a, b);
    }
}

static Z3_ast encode_test(struct walk *walk, const struct expr *test) {
    const struct encoding *encoding = walk->encoding;
    const struct term *term = read_term(walk, test->operands[0]);
    if (!term->known)
        return texts_test(encoding->texts, encoding->policy, test, term->value);
    enum truth truth = compare_test(encoding->policy, test, term->known);
    return truth == TRUTH_OPEN ? smt_fresh(walk->smt, walk->smt->bools)
                               : smt_bool(walk->smt, truth == TRUTH_TRUE);
}

static Z3_ast inner_leaf(void *walk, const struct expr *comparison, bool negated) {
    (void)negated;
    return encode_value(walk, comparison);
}

static Z3_ast encode_value(struct walk *walk, const struct expr *expr) {
    struct texts *texts = walk->encoding->texts;
    const struct term *term;
    switch (expr->op) {
    case EXPR_NUMBER:
        return smt_number(walk->smt, expr->number);
    case EXPR_TEXT:
        return texts_literal(texts, expr->text);
    case EXPR_VARIABLE:
        return term_value(texts, read_term(walk, expr));
    case EXPR_LENGTH:
        term = read_term(walk, expr->operands[0]);
        return term->known ? smt_int(walk->smt, (int64_t)utf8_length(term->known->text))
                           : texts_length(texts, term->value);
    case EXPR_IN_LIST:
        term = note_absence(walk, walk->encoding->terms[expr->operands[1]->variable]);
        return term_is_in(texts, read_term(walk, expr->operands[0]), term);
    case EXPR_PRESENT:
        return walk->encoding->terms[expr->operands[0]->variable]->present;
    case EXPR_IN_REGISTRY:
    case EXPR_CONTAINS:
    case EXPR_STARTS_WITH:
    case EXPR_ENDS_WITH:
    case EXPR_UNDER:
    case EXPR_MATCHES:
    case EXPR_RAW_IP:
        return encode_test(walk, expr);
    default:
        return compare_is_logic(expr) ? encode_logic(walk->smt, expr, false, inner_leaf, walk)
                                      : encode_pair(walk, expr);
    }
}

Z3_ast encode_logic(struct smt *smt, const struct expr *expr, bool negated, encode_leaf *leaf,
                    void *context) {
    if (!compare_is_logic(expr))
        return leaf(context, expr, negated);
    if (!expr->operand_count)
        return smt_bool(smt, expr->op == EXPR_TRUE);
    Z3_ast *parts = ARENA_ARRAY(smt->arena, Z3_ast, expr->operand_count);
    for (size_t i = 0; i < expr->operand_count; i++)
        parts[i] = encode_logic(smt, expr->operands[i], negated != (expr->op == EXPR_NOT), leaf, context);
    if (expr->op == EXPR_IF)
        return smt_if(smt, parts[0], parts[1], parts[2]);
    if (expr->op == EXPR_NOT)
        return smt_not(smt, parts[0]);
    unsigned count = (unsigned)expr->operand_count;
    return smt_hold(smt, (expr->op == EXPR_AND ? Z3_mk_and : Z3_mk_or)(smt->z3, count, parts));
}

static Z3_ast comparison_leaf(void *context, const struct expr *comparison, bool negated) {
    struct walk *walk = context;
    walk->absent = walk->smt->no;
    Z3_ast holds = encode_value(walk, comparison);
    return negated ? smt_or(walk->smt, walk->absent, holds)
                   : smt_and(walk->smt, smt_not(walk->smt, walk->absent), holds);
}

void encode_find_lists(const struct policy *policy, const struct expr *expr, struct arena *arena,
                       struct index_list *lists) {
    if (expr->op == EXPR_VARIABLE && policy->variables[expr->variable].is_list) {
        for (size_t i = 0; i < lists->count; i++)
            if (lists->items[i] == expr->variable)
                return;
        *ARENA_PUSH(arena, lists->items, lists->count) = expr->variable;
    }
    size_t count = expr->op == EXPR_PRESENT ? 0 : expr->op == EXPR_IN_LIST ? 1 : expr->operand_count;
    for (size_t i = 0; i < count; i++)
        encode_find_lists(policy, expr->operands[i], arena, lists);
}

// A list without elements is read as one absent element.
static size_t width_of(const struct term *list) {
    return list->item_count ? list->item_count : 1;
}

static void choose_elements(struct walk *walk, size_t combination) {
    const struct encoding *encoding = walk->encoding;
    for (size_t i = 0; i < walk->lists.count; i++) {
        const struct term *list = encoding->terms[walk->lists.items[i]];
        struct term *element = &walk->elements[i];
        if (list->item_count) {
            *element = list->items[combination % list->item_count];
            element->absent =
                smt_or(walk->smt, element->absent, smt_or(walk->smt, list->absent, list->empty));
        } else {
            struct variable scalar = {.type = encoding->policy->variables[walk->lists.items[i]].type};
            *element = term_make(encoding->texts, &scalar, &(struct value){.state = VALUE_ABSENT}, 0);
        }
        combination /= width_of(list);
    }
}

static Z3_ast encode_condition(const struct encoding *encoding, const struct expr *condition, bool negated,
                               bool for_all) {
    struct smt *smt = encoding->texts->smt;
    struct walk walk = {.encoding = encoding, .smt = smt};
    encode_find_lists(encoding->policy, condition, smt->arena, &walk.lists);
    walk.elements = ARENA_ARRAY(smt->arena, struct term, walk.lists.count);
    size_t combinations = 1;
    for (size_t i = 0; i < walk.lists.count; i++) {
        combinations *= width_of(encoding->terms[walk.lists.items[i]]);
        if (combinations > MAX_COMBINATIONS)
            return NULL;
    }
    struct smt_choices witnesses = {0}; // for all: combinations that fail
    for (size_t combination = 0; combination < combinations; combination++) {
        choose_elements(&walk, combination);
        Z3_ast one = encode_logic(smt, condition, negated, comparison_leaf, &walk);
        smt_add_choice(smt, &witnesses, negated != for_all ? smt_not(smt, one) : one);
    }
    return for_all ? smt_not(smt, smt_any(smt, witnesses)) : smt_any(smt, witnesses);
}

Z3_ast encode_rule(const struct encoding *encoding, const struct rule *rule) {
    return encode_condition(encoding, rule->condition, false, rule->effect == EFFECT_PERMIT);
}

Z3_ast encode_assumption_fails(const struct encoding *encoding, const struct rule *assumption) {
    return encode_condition(encoding, assumption->condition, true, false);
}
