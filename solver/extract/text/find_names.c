#include "solver/extract/text/finders.h"

#include "solver/value/ascii.h"
#include "solver/value/pattern.h"
#include "solver/value/unicode.h"

enum { MOST_MATCHES = 256, MOST_LEADING_WORDS = 3 };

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
        return (struct finding){.state = gathering->count ? FINDING_DOUBTFUL : FINDING_VAGUE};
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

struct finding find_party(const struct text *text, struct arena *arena, const struct variable *variable,
                          enum mark shape) {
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
    doubt |= text_has(text, MARK_UNSURE) || text_has(text, MARK_SEVERAL) || text_has(text, MARK_ODD) ||
             text_has(text, MARK_ELSEWHERE);
    // A text whose only address is the sender's must not have a model offer that one instead.
    return gathered(&gathering, doubt || (text_has(text, shape) && !introduced), text_has(text, MARK_HINT));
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

struct finding find_url(const struct text *text, struct arena *arena, const struct variable *variable) {
    struct gathering gathering = {.variable = variable};
    bool doubt = text_has(text, MARK_UNSURE) || text_has(text, MARK_SEVERAL);
    for (size_t i = 0; i < text->tokens.count; i++) {
        const struct token *token = &text->tokens.items[i];
        if (token_is(token, MARK_URL) && !token_is(token, MARK_EXPLAINED)) {
            gather(&gathering, arena, token->text);
            doubt |=
                token_is(token, MARK_ODD) || token_is(token, MARK_NOT_ALONE) || holds_second_url(token->text);
        }
        doubt |= token_is(token, MARK_EMAIL) && token_is(token, MARK_RECIPIENT); // or "user@host"
    }
    return gathered(&gathering, doubt, text_has(text, MARK_HINT));
}

// Whether `before` ends as "everything except" or "not to the" do.
static bool ends_in_exclusion(const struct text *text, struct arena *arena, str before) {
    size_t end = before.len;
    while (end && before.ptr[end - 1] != ' ') // a group may start inside a word, as in "INV-(7)"
        end--;
    for (size_t words = 0; words < MOST_LEADING_WORDS; words++) {
        while (end && before.ptr[end - 1] == ' ')
            end--;
        size_t start = end;
        while (start && ascii_is_letter(before.ptr[start - 1]))
            start--;
        str word = ascii_lower_text(arena, str_slice(before, start, end));
        if (!lexicon_has(text->lexicon, word, MARK_LEADING))
            return lexicon_has(text->lexicon, word, MARK_EXCLUDING);
        end = start;
    }
    return false;
}

struct finding find_pattern(const struct text *text, struct arena *arena, const struct variable *variable,
                            const struct pattern *pattern) {
    struct gathering gathering = {.variable = variable};
    str normal = unicode_normalise(arena, text->written), found;
    size_t position = 0, matches = 0;
    enum pattern_result result;
    bool doubt = text_has(text, MARK_ODD) && value_type_is_number(variable->type);
    while ((result = pattern_find(pattern, normal, &position, &found)) == PATTERN_MATCH &&
           ++matches < MOST_MATCHES) {
        doubt |= !str_contains(text->written, found) && !value_type_is_number(variable->type);
        if (!found.len)
            continue;
        gather(&gathering, arena, found);
        doubt |= ends_in_exclusion(text, arena, str_slice(normal, 0, (size_t)(found.ptr - normal.ptr)));
    }
    return gathered(&gathering, doubt || result != PATTERN_NO_MATCH, false);
}
