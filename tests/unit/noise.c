/* The noise's parameters and its sampler. The responses themselves are tested with retrieval. */
#include <math.h>

#include "crypto/noise.h"
#include "support/unit.h"

#define EPSILON 700000
#define DELTA (DELTA_UNIT / 10000)

static void parameters_are_as_published(void **state)
{
    const uint32_t expected[] = {157, 1877, 22038};
    for (size_t s = 1, l = 1; s <= 3; s++, l *= 10) {
        struct retrieval retrieval = {{4, {10, 10, 10, 10}}, s};
        struct noise_scale scale;
        uint32_t mean;
        assert_true(noise_scale(&retrieval, EPSILON, 5, &scale));
        assert_int_equal(7 * scale.numerator, 100 * l * scale.denominator);
        assert_true(noise_mean(&retrieval, EPSILON, DELTA, 5, &mean));
        assert_int_equal(mean, expected[s - 1]);
        assert_int_equal(noise_total_bound(scale, mean, 2), 2 * mean + 60 * (100 * l / 7 + 1));
    }
}

static void impossible_parameters_are_refused(void **state)
{
    struct retrieval small = {{2, {100, 100}}, 1}, large = {{2, {1000000, 1}}, 2};
    uint32_t mean;
    assert_false(noise_mean(&small, 0, DELTA, 5, &mean));
    assert_false(noise_mean(&small, EPSILON, 0, 5, &mean));
    assert_false(noise_mean(&small, EPSILON, DELTA_UNIT, 5, &mean));
    assert_false(noise_mean(&small, EPSILON, DELTA, 0, &mean));
    assert_false(noise_mean(&large, UINT32_MAX, DELTA, UINT32_MAX, &mean));
    assert_false(noise_mean(&large, UINT32_MAX, 1, 140000, &mean));
    assert_true(noise_mean(&small, UINT32_MAX, DELTA_UNIT - 1, 1, &mean));
    assert_in_range(mean, 1, 2);
}

/* Bin 0 takes all that is clamped to zero, and the last bin the upper tail. */
static bool fits(struct noise_scale scale, double lambda)
{
    enum {
        MEAN = 10,
        BINS = 2 * MEAN + 1,
        DRAWS = 30000
    };
    const double critical = 65.4; /* 20 degrees of freedom: exceeded once in a million */
    double observed[BINS] = {0}, t = exp(-1 / lambda), chi_squared = 0;
    for (int i = 0; i < DRAWS; i++) {
        uint64_t count = noise_count_var(scale, MEAN);
        observed[count < BINS ? count : BINS - 1]++;
    }
    for (int bin = 0; bin < BINS; bin++) {
        bool tail = bin == 0 || bin == BINS - 1;
        double expected = DRAWS * pow(t, fabs((double)bin - MEAN)) * (tail ? 1 : 1 - t) / (1 + t);
        chi_squared += pow(observed[bin] - expected, 2) / expected;
    }
    return chi_squared < critical;
}

static void sampler_fits_its_distribution(void **state)
{
    assert_true(fits((struct noise_scale){10000000, EPSILON}, 100.0 / 7));
    assert_true(fits((struct noise_scale){5, 2}, 2.5));
}

static void fit_rejects_a_wrong_scale(void **state)
{
    assert_false(fits((struct noise_scale){11, 4}, 2.5));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parameters_are_as_published),
        cmocka_unit_test(impossible_parameters_are_refused),
        cmocka_unit_test(sampler_fits_its_distribution),
        cmocka_unit_test(fit_rejects_a_wrong_scale),
    };
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
