/* Times powers with secret exponents on each engine that this processor has, beside the
 * constant-time powers of OpenSSL and GMP. It exits 1 if any two disagree.
 *
 * All take turns on the same numbers, on one thread. Each time is the median of ROUNDS, in
 * microseconds of processor time for one power. Setting up a modulus is not timed. */
#include <omp.h>
#include <openssl/bn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "arith/engine.h"
#include "base/random.h"

enum {
    ROUNDS = 7,

    OPENSSL = ENGINE_KINDS,
    GMP,
    CONTESTANTS
};

/* The exponents are as long as n. */
static const struct workload {
    const char *name;
    size_t bits, digits, count;
} workloads[] = {
    {"16 mod p", 1024, 1, 16},
    {"16 mod p^2", 1024, 2, 16},
    {"8 mod N^2", 2048, 2, 8},
    {"1 mod N^2", 2048, 2, 1},
};

struct inputs {
    const struct modulus *moduli[ENGINE_KINDS]; /* NULL where the engine cannot run */
    struct nums m, bases, exponents;
    BIGNUM *big_m;
    BN_CTX *context;
    BN_MONT_CTX *montgomery;
};

static void require(bool condition, const char *complaint)
{
    if (!condition) {
        fprintf(stderr, "powers: %s\n", complaint);
        exit(1);
    }
}

static double microseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

static BIGNUM *bignum_at(struct nums nums, size_t index)
{
    ARENA(arena);
    struct span bytes = nums_bytes(&arena, nums.width * LIMB_SIZE, nums_slice(nums, index, 1));
    BIGNUM *number = BN_bin2bn(bytes.data, (int)bytes.size, NULL);
    require(number, "out of memory");
    return number;
}

/* OpenSSL is fastest on two powers at once, for which it may use IFMA. */
static void run_openssl(const struct inputs *in, struct nums out)
{
    for (size_t first = 0; first < out.count; first += 2) {
        size_t count = first + 1 < out.count ? 2 : 1;
        BIGNUM *x[2], *e[2];
        for (size_t i = 0; i < count; i++) {
            x[i] = bignum_at(in->bases, first + i);
            e[i] = bignum_at(in->exponents, first + i);
        }
        require(count == 2 ? BN_mod_exp_mont_consttime_x2(x[0], x[0], e[0], in->big_m,
                                                          in->montgomery, x[1], x[1], e[1],
                                                          in->big_m, in->montgomery, in->context)
                           : BN_mod_exp_mont_consttime(x[0], x[0], e[0], in->big_m, in->context,
                                                       in->montgomery),
                "OpenSSL failed");
        for (size_t i = 0; i < count; i++) {
            uint8_t bytes[2 * MAX_DIGIT_WIDTH * LIMB_SIZE];
            size_t size = out.width * LIMB_SIZE;
            BN_bn2binpad(x[i], bytes, (int)size);
            nums_load(nums_slice(out, first + i, 1), SPAN(bytes, size));
            BN_free(x[i]);
            BN_free(e[i]);
        }
    }
}

static void run_gmp(const struct inputs *in, struct nums out)
{
    ARENA(arena);
    mp_size_t width = (mp_size_t)out.width;
    size_t bits = in->exponents.width * LIMB_BITS;
    limb *scratch = arena_new(&arena, (size_t)mpn_sec_powm_itch(width, bits, width), LIMB_SIZE);
    for (size_t i = 0; i < out.count; i++)
        mpn_sec_powm(nums_at(out, i), nums_at(in->bases, i), width, nums_at(in->exponents, i), bits,
                     in->m.limbs, width, scratch);
}

static double time_one(size_t contestant, const struct inputs *in, struct nums out)
{
    double start = microseconds();
    if (contestant == OPENSSL)
        run_openssl(in, out);
    else if (contestant == GMP)
        run_gmp(in, out);
    else
        batch_pow(in->moduli[contestant], out, in->bases, in->exponents,
                  in->exponents.width * LIMB_BITS);
    return (microseconds() - start) / (double)out.count;
}

/* The top limb of each is `top`. */
static struct nums random_nums(struct arena *arena, size_t count, size_t width, limb top)
{
    struct nums nums = nums_new(arena, count, width);
    random_bytes(nums.limbs, count * width * LIMB_SIZE);
    for (size_t i = 0; i < count; i++)
        nums_at(nums, i)[width - 1] = top;
    return nums;
}

static struct inputs make_inputs(struct arena *arena, const struct workload *work)
{
    size_t width = work->bits / LIMB_BITS;
    struct nums n = random_nums(arena, 1, width, GMP_NUMB_MAX);
    n.limbs[0] |= 1;
    struct inputs in = {.bases =
                            random_nums(arena, work->count, work->digits * width, GMP_NUMB_MAX / 3),
                        .exponents = random_nums(arena, work->count, width, GMP_NUMB_MAX),
                        .context = BN_CTX_new(),
                        .montgomery = BN_MONT_CTX_new()};
    for (enum engine_kind kind = 0; kind < ENGINE_KINDS; kind++)
        if (engine_runs_here(kind))
            in.moduli[kind] = modulus_new_on(arena, engine_of_kind(kind), n, work->digits);
    in.m = (struct nums){(limb *)in.moduli[ENGINE_PORTABLE]->whole, 1, in.bases.width};
    in.big_m = bignum_at(in.m, 0);
    require(in.context && in.montgomery && BN_MONT_CTX_set(in.montgomery, in.big_m, in.context),
            "OpenSSL failed");
    return in;
}

static bool takes_part(size_t contestant)
{
    return contestant >= ENGINE_KINDS || engine_runs_here((enum engine_kind)contestant);
}

static int compare_times(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static void measure(const struct workload *work)
{
    ARENA(arena);
    struct inputs in = make_inputs(&arena, work);
    struct nums right = nums_new(&arena, work->count, in.m.width);
    double times[CONTESTANTS][ROUNDS] = {0};
    run_gmp(&in, right);
    for (size_t round = 0; round < ROUNDS; round++)
        for (size_t i = 0; i < CONTESTANTS; i++)
            if (takes_part(i)) {
                struct nums out = nums_new(&arena, right.count, right.width);
                times[i][round] = time_one(i, &in, out);
                require(memcmp(out.limbs, right.limbs, out.count * out.width * LIMB_SIZE) == 0,
                        "a power is wrong");
            }

    printf("%-12s", work->name);
    for (size_t i = 0; i < CONTESTANTS; i++)
        if (takes_part(i)) {
            qsort(times[i], ROUNDS, sizeof(double), compare_times);
            printf("%9.0f", times[i][ROUNDS / 2]);
        }
    putchar('\n');
    BN_free(in.big_m);
    BN_CTX_free(in.context);
    BN_MONT_CTX_free(in.montgomery);
}

int main(void)
{
    require(memory_init(), "cannot set up memory");
    omp_set_num_threads(1);
    printf("%-12s", "us a power");
    for (enum engine_kind kind = 0; kind < ENGINE_KINDS; kind++)
        if (engine_runs_here(kind))
            printf("%9s", engine_name(kind));
    printf("%9s%9s\n", "OpenSSL", "GMP");
    for (size_t i = 0; i < COUNT_OF(workloads); i++)
        measure(&workloads[i]);
    return 0;
}
