#include "solver/value/url.h"

#include "solver/value/ascii.h"
#include "solver/value/host.h"

static bool is_scheme_char(char byte) {
    return ascii_is_alnum(byte) || byte == '+' || byte == '-';
}

static bool has_control(str text) {
    for (size_t i = 0; i < text.len; i++)
        if ((uint8_t)text.ptr[i] < ' ' || text.ptr[i] == 0x7F)
            return true;
    return false;
}

// Leaves `text` at the authority. The scheme is empty where there is none.
static str take_scheme(struct arena *arena, str *text) {
    size_t len = text->len && ascii_is_letter(text->ptr[0]) ? ascii_span(*text, 0, is_scheme_char) : 0;
    if (len && str_starts_with(str_slice(*text, len, text->len), STR("://"))) {
        str scheme = ascii_lower_text(arena, str_slice(*text, 0, len));
        *text = str_slice(*text, len + 3, text->len);
        return scheme;
    }
    if (str_starts_with(*text, STR("//")))
        *text = str_slice(*text, 2, text->len);
    return STR("");
}

// With a second "@", or with odd characters before the first, parsers split the authority differently.
static bool skip_credentials(str *authority, bool has_scheme) {
    str credentials, rest;
    if (!str_cut(*authority, '@', &credentials, &rest))
        return true;
    *authority = rest;
    return ascii_only(credentials) && !ascii_has(credentials, " ;[]<>\"'`^{|}") &&
           (has_scheme || !ascii_has(credentials, ":"));
}

static bool is_default_port(str scheme, int64_t port) {
    return (port == 80 && (str_is(scheme, "http") || str_is(scheme, "ws"))) ||
           (port == 443 && (str_is(scheme, "https") || str_is(scheme, "wss"))) ||
           (port == 21 && str_is(scheme, "ftp"));
}

// Gives the port with its colon, or nothing when it is the scheme's own.
static bool read_authority(struct arena *arena, str scheme, str authority, struct value *value, str *port) {
    size_t after_ipv6 = str_starts_with(authority, STR("[")) ? ascii_find(authority, "]") : 0;
    size_t colon = after_ipv6 + ascii_find(str_slice(authority, after_ipv6, authority.len), ":");
    str digits = str_slice(authority, colon + 1, authority.len);
    *port = STR("");
    if (!host_read(arena, str_slice(authority, 0, colon), &value->host, &value->raw_ip))
        return false;
    if (colon == authority.len || (digits.len == 0 && scheme.len))
        return true;
    // Without a scheme, what stands before the colon of "http:80" or "tel:123" may be one.
    if (!scheme.len && !ascii_has(value->host, ".[") && !str_is(value->host, "localhost"))
        return false;
    int64_t number;
    if (ascii_span(digits, 0, ascii_is_digit) != digits.len || !str_to_int(digits, &number) || number > 65535)
        return false;
    if (!is_default_port(scheme, number))
        *port = arena_printf(arena, ":%d", (int)number);
    return true;
}

// How many dots the segment is, escaped or not; 0 when it holds anything else.
static size_t count_dots(str segment) {
    size_t dots = 0;
    for (size_t at = 0; at < segment.len; dots++) {
        if (segment.ptr[at] != '.' && !str_eq_nocase(str_slice(segment, at, at + 3), STR("%2e")))
            return 0;
        at += segment.ptr[at] == '.' ? 1 : 3;
    }
    return dots;
}

// `path` is empty or starts with a slash.
static str remove_dot_segments(struct arena *arena, str path) {
    char *out = arena_alloc(arena, path.len + 1);
    size_t len = 0;
    str rest = str_slice(path, 1, path.len), segment;
    for (bool more = true; more;) {
        more = str_cut(rest, '/', &segment, &rest);
        size_t dots = count_dots(segment);
        while (dots == 2 && len && out[--len] != '/')
            continue;
        if (dots == 1 || dots == 2)
            segment.len = 0;
        if (!more || (dots != 1 && dots != 2)) {
            out[len++] = '/';
            memcpy(out + len, segment.ptr, segment.len);
            len += segment.len;
        }
    }
    return (str){out, len};
}

bool url_read(struct arena *arena, str text, struct value *value) {
    if (has_control(text))
        return false;
    text = str_trim(text);
    str scheme = take_scheme(arena, &text), port;
    size_t path_at = ascii_find(text, "/?#"), query_at = ascii_find(text, "?#");
    str authority = str_slice(text, 0, path_at), path = str_slice(text, path_at, query_at);
    // A backslash is a slash to browsers and to little else. A file URL reaches no host.
    if (ascii_has(str_slice(text, 0, query_at), "\\") || str_is(scheme, "file") ||
        !skip_credentials(&authority, scheme.len > 0) ||
        !read_authority(arena, scheme, authority, value, &port))
        return false;
    if (path.len || scheme.len)
        path = remove_dot_segments(arena, path);
    value->text = ARENA_CONCAT(arena, scheme, scheme.len ? STR("://") : STR(""), value->host, port, path,
                               str_slice(text, query_at, text.len));
    return true;
}

// Mail software disagrees on a name that holds an address, a comment or a list.
static bool skip_display_name(str *text) {
    str name, rest;
    if (!str_cut(*text, '<', &name, &rest))
        return true;
    name = str_trim(name);
    if (name.len >= 2 && name.ptr[0] == '"' && name.ptr[name.len - 1] == '"')
        name = str_slice(name, 1, name.len - 1);
    *text = str_slice(rest, 0, rest.len - 1);
    return str_ends_with(rest, STR(">")) && !ascii_has(name, "@,;:\"()[]>\\") &&
           !str_contains(name, STR("=?"));
}

// Without "%" and "!", which ask a server to relay, and "=?", which starts an encoded word.
static bool is_mailbox_char(char byte) {
    return ascii_is_alnum(byte) || ascii_is_one_of(byte, ".#$&'*+-/=^_`{}~");
}

bool email_read(struct arena *arena, str text, struct value *value) {
    str mailbox, domain;
    if (has_control(text))
        return false;
    text = str_trim(text);
    if (!skip_display_name(&text) || !str_cut(text, '@', &mailbox, &domain) || mailbox.len == 0 ||
        ascii_span(mailbox, 0, is_mailbox_char) != mailbox.len)
        return false;
    bool literal = str_starts_with(domain, STR("[")) && str_ends_with(domain, STR("]"));
    if (literal && str_eq_nocase(str_slice(domain, 1, 6), STR("IPv6:")))
        domain = ARENA_CONCAT(arena, STR("["), str_slice(domain, 6, domain.len));
    else if (literal && !ascii_has(domain, ":"))
        domain = str_slice(domain, 1, domain.len - 1);
    if (!host_read(arena, domain, &value->host, &value->raw_ip) || (literal && !value->raw_ip))
        return false;
    value->text = ARENA_CONCAT(arena, ascii_lower_text(arena, mailbox), STR("@"), value->host);
    return true;
}
