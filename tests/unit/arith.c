/* Every engine against GMP's integers, at every size of modulus. */
#include "support/unit.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "arith/multi.h"
#include "arith/pack.h"
#include "arith/sizes.h"
#include "base/random.h"
#include "support/engines.h"

/* One modulus on one engine. */
struct subject {
    struct arena *arena;
    const struct modulus *modulus;
    size_t width;
    mpz_t n, m;
    bool thorough; /* small and quick enough for the large cases */
};

enum shape {
    RANDOM,
    ALL_ONES,
    LEAST,
    SHAPES
};

static mpz_srcptr view(mpz_t holder, struct nums nums, size_t index)
{
    return mpz_roinit_n(holder, nums_at(nums, nums.count == 1 ? 0 : index), (mp_size_t)nums.width);
}

#define VIEW(nums, index) view((mpz_t){{0}}, nums, index)

static void put(struct nums nums, size_t index, mpz_srcptr value)
{
    for (size_t i = 0; i < nums.width; i++)
        nums_at(nums, index)[i] = mpz_getlimbn(value, (mp_size_t)i);
}

static void expect(const struct subject *subject, struct nums out, size_t index, mpz_t value)
{
    mpz_mod(value, value, subject->m);
    assert_int_equal(mpz_cmp(VIEW(out, index), value), 0);
}

/* Numbers below 2^bits. Some are all ones, and some have long runs of ones and zeros. */
static struct nums numbers(const struct subject *subject, size_t count, size_t bits)
{
    struct nums nums = nums_new(subject->arena, count, divide_up(bits, LIMB_BITS));
    random_bytes(nums.limbs, count * nums.width * LIMB_SIZE);
    for (size_t i = 0; i < count && nums.width > 0; i++) {
        limb *number = nums_at(nums, i), kind = (limb)random_below(8);
        for (size_t j = 0; j < nums.width && kind < 2; j++)
            number[j] = kind == 0 || number[j] & 1 ? GMP_NUMB_MAX : 0;
        number[nums.width - 1] >>= (0 - bits) % LIMB_BITS;
    }
    return nums;
}

/* Residues, of which about one in `rarity` is next to 0, n or m. */
static struct nums residues(const struct subject *subject, size_t count, size_t rarity)
{
    struct nums nums = numbers(subject, count, subject->width * LIMB_BITS);
    mpz_t value;
    mpz_init(value);
    for (size_t i = 0; i < count; i++) {
        mpz_set(value, VIEW(nums, i));
        if (random_below(rarity) == 0) {
            mpz_set_si(value, (long)random_below(3) - 1);
            mpz_addmul_ui(value, subject->n, random_below(2));
        }
        mpz_mod(value, value, subject->m);
        put(nums, i, value);
    }
    mpz_clear(value);
    return nums;
}

/* Room for results, holding rubbish. */
static struct nums outputs(const struct subject *subject, size_t count)
{
    return numbers(subject, count, subject->width * LIMB_BITS);
}

static struct nums copy_of(const struct subject *subject, struct nums in)
{
    struct nums copy = nums_new(subject->arena, in.count, in.width);
    nums_copy(copy, in);
    return copy;
}

static void check_subject(const struct engine *engine, size_t bits, size_t digits, enum shape shape,
                          void (*check)(const struct subject *))
{
    ARENA(arena);
    struct nums n = nums_new(&arena, 1, bits / LIMB_BITS);
    if (shape == RANDOM)
        random_bytes(n.limbs, bits / 8);
    else if (shape == ALL_ONES)
        memset(n.limbs, 0xff, bits / 8);
    n.limbs[0] |= 1;
    n.limbs[n.width - 1] |= (limb)1 << (LIMB_BITS - 1);

    struct subject subject = {&arena, modulus_new_on(&arena, engine, n, digits), digits * n.width,
                              .thorough = bits == 512 && shape == RANDOM &&
                                          (engine != engine_emulated_ifma() || digits == 1)};
    assert_int_equal(modulus_width(subject.modulus), subject.width);
    mpz_init_set(subject.n, VIEW(n, 0));
    mpz_init(subject.m);
    mpz_pow_ui(subject.m, subject.n, digits);
    omp_set_num_threads(shape == RANDOM ? (int)(1 + digits) : 1);
    check(&subject);
    mpz_clears(subject.n, subject.m, NULL);
}

static void check_engine(const struct engine *engine, void (*check)(const struct subject *))
{
    const size_t sizes[] = {512, 1024, 1536, 2048, 3072};
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        for (size_t digits = 1; digits <= 2; digits++)
            for (enum shape shape = RANDOM; shape < SHAPES; shape++)
                check_subject(engine, sizes[i], digits, shape, check);
}

static void for_each_subject(void (*check)(const struct subject *))
{
    struct build builds[MAX_BUILDS];
    check_engine(engine_portable(), check);
    for (size_t i = vector_builds(builds); i-- > 0;)
        check_engine(builds[i].engine, check);
}

static void check_reduce(const struct subject *subject)
{
    size_t width = subject->width, widths[] = {0, 1, width, width + 1, 2 * width, 3 * width + 5};
    mpz_t value;
    mpz_init(value);
    for (size_t i = 0; i < COUNT_OF(widths); i++) {
        struct nums in = numbers(subject, i ? (size_t)random_below(11) : 1, widths[i] * LIMB_BITS);
        if (in.count > 0 && in.width >= width)
            put(in, 0, subject->m);
        struct nums out = outputs(subject, in.count == 1 ? 9 : in.count), source = in;
        if (in.width == width && in.count > 1)
            source = out = copy_of(subject, in);
        batch_reduce(subject->modulus, out, source);
        for (size_t j = 0; j < out.count; j++) {
            mpz_set(value, VIEW(in, j));
            expect(subject, out, j, value);
        }
    }
    mpz_clear(value);
}

static void check_mul(const struct subject *subject)
{
    const size_t counts[] = {0, 1, 7, subject->thorough ? 3000 : 17};
    mpz_t value;
    mpz_init(value);
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        struct nums a = residues(subject, counts[i], 2), out = copy_of(subject, a);
        struct nums b = residues(subject, counts[i] == 7 ? 1 : counts[i], 2);
        batch_mul(subject->modulus, out, out, b);
        for (size_t j = 0; j < out.count; j++) {
            mpz_mul(value, VIEW(a, j), VIEW(b, j));
            expect(subject, out, j, value);
        }
    }
    mpz_clear(value);
}

static void check_product(const struct subject *subject)
{
    const size_t counts[] = {0, 1, 3, 8, subject->thorough ? 6001 : 21};
    mpz_t value;
    mpz_init(value);
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        struct nums in = residues(subject, counts[i], SIZE_MAX), out = outputs(subject, 1);
        mpz_set_ui(value, 1);
        for (size_t j = 0; j < in.count; j++) {
            if (in.count > 3) /* or some factor would make the product 0 */
                random_bytes(nums_at(in, j), (in.width - 1) * LIMB_SIZE);
            mpz_mul(value, value, VIEW(in, j));
            mpz_mod(value, value, subject->m);
        }
        batch_product(subject->modulus, out, in);
        expect(subject, out, 0, value);
    }
    mpz_clear(value);
}

enum exponents {
    EACH_SECRET,
    ONE_SECRET,
    ONE_PUBLIC
};

static void check_power(const struct subject *subject, size_t count, size_t base_count,
                        enum exponents kind, size_t bits)
{
    struct nums bases = residues(subject, base_count, base_count == 1 ? 16 : 3);
    struct nums exponents = numbers(subject, kind == EACH_SECRET ? count : 1, bits);
    struct nums out = base_count == count ? copy_of(subject, bases) : outputs(subject, count);
    struct nums source = base_count == count ? out : bases;
    if (kind == ONE_PUBLIC)
        batch_pow_public(subject->modulus, out, source, exponents);
    else
        batch_pow(subject->modulus, out, source, exponents, bits);

    mpz_t value;
    mpz_init(value);
    for (size_t i = 0; i < count; i++) {
        mpz_powm(value, VIEW(bases, i), VIEW(exponents, i), subject->m);
        expect(subject, out, i, value);
    }
    mpz_clear(value);
}

static void check_powers(const struct subject *subject)
{
    size_t bits = subject->thorough ? 1030 : 9;
    for (enum exponents kind = EACH_SECRET; kind <= ONE_PUBLIC; kind++) {
        check_power(subject, 0, 0, kind, bits);
        check_power(subject, 1, 1, kind, 8 * bits);
        size_t count = 2 + (size_t)random_below(subject->thorough ? 20 : 7);
        check_power(subject, count, count, kind, bits);
        for (size_t few = 0; subject->thorough && few < 4; few++) {
            check_power(subject, 9, 9, kind, few);
            check_power(subject, 17, 1, kind, few);
        }
    }
    check_power(subject, 19, 1, EACH_SECRET, bits);
    if (subject->thorough) {
        check_power(subject, 300, 1, EACH_SECRET, 130);
        check_power(subject, 6200, 1, EACH_SECRET, 15);
    }
}

/* Half of the terms go to product 0. Exponents have mixed lengths, and some are zero. */
static void check_multi(const struct subject *subject, size_t base_count, size_t product_count,
                        size_t count, size_t bits)
{
    struct nums bases = residues(subject, base_count, SIZE_MAX);
    struct nums out = outputs(subject, larger(product_count, 1));
    struct nums exponents = numbers(subject, count, bits);
    struct term *terms = arena_new(subject->arena, count, sizeof *terms);
    for (size_t i = 0; i < base_count; i++) /* or some base would make the products 0 */
        random_bytes(nums_at(bases, i), (bases.width - 1) * LIMB_SIZE);
    for (size_t i = 0; i < count; i++) {
        terms[i] = (struct term){(uint32_t)(i % 2 * random_below(out.count)),
                                 (uint32_t)(product_count ? (size_t)random_below(base_count) : i)};
        size_t kept = i % 4 == 3 ? (size_t)random_below(exponents.width) : exponents.width;
        memset(nums_at(exponents, i) + kept, 0, (exponents.width - kept) * LIMB_SIZE);
    }
    batch_multi_pow_var(subject->modulus, out, bases, product_count ? terms : NULL, exponents);

    mpz_t value, power;
    mpz_inits(value, power, NULL);
    for (size_t j = 0; j < out.count; j++) {
        mpz_set_ui(value, 1);
        for (size_t i = 0; i < count; i++)
            if (terms[i].product == j) {
                mpz_powm(power, VIEW(bases, terms[i].base), VIEW(exponents, i), subject->m);
                mpz_mul(value, value, power);
                mpz_mod(value, value, subject->m);
            }
        expect(subject, out, j, value);
    }
    mpz_clears(value, power, NULL);
}

static void check_multis(const struct subject *subject)
{
    check_multi(subject, 0, 0, 0, 64);
    check_multi(subject, 3, 5, 12, 10);
    if (!subject->thorough)
        return;
    check_multi(subject, 2, 3, 0, 64);
    check_multi(subject, 1, 0, 1, 200);
    check_multi(subject, 1, 2, 5, 1);
    check_multi(subject, 30, 30, 200, 256);  /* Straus */
    check_multi(subject, 20, 2, 40, 1024);   /* Straus, with chains cut */
    check_multi(subject, 3, 300, 700, 256);  /* Straus, with shifted bases */
    check_multi(subject, 600, 0, 600, 130);  /* Pippenger */
    check_multi(subject, 2000, 3, 1500, 70); /* Pippenger, with several products */
    check_multi(subject, 50, 3, 2 * MAX_CHUNK_TERMS, 6);
}

/* One product by one method, with a plan that the estimates might never choose. */
static void check_plan(const struct subject *subject, struct plan plan)
{
    enum {
        COUNT = 5,
        BITS = 70
    };
    const struct modulus *modulus = subject->modulus;
    struct nums bases = outputs(subject, COUNT), exponents = numbers(subject, COUNT, BITS);
    struct power powers[COUNT];
    struct chunk chunk = {modulus,
                          nums_new(subject->arena, COUNT, modulus->size),
                          &(struct product){powers, COUNT, BITS},
                          .product_count = 1,
                          .power_count = COUNT,
                          .exponent_width = exponents.width,
                          .longest = BITS,
                          .total_bits = COUNT * BITS};
    mpz_t value, power;
    mpz_init_set_ui(value, 1);
    mpz_init(power);
    for (size_t i = 0; i < COUNT; i++) {
        nums_at(exponents, i)[(BITS - 1) / LIMB_BITS] |= (limb)1 << (BITS - 1) % LIMB_BITS;
        powers[i] = (struct power){nums_at(exponents, i), BITS, i};
        pack_load(modulus->narrow, nums_at(chunk.bases, i), bases, i);
        mpz_powm(power, VIEW(bases, i), VIEW(exponents, i), subject->m);
        mpz_mul(value, value, power);
    }

    ARENA(arena);
    struct chain chain = {.result = nums_new(&arena, 1, modulus->size).limbs};
    struct nums factors = plan.span ? straus_chains_var(&arena, &chunk, plan, &chain)
                                    : pippenger_chains_var(&arena, &chunk, plan, &chain);
    chains_evaluate_var(modulus, &chain, 1, factors);
    struct nums out = outputs(subject, 1);
    pack_store(modulus->narrow, out, 0, chain.result);
    expect(subject, out, 0, value);
    mpz_clears(value, power, NULL);
}

static void check_plans(const struct subject *subject)
{
    const size_t spans[] = {0, 1, 9, 64, 70}; /* 0 asks for Pippenger's method */
    for (size_t window = 1; subject->thorough && window <= 7; window += 2)
        for (size_t i = 0; i < COUNT_OF(spans); i++)
            check_plan(subject, (struct plan){.window = window, .span = spans[i]});
}

static void reductions_agree(void **state)
{
    for_each_subject(check_reduce);
}

static void products_of_pairs_agree(void **state)
{
    for_each_subject(check_mul);
}

static void products_of_vectors_agree(void **state)
{
    for_each_subject(check_product);
}

static void powers_agree(void **state)
{
    for_each_subject(check_powers);
}

static void multi_exponentiations_agree(void **state)
{
    for_each_subject(check_multis);
}

static void each_method_agrees_under_any_plan(void **state)
{
    for_each_subject(check_plans);
}

static void expect_choice(const char *wish, enum engine_kind kind)
{
    ARENA(arena);
    struct nums n = nums_new(&arena, 1, 512 / LIMB_BITS);
    memset(n.limbs, 0xff, n.width * LIMB_SIZE);
    assert_int_equal(wish ? setenv("OCTO_ARITH", wish, 1) : unsetenv("OCTO_ARITH"), 0);
    assert_string_equal(batch_engine_name(), engine_name(kind));
    assert_ptr_equal(modulus_new(&arena, n)->engine, engine_of_kind(kind));
}

static void the_environment_can_force_any_engine_that_runs_here(void **state)
{
    const char *const names[ENGINE_KINDS] = {"ifma", "avx512", "avx2", "portable"};
    enum engine_kind fastest = 0;
    while (!engine_of_kind(fastest))
        fastest++;
    for (enum engine_kind kind = 0; kind < ENGINE_KINDS; kind++)
        expect_choice(names[kind], engine_of_kind(kind) ? kind : fastest);
    expect_choice("avx", fastest);
    expect_choice("", fastest);
    expect_choice(NULL, fastest);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reductions_agree),
        cmocka_unit_test(products_of_pairs_agree),
        cmocka_unit_test(products_of_vectors_agree),
        cmocka_unit_test(powers_agree),
        cmocka_unit_test(multi_exponentiations_agree),
        cmocka_unit_test(each_method_agrees_under_any_plan),
        cmocka_unit_test(the_environment_can_force_any_engine_that_runs_here),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
