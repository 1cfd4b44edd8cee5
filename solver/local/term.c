#include "solver/local/term.h"

static Z3_sort sort_of(const struct smt *smt, enum value_type type) {
    return type == TYPE_BOOL ? smt->bools : type == TYPE_DECIMAL ? smt->reals : smt->integers;
}

static struct term with_state(struct smt *smt, const struct variable *variable, enum value_state state) {
    struct term term = {.absent = smt_bool(smt, state == VALUE_ABSENT),
                        .present = smt_bool(smt, state == VALUE_KNOWN),
                        .unreadable = state == VALUE_UNREADABLE,
                        .empty = smt->no};
    if (state == VALUE_MISSING || state == VALUE_UNREADABLE)
        term.present = smt_fresh(smt, smt->bools);
    if (state == VALUE_MISSING && variable->optional)
        term.absent = smt_not(smt, term.present);
    return term;
}

static struct term make_scalar(struct texts *texts, const struct variable *variable,
                               const struct value *value) {
    struct smt *smt = texts->smt;
    struct term term = with_state(smt, variable, value->state);
    if (value->state == VALUE_KNOWN) {
        term.known = value;
        if (variable->type == TYPE_BOOL)
            term.value = smt_bool(smt, value->flag);
        else if (value_type_is_number(variable->type))
            term.value = smt_number(smt, value->number);
        return term;
    }
    term.value = smt_fresh(smt, sort_of(smt, variable->type));
    if (value->state == VALUE_MISSING && variable->type == TYPE_ENUM && variable->values.count) {
        Z3_ast listed = smt->no;
        for (size_t i = 0; i < variable->values.count; i++)
            listed = smt_or(smt, listed,
                            smt_equal(smt, term.value, texts_literal(texts, variable->values.items[i])));
        smt_assert(smt, listed);
    }
    return term;
}

struct term term_make(struct texts *texts, const struct variable *variable, const struct value *value,
                      size_t unknown_items) {
    struct smt *smt = texts->smt;
    if (!variable->is_list)
        return make_scalar(texts, variable, value);
    struct term term = with_state(smt, variable, value->state);
    bool unknown = value_is_unknown(value);
    term.item_count = unknown ? unknown_items : value->state == VALUE_KNOWN ? value->item_count : 0;
    term.empty = unknown ? smt_fresh(smt, smt->bools) : smt_bool(smt, !term.item_count);
    term.items = ARENA_ARRAY(smt->arena, struct term, term.item_count);
    for (size_t i = 0; i < term.item_count; i++) {
        term.items[i] = make_scalar(texts, variable, unknown ? value : &value->items[i]);
        term.unreadable |= term.items[i].unreadable;
    }
    if (unknown)
        term.also_holds = smt_fresh_function(smt, sort_of(smt, variable->type), smt->bools);
    return term;
}

struct term term_shadow(struct texts *texts, const struct variable *variable, const struct value *value,
                        const struct term *term) {
    if (!term->unreadable)
        return *term;
    struct term shadow = term_make(texts, variable, value, 1);
    for (size_t i = 0; value->state == VALUE_KNOWN && i < shadow.item_count; i++)
        if (!term->items[i].unreadable)
            shadow.items[i] = term->items[i];
    return shadow;
}

Z3_ast term_value(struct texts *texts, const struct term *term) {
    return term->value ? term->value : texts_literal(texts, term->known->text);
}

Z3_ast term_is_in(struct texts *texts, const struct term *term, const struct term *list) {
    struct smt *smt = texts->smt;
    struct smt_choices found = {0};
    for (size_t i = 0; i < list->item_count; i++) {
        const struct term *item = &list->items[i];
        Z3_ast same = !term->value && !item->value
                          ? smt_bool(smt, str_eq(term->known->text, item->known->text))
                          : smt_equal(smt, term_value(texts, term), term_value(texts, item));
        smt_add_choice(smt, &found, smt_and(smt, smt_not(smt, item->absent), same));
    }
    if (list->also_holds) {
        Z3_ast value = term_value(texts, term);
        bool of_reals = Z3_get_domain(smt->z3, list->also_holds, 0) == smt->reals;
        value = of_reals ? smt_to_real(smt, value) : smt_to_int(smt, value);
        smt_add_choice(smt, &found, smt_apply(smt, list->also_holds, value));
    }
    return smt_and(smt, smt_not(smt, list->empty), smt_any(smt, found));
}

bool term_is_open(const struct value *value) {
    for (size_t i = 0; value->state == VALUE_KNOWN && i < value->item_count; i++)
        if (value_is_unknown(&value->items[i]))
            return true;
    return value_is_unknown(value);
}
