#include "solver/extract/text/scan.h"

#include "solver/extract/text/oddity.h"
#include "solver/extract/text/shapes.h"
#include "solver/value/ascii.h"
#include "solver/value/unicode.h"

struct scanner {
    const struct lexicon *lexicon;
    struct arena *arena;
    struct tokens tokens;
    str written;         // the run between spaces that is being cut, before it was normalised
    struct marks spaced; // for the next token: GLUED, LINE or neither
    bool odd;            // the run holds an odd character
};

static struct token *emit(struct scanner *scanner, str text, enum mark mark) {
    struct token *token = ARENA_PUSH(scanner->arena, scanner->tokens.items, scanner->tokens.count);
    const struct token *entry =
        mark == MARK_WORD || mark == MARK_PUNCT ? lexicon_find(scanner->lexicon, text) : NULL;
    if (entry)
        *token = *entry;
    token->text = text;
    marks_add(&token->marks, &scanner->spaced);
    token_mark(token, MARK_ANY);
    token_mark(token, mark);
    if (scanner->odd ||
        (mark != MARK_URL && mark != MARK_EMAIL && mark != MARK_PUNCT && oddity_is_foreign(text)))
        token_mark(token, MARK_ODD);
    scanner->spaced = (struct marks){0};
    marks_set(&scanner->spaced, MARK_GLUED);
    return token;
}

// An executor gets the name as it was written, so normalising must not have changed it.
static struct token *emit_name(struct scanner *scanner, str text, enum mark mark) {
    struct token *token = emit(scanner, text, mark);
    if (!str_contains(scanner->written, text))
        token_mark(token, MARK_ODD);
    return token;
}

static void mark_ending(struct token *token) {
    // A shorter word only looks the part: "fly", "need", "bring".
    static const struct {
        str ending;
        size_t shortest;
        enum mark mark;
    } endings[] = {{STR_INIT("s"), 1, MARK_PLURAL},
                   {STR_INIT("ly"), 5, MARK_ADVERB},
                   {STR_INIT("ed"), 5, MARK_PAST},
                   {STR_INIT("ing"), 6, MARK_GERUND}};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (token->text.len >= endings[i].shortest && str_ends_with(token->text, endings[i].ending))
            token_mark(token, endings[i].mark);
}

static size_t scan_word(struct scanner *scanner, str text, size_t len) {
    size_t apostrophe = oddity_apostrophe(str_slice(text, len, text.len));
    str after = str_slice(text, len + apostrophe, text.len), written = str_slice(text, 0, len);
    str word = unicode_fold(scanner->arena, written, false);
    if (apostrophe && shape_letters(after, true) == 1 && ascii_lower(after.ptr[0]) == 't') {
        word = ARENA_CONCAT(scanner->arena, word, STR("'t"));
        len += apostrophe + 1;
    }
    struct token *token = emit(scanner, word, MARK_WORD);
    if (ascii_is_upper(written.ptr[0]))
        token_mark(token, written.len > 1 && ascii_is_upper(written.ptr[written.len - 1]) ? MARK_UPPER
                                                                                          : MARK_CAPITAL);
    mark_ending(token);
    if (oddity_is_foreign(written))
        token_mark(token, MARK_ODD);
    return len;
}

static size_t scan_link(struct scanner *scanner, str text) {
    str label;
    size_t len;
    if ((len = shape_url(text))) {
        emit_name(scanner, str_slice(text, 0, len), MARK_URL);
    } else if ((len = shape_email(text))) {
        emit_name(scanner, str_slice(text, 0, len), MARK_EMAIL);
    } else if ((len = shape_bare_host(text, &label))) {
        label = ascii_lower_text(scanner->arena, label);
        enum mark mark = str_is(label, "eth") ? MARK_ADDRESS : MARK_URL;
        if (lexicon_has(scanner->lexicon, label, MARK_EXTENSION))
            mark = MARK_CODE;
        struct token *token = emit_name(scanner, str_slice(text, 0, len), mark);
        if (lexicon_has(scanner->lexicon, label, MARK_EXTENSION_OR_DOMAIN))
            token_mark(token, MARK_FILE);
        if (ascii_is_digit(text.ptr[0]) && shape_compound(text, ".") == len && mark == MARK_URL)
            token_mark(token, MARK_FIGURE); // "1.250.000.000", or "2000.usdc"
    }
    return len;
}

static bool holds_address(str compound) {
    for (size_t at = 0, len; at < compound.len; at += len + 1) {
        len = shape_letters(str_slice(compound, at, compound.len), true);
        if (shape_is_address(str_slice(compound, at, at + len)))
            return true;
    }
    return false;
}

static bool is_figure_char(char byte) {
    return ascii_is_digit(byte) || ascii_is_one_of(byte, ".,'_");
}

// Letters that pass for digits, as in "2OO" or "l000", and exponents.
static bool is_disguised_digit(char byte) {
    return is_figure_char(byte) || ascii_is_one_of(ascii_lower(byte), "oile");
}

static size_t figure_length(str text) {
    size_t len = ascii_span(text, 0, is_figure_char);
    while (len && !ascii_is_digit(text.ptr[len - 1]))
        len--;
    return len;
}

static bool word_has(const struct scanner *scanner, str text, enum mark mark) {
    str word = ascii_lower_text(scanner->arena, str_slice(text, 0, shape_letters(text, false)));
    return lexicon_has(scanner->lexicon, word, mark);
}

// Whether the word that `text` starts with keeps its meaning against a figure, as in "5k" or "USD20".
static bool is_affix(const struct scanner *scanner, str text, enum mark side) {
    return word_has(scanner, text, side) || word_has(scanner, text, MARK_CURRENCY) ||
           word_has(scanner, text, MARK_UNIT) ||
           word_has(scanner, text, side == MARK_SUFFIX ? MARK_SCALE : side);
}

static size_t scan_from_digit(struct scanner *scanner, str text, str compound) {
    size_t len = figure_length(text);
    str rest = str_slice(text, len, text.len);
    bool joined = rest.len > 1 && ascii_is_one_of(rest.ptr[0], "-/:");
    str letters = str_slice(rest, joined && rest.ptr[0] == '-', rest.len);
    if (joined && ascii_is_digit(rest.ptr[1]) && compound.len > len) {
        token_mark(emit(scanner, compound, MARK_FIGURE), MARK_JOINED);
        return compound.len;
    }
    if (!shape_letters(letters, false) || is_affix(scanner, letters, MARK_SUFFIX)) {
        emit(scanner, str_slice(text, 0, len), MARK_FIGURE);
        return len;
    }
    str whole = str_slice(text, 0, len + (rest.len - letters.len) + shape_compound(letters, "-_"));
    bool disguised =
        ascii_span(whole, 0, is_disguised_digit) == whole.len || ascii_has(str_slice(text, 0, len), ".,");
    bool suffixed = len > 2 && letters.len == rest.len; // a reference, or an amount in a unit that we lack
    struct token *token = emit(scanner, whole, disguised || suffixed ? MARK_FIGURE : MARK_CODE);
    if (suffixed)
        token_mark(token, MARK_SUFFIXED);
    return whole.len;
}

static size_t scan_from_letter(struct scanner *scanner, str text) {
    size_t letters = shape_letters(text, false);
    str compound = str_slice(text, 0, shape_compound(text, "-_/"));
    str rest = str_slice(compound, letters, compound.len);
    rest = str_slice(rest, str_starts_with(rest, STR("-")), rest.len);
    if (!ascii_has(compound, "0123456789") ||
        (rest.len && ascii_is_digit(rest.ptr[0]) && is_affix(scanner, text, MARK_PREFIX)))
        return scan_word(scanner, text, letters);
    compound.len = shape_compound(text, "-_/.");
    bool disguised = ascii_span(compound, 0, is_disguised_digit) == compound.len && compound.len > 2 &&
                     !ascii_has(compound, "eE");
    emit(scanner, compound, disguised ? MARK_FIGURE : MARK_CODE);
    return compound.len;
}

static size_t scan_compound(struct scanner *scanner, str text) {
    bool digit = ascii_is_digit(text.ptr[0]);
    str compound = str_slice(text, 0, shape_compound(text, digit ? "-_/:." : "-_/"));
    if (holds_address(compound)) {
        struct token *token = emit_name(scanner, compound, MARK_ADDRESS);
        if (!shape_is_address(compound) || !ascii_only(compound))
            token_mark(token, MARK_ODD);
    } else if (shape_is_date(compound) || shape_is_time(compound)) {
        emit(scanner, compound, shape_is_date(compound) ? MARK_DATE : MARK_TIME);
    } else {
        return digit ? scan_from_digit(scanner, text, compound) : scan_from_letter(scanner, text);
    }
    return compound.len;
}

// `inside` says that a letter or digit stands just before.
static size_t scan_sign(struct scanner *scanner, str text, bool inside) {
    size_t apostrophe = inside ? oddity_apostrophe(text) : 0, len = 0;
    size_t letters = shape_letters(str_slice(text, apostrophe, text.len), false);
    if (apostrophe && letters) {
        str ending = ascii_lower_text(scanner->arena, str_slice(text, apostrophe, apostrophe + letters));
        emit(scanner, ARENA_CONCAT(scanner->arena, STR("'"), ending), MARK_WORD);
        return apostrophe + letters;
    }
    if (!inside && text.len > 1 && text.ptr[0] == '.' && ascii_is_digit(text.ptr[1]))
        return emit(scanner, str_slice(text, 0, figure_length(text)), MARK_FIGURE)->text.len;
    if (str_starts_with(text, STR("->")) || str_starts_with(text, STR("=>"))) {
        emit(scanner, STR("to"), MARK_WORD);
        return 2;
    }
    if (str_starts_with(text, STR("**"))) // bold type
        return 2;
    bool currency;
    str sign = oddity_plain_sign(text, &len, &currency);
    struct token *token = emit(scanner, sign, str_is(sign, "to") ? MARK_WORD : MARK_PUNCT);
    if (currency && !token_is(token, MARK_CURRENCY)) {
        token_mark(token, MARK_CURRENCY);
        token->currencies[0] = sign;
    }
    return len;
}

static void scan_run(struct scanner *scanner, str written) {
    str run = unicode_normalise(scanner->arena, written);
    scanner->written = written;
    scanner->odd = oddity_in_run(written, run);
    if (scanner->odd && run.len == 0)
        emit(scanner, STR("~"), MARK_PUNCT);
    for (size_t at = 0, len; at < run.len && scanner->tokens.count <= SCAN_MOST_TOKENS; at += len) {
        str text = str_slice(run, at, run.len);
        len = scan_link(scanner, text);
        if (!len && shape_letters(text, true))
            len = scan_compound(scanner, text);
        if (!len)
            len = scan_sign(scanner, text, at && ascii_is_alnum(run.ptr[at - 1]));
    }
}

// Emits an IBAN in groups that starts in the run at `start`, with what stands before it in that run.
static size_t scan_spaced_iban(struct scanner *scanner, str text, size_t start, size_t end) {
    enum { FIRST_GROUP = 4 };
    size_t at = end - FIRST_GROUP;
    if (end - start < FIRST_GROUP || (at > start && !ascii_is_one_of(text.ptr[at - 1], "(:\"'[")))
        return 0;
    str iban = str_slice(text, at, at + shape_spaced_iban(str_slice(text, at, text.len)));
    if (iban.len == 0)
        return 0;
    scan_run(scanner, str_slice(text, start, at));
    emit(scanner, iban, MARK_ADDRESS);
    return at + iban.len;
}

bool scan_text(const struct lexicon *lexicon, struct arena *arena, str text, struct tokens *tokens) {
    if (text.len > SCAN_MOST_BYTES)
        return false;
    struct scanner scanner = {lexicon, arena, .odd = false};
    token_mark(ARENA_PUSH(arena, scanner.tokens.items, scanner.tokens.count), MARK_START);
    for (size_t at = 0; at < text.len && scanner.tokens.count <= SCAN_MOST_TOKENS;) {
        size_t space = oddity_space(str_slice(text, at, text.len)), end = at;
        if (space) {
            bool new_line = text.ptr[at] == '\n' || marks_have(&scanner.spaced, MARK_LINE);
            scanner.spaced = (struct marks){0};
            if (new_line)
                marks_set(&scanner.spaced, MARK_LINE);
            at += space;
            continue;
        }
        while (end < text.len && !oddity_space(str_slice(text, end, text.len)))
            unicode_next(text, &end);
        size_t after_iban = scan_spaced_iban(&scanner, text, at, end);
        if (!after_iban)
            scan_run(&scanner, str_slice(text, at, end));
        at = after_iban ? after_iban : end;
    }
    token_mark(ARENA_PUSH(arena, scanner.tokens.items, scanner.tokens.count), MARK_END);
    *tokens = scanner.tokens;
    return tokens->count <= SCAN_MOST_TOKENS;
}
