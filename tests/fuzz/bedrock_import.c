// A Bedrock policy definition. What is imported must compile.
#include "solver/exchange/bedrock.h"

#include <assert.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const str tool = STR("*");
    const struct bedrock_import options = {.name = STR("imported"), .tools = {&tool, 1}};
    struct buf yaml = {0};
    struct error error;
    if (bedrock_import(&yaml, (str){(const char *)data, size}, &options, &error)) {
        struct policy *policy = policy_compile("/nonexistent/p.yaml", buf_str(&yaml), &error);
        assert(policy && policy->kind_count == 1 && !policy->registry_count);
        policy_free(policy);
    }
    buf_free(&yaml);
    return 0;
}
