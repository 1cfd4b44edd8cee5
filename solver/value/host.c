#include "solver/value/host.h"

#include "solver/value/ascii.h"

#include <arpa/inet.h>
#include <idn2.h>

enum { LONGEST_NAME = 253, LONGEST_LABEL = 63, LONGEST_INPUT = 1024 };

static str ipv4_text(struct arena *arena, uint32_t address) {
    return arena_printf(arena, "%u.%u.%u.%u", address >> 24, address >> 16 & 255, address >> 8 & 255,
                        address & 255);
}

// An IPv4 address in IPv6 clothes reaches the same machine, so it gets the same text.
static bool read_ipv6(struct arena *arena, str bracketed, str *host) {
    struct in6_addr address;
    char text[INET6_ADDRSTRLEN];
    if (!str_ends_with(bracketed, STR("]")) ||
        inet_pton(AF_INET6, arena_cstr(arena, str_slice(bracketed, 1, bracketed.len - 1)), &address) != 1)
        return false;
    if (IN6_IS_ADDR_V4MAPPED(&address))
        *host = ipv4_text(arena, ntohl(address.s6_addr32[3]));
    else
        *host = arena_printf(arena, "[%s]", inet_ntop(AF_INET6, &address, text, sizeof text));
    return true;
}

// One part of an IPv4 address: hexadecimal after 0x, octal after 0, else decimal.
static bool read_ipv4_part(str part, uint64_t *number) {
    bool hex = str_starts_with(part, STR("0x"));
    unsigned radix = hex ? 16 : str_starts_with(part, STR("0")) ? 8 : 10;
    *number = 0;
    for (size_t i = hex ? 2 : 0; i < part.len; i++) {
        char byte = part.ptr[i];
        unsigned digit = (unsigned)(ascii_is_digit(byte) ? byte - '0' : byte - 'a' + 10);
        *number = *number * radix + digit;
        if (!ascii_is_hex(byte) || digit >= radix || *number > UINT32_MAX)
            return false;
    }
    return true;
}

// One to four parts, the last of which fills all the bytes that are left.
static bool read_ipv4(struct arena *arena, str name, str *host) {
    uint64_t address = 0, number;
    for (int bits_left = 32; bits_left > 0; bits_left -= 8) {
        str part;
        bool more = str_cut(name, '.', &part, &name);
        if (!read_ipv4_part(part, &number) || number >> (more ? 8 : bits_left))
            return false;
        if (!more) {
            *host = ipv4_text(arena, (uint32_t)(address | number));
            return true;
        }
        address |= number << (bits_left - 8);
    }
    return false;
}

static bool ends_in_number(str name) {
    size_t start = name.len;
    while (start && name.ptr[start - 1] != '.')
        start--;
    str label = str_slice(name, start, name.len);
    if (str_starts_with(label, STR("0x")))
        return 2 + ascii_span(label, 2, ascii_is_hex) == label.len;
    return ascii_span(label, 0, ascii_is_digit) == label.len;
}

// IDNA 2003 and 2008 send a few letters, such as the sharp s, to different hosts. Both are in use.
static bool to_ascii(struct arena *arena, str name, str *ascii) {
    const char *input = arena_cstr(arena, name);
    char *current = NULL, *former = NULL;
    bool agree = idn2_to_ascii_8z(input, &current, IDN2_NFC_INPUT | IDN2_NONTRANSITIONAL) == IDN2_OK &&
                 idn2_to_ascii_8z(input, &former, IDN2_NFC_INPUT | IDN2_TRANSITIONAL) == IDN2_OK &&
                 strcmp(current, former) == 0;
    if (agree)
        *ascii = arena_copy(arena, str_from(current));
    idn2_free(current);
    idn2_free(former);
    return agree;
}

// Stricter than the standard: parsers disagree on percent escapes, semicolons and the other punctuation.
static bool is_plain_name(str name) {
    size_t label_len = 0;
    for (size_t i = 0; i < name.len; i++) {
        char byte = name.ptr[i];
        if (byte == '.' ? label_len == 0 : !ascii_is_alnum(byte) && byte != '-' && byte != '_')
            return false;
        label_len = byte == '.' ? 0 : label_len + 1;
        if (label_len > LONGEST_LABEL)
            return false;
    }
    return label_len > 0 && name.len <= LONGEST_NAME;
}

bool host_read(struct arena *arena, str text, str *host, bool *raw_ip) {
    if (text.len == 0 || text.len > LONGEST_INPUT || memchr(text.ptr, '\0', text.len))
        return false;
    *raw_ip = text.ptr[0] == '[';
    if (*raw_ip)
        return read_ipv6(arena, text, host);
    if (!ascii_only(text) && !to_ascii(arena, text, &text))
        return false;
    text.len -= str_ends_with(text, STR("."));
    if (!is_plain_name(text))
        return false;
    *host = ascii_lower_text(arena, text);
    *raw_ip = ends_in_number(*host);
    return !*raw_ip || read_ipv4(arena, *host, host);
}
