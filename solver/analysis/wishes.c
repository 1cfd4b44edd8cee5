#include "solver/analysis/wishes.h"

#include "solver/analysis/draft.h"

bool wish_for(struct smt *smt, Z3_ast *formula, Z3_ast wish) {
    Z3_ast both = smt_and(smt, *formula, wish);
    if (!smt_model_holds(smt, wish) && smt_solve(smt, both) != SMT_YES)
        return false;
    *formula = both;
    return true;
}

void wish_plain_form(struct world *world, const struct step *step, Z3_ast *formula) {
    struct smt *smt = &world->smt;
    const struct form *form = &step->form;
    bool is_call = wish_for(smt, formula, smt_not(smt, form->is_text));
    wish_for(smt, formula, smt_not(smt, form->writes_memory));
    for (size_t i = world->forms.cue_count; !is_call && i--;)
        if (!wish_for(smt, formula, smt_not(smt, form->cues[i])))
            wish_for(smt, formula, form->cues[i]);
    // The first tool that will do, by halving.
    decimal tool = {0};
    for (int64_t low = 0;
         is_call && smt_model_number(smt, form->tool, &tool) && low < tool.units / DECIMAL_SCALE;) {
        int64_t middle = (low + (int64_t)(tool.units / DECIMAL_SCALE)) / 2;
        if (!wish_for(smt, formula, smt_at_most(smt, form->tool, smt_int(smt, middle))))
            low = middle + 1;
    }
    if (is_call)
        wish_for(smt, formula, smt_equal(smt, form->tool, smt_number(smt, tool)));
}

static Z3_ast on_grid(struct smt *smt, Z3_ast number, int64_t per_unit) {
    return smt_hold(smt, Z3_mk_is_int(smt->z3, smt_multiply(smt, smt_int(smt, per_unit), number)));
}

// Z3 may search long for a whole number among unbounded reals, so those next to the model's are tried first.
static void wish_round(struct smt *smt, Z3_ast number, Z3_ast *formula) {
    static const int64_t grids[] = {1, 100, 1000000, DECIMAL_SCALE};
    for (size_t i = 0; i < COUNT_OF(grids); i++) {
        decimal value, unit = {DECIMAL_SCALE / grids[i]};
        if (smt_model_number(smt, smt_to_int(smt, smt_multiply(smt, smt_int(smt, grids[i]), number)),
                             &value) &&
            decimal_multiply(value, unit, &value) &&
            (wish_for(smt, formula, smt_equal(smt, number, smt_number(smt, value))) ||
             wish_for(smt, formula,
                      smt_equal(smt, number, smt_add(smt, smt_number(smt, value), smt_number(smt, unit))))))
            return;
        if (i < 2 && wish_for(smt, formula, on_grid(smt, number, grids[i])))
            return;
    }
}

static void wish_plain_scalar(struct world *world, size_t cell, Z3_ast value, Z3_ast *formula) {
    struct smt *smt = &world->smt;
    const struct variable *variable = world->cells.items[cell].variable;
    if (variable->type == TYPE_BOOL) {
        wish_for(smt, formula, smt_not(smt, value));
    } else if (value_type_is_number(variable->type)) {
        if (!wish_for(smt, formula, smt_at_most(smt, smt_int(smt, 1), value)))
            wish_for(smt, formula, smt_less(smt, smt_int(smt, 0), value));
        if (variable->type == TYPE_DECIMAL)
            wish_round(smt, value, formula);
    } else if (variable->type != TYPE_ENUM) {
        if (!wish_for(smt, formula, smt_equal(smt, value, smt_int(smt, -1 - (int64_t)cell))))
            wish_for(smt, formula, smt_less(smt, value, smt_int(smt, 0)));
        const struct text_subject *subject = texts_find(&world->texts, value);
        struct index_list tests = subject ? subject->tests : (struct index_list){0};
        for (size_t i = 0; i < tests.count; i++)
            wish_for(smt, formula,
                     smt_not(smt, smt_apply(smt, world->texts.tests[tests.items[i]].holds, value)));
        if (subject && subject->measured)
            wish_for(smt, formula,
                     smt_at_most(smt, smt_int(smt, 5), smt_apply(smt, world->texts.length, value)));
    }
}

static bool read_from_one_place(const struct variable *a, const struct variable *b) {
    bool same_argument = a->source_count && b->source_count && a->sources->args.count &&
                         b->sources->args.count &&
                         str_eq(a->sources->args.items[0], b->sources->args.items[0]);
    return (same_argument || str_eq(a->name, b->name)) && (a->type == TYPE_BOOL) == (b->type == TYPE_BOOL) &&
           value_type_is_number(a->type) == value_type_is_number(b->type);
}

void wish_plain_values(struct world *world, const struct step *step, Z3_ast *formula) {
    struct smt *smt = &world->smt;
    const struct cell *cells = world->cells.items;
    const bool *carried = draft_carried(world, step, world->arena);
    for (size_t i = 0; i < world->cells.count; i++)
        for (size_t j = 0; carried[i] && step->terms[i]->value && j < i; j++)
            if (carried[j] && step->terms[j]->value &&
                read_from_one_place(cells[i].variable, cells[j].variable))
                wish_for(smt, formula, smt_equal(smt, step->terms[i]->value, step->terms[j]->value));
    for (size_t i = 0; i < world->cells.count; i++) {
        const struct term *term = step->terms[i];
        if (!carried[i])
            continue;
        wish_for(smt, formula, smt_and(smt, smt_not(smt, term->absent), smt_not(smt, term->empty)));
        for (size_t j = 1; j < term->item_count; j++)
            wish_for(smt, formula, smt_equal(smt, term->items[j].value, term->items[j - 1].value));
        for (size_t j = 0; j < (term->value ? 1 : term->item_count); j++)
            wish_plain_scalar(world, i, term->value ? term->value : term->items[j].value, formula);
    }
}
