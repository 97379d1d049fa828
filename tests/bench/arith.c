/* Times the batch interface on the protocol's workloads, beside mpz_powm in the same run.
 *
 * usage: arith [BITS [WORD]]    BITS is the size of N; WORD picks the workloads whose names hold it
 *
 * OCTO_ARITH and OMP_NUM_THREADS apply. Each time is the best of several: processor time on one
 * thread, elapsed time on more. F is one mpz_powm to the power N mod N^2, and the speed-up is over
 * one mpz_powm for each power or term. */
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "arith/batch.h"
#include "base/random.h"

enum call {
    SET_UP,
    REDUCE,
    MUL,
    PRODUCT,
    POW,
    POW_PUBLIC,
    MULTI_POW
};

enum ring {
    MOD_P,
    MOD_P2,
    MOD_N,
    MOD_N2
};

/* As exponent lengths: that of p, and that of N. */
enum {
    HALF = 1,
    FULL = 2
};

static const struct workload {
    const char *name;
    enum call call;
    enum ring ring;
    size_t outputs, bases, exponents, bits;
} workloads[] = {
    {"set up N^2", SET_UP, MOD_N2, 1, 1, 0, 0},
    {"reduce 1000 mod p^2", REDUCE, MOD_P2, 1000, 1000, 0, 0},
    {"mul 1000 mod N^2", MUL, MOD_N2, 1000, 1000, 0, 0},
    {"mul 1 mod N^2", MUL, MOD_N2, 1, 1, 0, 0},
    {"product of 1000 mod N^2", PRODUCT, MOD_N2, 1, 1000, 0, 0},
    {"decrypt 160", POW, MOD_P2, 160, 160, 1, HALF},
    {"decrypt 1", POW, MOD_P2, 1, 1, 1, HALF},
    {"secret 160 mod p", POW, MOD_P, 160, 160, 160, HALF},
    {"fixed base 200 mod p^2", POW, MOD_P2, 200, 1, 200, HALF},
    {"fixed base 600 mod p^2", POW, MOD_P2, 600, 1, 600, HALF},
    {"fixed base 600 mod p", POW, MOD_P, 600, 1, 600, HALF},
    {"noise 32", POW_PUBLIC, MOD_N2, 32, 32, 1, FULL},
    {"noise 3", POW_PUBLIC, MOD_N2, 3, 3, 1, FULL},
    {"noise 1", POW_PUBLIC, MOD_N2, 1, 1, 1, FULL},
    {"retrieve 100x100, 100 entries", MULTI_POW, MOD_N2, 100, 100, 100, 256},
    {"retrieve 100x100, 1000 entries", MULTI_POW, MOD_N2, 100, 100, 1000, 256},
    {"retrieve 100x100, 10000 entries", MULTI_POW, MOD_N2, 100, 100, 10000, 256},
    {"retrieve 100x100, layer 2", MULTI_POW, MOD_N2, 2, 100, 200, FULL},
    {"retrieve 10^4, layer 1", MULTI_POW, MOD_N2, 1000, 10, 1000, 256},
    {"retrieve 10^4, layer 2", MULTI_POW, MOD_N2, 200, 10, 1300, FULL},
    {"retrieve 10000x1", MULTI_POW, MOD_N2, 1, 10000, 10000, 256},
    {"verify 600 mod N^2", MULTI_POW, MOD_N2, 1, 600, 600, 128},
    {"verify 200 mod N^2", MULTI_POW, MOD_N2, 1, 200, 200, 400},
    {"verify 400 mod N", MULTI_POW, MOD_N, 1, 400, 400, 128},
};

struct inputs {
    enum call call;
    const struct modulus *modulus;
    struct nums n, out, bases, exponents;
    const struct term *terms;
    size_t bits;
    mpz_t m;
};

static double seconds(void)
{
    struct timespec now;
    clock_gettime(omp_get_max_threads() > 1 ? CLOCK_MONOTONIC : CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static double best_time(void (*run)(const struct inputs *), const struct inputs *inputs)
{
    double best = 1e9, begun = seconds();
    for (int i = 0; i < 3 || (i < 30 && seconds() - begun < 0.15); i++) {
        double start = seconds();
        run(inputs);
        double time = seconds() - start;
        best = time < best ? time : best;
    }
    return best;
}

static struct nums random_nums(struct arena *arena, size_t count, size_t bits)
{
    struct nums nums = nums_new(arena, count, (bits + LIMB_BITS - 1) / LIMB_BITS);
    random_bytes(nums.limbs, count * nums.width * LIMB_SIZE);
    for (size_t i = 0; i < count; i++)
        nums_at(nums, i)[nums.width - 1] >>= nums.width * LIMB_BITS - bits;
    return nums;
}

static struct inputs make_inputs(struct arena *arena, const struct workload *work, size_t key_bits)
{
    size_t n_bits = work->ring <= MOD_P2 ? key_bits / 2 : key_bits;
    bool square = work->ring == MOD_P2 || work->ring == MOD_N2;
    struct inputs in = {work->call, .n = random_nums(arena, 1, n_bits),
                        .bits = work->bits <= FULL ? work->bits * key_bits / 2 : work->bits};
    in.n.limbs[0] |= 1;
    in.n.limbs[in.n.width - 1] |= (limb)1 << (LIMB_BITS - 1);
    in.modulus = square ? modulus_new_square(arena, in.n) : modulus_new(arena, in.n);

    size_t width = modulus_width(in.modulus);
    limb *m = arena_new(arena, 2 * in.n.width, LIMB_SIZE);
    mpn_sqr(m, in.n.limbs, (mp_size_t)in.n.width);
    mpz_roinit_n(in.m, square ? m : in.n.limbs, (mp_size_t)width);
    in.out = nums_new(arena, work->outputs, width);
    in.bases = random_nums(arena, work->bases, width * LIMB_BITS * (in.call == REDUCE ? 2 : 1) - 2);
    in.exponents = random_nums(arena, work->exponents, in.bits);

    struct term *terms = arena_new(arena, work->exponents, sizeof *terms);
    for (size_t i = 0; i < work->exponents; i++)
        terms[i] =
            (struct term){(uint32_t)random_below(work->outputs), (uint32_t)(i % work->bases)};
    in.terms = terms;
    return in;
}

static void run_batch(const struct inputs *in)
{
    ARENA(arena);
    if (in->call == SET_UP)
        modulus_new_square(&arena, in->n);
    else if (in->call == REDUCE)
        batch_reduce(in->modulus, in->out, in->bases);
    else if (in->call == MUL)
        batch_mul(in->modulus, in->out, in->bases, in->bases);
    else if (in->call == PRODUCT)
        batch_product(in->modulus, in->out, in->bases);
    else if (in->call == POW)
        batch_pow(in->modulus, in->out, in->bases, in->exponents, in->bits);
    else if (in->call == POW_PUBLIC)
        batch_pow_public(in->modulus, in->out, in->bases, in->exponents);
    else
        batch_multi_pow_var(in->modulus, in->out, in->bases, in->terms, in->exponents);
}

static void run_mpz_powm(const struct inputs *in)
{
    mpz_t power, base, exponent;
    mpz_init(power);
    mpz_powm(power, mpz_roinit_n(base, in->bases.limbs, (mp_size_t)in->bases.width),
             mpz_roinit_n(exponent, in->exponents.limbs, (mp_size_t)in->exponents.width), in->m);
    mpz_clear(power);
}

static void measure(const struct workload *work, size_t key_bits, double f)
{
    ARENA(arena);
    struct inputs inputs = make_inputs(&arena, work, key_bits);
    double time = best_time(run_batch, &inputs);
    printf("%-32s %9.3f ms %8.3f F", work->name, time * 1e3, time / f);
    size_t powers = work->call == MULTI_POW ? work->exponents : work->outputs;
    if (work->exponents > 0)
        printf(" %7.2fx", (double)powers * best_time(run_mpz_powm, &inputs) / time);
    putchar('\n');
}

int main(int argc, char **argv)
{
    size_t key_bits = argc > 1 ? strtoul(argv[1], NULL, 10) : 2048;
    if (!memory_init() || argc > 3 || key_bits % 1024 || key_bits < 1024 || key_bits > 3072) {
        fputs("usage: arith [1024|2048|3072 [WORD]]\n", stderr);
        return 2;
    }
    ARENA(arena);
    struct inputs full =
        make_inputs(&arena, &(struct workload){"F", POW, MOD_N2, 1, 1, 1, FULL}, key_bits);
    double f = best_time(run_mpz_powm, &full);
    printf("%s engine, %zu bits, F = %.3f ms\n", batch_engine_name(), key_bits, f * 1e3);
    for (size_t i = 0; i < COUNT_OF(workloads); i++)
        if (argc < 3 || strstr(workloads[i].name, argv[2]))
            measure(&workloads[i], key_bits, f);
    return 0;
}
