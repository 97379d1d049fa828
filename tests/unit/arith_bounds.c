/* The checked vector engines take inputs at the edge of their bounds, and abort on any beyond. */
#include "support/unit.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "arith/pack.h"
#include "support/engines.h"

/* A single to operate on. */
struct trial {
    struct build build;
    const struct modulus *modulus;
    PACK(single);
};

typedef void operation(const struct trial *trial);

static void multiply_pack(const struct trial *trial)
{
    PACK(pack);
    pack_gather(trial->modulus, pack, trial->single, 1, 1);
    trial->modulus->engine->mul(trial->modulus, pack, pack, pack);
}

/* Only the last lane holds the single. */
static void square_pack(const struct trial *trial)
{
    const limb *singles[MAX_LANES];
    size_t lanes = trial->modulus->engine->lanes;
    for (size_t i = 0; i < lanes; i++)
        singles[i] = i + 1 < lanes ? trial->modulus->one : trial->single;
    PACK(pack);
    trial->modulus->engine->gather(trial->modulus, pack, singles, lanes);
    trial->modulus->engine->sqr(trial->modulus, pack, pack);
}

static void square_single(const struct trial *trial)
{
    const struct modulus *narrow = trial->modulus->narrow;
    PACK(out);
    narrow->engine->sqr(narrow, out, trial->single);
}

static void store_single(const struct trial *trial)
{
    limb out[2 * MAX_DIGIT_WIDTH];
    pack_store(trial->modulus->narrow, (struct nums){out, 1, modulus_width(trial->modulus)}, 0,
               trial->single);
}

static void select_huge_index(const struct trial *trial)
{
    const limb indexes[MAX_LANES] = {(limb)1 << (LIMB_BITS - 1)};
    PACK(out);
    trial->modulus->engine->select(trial->modulus, out, trial->single, 1, indexes);
}

static operation *const operations[] = {multiply_pack, square_pack, square_single, store_single};

/* In a child process, the operation must abort and name the condition. */
static void expect_abort(operation *operate, const struct trial *trial, const char *condition)
{
    FILE *messages = tmpfile();
    assert_non_null(messages);
    pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        dup2(fileno(messages), STDERR_FILENO);
        operate(trial);
        _exit(0);
    }
    int status;
    char message[1024] = "";
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT);
    assert_true(pread(fileno(messages), message, sizeof message - 1, 0) > 0);
    assert_non_null(strstr(message, condition));
    assert_int_equal(fclose(messages), 0);
}

/* Sets a digit to 3n - less. */
static void set_digit(struct trial *trial, size_t digit, unsigned long less)
{
    mpz_t value, n;
    mpz_init(value);
    mpz_mul_ui(value, mpz_roinit_n(n, trial->modulus->n, (mp_size_t)trial->modulus->digit_width),
               3);
    mpz_sub_ui(value, value, less);
    digit_write(trial->build, trial->modulus, trial->single, digit, value);
    mpz_clear(value);
}

/* The greatest n of each size leaves the least to spare. Every digit starts at 3n - 1. */
static void for_each_trial(size_t most_bits, void (*check)(struct trial *))
{
    struct build builds[MAX_BUILDS];
    const size_t sizes[] = {512, 1024, 1536, 2048, 3072};
    for (size_t i = vector_builds(builds); i-- > 0;)
        for (size_t j = 0; builds[i].checked && j < COUNT_OF(sizes) && sizes[j] <= most_bits; j++)
            for (size_t digits = 1; digits <= 2; digits++) {
                ARENA(arena);
                struct nums n = nums_new(&arena, 1, sizes[j] / LIMB_BITS);
                memset(n.limbs, 0xff, sizes[j] / 8);
                struct trial trial = {builds[i],
                                      modulus_new_on(&arena, builds[i].engine, n, digits)};
                for (size_t digit = 0; digit < digits; digit++)
                    set_digit(&trial, digit, 1);
                check(&trial);
            }
}

static void check_greatest(struct trial *trial)
{
    for (size_t i = 0; i < COUNT_OF(operations); i++)
        operations[i](trial);
}

static void check_3n(struct trial *trial)
{
    set_digit(trial, trial->modulus->digits - 1, 0);
    for (size_t i = 0; i < COUNT_OF(operations); i++)
        expect_abort(operations[i], trial, "below_3n");
}

static void check_wide_word(struct trial *trial)
{
    memset(trial->single, 0, sizeof trial->single);
    trial->single[0] = stored_word(trial->build, (limb)1 << BITS_IN_WORD);
    for (size_t i = 0; i < COUNT_OF(operations); i++)
        expect_abort(operations[i], trial, "below_3n");
}

static void check_huge_index(struct trial *trial)
{
    expect_abort(select_huge_index, trial, "lanes_fit");
}

static void the_greatest_digits_pass(void **state)
{
    for_each_trial(3072, check_greatest);
}

static void a_digit_of_3n_aborts(void **state)
{
    for_each_trial(3072, check_3n);
}

static void a_word_of_53_bits_aborts(void **state)
{
    for_each_trial(512, check_wide_word);
}

static void an_index_of_64_bits_aborts(void **state)
{
    for_each_trial(512, check_huge_index);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_greatest_digits_pass),
        cmocka_unit_test(a_digit_of_3n_aborts),
        cmocka_unit_test(a_word_of_53_bits_aborts),
        cmocka_unit_test(an_index_of_64_bits_aborts),
    };
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
