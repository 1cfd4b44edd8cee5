#include "solver/analysis/forms.h"

static size_t intern(struct arena *arena, str **items, size_t *count, str text) {
    for (size_t i = 0; i < *count; i++)
        if (str_eq((*items)[i], text))
            return i;
    *ARENA_PUSH(arena, *items, *count) = text;
    return *count - 1;
}

static str head_of(str pattern) {
    str head, rest;
    str_cut(pattern, '*', &head, &rest);
    return head;
}

static str tail_of(str pattern) {
    size_t at = pattern.len;
    while (at && pattern.ptr[at - 1] != '*')
        at--;
    return str_slice(pattern, at, pattern.len);
}

static str name_fitting(struct arena *arena, str pattern) {
    char *name = arena_cstr(arena, pattern);
    for (char *star = name; (star = strchr(star, '*'));)
        *star = 'x';
    return (str){name, pattern.len};
}

static bool may_overlap(str a, str b) {
    return (str_starts_with(head_of(a), head_of(b)) || str_starts_with(head_of(b), head_of(a))) &&
           (str_ends_with(tail_of(a), tail_of(b)) || str_ends_with(tail_of(b), tail_of(a)));
}

static void add_tools(struct forms *forms, size_t side, const struct policy *policy, struct arena *arena) {
    forms->kind_tools[side] = ARENA_ARRAY(arena, struct index_list, policy->kind_count);
    forms->kind_patterns[side] = ARENA_ARRAY(arena, struct index_list, policy->kind_count);
    for (size_t kind = 0; kind < policy->kind_count; kind++) {
        for (size_t i = 0; i < policy->kinds[kind].tools.count; i++) {
            str tool = policy->kinds[kind].tools.items[i];
            bool is_pattern = str_contains(tool, STR("*"));
            struct index_list *list = &(is_pattern ? forms->kind_patterns : forms->kind_tools)[side][kind];
            size_t index = is_pattern ? intern(arena, &forms->patterns, &forms->pattern_count, tool)
                                      : intern(arena, &forms->tools, &forms->tool_count, tool);
            *ARENA_PUSH(arena, list->items, list->count) = index;
        }
    }
}

static void add_fitting_names(struct forms *forms, struct arena *arena) {
    for (size_t i = 0; i < forms->pattern_count; i++) {
        str a = forms->patterns[i];
        intern(arena, &forms->tools, &forms->tool_count, name_fitting(arena, a));
        for (size_t j = 0; j < forms->pattern_count; j++) {
            str b = forms->patterns[j], both = name_fitting(arena, ARENA_CONCAT(arena, a, b));
            if (i != j && str_glob(a, both) && str_glob(b, both))
                intern(arena, &forms->tools, &forms->tool_count, both);
        }
    }
}

static bool has_word(const struct kind *kind, str word) {
    for (size_t i = 0; i < kind->words.count; i++)
        if (str_eq(kind->words.items[i], word))
            return true;
    return false;
}

static bool same_owners(const struct policy *const *policies, size_t count, str a, str b) {
    for (size_t side = 0; side < count; side++)
        for (size_t kind = 0; kind < policies[side]->kind_count; kind++)
            if (has_word(&policies[side]->kinds[kind], a) != has_word(&policies[side]->kinds[kind], b))
                return false;
    return true;
}

static void add_cue(struct forms *forms, const struct policy *const *policies, size_t count, str word,
                    struct arena *arena) {
    for (size_t i = 0; i < forms->cue_count; i++)
        if (same_owners(policies, count, forms->cues[i], word))
            return;
    for (size_t side = 0; side < count; side++) {
        for (size_t kind = 0; kind < policies[side]->kind_count; kind++) {
            struct index_list *list = &forms->kind_cues[side][kind];
            if (has_word(&policies[side]->kinds[kind], word))
                *ARENA_PUSH(arena, list->items, list->count) = forms->cue_count;
        }
    }
    *ARENA_PUSH(arena, forms->cues, forms->cue_count) = word;
}

struct forms forms_make(const struct policy *const *policies, size_t count, struct arena *arena) {
    struct forms forms = {0};
    for (size_t side = 0; side < count; side++) {
        add_tools(&forms, side, policies[side], arena);
        forms.kind_cues[side] = ARENA_ARRAY(arena, struct index_list, policies[side]->kind_count);
    }
    add_fitting_names(&forms, arena);
    for (size_t side = 0; side < count; side++)
        for (size_t kind = 0; kind < policies[side]->kind_count; kind++)
            for (size_t i = 0; i < policies[side]->kinds[kind].words.count; i++)
                add_cue(&forms, policies, count, policies[side]->kinds[kind].words.items[i], arena);
    return forms;
}

// Per pattern, whether the tool fits it. Of a name that is not listed, only how patterns relate is known.
static Z3_ast *match_patterns(struct smt *smt, const struct forms *forms, Z3_ast tool,
                              const Z3_ast *is_named) {
    Z3_ast *matches = ARENA_ARRAY(smt->arena, Z3_ast, forms->pattern_count);
    for (size_t i = 0; i < forms->pattern_count; i++) {
        str pattern = forms->patterns[i];
        Z3_ast unlisted = str_is(pattern, "*") ? smt->yes : smt_fresh(smt, smt->bools);
        matches[i] = smt_and(smt, smt_less(smt, tool, smt_int(smt, 0)), unlisted);
        for (size_t j = 0; j < forms->tool_count; j++)
            if (str_glob(pattern, forms->tools[j]))
                matches[i] = smt_or(smt, matches[i], is_named[j]);
        for (size_t j = 0; j < i; j++) {
            if (!may_overlap(pattern, forms->patterns[j]))
                smt_assert(smt, smt_not(smt, smt_and(smt, matches[i], matches[j])));
            if (str_glob(pattern, forms->patterns[j]))
                smt_assert(smt, smt_implies(smt, matches[j], matches[i]));
            if (str_glob(forms->patterns[j], pattern))
                smt_assert(smt, smt_implies(smt, matches[i], matches[j]));
        }
    }
    return matches;
}

static Z3_ast any_at(struct smt *smt, const Z3_ast *formulas, struct index_list indexes) {
    Z3_ast any = smt->no;
    for (size_t i = 0; i < indexes.count; i++)
        any = smt_or(smt, any, formulas[indexes.items[i]]);
    return any;
}

static Z3_ast can_apply(struct smt *smt, const struct form *form, const struct kind *kind) {
    if (kind->unspoken || !kind->has_boundary)
        return smt_bool(smt, !kind->unspoken);
    return kind->boundary == BOUNDARY_MEMORY_WRITE ? form->writes_memory : smt_not(smt, form->writes_memory);
}

// A text is refused for a cue that belongs only to kinds which cannot apply.
static Z3_ast has_stray_cue(struct smt *smt, const struct forms *forms, const struct form *form, size_t side,
                            const struct policy *policy) {
    Z3_ast *listed = ARENA_ARRAY(smt->arena, Z3_ast, forms->cue_count);
    for (size_t kind = 0; kind < policy->kind_count; kind++) {
        struct index_list cues = forms->kind_cues[side][kind];
        Z3_ast applies = can_apply(smt, form, &policy->kinds[kind]);
        for (size_t i = 0; i < cues.count; i++)
            listed[cues.items[i]] =
                listed[cues.items[i]] ? smt_or(smt, listed[cues.items[i]], applies) : applies;
    }
    Z3_ast stray = smt->no;
    for (size_t i = 0; i < forms->cue_count; i++)
        if (listed[i])
            stray = smt_or(smt, stray, smt_and(smt, form->cues[i], smt_not(smt, listed[i])));
    return smt_and(smt, form->is_text, stray);
}

struct form form_make(struct smt *smt, const struct forms *forms, const struct policy *const *policies,
                      size_t count) {
    struct form form = {.tool = smt_fresh(smt, smt->integers),
                        .is_text = forms->cue_count ? smt_fresh(smt, smt->bools) : smt->no,
                        .writes_memory = smt_fresh(smt, smt->bools),
                        .cues = ARENA_ARRAY(smt->arena, Z3_ast, forms->cue_count)};
    smt_assert(smt, smt_less(smt, form.tool, smt_int(smt, (int64_t)forms->tool_count)));
    form.writable = smt_or(smt, form.is_text, smt_at_most(smt, smt_int(smt, 0), form.tool));
    Z3_ast *is_named = ARENA_ARRAY(smt->arena, Z3_ast, forms->tool_count);
    for (size_t i = 0; i < forms->tool_count; i++)
        is_named[i] = smt_equal(smt, form.tool, smt_int(smt, (int64_t)i));
    for (size_t i = 0; i < forms->cue_count; i++)
        form.cues[i] = smt_fresh(smt, smt->bools);
    const Z3_ast *matches = match_patterns(smt, forms, form.tool, is_named);
    for (size_t side = 0; side < count; side++) {
        const struct policy *policy = policies[side];
        struct smt_choices any = {0};
        form.kinds[side] = ARENA_ARRAY(smt->arena, Z3_ast, policy->kind_count);
        for (size_t kind = 0; kind < policy->kind_count; kind++) {
            Z3_ast called = smt_or(smt, any_at(smt, is_named, forms->kind_tools[side][kind]),
                                   any_at(smt, matches, forms->kind_patterns[side][kind]));
            Z3_ast cued = any_at(smt, form.cues, forms->kind_cues[side][kind]);
            Z3_ast reached = smt_or(smt, smt_and(smt, smt_not(smt, form.is_text), called),
                                    smt_and(smt, form.is_text, cued));
            form.kinds[side][kind] = smt_and(smt, reached, can_apply(smt, &form, &policy->kinds[kind]));
            smt_add_choice(smt, &any, form.kinds[side][kind]);
        }
        form.translated[side] =
            smt_and(smt, smt_any(smt, any), smt_not(smt, has_stray_cue(smt, forms, &form, side, policy)));
    }
    return form;
}
