#include "solver/extract/text/rules.h"

#include <assert.h>

enum { MOST_REPEATS = 16 };

struct choices {
    uint16_t *marks;
    size_t count;
};

// What one token must be: of each of the `wanted` sets it bears some mark, and of `barred` none.
struct element {
    struct choices wanted[3], barred;
    size_t wanted_count;
    size_t fewest, most;
};

struct rule {
    struct element *elements;
    size_t count;
    size_t marked_from, marked_to; // the elements between the brackets
    size_t mark;
};

struct rules {
    struct rule *items;
    size_t count;
};

static void add_choice(struct arena *arena, struct choices *choices, size_t mark) {
    if (!choices->count || choices->marks[choices->count - 1] != mark)
        *ARENA_PUSH(arena, choices->marks, choices->count) = (uint16_t)mark;
}

// "a|b|@class". The plain words of one such list share a mark, which is named after the list.
static void add_choices(struct arena *arena, struct lexicon *lexicon, str list, struct choices *choices) {
    for (str rest = list, choice; rest.len;) {
        str_cut(rest, '|', &choice, &rest);
        if (choice.len > 1 && choice.ptr[0] == '@') {
            add_choice(arena, choices, lexicon_find_mark(lexicon, str_slice(choice, 1, choice.len)));
            continue;
        }
        size_t mark = lexicon_define_mark(lexicon, ARENA_CONCAT(arena, STR("="), list));
        lexicon_add(lexicon, choice, mark);
        add_choice(arena, choices, mark);
    }
}

static struct element parse_element(struct arena *arena, struct lexicon *lexicon, str text) {
    bool optional = str_ends_with(text, STR("?")), repeated = str_ends_with(text, STR("*"));
    struct element element = {.fewest = !optional && !repeated, .most = repeated ? MOST_REPEATS : 1};
    text.len -= optional || repeated;
    for (str part; text.len;) {
        str_cut(text, '&', &part, &text);
        if (part.ptr[0] == '!') {
            add_choices(arena, lexicon, str_slice(part, 1, part.len), &element.barred);
        } else {
            assert(element.wanted_count < COUNT_OF(element.wanted));
            add_choices(arena, lexicon, part, &element.wanted[element.wanted_count++]);
        }
    }
    return element;
}

static struct rule parse_rule(struct arena *arena, struct lexicon *lexicon, str line, size_t mark) {
    struct rule rule = {.mark = mark};
    for (str item; (item = lexicon_next_item(&line)).len;) {
        if (str_is(item, "["))
            rule.marked_from = rule.count;
        else if (str_is(item, "]"))
            rule.marked_to = rule.count;
        else
            *ARENA_PUSH(arena, rule.elements, rule.count) = parse_element(arena, lexicon, item);
    }
    if (!rule.marked_to)
        rule.marked_to = rule.count;
    assert(rule.count && rule.elements[0].fewest);
    return rule;
}

const struct rules *rules_new(struct arena *arena, struct lexicon *lexicon, const struct yaml *english) {
    struct rules *rules = ARENA_NEW(arena, struct rules);
    for (const struct yaml *group = yaml_get(english, "rules")->first; group; group = group->next) {
        size_t mark = lexicon_define_mark(lexicon, group->first->key->text);
        for (str rest = group->first->text, line; rest.len;) {
            str_cut(rest, '\n', &line, &rest);
            *ARENA_PUSH(arena, rules->items, rules->count) = parse_rule(arena, lexicon, line, mark);
        }
    }
    return rules;
}

static bool has_any(const struct marks *marks, const struct choices *choices) {
    for (size_t i = 0; i < choices->count; i++)
        if (marks_have(marks, choices->marks[i]))
            return true;
    return false;
}

static bool has_wanted(const struct element *element, const struct marks *marks) {
    for (size_t i = 0; i < element->wanted_count; i++)
        if (!has_any(marks, &element->wanted[i]))
            return false;
    return true;
}

static bool fits(const struct element *element, const struct token *token) {
    return has_wanted(element, &token->marks) && !has_any(&token->marks, &element->barred);
}

// Tries the longest run first, and marks on the way back from a whole match.
static bool match(const struct rule *rule, size_t index, struct token *token, const struct token *end) {
    if (index == rule->count)
        return true;
    const struct element *element = &rule->elements[index];
    size_t run = 0;
    while (run < element->most && token + run < end && fits(element, token + run))
        run++;
    for (run++; run-- > element->fewest;) {
        if (!match(rule, index + 1, token + run, end))
            continue;
        for (size_t i = 0; i < run && index >= rule->marked_from && index < rule->marked_to; i++)
            marks_set(&token[i].marks, rule->mark);
        return true;
    }
    return false;
}

// Most rules name a word that the text lacks.
static bool may_match(const struct rule *rule, const struct marks *present) {
    for (size_t i = 0; i < rule->count; i++)
        if (rule->elements[i].fewest && !has_wanted(&rule->elements[i], present))
            return false;
    return true;
}

void rules_apply(const struct rules *rules, struct tokens tokens) {
    struct marks present = {0};
    const struct token *end = tokens.items + tokens.count;
    for (const struct token *token = tokens.items; token < end; token++)
        marks_add(&present, &token->marks);
    for (const struct rule *rule = rules->items; rule < rules->items + rules->count; rule++) {
        if (!may_match(rule, &present))
            continue;
        for (struct token *token = tokens.items; token < end; token++)
            if (fits(rule->elements, token) && match(rule, 0, token, end))
                marks_set(&present, rule->mark);
    }
}
