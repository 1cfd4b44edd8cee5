// Any text as every type of value. What is read once must read the same again from its normal form.
#include "solver/value/value.h"
#include "base/utf8.h"
#include "solver/value/unicode.h"

#include <assert.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    str text = {(const char *)data, size};
    if (!utf8_valid(text))
        return 0;
    struct arena *arena = arena_new();
    for (enum value_type type = TYPE_BOOL; type <= TYPE_PATH; type++) {
        struct value value = value_read(arena, type, text);
        if (value.state != VALUE_KNOWN)
            continue;
        struct value again = value_read(arena, type, value_text(arena, type, &value));
        assert(again.state == VALUE_KNOWN && value_equal(type, &value, &again));
        assert(str_eq(again.host, value.host) && again.raw_ip == value.raw_ip);
    }
    assert(utf8_valid(unicode_normalise(arena, text)) && utf8_valid(unicode_fold(arena, text, true)));
    arena_free(arena);
    return 0;
}
