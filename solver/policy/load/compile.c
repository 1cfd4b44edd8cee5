// A policy's life: from a file to a compiled one, and its end.
#include "base/input.h"
#include "base/zone.h"
#include "solver/policy/load/sections.h"
#include "solver/policy/registry.h"

static bool read_settings(struct loader *loader, bool *uses_standard) {
    static const char *const vocabularies[] = {"standard"}, *const defaults[] = {"allow", "deny"};
    struct policy *policy = loader->policy;
    const struct yaml *own = loader->own, *retries = yaml_get(own, "max_retries"),
                      *agents = yaml_get(own, "agents");
    int vocabulary = -1, deny = 0;
    str zone = STR("UTC");
    if (!loader_text(loader, yaml_get(own, "policy"), &policy->name) ||
        !loader_texts(loader, agents, &policy->agents) ||
        !loader_choice(loader, yaml_get(own, "use"), vocabularies, COUNT_OF(vocabularies), &vocabulary) ||
        !loader_choice(loader, yaml_get(own, "default"), defaults, COUNT_OF(defaults), &deny) ||
        !loader_text(loader, yaml_get(own, "timezone"), &zone))
        return false;
    if (agents && !policy->agents.count)
        return loader_fail(loader, agents, "\"agents\" needs a name or a pattern, such as \"billing-*\"");
    if (yaml_get(own, "policy") && policy->name.len > POLICY_MAX_NAME_BYTES)
        return loader_fail(loader, yaml_get(own, "policy"), "a name may have %d bytes",
                           POLICY_MAX_NAME_BYTES);
    if (retries && (!str_to_int(retries->text, &policy->max_retries) || policy->max_retries < 0 ||
                    policy->max_retries > INT32_MAX))
        return loader_fail(loader, retries, "\"max_retries\" must be a whole number from 0 to %d", INT32_MAX);
    struct error cause;
    policy->default_deny = deny;
    policy->zone = zone_load(loader->arena, zone, &cause);
    *uses_standard = !own || vocabulary == 0;
    return policy->zone || loader_fail(loader, yaml_get(own, "timezone"), "%s", cause.message);
}

static bool read_own(struct loader *loader) {
    static const char *const keys[] = {"actions",     "variables", "registries", "totals",   "policy",
                                       "agents",      "use",       "default",    "timezone", "assume",
                                       "max_retries", "rules",     NULL};
    enum { MAP_SECTIONS = 4 };
    const struct yaml *own =
        yaml_parse(loader->arena, loader->path, loader->policy->origin->source, loader->error);
    if (!own)
        return false;
    if (own->kind != YAML_KIND_MAP ||
        (own->first && str_eq_nocase(str_slice(own->first->key->text, 0, 5), STR("rule "))))
        return loader_fail(loader, own,
                           "a policy is a YAML map with \"actions\" and \"rules\"; a file of rules alone "
                           "needs a name that ends in .txt");
    loader->own = own;
    bool sound = loader_map(loader, own, keys);
    for (size_t i = 0; sound && i < MAP_SECTIONS; i++)
        sound = loader_map(loader, yaml_get(own, keys[i]), NULL);
    return sound;
}

static bool read_vocabulary(struct loader *loader) {
    struct policy_origin *origin = loader->policy->origin;
    bool uses_standard;
    if ((!origin->only_rules && !read_own(loader)) || !read_settings(loader, &uses_standard))
        return false;
    if (uses_standard && !(loader->standard = yaml_parse(loader->arena, "the standard vocabulary",
                                                         origin_use_vocabulary(origin), loader->error)))
        return false;
    if (!kinds_load(loader))
        return false;
    if (!loader->policy->kind_count)
        return error_set(loader->error, "%s:1:1: the policy needs \"actions\", or \"use: standard\"",
                         loader->path);
    return totals_load(loader) && registries_load(loader);
}

static bool compile(struct loader *loader, str text) {
    struct policy *policy = loader->policy;
    if (!origin_open(loader->arena, loader->path, text, policy->origin, loader->error))
        return false;
    policy->name = policy->origin->name;
    if (!read_vocabulary(loader))
        return false;
    loader->grammar.names = names_of(loader->arena, policy);
    loader->grammar.currencies = ARENA_ARRAY(loader->arena, str, policy->variable_count);
    loader->grammar.find_registry = policy->origin->only_rules ? registries_find_beside : NULL;
    if (!rules_load(loader) || !registries_index(loader))
        return false;
    kinds_mark_spoken(loader);
    policy->hash = origin_hash(policy->origin);
    return true;
}

struct policy *policy_compile(const char *path, str text, struct error *error) {
    struct arena *arena = arena_new();
    struct policy *policy = ARENA_NEW(arena, struct policy);
    *policy = (struct policy){.max_retries = -1,
                              .origin = ARENA_NEW(arena, struct policy_origin),
                              .patterns = ARENA_NEW(arena, struct pattern_list),
                              .arena = arena};
    struct loader loader = {.policy = policy, .arena = arena, .path = path, .error = error};
    loader.grammar = (struct grammar){.policy = policy,
                                      .arena = arena,
                                      .scratch = arena_new(),
                                      .patterns = policy->patterns,
                                      .context = &loader};
    for (size_t i = 0; i < COUNT_OF(loader.declared); i++)
        loader.declared[i] = map_new();
    bool compiled = compile(&loader, text);
    for (size_t i = 0; i < COUNT_OF(loader.declared); i++)
        map_free(loader.declared[i]);
    names_free(loader.grammar.names);
    arena_free(loader.grammar.scratch);
    if (!compiled)
        policy_free(policy);
    return compiled ? policy : NULL;
}

struct policy *policy_load(const char *path, struct error *error) {
    struct arena *arena = arena_new();
    str text;
    struct policy *policy =
        input_read_text(path, arena, &text, error) ? policy_compile(path, text, error) : NULL;
    arena_free(arena);
    return policy;
}

void policy_free(struct policy *policy) {
    if (!policy)
        return;
    for (size_t i = 0; i < policy->registry_count; i++)
        registry_index_free(&policy->registries[i]);
    pattern_list_free(policy->patterns);
    arena_free(policy->arena);
}
