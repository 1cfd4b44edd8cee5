#include "solver/extract/kinds.h"

#include "base/map.h"
#include "base/utf8.h"
#include "solver/extract/phrases.h"

// Agents choose tool names, so only so many are remembered.
enum { MOST_TOOLS_KEPT = 4096, LONGEST_TOOL = 128 };

struct kind_finder {
    const struct policy *policy;
    struct arena *arena;
    struct map *tools;    // name to struct index_list, for any boundary
    struct phrases *cues; // made when first needed
};

struct kind_finder *kind_finder_new(const struct policy *policy) {
    struct arena *arena = arena_new();
    struct kind_finder *finder = ARENA_NEW(arena, struct kind_finder);
    *finder = (struct kind_finder){policy, arena, .tools = map_new()};
    return finder;
}

void kind_finder_free(struct kind_finder *finder) {
    map_free(finder->tools);
    arena_free(finder->arena);
}

static bool has_tool(const struct kind *kind, str tool) {
    for (size_t i = 0; i < kind->tools.count; i++)
        if (str_glob(kind->tools.items[i], tool))
            return true;
    return false;
}

static struct index_list kinds_of_tool(struct kind_finder *finder, str tool, struct arena *arena) {
    struct index_list *kinds = map_get(finder->tools, tool);
    if (kinds)
        return *kinds;
    bool keep = tool.len <= LONGEST_TOOL && map_count(finder->tools) < MOST_TOOLS_KEPT;
    arena = keep ? finder->arena : arena;
    kinds = ARENA_NEW(arena, struct index_list);
    // A name with a NUL or a line break in it could match a pattern here and be cut down to another tool
    // later.
    bool plain = true;
    for (size_t i = 0; i < tool.len; i++)
        plain &= (uint8_t)tool.ptr[i] >= ' ';
    for (size_t i = 0; plain && i < finder->policy->kind_count; i++)
        if (has_tool(&finder->policy->kinds[i], tool))
            *ARENA_PUSH(arena, kinds->items, kinds->count) = i;
    if (keep)
        map_put(finder->tools, arena_copy(arena, tool), kinds);
    return *kinds;
}

static bool within_boundary(const struct kind *kind, const struct action *action) {
    return !kind->has_boundary || kind->boundary == action->boundary;
}

static bool refuse_unspoken(const struct kind *kind, struct arena *arena, struct reason *reason) {
    *reason = (struct reason){
        STR("no_kind"), .message = arena_printf(
                            arena, "no rule of the policy speaks of the kind '%.*s', so it is not allowed",
                            STR_ARG(kind->name))};
    return false;
}

// A standard kind that no rule speaks of gives way to another kind that claims the same tool.
static bool find_by_tool(struct kind_finder *finder, const struct action *action, struct arena *arena,
                         struct index_list *kinds, struct reason *reason) {
    struct index_list matches = kinds_of_tool(finder, action->tool, arena);
    const struct kind *unspoken = NULL;
    kinds->items = arena_alloc(arena, matches.count * sizeof *kinds->items);
    for (size_t i = 0; i < matches.count; i++) {
        const struct kind *kind = &finder->policy->kinds[matches.items[i]];
        if (kind->unspoken)
            unspoken = kind;
        else if (within_boundary(kind, action))
            kinds->items[kinds->count++] = matches.items[i];
    }
    if (kinds->count)
        return true;
    if (unspoken)
        return refuse_unspoken(unspoken, arena, reason);
    *reason = (struct reason){
        STR("no_kind"),
        .message = arena_printf(arena, "the policy has no kind of action for the tool '%.*s'%s",
                                STR_ARG(utf8_truncate(action->tool, LONGEST_TOOL)),
                                matches.count ? " at this boundary" : "")};
    return false;
}

static struct phrases *compile_cues(const struct policy *policy, struct arena *arena) {
    struct phrase_list *lists = ARENA_ARRAY(arena, struct phrase_list, policy->kind_count);
    for (size_t i = 0; i < policy->kind_count; i++)
        lists[i] = (struct phrase_list){policy->kinds[i].words, i};
    return phrases_new(arena, lists, policy->kind_count);
}

// A cue of a kind that cannot apply blocks the text, unless a kind that does apply has the same cue.
static bool find_by_cues(struct kind_finder *finder, const struct action *action, struct arena *arena,
                         struct index_list *kinds, struct reason *reason) {
    const struct policy *policy = finder->policy;
    if (!finder->cues)
        finder->cues = compile_cues(policy, finder->arena);
    uint64_t *found = ARENA_ARRAY(arena, uint64_t, policy->kind_count);
    phrases_seek(finder->cues, arena, action->text, found);
    for (size_t i = 0; i < policy->kind_count; i++)
        if (found[i] && !policy->kinds[i].unspoken && within_boundary(&policy->kinds[i], action))
            *ARENA_PUSH(arena, kinds->items, kinds->count) = i;
    for (size_t i = 0; i < policy->kind_count; i++) {
        bool covered = !found[i];
        for (size_t j = 0; j < kinds->count; j++)
            covered |= found[kinds->items[j]] == found[i];
        if (covered)
            continue;
        if (policy->kinds[i].unspoken)
            return refuse_unspoken(&policy->kinds[i], arena, reason);
        *reason = (struct reason){
            STR("no_kind"), .message = arena_printf(
                                arena, "the text is of the kind '%.*s', which belongs to another boundary",
                                STR_ARG(policy->kinds[i].name))};
        return false;
    }
    if (!kinds->count)
        *reason = (struct reason){
            STR("no_kind"), .message = STR("the text holds no cue of any kind of action in the policy")};
    return kinds->count > 0;
}

bool kind_finder_find(struct kind_finder *finder, const struct action *action, struct arena *arena,
                      struct index_list *kinds, struct reason *reason) {
    *kinds = (struct index_list){0};
    return action->tool.len ? find_by_tool(finder, action, arena, kinds, reason)
                            : find_by_cues(finder, action, arena, kinds, reason);
}
