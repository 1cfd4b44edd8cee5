#include "solver/analysis/draft.h"

#include "solver/local/applies.h"

// The kinds that the step has in the model.
static struct index_list draft_kinds(struct world *world, const struct step *step, size_t side,
                                     struct arena *arena) {
    struct index_list kinds = {0};
    for (size_t i = 0; i < world->policies[side]->kind_count; i++)
        if (smt_model_holds(&world->smt, step->form.kinds[side][i]))
            *ARENA_PUSH(arena, kinds.items, kinds.count) = i;
    return kinds;
}

bool *draft_carried(struct world *world, const struct step *step, struct arena *arena) {
    bool *carried = ARENA_ARRAY(arena, bool, world->cells.count);
    for (size_t side = 0; side < world->side_count; side++) {
        const struct policy *policy = world->policies[side];
        struct index_list kinds = draft_kinds(world, step, side, arena);
        for (size_t i = 0; i < policy->variable_count; i++)
            carried[world->cells.of[side][i]] |=
                policy->variables[i].used && source_for(&policy->variables[i], kinds);
    }
    return carried;
}

static bool add_value(struct samples *samples, enum value_type type, Z3_ast value, struct entry *entry) {
    struct smt *smt = &samples->world->smt;
    decimal number;
    str text;
    if (type == TYPE_BOOL)
        text = smt_model_holds(smt, value) ? STR("true") : STR("false");
    else if (!value_type_is_number(type))
        text = sample_text(samples, type, value);
    else if (smt_model_number(smt, value, &number))
        text = decimal_text(samples->arena, number);
    else
        return false;
    for (size_t i = 0; i < entry->count; i++)
        if (str_eq(entry->values[i], text))
            return true;
    *ARENA_PUSH(samples->arena, entry->values, entry->count) = text;
    return true;
}

static bool read_entry(struct samples *samples, enum value_type type, const struct term *term,
                       struct entry *entry) {
    struct smt *smt = &samples->world->smt;
    entry->given = !smt_model_holds(smt, term->absent);
    if (!entry->given || smt_model_holds(smt, term->empty))
        return true;
    for (size_t i = 0; i < term->item_count; i++)
        if (!add_value(samples, type, term->items[i].value, entry))
            return false;
    return !term->value || add_value(samples, type, term->value, entry);
}

// A list that is read whole also holds each other value that the model says it does.
static void complete_list(struct samples *samples, const struct step *step, size_t list,
                          struct draft *draft) {
    struct smt *smt = &samples->world->smt;
    const struct cells *cells = &samples->world->cells;
    enum value_type type = cells->items[list].variable->type;
    for (size_t i = 0; i < cells->count; i++) {
        const struct term *term = step->terms[i];
        if (i == list || !draft->entries[i].count)
            continue;
        enum value_type other = cells->items[i].variable->type;
        if (value_type_is_number(other) != value_type_is_number(type) ||
            (other == TYPE_BOOL) != (type == TYPE_BOOL))
            continue;
        for (size_t j = 0; j < (term->value ? 1 : term->item_count); j++) {
            const struct term *item = term->value ? term : &term->items[j];
            if (smt_model_holds(smt, term_is_in(&samples->world->texts, item, step->terms[list])))
                (void)add_value(samples, other, item->value, &draft->entries[list]);
        }
    }
}

static void read_form(struct samples *samples, const struct step *step, struct draft *draft) {
    struct world *world = samples->world;
    struct smt *smt = &world->smt;
    decimal tool;
    draft->writes_memory = smt_model_holds(smt, step->form.writes_memory);
    if (!smt_model_holds(smt, step->form.is_text) && smt_model_number(smt, step->form.tool, &tool))
        draft->tool = world->forms.tools[tool.units / DECIMAL_SCALE];
    for (size_t i = 0; !draft->tool.len && i < world->forms.cue_count; i++)
        if (smt_model_holds(smt, step->form.cues[i]))
            draft->cues = ARENA_CONCAT(samples->arena, draft->cues, draft->cues.len ? STR(" ") : STR(""),
                                       world->forms.cues[i]);
    for (size_t side = 0; side < world->side_count; side++)
        draft->kinds[side] = draft_kinds(world, step, side, samples->arena);
}

bool draft_from_model(struct samples *samples, const struct step *step, struct draft *draft) {
    const struct cells *cells = &samples->world->cells;
    *draft = (struct draft){.entries = ARENA_ARRAY(samples->arena, struct entry, cells->count)};
    read_form(samples, step, draft);
    const bool *carried = draft_carried(samples->world, step, samples->arena);
    for (size_t i = 0; i < cells->count; i++)
        if (carried[i] &&
            !read_entry(samples, cells->items[i].variable->type, step->terms[i], &draft->entries[i]))
            return false;
    for (size_t i = 0; i < cells->count; i++)
        if (draft->entries[i].count && cells->items[i].read_whole)
            complete_list(samples, step, i, draft);
    return true;
}
