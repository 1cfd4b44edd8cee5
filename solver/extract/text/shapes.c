#include "solver/extract/text/shapes.h"

#include "solver/value/account.h"
#include "solver/value/ascii.h"
#include "solver/value/unicode.h"

enum { SHORTEST_OPAQUE_ADDRESS = 25, IBAN_GROUP = 4, IBAN_ROOM = 40 };

size_t shape_letters(str text, bool digits) {
    size_t len = 0;
    while (len < text.len) {
        size_t next = len + 1;
        char byte = text.ptr[len];
        bool fits = ascii_is_letter(byte) || (digits && ascii_is_digit(byte));
        if ((uint8_t)byte >= 0x80) {
            next = len;
            fits = unicode_role(unicode_next(text, &next)) != UNICODE_BETWEEN_WORDS;
        }
        if (!fits)
            break;
        len = next;
    }
    return len;
}

size_t shape_compound(str text, const char *joiners) {
    size_t len = shape_letters(text, true), more;
    while (len && len < text.len && ascii_is_one_of(text.ptr[len], joiners) &&
           (more = shape_letters(str_slice(text, len + 1, text.len), true)))
        len += 1 + more;
    return len;
}

// A link runs to the next space, less the punctuation of the sentence around it.
static size_t link_length(str text) {
    static const str closers[] = {STR_INIT("\u201d"), STR_INIT("\u2019"), STR_INIT("\u00bb")};
    const char *markdown = memmem(text.ptr, text.len, "](", 2);
    text.len = markdown ? (size_t)(markdown - text.ptr) : text.len;
    bool bracketed = ascii_has(text, "[");
    for (size_t before = 0; before != text.len && text.len > 1;) {
        before = text.len;
        char last = text.ptr[text.len - 1];
        text.len -= ascii_is_one_of(last, ".,;:!?)>\"'`*}") || (last == ']' && !bracketed);
        for (size_t i = 0; i < COUNT_OF(closers); i++)
            text.len -= str_ends_with(text, closers[i]) ? closers[i].len : 0;
    }
    return text.len;
}

size_t shape_url(str text) {
    size_t scheme = ascii_is_letter(text.ptr[0]) ? shape_compound(text, "+") : 0;
    str rest = str_slice(text, scheme, text.len);
    // Browsers make do with any number of slashes after these.
    bool web = str_eq_nocase(str_slice(text, 0, scheme), STR("http")) ||
               str_eq_nocase(str_slice(text, 0, scheme), STR("https"));
    bool found = scheme && (str_starts_with(rest, STR("://")) || (web && rest.len > 1 && rest.ptr[0] == ':'));
    return found ? link_length(text) : 0;
}

// Letters, digits and any of `others`, up to the last letter or digit.
static size_t loose_run(str text, const char *others) {
    size_t len = 0;
    for (size_t at = 0; at < text.len;) {
        size_t letters = shape_letters(str_slice(text, at, text.len), true);
        if (!letters && !ascii_is_one_of(text.ptr[at], others))
            break;
        at += letters ? letters : 1;
        len = letters ? at : len;
    }
    return len;
}

size_t shape_email(str text) {
    size_t mailbox = shape_letters(text, true) ? loose_run(text, "._+-%!'@") : 0;
    str after = str_slice(text, mailbox, text.len);
    if (mailbox && str_starts_with(after, STR("@[")) && ascii_has(after, "]"))
        return mailbox + ascii_find(after, "]") + 1;
    return ascii_has(str_slice(text, 0, mailbox), "@") ? mailbox : 0;
}

static bool is_ipv6_char(char byte) {
    return ascii_is_hex(byte) || byte == ':' || byte == '.';
}

static size_t count_of(str text, char byte) {
    size_t count = 0;
    for (size_t i = 0; i < text.len; i++)
        count += text.ptr[i] == byte;
    return count;
}

static bool starts_with_ipv6(str text) {
    size_t start = text.ptr[0] == '[';
    str address = str_slice(text, start, start + ascii_span(text, start, is_ipv6_char));
    return address.len > 2 && (str_contains(address, STR("::")) || count_of(address, ':') >= 6);
}

size_t shape_bare_host(str text, str *last_label) {
    *last_label = STR("");
    if (starts_with_ipv6(text))
        return link_length(text);
    str host = str_slice(text, 0, shape_letters(text, true) ? loose_run(text, ".-_") : 0);
    size_t start = host.len;
    while (start && host.ptr[start - 1] != '.')
        start--;
    str last = str_slice(host, start, host.len), after = str_slice(text, host.len, text.len);
    after = str_slice(after, str_starts_with(after, STR(".")), after.len);
    bool continues = after.len > 1 && (ascii_is_one_of(after.ptr[0], "/\\?#") ||
                                       (after.ptr[0] == ':' && ascii_is_digit(after.ptr[1])));
    bool named = start && last.len > 1 &&
                 (shape_letters(last, false) == last.len || str_starts_with(last, STR("xn--")));
    bool numeric =
        start && ascii_is_digit(host.ptr[0]) && ascii_is_digit(last.ptr[0]) && count_of(host, '.') == 3;
    if (str_contains(host, STR("..")) || (!named && !numeric && !str_eq_nocase(host, STR("localhost"))))
        return 0;
    if (continues || str_is(after, "/"))
        return link_length(text);
    *last_label = named ? last : STR("");
    return host.len;
}

bool shape_is_address(str text) {
    if (shape_letters(text, true) != text.len)
        return false;
    if (text.len > 4 && text.ptr[0] == '0' && ascii_lower(text.ptr[1]) == 'x')
        return true;
    return account_is_iban(text) ||
           (text.len >= SHORTEST_OPAQUE_ADDRESS && shape_letters(text, false) < text.len &&
            ascii_span(text, 0, ascii_is_digit) < text.len);
}

// In a shape, 9 is a digit, 8 is one or two, `a` is a letter and `*` is the rest.
static bool has_shape(str text, const char *shape) {
    size_t at = 0;
    for (; *shape && *shape != '*'; shape++, at++) {
        char byte = (char)(at < text.len ? ascii_lower(text.ptr[at]) : '\0');
        bool digit = *shape == '9' || *shape == '8';
        if (digit ? !ascii_is_digit(byte) : *shape == 'a' ? !ascii_is_letter(byte) : byte != *shape)
            return false;
        at += *shape == '8' && ascii_span(text, at + 1, ascii_is_digit);
    }
    return *shape || at == text.len;
}

static bool has_any_shape(str text, const char *const *shapes, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (has_shape(text, shapes[i]))
            return true;
    return false;
}

bool shape_is_date(str text) {
    static const char *const shapes[] = {
        "9999-8-8", "9999-99-99t99*", "9999/8/8",   "9999.99.99", "8/8/9999", "8/8/99",
        "8-8-9999", "8.8.9999",       "8-aaa-9999", "8-aaa-99",   "8aaa9999",
    };
    return has_any_shape(text, shapes, COUNT_OF(shapes));
}

bool shape_is_time(str text) {
    static const char *const shapes[] = {
        "8:99", "8:99:99", "8:99z", "8:99:99z", "8:99am", "8:99pm", "8.99am", "8.99pm", "8:99-8:99", "8h99",
    };
    return has_any_shape(text, shapes, COUNT_OF(shapes));
}

static bool checks_out(str iban) {
    unsigned remainder = 0;
    for (size_t i = 0; i < iban.len; i++) {
        char byte = ascii_lower(iban.ptr[(i + IBAN_GROUP) % iban.len]);
        remainder = ascii_is_digit(byte) ? remainder * 10 + (unsigned)(byte - '0')
                                         : remainder * 100 + (unsigned)(byte - 'a' + 10);
        remainder %= 97;
    }
    return remainder == 1;
}

// A number or a short word may follow an IBAN, so its check digits say where it ends.
size_t shape_spaced_iban(str text) {
    if (!has_shape(text, "aa99 *"))
        return 0;
    char compact[IBAN_ROOM];
    size_t len = 0, checked = 0, plausible = 0;
    for (size_t at = 0; len + IBAN_GROUP <= sizeof compact; at++) {
        str group = str_slice(text, at, at + ascii_span(text, at, ascii_is_alnum));
        if (group.len == 0 || group.len > IBAN_GROUP)
            break;
        memcpy(compact + len, group.ptr, group.len);
        len += group.len;
        at += group.len;
        if (account_is_iban((str){compact, len})) {
            checked = checks_out((str){compact, len}) ? at : checked;
            plausible = ascii_has(group, "0123456789") ? at : plausible;
        }
        if (group.len < IBAN_GROUP || at == text.len || text.ptr[at] != ' ')
            break;
    }
    return checked ? checked : plausible;
}
