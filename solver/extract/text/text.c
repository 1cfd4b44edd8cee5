#include "solver/extract/text/text.h"

#include "base/embed.h"
#include "solver/extract/text/figures.h"
#include "solver/extract/text/rules.h"
#include "solver/extract/text/scan.h"
#include "solver/value/ascii.h"
#include "solver/value/pattern.h"
#include "solver/value/unicode.h"

#include <assert.h>

EMBEDDED(english_yaml);

enum { MOST_MATCHES = 256 };

struct text_reader {
    struct arena *arena;
    struct lexicon *lexicon;
    const struct rules *rules;
};

struct text {
    const struct lexicon *lexicon;
    str written;
    bool too_long;
    struct tokens tokens;
    struct marks present; // on any token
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

static bool has(const struct text *text, enum mark mark) {
    return marks_have(&text->present, mark);
}

str text_second_action(const struct text *text) {
    for (size_t i = 0; i < text->tokens.count; i++)
        if (token_is(&text->tokens.items[i], MARK_SEVERAL))
            return text->tokens.items[i].text;
    return STR("");
}

static struct finding found_one(struct arena *arena, enum finding_state state, str value) {
    str *item = ARENA_NEW(arena, str);
    *item = value;
    return (struct finding){state, {item, 1}};
}

static bool is_plural_of(str plural, str singular) {
    return plural.len == singular.len + 1 && ascii_lower(plural.ptr[singular.len]) == 's' &&
           str_eq_nocase(str_slice(plural, 0, singular.len), singular);
}

static bool lists_unit(const struct text *text, struct arena *arena, struct str_list units, str stated) {
    for (size_t i = 0; i < units.count; i++) {
        str unit = ascii_lower_text(arena, units.items[i]);
        const struct token *entry = lexicon_find(text->lexicon, unit);
        if (entry && token_is(entry, MARK_CURRENCY)
                ? str_eq(entry->currencies[0], stated)
                : str_eq(unit, stated) || is_plural_of(stated, unit) || is_plural_of(unit, stated))
            return true;
    }
    return false;
}

static bool lists_currencies(const struct text *text, struct arena *arena, struct str_list units,
                             const struct token *token) {
    for (size_t i = 0; i < COUNT_OF(token->currencies); i++)
        if (token->currencies[i].len && !lists_unit(text, arena, units, token->currencies[i]))
            return false;
    return true;
}

static enum finding_state judge_unit(const struct text *text, struct arena *arena, struct str_list units,
                                     const struct token *amount) {
    if (units.count == 0)
        return FINDING_PLAIN;
    if (!lists_currencies(text, arena, units, amount))
        return FINDING_OTHER_UNIT;
    for (size_t i = 0; i < text->tokens.count; i++)
        if (!lists_currencies(text, arena, units, &text->tokens.items[i]))
            return FINDING_DOUBTFUL;
    if (token_is(amount, MARK_MONEY) || lists_unit(text, arena, units, amount[1].text) ||
        (token_is(amount, MARK_LABELLED) && has(text, MARK_CURRENCY)))
        return FINDING_PLAIN;
    return token_is(amount, MARK_LABELLED) ? FINDING_NO_UNIT : FINDING_DOUBTFUL;
}

static bool amount_is_in_doubt(const struct text *text) {
    return has(text, MARK_DOUBT) || has(text, MARK_UNSURE) || has(text, MARK_SEVERAL) || has(text, MARK_ODD);
}

static struct finding find_amount(const struct text *text, struct arena *arena, const struct source *source) {
    const struct token *amount = NULL;
    size_t count = 0;
    for (size_t i = 0; i < text->tokens.count; i++) {
        const struct token *token = &text->tokens.items[i];
        if (token_is(token, MARK_FIGURE) && !token_is(token, MARK_EXPLAINED)) {
            amount = token;
            count++;
        }
    }
    if (amount_is_in_doubt(text) || count > 1 || (amount && !token_is(amount, MARK_NUMBER)))
        return (struct finding){.state = FINDING_DOUBTFUL};
    if (!amount)
        return (struct finding){.state = has(text, MARK_CURRENCY) ? FINDING_HINTED : FINDING_NOTHING};
    enum finding_state state = judge_unit(text, arena, source->units, amount);
    return state == FINDING_DOUBTFUL ? (struct finding){.state = state}
                                     : found_one(arena, state, decimal_text(arena, amount->number));
}

struct gathering {
    const struct variable *variable;
    str *values;
    size_t count;
};

// The same value said twice is one.
static void gather(struct gathering *gathering, struct arena *arena, str text) {
    enum value_type type = gathering->variable->type;
    if (gathering->count) {
        struct value last = value_read(arena, type, gathering->values[gathering->count - 1]);
        struct value next = value_read(arena, type, text);
        if (last.state == VALUE_KNOWN && next.state == VALUE_KNOWN && value_equal(type, &last, &next))
            return;
    }
    *ARENA_PUSH(arena, gathering->values, gathering->count) = text;
}

static struct finding gathered(const struct gathering *gathering, bool doubt, bool hint) {
    if (doubt || (gathering->count > 1 && !gathering->variable->is_list))
        return (struct finding){.state = FINDING_DOUBTFUL};
    if (gathering->count == 0)
        return (struct finding){.state = hint ? FINDING_HINTED : FINDING_NOTHING};
    return (struct finding){FINDING_PLAIN, {gathering->values, gathering->count}};
}

// A variable's name says whose address it is.
static enum mark role_of(const struct text *text, struct arena *arena, str name) {
    for (str rest = ascii_lower_text(arena, name); rest.len;) {
        str word = str_slice(rest, 0, ascii_find(rest, " _"));
        rest = str_slice(rest, word.len + 1, rest.len);
        if (lexicon_has(text->lexicon, word, MARK_SENDER_ROLE))
            return MARK_SENDER;
        if (lexicon_has(text->lexicon, word, MARK_CONTRACT_ROLE))
            return MARK_CONTRACT;
    }
    return MARK_RECIPIENT;
}

// Whether the token is some other party's, or a reference that only looks like an address.
static bool has_other_role(const struct token *token, enum mark role) {
    if (token_is(token, MARK_EXPLAINED))
        return true;
    if (role == MARK_SENDER)
        return token_is(token, MARK_RECIPIENT) && !token_is(token, MARK_SENDER);
    return token_is(token, MARK_SENDER) && !(role == MARK_CONTRACT && token_is(token, MARK_CONTRACT));
}

static struct finding find_party(const struct text *text, struct arena *arena,
                                 const struct variable *variable, enum mark shape) {
    enum mark role = role_of(text, arena, variable->name);
    struct gathering gathering = {.variable = variable};
    bool introduced = false, doubt = false;
    for (size_t i = 0; i < text->tokens.count; i++) {
        const struct token *token = &text->tokens.items[i];
        if (!token_is(token, shape) || has_other_role(token, role))
            continue;
        gather(&gathering, arena, token->text);
        introduced |= token_is(token, role);
        doubt |= token_is(token, MARK_NOT_ALONE);
    }
    doubt |=
        has(text, MARK_UNSURE) || has(text, MARK_SEVERAL) || has(text, MARK_ODD) || has(text, MARK_ELSEWHERE);
    // A text whose only address is the sender's must not have a model offer that one instead.
    return gathered(&gathering, doubt || (has(text, shape) && !introduced), has(text, MARK_HINT));
}

// In "https://a.example,https://b.example" a second URL follows the first; in "?next=https://" it does not.
static bool holds_second_url(str url) {
    size_t end = ascii_find(url, ":") + 1;
    for (const char *colon; end < url.len && (colon = memmem(url.ptr + end, url.len - end, "://", 3));) {
        size_t start = (size_t)(colon - url.ptr);
        end = start + 1;
        while (start && ascii_is_alnum(url.ptr[start - 1]))
            start--;
        if (start && url.ptr[start - 1] != '=' && url.ptr[start - 1] != '/')
            return true;
    }
    return false;
}

static struct finding find_url(const struct text *text, struct arena *arena,
                               const struct variable *variable) {
    struct gathering gathering = {.variable = variable};
    bool doubt = has(text, MARK_UNSURE) || has(text, MARK_SEVERAL);
    for (size_t i = 0; i < text->tokens.count; i++) {
        const struct token *token = &text->tokens.items[i];
        if (token_is(token, MARK_URL) && !token_is(token, MARK_EXPLAINED)) {
            gather(&gathering, arena, token->text);
            doubt |=
                token_is(token, MARK_ODD) || token_is(token, MARK_NOT_ALONE) || holds_second_url(token->text);
        }
        doubt |= token_is(token, MARK_EMAIL) && token_is(token, MARK_RECIPIENT); // or "user@host"
    }
    return gathered(&gathering, doubt, has(text, MARK_HINT));
}

static struct finding find_pattern(const struct text *text, struct arena *arena,
                                   const struct variable *variable, const struct pattern *pattern) {
    struct gathering gathering = {.variable = variable};
    str normal = unicode_normalise(arena, text->written), found;
    size_t position = 0, matches = 0;
    enum pattern_result result;
    bool doubt = has(text, MARK_ODD) && value_type_is_number(variable->type);
    while ((result = pattern_find(pattern, normal, &position, &found)) == PATTERN_MATCH &&
           ++matches < MOST_MATCHES) {
        doubt |= !str_contains(text->written, found) && !value_type_is_number(variable->type);
        if (found.len)
            gather(&gathering, arena, found);
    }
    return gathered(&gathering, doubt || result != PATTERN_NO_MATCH, false);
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
    return (struct finding){.state = FINDING_DOUBTFUL};
}

bool text_states_number(const struct text *text, struct arena *arena, struct str_list units, decimal number) {
    if (has(text, MARK_ODD) || (units.count && amount_is_in_doubt(text)))
        return false;
    for (size_t i = 0; i < text->tokens.count; i++) {
        const struct token *token = &text->tokens.items[i];
        if (!token_is(token, MARK_NUMBER) || token_is(token, MARK_PARTIAL))
            continue;
        decimal stated = token_is(token, MARK_NEGATIVE) ? decimal_negate(token->number) : token->number;
        bool bare = text->tokens.count == 3; // the whole of a string argument
        if (decimal_compare(stated, number) == 0 &&
            (bare || judge_unit(text, arena, units, token) == FINDING_PLAIN))
            return true;
    }
    return false;
}
