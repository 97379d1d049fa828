/* Every engine gives GMP's results in any floating-point mode, and leaves the mode as it was. */
#include "support/unit.h"

#include <omp.h>

#include "arith/integer.h"
#include "arith/tasks.h"

#ifdef __x86_64__
#include <xmmintrin.h>

enum {
    USUAL = _MM_MASK_MASK,
    THREADS = 3,
    WIDTH = 1024 / LIMB_BITS,
    COUNT = 100
};

static unsigned mode_now(void)
{
    return _mm_getcsr() & ~(unsigned)_MM_EXCEPT_MASK;
}

/* OpenMP keeps its threads from one region to the next, and each keeps its mode. */
static void set_modes(unsigned of_caller, unsigned of_others)
{
#pragma omp parallel num_threads(THREADS)
    _mm_setcsr(omp_get_thread_num() ? of_others : of_caller);
}

static bool modes_are(unsigned of_caller, unsigned of_others)
{
    bool same = true;
#pragma omp parallel num_threads(THREADS) reduction(&& : same)
    same = mode_now() == (omp_get_thread_num() ? of_others : of_caller);
    return same;
}

struct results {
    struct nums residues, products, powers, public_powers, product_of_powers;
};

static struct results compute(struct arena *arena, const struct engine *engine, struct nums n,
                              struct nums wide, struct nums exponents)
{
    const struct modulus *modulus = modulus_new_on(arena, engine, n, 1);
    struct results out = {nums_new(arena, COUNT, WIDTH), nums_new(arena, COUNT, WIDTH),
                          nums_new(arena, COUNT, WIDTH), nums_new(arena, COUNT, WIDTH),
                          nums_new(arena, 1, WIDTH)};
    batch_reduce(modulus, out.residues, wide);
    batch_mul(modulus, out.products, out.residues, out.residues);
    batch_pow(modulus, out.powers, out.residues, exponents, exponents.width * LIMB_BITS);
    batch_pow_public(modulus, out.public_powers, out.residues, nums_slice(exponents, 0, 1));
    batch_multi_pow_var(modulus, out.product_of_powers, out.residues, NULL, exponents);
    return out;
}

static void expect_power(struct nums out, size_t i, mpz_srcptr base, mpz_srcptr exponent,
                         mpz_srcptr n)
{
    INTEGER(power);
    mpz_powm(power, base, exponent, n);
    assert_int_equal(mpz_cmp(power, INTEGER_AT(out, i)), 0);
}

static void expect_results(struct results got, mpz_srcptr n, struct nums wide,
                           struct nums exponents)
{
    INTEGER(small);
    INTEGER(product);
    mpz_set_ui(product, 1);
    for (size_t i = 0; i < COUNT; i++) {
        mpz_srcptr base = INTEGER_AT(wide, i);
        mpz_set_ui(small, 1);
        expect_power(got.residues, i, base, small, n);
        mpz_set_ui(small, 2);
        expect_power(got.products, i, base, small, n);
        expect_power(got.powers, i, base, INTEGER_AT(exponents, i), n);
        expect_power(got.public_powers, i, base, INTEGER_AT(exponents, 0), n);
        mpz_mul(product, product, INTEGER_AT(got.powers, i));
        mpz_mod(product, product, n);
    }
    assert_int_equal(mpz_cmp(product, INTEGER_AT(got.product_of_powers, 0)), 0);
}

/* A task that waits until each thread has one, so that none is left out by chance. */
static void note_mode(const void *modes, size_t index)
{
    (*(unsigned *const *)modes)[index] = mode_now();
#pragma omp barrier
}

static void try_modes(const struct engine *engine, unsigned of_caller, unsigned of_others)
{
    ARENA(arena);
    struct nums n = nums_random(&arena, 1, WIDTH), wide = nums_random(&arena, COUNT, 3 * n.width);
    struct nums exponents = nums_random(&arena, COUNT, 4);
    unsigned *in_tasks = arena_new(&arena, THREADS, sizeof *in_tasks);
    n.limbs[0] |= 1;
    n.limbs[WIDTH - 1] |= (limb)1 << (LIMB_BITS - 1);

    omp_set_num_threads(THREADS);
    set_modes(of_caller, of_others);
    struct results got = compute(&arena, engine, n, wide, exponents);
    bool kept = mode_now() == of_caller;
    set_modes(of_caller, of_others); /* a smaller team may have ended a thread */
    run_tasks(modulus_new_on(&arena, engine, n, 1), note_mode, &in_tasks, THREADS, 1000000);
    kept &= modes_are(of_caller, of_others);
    set_modes(USUAL, USUAL);

    expect_results(got, INTEGER_AT(n, 0), wide, exponents);
    for (size_t i = 0; i < THREADS; i++)
        assert_int_equal(in_tasks[i], USUAL);
    assert_true(kept);
}

static void any_mode_will_do(void **state)
{
    unsigned mode = *(unsigned *)*state;
    for (enum engine_kind kind = 0; kind < ENGINE_KINDS; kind++)
        if (engine_runs_here(kind)) {
            try_modes(engine_of_kind(kind), mode, USUAL);
            try_modes(engine_of_kind(kind), USUAL, mode);
        }
}

#define MODE(name, bits) {name, any_mode_will_do, .initial_state = &(unsigned){bits}},
#else
static void no_engine_uses_doubles(void **state)
{
    skip();
}

#define MODE(name, bits) {name, no_engine_uses_doubles},
#endif

int main(void)
{
    /* clang-format off */
    const struct CMUnitTest tests[] = {
        MODE("rounding_to_nearest", USUAL)
        MODE("rounding_toward_zero", USUAL | _MM_ROUND_TOWARD_ZERO)
        MODE("rounding_up", USUAL | _MM_ROUND_UP)
        MODE("rounding_down", USUAL | _MM_ROUND_DOWN)
        MODE("flushing_to_zero", USUAL | _MM_FLUSH_ZERO_ON)
        MODE("trapping_inexact_results", USUAL & ~_MM_MASK_INEXACT)
    };
    /* clang-format on */
    return unit_setup(NULL) || cmocka_run_group_tests(tests, NULL, NULL);
}
