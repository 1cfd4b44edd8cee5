#include "solver/policy/grammar/url_literal.h"

#include "solver/policy/grammar/tree.h"
#include "solver/value/ascii.h"
#include "solver/value/host.h"

str url_literal_host_pattern(struct arena *arena, str text) {
    str host;
    bool raw_ip;
    if (ascii_has(text, "*") || !host_read(arena, text, &host, &raw_ip))
        return STR("");
    char *escaped = arena_alloc(arena, 2 * host.len);
    size_t len = 0;
    for (size_t i = 0; i < host.len; i++) {
        if (!ascii_is_alnum(host.ptr[i]))
            escaped[len++] = '\\';
        escaped[len++] = host.ptr[i];
    }
    str exact = {escaped, len};
    return ARENA_CONCAT(arena, STR("^([a-z][a-z0-9+-]*://)?"), exact, STR("(:[0-9]+)?([/?#]|$)"));
}

// What follows the scheme, when that is neither empty nor reaches the path.
static str open_authority(str text) {
    str rest = str_slice(text, ascii_find(text, ":"), text.len), authority = str_slice(rest, 3, rest.len);
    return str_starts_with(rest, STR("://")) && !ascii_has(authority, "/?#") ? authority : STR("");
}

str url_literal_open_start(struct arena *arena, str text) {
    str authority = open_authority(text);
    if (!authority.len)
        return STR("");
    // Read as a whole host, "10." would be 0.0.0.10, and "admin." would lose its dot.
    struct value url = value_read(arena, TYPE_URL, text);
    bool is_whole = url.state == VALUE_KNOWN && !ascii_is_one_of(text.ptr[text.len - 1], ".:") &&
                    (!url.raw_ip || authority.ptr[0] == '[' || str_starts_with(authority, url.host));
    if (is_whole)
        return str_slice(url.text, 0, url.text.len - 1);
    return ascii_only(text) && !ascii_has(text, " @*") ? ascii_lower_text(arena, text) : STR("");
}

static bool stops_at_host(const struct policy *policy, const struct expr *test) {
    if (test->op != EXPR_STARTS_WITH || policy->variables[test->operands[0]->variable].type != TYPE_URL)
        return false;
    str authority = open_authority(test->operands[1]->text);
    return authority.len && !ascii_is_one_of(authority.ptr[authority.len - 1], ".:-");
}

const struct expr *url_literal_close_starts(struct arena *arena, const struct policy *policy,
                                            const struct expr *condition, bool lets_through) {
    const struct expr **operands = condition->operands;
    if (stops_at_host(policy, condition) && lets_through)
        return tree_apply(arena, EXPR_STARTS_WITH, operands[0],
                          tree_text(arena, ARENA_CONCAT(arena, operands[1]->text, STR("/"))));
    if (condition->op != EXPR_NOT && condition->op != EXPR_AND && condition->op != EXPR_OR)
        return condition;
    // Two rules may share a node, so it is copied.
    struct expr *copy = ARENA_NEW(arena, struct expr);
    *copy = *condition;
    copy->operands = ARENA_ARRAY(arena, const struct expr *, copy->operand_count);
    for (size_t i = 0; i < copy->operand_count; i++)
        copy->operands[i] =
            url_literal_close_starts(arena, policy, operands[i], lets_through != (copy->op == EXPR_NOT));
    return copy;
}
