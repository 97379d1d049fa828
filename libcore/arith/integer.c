/* Conversions, comparisons, sums, products and division on vectors of numbers. */
#include "arith/integer.h"

#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "base/secret.h"

void integer_clear(mpz_t *integer)
{
    mpz_clear(*integer);
}

mpz_srcptr integer_view_var(mpz_ptr space, struct nums nums, size_t index)
{
    return mpz_roinit_n(space, nums_at(nums, index), (mp_size_t)nums.width);
}

struct nums nums_from_integer_var(struct arena *arena, mpz_srcptr integer, size_t width)
{
    struct nums out = nums_new(arena, 1, width);
    if (mpz_size(integer) > width)
        abort();
    memcpy(out.limbs, mpz_limbs_read(integer), mpz_size(integer) * LIMB_SIZE);
    return out;
}

struct nums nums_from_bytes(struct arena *arena, struct span bytes, size_t size)
{
    struct nums out = nums_new(arena, bytes.size / size, (size + LIMB_SIZE - 1) / LIMB_SIZE);
    nums_load(out, bytes);
    return out;
}

struct nums nums_from_limb(struct arena *arena, limb value, size_t width)
{
    struct nums out = nums_new(arena, 1, width);
    out.limbs[0] = value;
    return out;
}

struct nums nums_from_uint(struct arena *arena, uint64_t value)
{
    uint8_t bytes[sizeof value];
    store_uint(bytes, sizeof bytes, value);
    return nums_from_bytes(arena, SPAN_OF(bytes), sizeof bytes);
}

struct nums nums_random(struct arena *arena, size_t count, size_t width)
{
    struct nums out = nums_new(arena, count, width);
    random_bytes(out.limbs, count * width * LIMB_SIZE);
    return out;
}

struct nums nums_resized(struct arena *arena, struct nums in, size_t width)
{
    struct nums out = nums_new(arena, in.count, width);
    nums_copy(out, in);
    return out;
}

uint64_t nums_zero_mask(struct nums nums)
{
    limb any = 0;
    for (size_t i = 0; i < nums.count * nums.width; i++)
        any |= nums.limbs[i];
    return mask_equal(any, 0);
}

uint64_t nums_equal_mask(struct nums a, struct nums b)
{
    if (a.count != b.count || a.width != b.width)
        abort();
    return mask_bytes_equal(a.limbs, b.limbs, a.count * a.width * LIMB_SIZE);
}

static const limb *operand(struct nums nums, size_t index)
{
    return nums_at(nums, nums.count == 1 ? 0 : index);
}

/* The mpn functions in this file are those that GMP builds its own mpn_sec functions from. */
void limbs_add_product(limb *sum, size_t sum_width, const limb *a, size_t a_width, const limb *b,
                       size_t b_width)
{
    unsigned __int128 carry = 0;
    if (sum_width < a_width + b_width)
        abort();
    for (size_t i = 0; i < sum_width - a_width; i++) {
        if (i < b_width)
            carry += mpn_addmul_1(sum + i, a, (mp_size_t)a_width, b[i]);
        carry += sum[a_width + i];
        sum[a_width + i] = (limb)carry;
        carry >>= LIMB_BITS;
    }
}

void nums_add_product(struct nums sums, struct nums a, struct nums b)
{
    for (size_t i = 0; i < sums.count; i++)
        limbs_add_product(nums_at(sums, i), sums.width, operand(a, i), a.width, operand(b, i),
                          b.width);
}

/* Subtracts m if x is at least m, and returns whether it did. `top` is one more limb of x. */
static limb subtract_if_fits(limb *x, limb *top, struct nums m)
{
    limb borrow = mpn_sub_n(x, x, m.limbs, (mp_size_t)m.width);
    limb undo = mask_less(*top, borrow) & 1;
    *top += mpn_cnd_add_n(undo, x, x, m.limbs, (mp_size_t)m.width) - borrow;
    return undo ^ 1;
}

void nums_add_mod(struct nums out, struct nums a, struct nums b, struct nums m)
{
    for (size_t i = 0; i < out.count; i++) {
        limb carry = mpn_add_n(nums_at(out, i), operand(a, i), operand(b, i), (mp_size_t)m.width);
        subtract_if_fits(nums_at(out, i), &carry, m);
    }
}

void nums_sub_mod(struct nums out, struct nums a, struct nums b, struct nums m)
{
    for (size_t i = 0; i < out.count; i++) {
        limb *difference = nums_at(out, i);
        limb borrow = mpn_sub_n(difference, operand(a, i), operand(b, i), (mp_size_t)m.width);
        mpn_cnd_add_n(borrow, difference, difference, m.limbs, (mp_size_t)m.width);
    }
}

/* The reciprocal is 2^(2 * bits) / value, by long division: GMP's would look up a table with the
 * divisor's leading bits. */
struct divisor divisor_new(struct arena *arena, struct nums value)
{
    ARENA(scratch);
    struct nums reciprocal = nums_new(arena, 1, value.width + 1);
    limb *rest = nums_new(&scratch, 1, value.width).limbs;
    rest[value.width - 1] = (limb)1 << (LIMB_BITS - 1);
    for (size_t bit = value.width * LIMB_BITS + 1; bit-- > 0;) {
        limb top = mpn_add_n(rest, rest, rest, (mp_size_t)value.width);
        reciprocal.limbs[bit / LIMB_BITS] |= subtract_if_fits(rest, &top, value) << bit % LIMB_BITS;
    }
    return (struct divisor){value, reciprocal};
}

/* Barrett's method: the estimated quotient is short by at most 2. */
struct division nums_divide(struct arena *arena, struct nums dividends,
                            const struct divisor *divisor)
{
    ARENA(scratch);
    size_t width = divisor->value.width;
    struct division out = {nums_new(arena, dividends.count, width),
                           nums_new(arena, dividends.count, width)};
    struct nums rest = nums_new(&scratch, 1, 2 * width);
    struct nums products = nums_new(&scratch, 2, 2 * width + 2);
    limb *scaled = nums_at(products, 0), *multiple = nums_at(products, 1);
    limb *estimate = scaled + width + 1;
    if (dividends.width > rest.width)
        abort();
    for (size_t i = 0; i < dividends.count; i++) {
        nums_copy(rest, nums_slice(dividends, i, 1));
        mpn_zero(products.limbs, (mp_size_t)(products.count * products.width));
        limbs_add_product(scaled, products.width, rest.limbs + width - 1, width + 1,
                          divisor->reciprocal.limbs, width + 1);
        limbs_add_product(multiple, products.width, estimate, width + 1, divisor->value.limbs,
                          width);
        mpn_sub_n(rest.limbs, rest.limbs, multiple, (mp_size_t)width + 1);

        limb *quotient = nums_at(out.quotients, i);
        for (int correction = 0; correction < 2; correction++)
            quotient[0] += subtract_if_fits(rest.limbs, &rest.limbs[width], divisor->value);
        mpn_add_n(quotient, quotient, estimate, (mp_size_t)width);
        nums_copy(nums_slice(out.remainders, i, 1), rest);
    }
    return out;
}
