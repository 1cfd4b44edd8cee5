#include "solver/analysis/regex_sample.h"

#include "base/buf.h"

enum { MAX_SAMPLE_BYTES = 4096, MAX_DEPTH = 64 };

struct sampler {
    str pattern;
    size_t at;
    struct buf out;
};

static char peek(const struct sampler *sampler) {
    if (sampler->at >= sampler->pattern.len)
        return '\0';
    return sampler->pattern.ptr[sampler->at];
}

static char take(struct sampler *sampler) {
    char byte = peek(sampler);
    sampler->at += byte != '\0';
    return byte;
}

// The character for what follows a backslash; NUL for an anchor.
static char escaped(char letter) {
    static const char letters[] = "dDwWsSntbBAzZ", samples[sizeof letters] = "0aa- a\n\t";
    const char *known = letter ? strchr(letters, letter) : NULL;
    if (known)
        return samples[known - letters];
    return letter;
}

static char from_class(struct sampler *sampler) {
    bool negated = peek(sampler) == '^';
    sampler->at += negated;
    size_t start = sampler->at;
    char first = take(sampler);
    if (first == '\\')
        first = escaped(take(sampler));
    for (char byte; (byte = take(sampler)) && byte != ']';)
        sampler->at += byte == '\\' && peek(sampler);
    if (!negated)
        return first;
    str members = str_slice(sampler->pattern, start, sampler->at);
    return str_contains(members, STR("a")) || str_contains(members, STR("\\w")) ? '~' : 'a';
}

// How often the item before must come, at least.
static size_t take_quantifier(struct sampler *sampler) {
    char byte = peek(sampler);
    if (!byte || !strchr("*+?{", byte))
        return 1;
    size_t least = take(sampler) == '+';
    while (byte == '{' && peek(sampler) >= '0' && peek(sampler) <= '9' && least < MAX_SAMPLE_BYTES)
        least = least * 10 + (size_t)(take(sampler) - '0');
    while (byte == '{' && peek(sampler) && take(sampler) != '}')
        continue;
    sampler->at += peek(sampler) == '?' || peek(sampler) == '+';
    return least;
}

static void sample_group(struct sampler *sampler, int depth);

static void sample_item(struct sampler *sampler, int depth) {
    char byte = take(sampler);
    if (byte == '(' && depth < MAX_DEPTH) {
        size_t start = sampler->out.len;
        bool special = peek(sampler) == '?';
        while (special && peek(sampler) && !strchr(":=!>)", peek(sampler)))
            sampler->at++;
        bool looks = special && peek(sampler) != ')' && strchr("=!", take(sampler));
        sample_group(sampler, depth + 1);
        sampler->out.len = looks ? start : sampler->out.len;
        return;
    }
    if (byte == '[')
        byte = from_class(sampler);
    else if (byte == '\\')
        byte = escaped(take(sampler));
    else if (byte == '.' || byte == '^' || byte == '$')
        byte = byte == '.' ? 'a' : '\0';
    if (byte)
        buf_add_char(&sampler->out, byte);
}

// Takes the first alternative.
static void sample_group(struct sampler *sampler, int depth) {
    size_t first_end = SIZE_MAX;
    while (peek(sampler) && (peek(sampler) != ')' || !depth)) {
        if (peek(sampler) == '|') {
            sampler->at++;
            first_end = first_end == SIZE_MAX ? sampler->out.len : first_end;
            continue;
        }
        size_t start = sampler->out.len;
        sample_item(sampler, depth);
        size_t len = sampler->out.len - start, times = take_quantifier(sampler);
        sampler->out.len = times ? sampler->out.len : start;
        for (; times > 1 && len && sampler->out.len < MAX_SAMPLE_BYTES; times--) {
            buf_reserve(&sampler->out, len);
            buf_add_bytes(&sampler->out, sampler->out.data + start, len);
        }
    }
    take(sampler);
    sampler->out.len = first_end == SIZE_MAX ? sampler->out.len : first_end;
}

str regex_sample(struct arena *arena, str pattern) {
    struct sampler sampler = {.pattern = pattern};
    sample_group(&sampler, 0);
    str sample = arena_copy(arena, buf_str(&sampler.out));
    buf_free(&sampler.out);
    return sample;
}
