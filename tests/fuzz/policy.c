// A policy in YAML, an archive, or rules alone. What compiles must also explain, export, and survive its
// archive.
#include "solver/exchange/bedrock.h"
#include "solver/exchange/explain.h"
#include "solver/exchange/script.h"

#include <assert.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void use(const struct policy *policy, str text) {
    struct error error;
    struct buf out = {0};
    policy_write_archive(policy, &out);
    struct policy *copy = policy_compile("archive", buf_str(&out), &error);
    assert(copy && digest_eq(&copy->hash, &policy->hash) && copy->rule_count == policy->rule_count);
    policy_free(copy);

    policy_claim_free(policy_claim_compile(policy, text, &error));
    explain_write(&out, policy, false);
    script_write(&out, policy);
    out.len = 0;
    if (bedrock_export(&out, policy, &error)) {
        struct arena *arena = arena_new();
        const struct json *definition = json_parse(arena, buf_str(&out), &error);
        assert(definition);
        arena_free(arena);
    }
    buf_free(&out);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    str text = {(const char *)data, size};
    // A registry's file could be any on this machine.
    if (str_contains(text, STR("file:")))
        return 0;
    struct error error;
    bool is_yaml = str_contains(text, STR("rules:"));
    struct policy *policy =
        policy_compile(is_yaml ? "/nonexistent/p.yaml" : "/nonexistent/p.txt", text, &error);
    if (policy)
        use(policy, text);
    policy_free(policy);
    return 0;
}
