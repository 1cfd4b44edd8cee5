// A decimal that is read is written exactly, and its arithmetic undoes itself.
#include "base/decimal.h"

#include <assert.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    str first, second;
    decimal a, b, again, sum, product;
    str_cut((str){(const char *)data, size}, ' ', &first, &second);
    if (!decimal_parse(first, &a))
        return 0;
    struct buf text = {0};
    decimal_write(&text, a);
    assert(decimal_parse(buf_str(&text), &again) && decimal_compare(a, again) == 0);
    buf_free(&text);
    if (!decimal_parse(second, &b))
        return 0;
    if (decimal_add(a, b, &sum))
        assert(decimal_subtract(sum, b, &again) && decimal_compare(a, again) == 0);
    if (decimal_multiply(a, b, &product)) {
        assert(decimal_sign(product) == decimal_sign(a) * decimal_sign(b));
        assert(decimal_multiply(b, a, &again) && decimal_compare(product, again) == 0);
    }
    return 0;
}
