#include "solver/extract/text/lexicon.h"

#include "base/map.h"

#include <assert.h>

struct lexicon {
    struct arena *arena;
    struct map *words; // to struct token
    str mark_names[MARK_LIMIT];
    size_t mark_count;
};

str lexicon_next_item(str *text) {
    *text = str_trim(*text);
    size_t len = 0;
    while (len < text->len && text->ptr[len] != ' ' && text->ptr[len] != '\n')
        len++;
    str item = str_slice(*text, 0, len);
    *text = str_slice(*text, len, text->len);
    return item;
}

static size_t index_of_mark(const struct lexicon *lexicon, str name) {
    size_t mark = 0;
    while (mark < lexicon->mark_count && !str_eq_nocase(lexicon->mark_names[mark], name))
        mark++;
    return mark;
}

size_t lexicon_define_mark(struct lexicon *lexicon, str name) {
    size_t mark = index_of_mark(lexicon, name);
    assert(mark < MARK_LIMIT);
    if (mark == lexicon->mark_count)
        lexicon->mark_names[lexicon->mark_count++] = name;
    return mark;
}

size_t lexicon_find_mark(const struct lexicon *lexicon, str name) {
    size_t mark = index_of_mark(lexicon, name);
    assert(mark < lexicon->mark_count);
    return mark;
}

struct token *lexicon_add(struct lexicon *lexicon, str word, size_t mark) {
    void **entry = map_slot(lexicon->words, word);
    if (!*entry)
        *entry = ARENA_NEW(lexicon->arena, struct token);
    struct token *token = *entry;
    marks_set(&token->marks, mark);
    return token;
}

static void add_numbers(struct lexicon *lexicon, const struct yaml *numbers, enum mark mark) {
    for (const struct yaml *entry = numbers->first; entry; entry = entry->next) {
        bool parsed = decimal_parse(entry->text, &lexicon_add(lexicon, entry->key->text, mark)->number);
        assert(parsed);
    }
}

static void add_currencies(struct lexicon *lexicon, const struct yaml *currencies) {
    for (const struct yaml *entry = currencies->first; entry; entry = entry->next) {
        bool unnamed = str_is(entry->key->text, "other");
        for (str rest = entry->text, word; (word = lexicon_next_item(&rest)).len;)
            lexicon_add(lexicon, word, MARK_CURRENCY)->currencies[0] = unnamed ? word : entry->key->text;
    }
}

struct lexicon *lexicon_new(struct arena *arena, const struct yaml *english) {
#define MARK_NAME(name) STR_INIT(#name),
    struct lexicon *lexicon = ARENA_NEW(arena, struct lexicon);
    *lexicon = (struct lexicon){arena, map_new(), {MARK_LIST(MARK_NAME)}, MARK_FIRST_FREE};
#undef MARK_NAME
    add_numbers(lexicon, yaml_get(english, "numerals"), MARK_NUMERAL);
    add_numbers(lexicon, yaml_get(english, "scales"), MARK_SCALE);
    add_currencies(lexicon, yaml_get(english, "currencies"));
    for (const struct yaml *list = yaml_get(english, "words")->first; list; list = list->next) {
        size_t mark = lexicon_define_mark(lexicon, list->key->text);
        for (str rest = list->text, word; (word = lexicon_next_item(&rest)).len;)
            lexicon_add(lexicon, word, mark);
    }
    return lexicon;
}

void lexicon_free(struct lexicon *lexicon) {
    map_free(lexicon->words);
}

const struct token *lexicon_find(const struct lexicon *lexicon, str word) {
    return map_get(lexicon->words, word);
}

bool lexicon_has(const struct lexicon *lexicon, str word, enum mark mark) {
    const struct token *entry = lexicon_find(lexicon, word);
    return entry && token_is(entry, mark);
}
