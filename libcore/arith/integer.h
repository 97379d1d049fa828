/* Plain integer arithmetic on vectors of numbers, in constant time unless a name says otherwise.
 *
 * As in batch.h, an input vector of one number stands for that number in every position. */
#ifndef OCTO_ARITH_INTEGER_H
#define OCTO_ARITH_INTEGER_H

#include "arith/nums.h"

/* Declares a GMP integer that is cleared at the end of the scope. GMP's time depends on values. */
#define INTEGER(name)                 \
    SCOPED(integer_clear) mpz_t name; \
    mpz_init(name)

void integer_clear(mpz_t *integer);

/* A read-only view of number `index`, valid to the end of the enclosing block. */
#define INTEGER_AT(nums, index) integer_view_var((mpz_t){{0}}, nums, index)
mpz_srcptr integer_view_var(mpz_ptr space, struct nums nums, size_t index);

/* The absolute value, as one number. Aborts if it does not fit. */
struct nums nums_from_integer_var(struct arena *arena, mpz_srcptr integer, size_t width);

/* New vectors: from big-endian items of `size` bytes; of one small number; of random limbs; and
 * of another vector's numbers, cut or zero-extended. */
struct nums nums_from_bytes(struct arena *arena, struct span bytes, size_t size);
struct nums nums_from_limb(struct arena *arena, limb value, size_t width);
struct nums nums_from_uint(struct arena *arena, uint64_t value); /* 64 bits wide */
struct nums nums_random(struct arena *arena, size_t count, size_t width);
struct nums nums_resized(struct arena *arena, struct nums in, size_t width);

/* Masks (see base/secret.h). The vectors that are compared have one count and one width. */
uint64_t nums_zero_mask(struct nums nums);
uint64_t nums_equal_mask(struct nums a, struct nums b);

/* sum += a * b. The sum must fit, and `sum_width` must be at least a_width + b_width. */
void limbs_add_product(limb *sum, size_t sum_width, const limb *a, size_t a_width, const limb *b,
                       size_t b_width);

/* sums[i] += a[i] * b[i], on the same terms. */
void nums_add_product(struct nums sums, struct nums a, struct nums b);

/* out[i] = a[i] + b[i] and a[i] - b[i] mod m. Inputs are below m, and all are as wide as m. */
void nums_add_mod(struct nums out, struct nums a, struct nums b, struct nums m);
void nums_sub_mod(struct nums out, struct nums a, struct nums b, struct nums m);

/* A number to divide by, odd or even, whose top bit is set and is not its only one. */
struct divisor {
    struct nums value, reciprocal;
};

struct divisor divisor_new(struct arena *arena, struct nums value);

struct division {
    struct nums quotients, remainders;
};

/* Dividends are at most twice as wide as the divisor. Both results are cut to its width. */
struct division nums_divide(struct arena *arena, struct nums dividends,
                            const struct divisor *divisor);

#endif
