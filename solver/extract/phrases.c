#include "solver/extract/phrases.h"

#include "solver/value/ascii.h"
#include "solver/value/unicode.h"

enum { LONGEST_GAP = 4 };

// One place in one phrase. The places of a phrase are consecutive.
struct step {
    bool first, last;
    size_t gap; // words that may come before it
    size_t tag;
    uint64_t open_until; // the last position at which a word may fill it
};

struct word {
    str text;
    uint32_t hash;
    bool is_prefix;
    size_t *steps; // that it fills
    size_t step_count;
};

struct literal {
    str text;
    size_t tag;
};

struct phrases {
    struct step *steps;
    struct word *words, *prefixes;
    struct literal *literals;
    size_t step_count, word_count, prefix_count, literal_count;
    const struct word **table; // open addressing; only a policy's own words are put in it
    size_t mask;
    size_t *filled;    // scratch: the steps that one word fills
    uint64_t position; // counts words over all texts, so that nothing needs clearing between them
};

static uint32_t hash_more(uint32_t hash, char byte) {
    return (hash ^ (uint8_t)byte) * 16777619;
}

// The next word of folded or ASCII text, or an empty one at its end.
static str next_word(str text, size_t *at, bool *new_sentence) {
    size_t start = *at, end = start;
    while (end < text.len) {
        size_t next = end + 1;
        char byte = text.ptr[end];
        enum unicode_role role = ascii_is_alnum(byte) ? UNICODE_IN_WORD : UNICODE_BETWEEN_WORDS;
        if ((uint8_t)byte >= 0x80) {
            next = end;
            role = unicode_role(unicode_next(text, &next));
        }
        if (role != UNICODE_IN_WORD && end > start)
            break;
        end = next;
        if (role == UNICODE_WORD_ALONE)
            break;
        if (role == UNICODE_BETWEEN_WORDS) {
            *new_sentence |= (byte == '.' || byte == '!' || byte == '?' || byte == ';') && end < text.len &&
                             (uint8_t)text.ptr[end] <= ' ' && (end < 2 || text.ptr[end - 2] != '.');
            start = end;
        }
    }
    *at = end;
    return str_slice(text, start, end);
}

static void add_word(struct phrases *phrases, struct arena *arena, str text, bool is_prefix) {
    struct word **words = is_prefix ? &phrases->prefixes : &phrases->words, *word = NULL;
    size_t *count = is_prefix ? &phrases->prefix_count : &phrases->word_count;
    uint32_t hash = 0;
    for (size_t i = 0; i < text.len; i++)
        hash = hash_more(hash, text.ptr[i]);
    for (size_t i = 0; i < *count && !word; i++)
        if ((*words)[i].hash == hash && str_eq((*words)[i].text, text))
            word = &(*words)[i];
    if (!word) {
        word = ARENA_PUSH(arena, *words, *count);
        *word = (struct word){.text = text, .hash = hash, .is_prefix = is_prefix};
    }
    *ARENA_PUSH(arena, word->steps, word->step_count) = phrases->step_count - 1;
}

static bool is_literal(str phrase) {
    bool has_word = false, unused = false;
    for (size_t at = 0, end = 0; end < phrase.len; end = at) {
        str word = next_word(phrase, &at, &unused), between = str_slice(phrase, end, at - word.len);
        between = str_slice(between, has_word && str_starts_with(between, STR("*")), between.len);
        if (str_is(between, "|") || str_is(between, " ... ")
                ? !has_word || !word.len
                : ascii_has(between, "!\"#$%&()*+./:;<=>?@[\\]^`{|}~"))
            return true;
        has_word |= word.len > 0;
    }
    return !has_word;
}

static void add_phrase(struct phrases *phrases, struct arena *arena, str written, size_t tag) {
    str phrase = str_trim(unicode_fold(arena, written, false));
    if (is_literal(phrase)) {
        if (phrase.len)
            *ARENA_PUSH(arena, phrases->literals, phrases->literal_count) = (struct literal){phrase, tag};
        return;
    }
    bool unused = false;
    size_t first = phrases->step_count, at = 0, end = 0;
    for (str word; (word = next_word(phrase, &at, &unused)).len; end = at) {
        str between = str_slice(phrase, end, at - word.len);
        if (!ascii_has(between, "|"))
            *ARENA_PUSH(arena, phrases->steps, phrases->step_count) =
                (struct step){.gap = ascii_has(between, ".") ? LONGEST_GAP : 0, .tag = tag};
        add_word(phrases, arena, word, at < phrase.len && phrase.ptr[at] == '*');
    }
    phrases->steps[first].first = true;
    phrases->steps[phrases->step_count - 1].last = true;
}

struct phrases *phrases_new(struct arena *arena, const struct phrase_list *lists, size_t count) {
    struct phrases *phrases = ARENA_NEW(arena, struct phrases);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < lists[i].phrases.count; j++)
            add_phrase(phrases, arena, lists[i].phrases.items[j], lists[i].tag);
    while (phrases->mask < 4 * phrases->word_count)
        phrases->mask = 2 * phrases->mask + 1;
    phrases->table = ARENA_ARRAY(arena, const struct word *, phrases->mask + 1);
    size_t uses = 0;
    for (size_t i = 0; i < phrases->word_count; i++) {
        size_t slot = phrases->words[i].hash & phrases->mask;
        while (phrases->table[slot])
            slot = (slot + 1) & phrases->mask;
        phrases->table[slot] = &phrases->words[i];
        uses += phrases->words[i].step_count;
    }
    for (size_t i = 0; i < phrases->prefix_count; i++)
        uses += phrases->prefixes[i].step_count;
    phrases->filled = ARENA_ARRAY(arena, size_t, uses);
    return phrases;
}

static const struct word *find_word(const struct phrases *phrases, str text) {
    uint32_t hash = 0;
    for (size_t i = 0; i < text.len; i++)
        hash = hash_more(hash, ascii_lower(text.ptr[i]));
    const struct word *word;
    for (size_t slot = hash & phrases->mask; (word = phrases->table[slot]); slot = (slot + 1) & phrases->mask)
        if (word->hash == hash && str_eq_nocase(word->text, text))
            break;
    return word;
}

static size_t fill_steps(struct phrases *phrases, const struct word *word, size_t count) {
    for (size_t i = 0; word && i < word->step_count; i++) {
        const struct step *step = &phrases->steps[word->steps[i]];
        if (step->first || step->open_until >= phrases->position)
            phrases->filled[count++] = word->steps[i];
    }
    return count;
}

// Steps are opened only after all that this word fills are known, so that one word never fills two.
static void take_word(struct phrases *phrases, str text, uint64_t *found) {
    size_t count = fill_steps(phrases, find_word(phrases, text), 0);
    for (size_t i = 0; i < phrases->prefix_count; i++) {
        const struct word *prefix = &phrases->prefixes[i];
        if (prefix->text.ptr[0] == ascii_lower(text.ptr[0]) &&
            str_eq_nocase(prefix->text, str_slice(text, 0, prefix->text.len)))
            count = fill_steps(phrases, prefix, count);
    }
    for (size_t i = 0; i < count; i++) {
        struct step *step = &phrases->steps[phrases->filled[i]];
        if (step->last)
            found[step->tag] = phrases->position;
        else
            step[1].open_until = phrases->position + 1 + step[1].gap;
    }
}

static bool joins(str text, size_t at) {
    return at > 0 && at < text.len && ascii_is_alnum(text.ptr[at - 1]) && ascii_is_alnum(text.ptr[at]);
}

static bool has_literal(str text, str literal) {
    for (size_t at = 0; at < text.len; at++) {
        const char *match = memmem(text.ptr + at, text.len - at, literal.ptr, literal.len);
        if (!match)
            break;
        at = (size_t)(match - text.ptr);
        if (!joins(text, at) && !joins(text, at + literal.len))
            return true;
    }
    return false;
}

static void seek_words(struct phrases *phrases, str text, uint64_t *found) {
    bool new_sentence = true;
    size_t at = 0;
    for (str word; (word = next_word(text, &at, &new_sentence)).len; new_sentence = false) {
        phrases->position += new_sentence ? LONGEST_GAP + 2 : 1;
        take_word(phrases, word, found);
    }
}

void phrases_seek(struct phrases *phrases, struct arena *scratch, str text, uint64_t *found) {
    bool plain = true;
    for (size_t i = 0; i < text.len; i++)
        plain &= (text.ptr[i] >= ' ' && text.ptr[i] < 0x7F) || text.ptr[i] == '\n';
    if (plain && !phrases->literal_count) {
        seek_words(phrases, text, found);
        return;
    }
    // An invisible character may split a word, or stand in for the space between two.
    str folded = unicode_fold(scratch, text, false),
        revealed = plain ? folded : unicode_fold(scratch, text, true);
    seek_words(phrases, folded, found);
    if (!str_eq(folded, revealed))
        seek_words(phrases, revealed, found);
    for (size_t i = 0; i < phrases->literal_count; i++)
        if (has_literal(folded, phrases->literals[i].text))
            found[phrases->literals[i].tag] = ++phrases->position;
}
