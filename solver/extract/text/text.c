#include "solver/extract/text/text.h"

#include "base/embed.h"
#include "solver/extract/text/figures.h"
#include "solver/extract/text/finders.h"
#include "solver/extract/text/rules.h"
#include "solver/extract/text/scan.h"
#include "solver/value/ascii.h"
#include "solver/value/unicode.h"

#include <assert.h>

EMBEDDED(english_yaml);

struct text_reader {
    struct arena *arena;
    struct lexicon *lexicon;
    const struct rules *rules;
};

static void learn_word(struct text_reader *reader, str word, enum mark mark) {
    lexicon_add(reader->lexicon, unicode_fold(reader->arena, word, false), mark);
}

static void learn_policy(struct text_reader *reader, const struct policy *policy) {
    for (size_t i = 0; i < policy->kind_count; i++)
        for (size_t j = 0; j < policy->kinds[i].words.count; j++)
            for (str rest = policy->kinds[i].words.items[j], word; rest.len && !ascii_has(rest, " ");) {
                str_cut(rest, '|', &word, &rest);
                learn_word(reader, word, MARK_CUE);
            }
    for (size_t i = 0; i < policy->variable_count; i++)
        for (size_t j = 0; j < policy->variables[i].source_count; j++) {
            struct str_list units = policy->variables[i].sources[j].units;
            for (size_t k = 0; k < units.count; k++)
                learn_word(reader, units.items[k], MARK_UNIT);
        }
}

struct text_reader *text_reader_new(const struct policy *policy) {
    struct arena *arena = arena_new();
    struct error error;
    const struct yaml *english = yaml_parse(arena, "english.yaml", embedded_english_yaml, &error);
    assert(english);
    struct text_reader *reader = ARENA_NEW(arena, struct text_reader);
    reader->arena = arena;
    reader->lexicon = lexicon_new(arena, english);
    reader->rules = rules_new(arena, reader->lexicon, english);
    learn_policy(reader, policy);
    return reader;
}

void text_reader_free(struct text_reader *reader) {
    if (!reader)
        return;
    lexicon_free(reader->lexicon);
    arena_free(reader->arena);
}

const struct text *text_parse(const struct text_reader *reader, struct arena *arena, str written) {
    struct text *text = ARENA_NEW(arena, struct text);
    *text = (struct text){.lexicon = reader->lexicon, .written = written};
    text->too_long = !scan_text(reader->lexicon, arena, written, &text->tokens);
    if (text->too_long) {
        text->tokens.count = 0;
        return text;
    }
    figures_join(&text->tokens);
    rules_apply(reader->rules, text->tokens);
    for (size_t i = 0; i < text->tokens.count; i++)
        marks_add(&text->present, &text->tokens.items[i].marks);
    return text;
}

str text_second_action(const struct text *text) {
    for (size_t i = 0; i < text->tokens.count; i++)
        if (token_is(&text->tokens.items[i], MARK_SEVERAL))
            return text->tokens.items[i].text;
    return STR("");
}

struct finding text_find(const struct text *text, struct arena *arena, const struct variable *variable,
                         const struct source *source) {
    switch (text->too_long ? READER_NONE : source->reader) {
    case READER_AMOUNT:
        return find_amount(text, arena, source);
    case READER_ADDRESS:
        return find_party(text, arena, variable, MARK_ADDRESS);
    case READER_EMAIL:
        return find_party(text, arena, variable, MARK_EMAIL);
    case READER_URL:
        return find_url(text, arena, variable);
    case READER_PATTERN:
        return find_pattern(text, arena, variable, source->pattern);
    case READER_NONE:
        break;
    }
    return (struct finding){.state = FINDING_VAGUE};
}
