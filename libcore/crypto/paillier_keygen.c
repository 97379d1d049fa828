/* Makes an originator's Paillier key, and the exchanger's ring-Pedersen parameters. */
#include "crypto/paillier_keygen.h"

#include "crypto/paillier_secret.h"
#include "crypto/primes.h"

enum {
    MAX_ORDER_PRIMES = 11 /* 2, p', and those of an odd 32-bit k, which has at most nine */
};

/* (p - 1) / f for each prime f that divides p - 1 = 2kp'. */
static struct nums maximal_divisors(struct arena *arena, mpz_srcptr p, uint32_t k)
{
    INTEGER(divisor);
    struct nums out = nums_new(arena, MAX_ORDER_PRIMES, mpz_size(p));
    size_t count = 0;
    uint64_t rest = 2 * (uint64_t)k;
    nums_copy(nums_slice(out, count++, 1), nums_from_uint(arena, rest));
    for (uint64_t f = 2; rest > 1; f++) {
        if (f * f > rest)
            f = rest;
        if (rest % f)
            continue;
        mpz_tdiv_q_ui(divisor, p, (uint32_t)f); /* it is 2, or divides k */
        nums_copy(nums_slice(out, count++, 1), nums_from_integer_var(arena, divisor, out.width));
        while (rest % f == 0)
            rest /= f;
    }
    return nums_slice(out, 0, count);
}

static struct nums find_generator(struct arena *arena, mpz_srcptr p, uint32_t k)
{
    struct nums exponents = maximal_divisors(arena, p, k);
    size_t width = exponents.width;
    const struct modulus *mod_p = modulus_new(arena, nums_from_integer_var(arena, p, width));
    struct nums g = nums_new(arena, 1, width), powers = nums_new(arena, exponents.count, width);
    for (bool generates = false; !generates;) {
        batch_reduce(mod_p, g, nums_random(arena, 1, width + UNIFORM_MARGIN));
        batch_pow(mod_p, powers, g, exponents, width * LIMB_BITS);
        generates = true;
        for (size_t i = 0; i < powers.count; i++)
            generates &= mpz_cmp_ui(INTEGER_AT(powers, i), 1) > 0;
    }
    return g;
}

/* Both inverses exist: distinct primes of equal length divide neither each other nor p - 1. */
static void write_record(uint8_t *out, mpz_srcptr p, uint32_t k, mpz_srcptr q)
{
    ARENA(scratch);
    INTEGER(n);
    INTEGER(other_inverse);
    INTEGER(n_inverse);
    size_t half = mpz_size(p);
    mpz_mul(n, p, q);
    mpz_invert(other_inverse, q, p);
    mpz_sub_ui(n_inverse, p, 1);
    mpz_invert(n_inverse, n, n_inverse);

    struct nums prime = nums_from_integer_var(&scratch, p, half);
    struct nums g = find_generator(&scratch, p, k), g_to_n = nums_resized(&scratch, g, 2 * half);
    batch_pow_public(modulus_new_square(&scratch, prime), g_to_n, g_to_n,
                     nums_from_integer_var(&scratch, n, 2 * half));

    struct nums record[] = {prime, g, g_to_n, nums_from_integer_var(&scratch, other_inverse, half),
                            nums_from_integer_var(&scratch, n_inverse, half)};
    for (size_t i = 0; i < COUNT_OF(record); i++) {
        nums_store(out, record[i].width * LIMB_SIZE, record[i]);
        out += record[i].width * LIMB_SIZE;
    }
}

/* Two primes for a modulus of `size` bytes: factored ones if `k` is given, or else safe ones. */
static bool find_primes(mpz_ptr p, mpz_ptr q, uint32_t *k, size_t size)
{
    mpz_ptr primes[FACTORS] = {p, q};
    size_t bits = 8 * size / FACTORS;
    bool found[FACTORS];
#pragma omp parallel for
    for (size_t f = 0; f < FACTORS; f++)
        found[f] = k ? prime_factored_var(primes[f], &k[f], bits) : prime_safe_var(primes[f], bits);
    return found[0] && found[1] && mpz_cmp(p, q) != 0;
}

bool paillier_generate_var(struct arena *arena, size_t size, struct span *secret)
{
    INTEGER(p);
    INTEGER(q);
    uint32_t *k = arena_new(arena, FACTORS, sizeof *k);
    if (!find_primes(p, q, k, size))
        return false;
    uint8_t *bytes = arena_new_guarded(arena, PAILLIER_SECRET_SIZE(size));
    write_record(bytes, p, k[0], q);
    write_record(bytes + PAILLIER_SECRET_SIZE(size) / FACTORS, q, k[1], p);
    *secret = SPAN(bytes, PAILLIER_SECRET_SIZE(size));
    return true;
}

bool ring_pedersen_generate_var(struct arena *arena, size_t size, struct ring_pedersen *out,
                                struct ring_trapdoor *trapdoor)
{
    ARENA(scratch);
    INTEGER(p);
    INTEGER(q);
    INTEGER(product);
    size_t width = size / LIMB_SIZE;
    if (!find_primes(p, q, NULL, size))
        return false;
    mpz_mul(product, p, q);
    struct nums M = nums_from_integer_var(&scratch, product, width);
    mpz_sub_ui(p, p, 1);
    mpz_sub_ui(q, q, 1);
    mpz_mul(product, p, q);
    trapdoor->phi = nums_from_integer_var(arena, product, width);
    struct divisor phi = divisor_new(&scratch, trapdoor->phi);
    trapdoor->lambda =
        nums_divide(arena, nums_random(&scratch, 1, width + UNIFORM_MARGIN), &phi).remainders;

    struct nums S = nums_new(&scratch, 1, width), T = nums_new(&scratch, 1, width);
    const struct modulus *mod_m = modulus_new(&scratch, M);
    batch_reduce(mod_m, T, nums_random(&scratch, 1, width + UNIFORM_MARGIN));
    batch_mul(mod_m, T, T, T);
    batch_pow(mod_m, S, T, trapdoor->lambda, width * LIMB_BITS);
    *out = (struct ring_pedersen){nums_bytes(arena, size, M), nums_bytes(arena, size, S),
                                  nums_bytes(arena, size, T)};
    return true;
}
