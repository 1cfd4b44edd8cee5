#include "solver/policy/policy_set.h"

#include <dirent.h>
#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/stat.h>

struct policy_set {
    atomic_size_t references;
    struct policy **policies;
    size_t count;
};

static struct policy_set *set_new(void) {
    struct policy_set *set = MEMORY_NEW(struct policy_set);
    atomic_init(&set->references, 1);
    return set;
}

static void set_add(struct policy_set *set, struct policy *policy) {
    set->policies = memory_resize(set->policies, set->count + 1, sizeof(struct policy *));
    set->policies[set->count++] = policy;
}

struct policy_set *policy_set_of(struct policy *policy) {
    struct policy_set *set = set_new();
    set_add(set, policy);
    return set;
}

// Registries and tests may lie beside the policies, and editors and Kubernetes leave hidden files there.
static int is_policy_file(const struct dirent *entry) {
    str name = str_from(entry->d_name);
    return name.ptr[0] != '.' && (str_ends_with(name, STR(".yaml")) || str_ends_with(name, STR(".yml"))) &&
           !str_contains(name, STR(".test."));
}

static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool has_star(str pattern) {
    return str_contains(pattern, STR("*"));
}

// Whether `narrow` stands for some of the agents of `wide`, and for no others.
static bool is_narrower(str narrow, str wide) {
    return !str_eq(narrow, wide) && str_glob(wide, narrow);
}

static str ends_of(str pattern, str *tail) {
    str head, rest;
    str_cut(pattern, '*', &head, tail);
    while (str_cut(*tail, '*', &rest, &pattern))
        *tail = pattern;
    return head;
}

// Whether some agent matches both, and neither pattern is the narrower.
static bool collide(str a, str b) {
    if (is_narrower(a, b) != is_narrower(b, a))
        return false;
    if (!has_star(a) || !has_star(b))
        return str_eq(a, b);
    str tail_a, tail_b, head_a = ends_of(a, &tail_a), head_b = ends_of(b, &tail_b);
    return (str_starts_with(head_a, head_b) || str_starts_with(head_b, head_a)) &&
           (str_ends_with(tail_a, tail_b) || str_ends_with(tail_b, tail_a));
}

static bool check_apart(const struct policy *a, const struct policy *b, struct error *error) {
    if (str_eq(a->name, b->name))
        return error_set(error, "another policy in the folder is called \"%.*s\" too", STR_ARG(a->name));
    for (size_t i = 0; i < a->agents.count; i++)
        for (size_t j = 0; j < b->agents.count; j++)
            if (collide(a->agents.items[i], b->agents.items[j]))
                return error_set(error,
                                 "an agent could match both its \"%.*s\" and \"%.*s\" of the policy \"%.*s\"",
                                 STR_ARG(a->agents.items[i]), STR_ARG(b->agents.items[j]), STR_ARG(b->name));
    return true;
}

static bool add_file(struct policy_set *set, const char *path, struct error *error) {
    struct policy *policy = policy_load(path, error);
    if (!policy)
        return false;
    set_add(set, policy);
    if (!policy->agents.count)
        return error_set(
            error, "%s:1:1: a policy in a folder needs \"agents\", such as [billing, \"support-*\"]", path);
    for (size_t i = 0; i + 1 < set->count; i++)
        if (!check_apart(policy, set->policies[i], error))
            return error_wrap(error, "%s", path);
    return true;
}

static bool add_folder(struct policy_set *set, const char *folder, struct error *error) {
    struct dirent **entries;
    int count = scandir(folder, &entries, is_policy_file, by_name);
    if (count < 0)
        return error_set(error, "cannot read %s: %s", folder, strerror(errno));
    struct arena *arena = arena_new();
    bool added =
        count || error_set(error, "%s holds no policy: no file's name ends in .yaml or .yml", folder);
    for (int i = 0; i < count; i++) {
        added = added && add_file(set, arena_printf(arena, "%s/%s", folder, entries[i]->d_name).ptr, error);
        free(entries[i]);
    }
    free(entries);
    arena_free(arena);
    return added;
}

struct policy_set *policy_set_load(const char *path, struct error *error) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode)) {
        struct policy *policy = policy_load(path, error);
        return policy ? policy_set_of(policy) : NULL;
    }
    struct policy_set *set = set_new();
    if (add_folder(set, path, error))
        return set;
    policy_set_release(set);
    return NULL;
}

struct policy_set *policy_set_retain(struct policy_set *set) {
    atomic_fetch_add(&set->references, 1);
    return set;
}

void policy_set_release(struct policy_set *set) {
    if (!set || atomic_fetch_sub(&set->references, 1) > 1)
        return;
    for (size_t i = 0; i < set->count; i++)
        policy_free(set->policies[i]);
    free(set->policies);
    free(set);
}

size_t policy_set_count(const struct policy_set *set) {
    return set->count;
}

const struct policy *policy_set_at(const struct policy_set *set, size_t index) {
    return set->policies[index];
}

const struct policy *policy_set_find(const struct policy_set *set, const struct digest *hash) {
    for (size_t i = 0; i < set->count; i++)
        if (digest_eq(&set->policies[i]->hash, hash))
            return set->policies[i];
    return NULL;
}

// Patterns of different policies that match one agent are nested, so there is a narrowest.
static size_t governor_of(const struct policy_set *set, str agent) {
    size_t governor = set->policies[0]->agents.count ? NO_INDEX : 0;
    str narrowest = {0};
    for (size_t i = 0; i < set->count; i++) {
        struct str_list patterns = set->policies[i]->agents;
        for (size_t j = 0; j < patterns.count; j++) {
            if (str_glob(patterns.items[j], agent) &&
                (!narrowest.len || is_narrower(patterns.items[j], narrowest))) {
                narrowest = patterns.items[j];
                governor = i;
            }
        }
    }
    return governor;
}

bool policy_set_choose(const struct policy_set *set, str agent, str requested, size_t *index,
                       struct error *error) {
    *index = governor_of(set, agent);
    if (*index == NO_INDEX)
        return error_set(error, "no policy governs the agent \"%.*s\"", STR_ARG(agent));
    str name = set->policies[*index]->name;
    if (requested.len && !str_eq(requested, name))
        return error_set(error, "the action asks for the policy \"%.*s\", but \"%.*s\" governs its agent",
                         STR_ARG(requested), STR_ARG(name));
    return true;
}
