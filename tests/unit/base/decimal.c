#include "base/decimal.h"

#include "support/test.h"

static decimal number(const char *text) {
    decimal value = {0};
    ck_assert_msg(decimal_parse(str_from(text), &value), "%s", text);
    return value;
}

static const char *const spellings[][2] = {
    {"250", "250"},
    {"5.", "5"},
    {"129.30", "129.3"},
    {"999999999999999999", "999999999999999999"},
    {"9999999999999999999", "9999999999999999999"},
    {"0.0000000000000001", "0.0000000000000001"},
    {"2.5e2", "250"},
    {"-0.50", "-0.5"},
    {"+.5", "0.5"},
    {"-0", "0"},
    {"0e999999999999999999999", "0"},
    {"1E-18", "0.000000000000000001"},
    {"00100.0010", "100.001"},
    {"1.0000000000000000000000000000000000000000000000", "1"},
    {"-99999999999999999999.999999999999999999", "-99999999999999999999.999999999999999999"},
};

TEST_LOOP(a_decimal_is_read_and_written_exactly, COUNT_OF(spellings)) {
    assert_str(decimal_text(test_arena(), number(spellings[_i][0])), spellings[_i][1]);
}

static const char *const refused[] = {
    "",      "-",     ".",  "1e",  "1e+",  "1e20", "1e400", "1e-19",
    "1.2.3", "1,000", " 1", "NaN", "0x10", "12%",  "--1",   "250.0000000000000000001"};

TEST_LOOP(what_does_not_fit_is_refused_and_not_rounded, COUNT_OF(refused)) {
    decimal value;
    ck_assert(!decimal_parse(str_from(refused[_i]), &value));
}

TEST(arithmetic_is_exact_or_fails) {
    decimal result, largest = number("99999999999999999999.999999999999999999");
    ck_assert(decimal_add(number("0.1"), number("0.2"), &result));
    assert_str(decimal_text(test_arena(), result), "0.3");
    ck_assert(decimal_multiply(number("-12345678901.5"), number("1000.25"), &result));
    assert_str(decimal_text(test_arena(), result), "-12348765321225.375");
    ck_assert(!decimal_add(largest, number("1e-18"), &result));
    ck_assert(!decimal_add(largest, largest, &result));
    ck_assert(!decimal_subtract(decimal_negate(largest), largest, &result));
    ck_assert(!decimal_multiply(largest, largest, &result));
    ck_assert(!decimal_multiply(number("1e10"), number("1e10"), &result));
    ck_assert(!decimal_multiply(number("1e-10"), number("1e-9"), &result));
}

TEST(random_decimals_survive_their_text) {
    uint64_t seed = 1;
    for (int i = 0; i < 5000; i++) {
        __int128 units =
            (__int128)(int64_t)test_random(&seed) * (int64_t)(test_random(&seed) >> (1 + i % 63));
        decimal back = number(decimal_text(test_arena(), (decimal){units}).ptr);
        ck_assert(back.units == units);
    }
}
