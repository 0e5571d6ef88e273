#include "core/bayes/fixed_number.h"

#include "tests/unit/unit.h"

static double value_of(cairn_fixed number) {
    ASSERT(number.mantissa >> 31 == 1);
    return ldexp(number.mantissa, number.exponent - 32);
}

static cairn_fixed random_number(void) {
    const uint64_t whole = pick(8) ? cairn_random_bits(&dice) >> pick(64) : UINT32_MAX;
    return cairn_fixed_from(whole | 1, (int32_t)pick(40) - 60);
}

TEST(fixed_point_results_are_right_to_the_last_bit) {
    for (int i = 0; i < 20000; i++) {
        const cairn_fixed a = random_number(), b = random_number();
        const double x = value_of(a), y = value_of(b);
        ASSERT_NEAR(value_of(cairn_number_plus(a, b)) / (x + y), 1, 0x1p-31);
        ASSERT_NEAR(value_of(cairn_number_times(a, b)) / (x * y), 1, 0x1p-31);
        ASSERT_NEAR(value_of(cairn_number_over(a, b)) / (x / y), 1, 0x1p-31);
        ASSERT(cairn_number_below(a, b) == (x < y));
    }
}

TEST(rounding_up_carries_into_the_exponent) {
    ASSERT(value_of(cairn_fixed_from(UINT64_MAX, -64)) == 1);
}

TEST(exponents_stop_at_their_limits) {
    const cairn_fixed vast = cairn_fixed_from(1, INT32_MAX), tiny = cairn_fixed_from(1, -(1 << 29));
    ASSERT(cairn_number_times(vast, vast).exponent == vast.exponent);
    ASSERT(tiny.mantissa != 0 && cairn_number_times(tiny, tiny).mantissa == 0);
    ASSERT(cairn_fixed_from(1, INT32_MIN).mantissa == 0);
}
