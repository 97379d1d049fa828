/* Products of 52-bit words, by the fused multiply-add of doubles, for processors without IFMA. The
 * idea is Emmart, Zheng and Weems's. The includer defines `doubles`, a vector of them, and
 * fused(a, b, c), which is ab + c rounded once.
 *
 * A factor is a word as a double. From 2^e to 2^(e + 1), both included, doubles are 2^(e - 52)
 * apart, and their bits count up in ones. So, for words a and b:
 *
 *   - ab + 2^104 is in that range for e = 104. It rounds to h = 2^104 + 2^52 H, where ab is
 *     2^52 H + L, with 0 <= H < 2^52 and |L| <= 2^51. The bits of h are HIGH_BIAS + H.
 *   - d = (2^104 + 3 * 2^51) - h is (3 - 2H) 2^51, so a double holds it exactly. None holds the
 *     constant, which has 54 bits; it goes in as a product of two that do.
 *   - ab + d is 3 * 2^51 + L, which is in the range for e = 52. Its bits are LOW_BIAS + L.
 *
 * This needs rounding to nearest, which arith/rounding.h sees to. The paper rounds towards zero,
 * which keeps L positive, but Valgrind cannot follow that. Every value is an integer, so none is
 * subnormal, and only those change the time that an instruction takes. */
#ifndef OCTO_ARITH_LANES_DOUBLES_H
#define OCTO_ARITH_LANES_DOUBLES_H

#ifdef __FAST_MATH__
#error "the arithmetic needs exact rounding; build without -ffast-math"
#endif

#define HIGH_BIAS 0x4670000000000000UL   /* the bits of 2^104 */
#define LOW_BIAS 0x4338000000000000UL    /* of 3 * 2^51 */
#define FACTOR_BIAS 0x4330000000000000UL /* of 2^52 */

#define EACH(value) ((doubles){0} + (value))

#define as_factor(x) ((vector)((doubles)((WORD_MASK & (x)) | FACTOR_BIAS) - 0x1p52))
#define as_integer(factor) ((vector)((doubles)(factor) + 0x1p52) ^ FACTOR_BIAS)

#define high_half(a, b) fused((doubles)(a), (doubles)(b), EACH(0x1p104))
#define low_half(a, b)                \
    fused((doubles)(a), (doubles)(b), \
          fused(EACH(5 * 0x1p51), EACH(1801439850948199.0), -high_half(a, b)))

/* Left free to reorder a long sum, the compiler keeps every term of it in memory. */
#define add_now(sum, term)                     \
    ({                                         \
        vector added = (sum) + (vector)(term); \
        __asm__("" : "+v"(added));             \
        added;                                 \
    })

#define add_low_product(sum, a, b) add_now(sum, low_half(a, b))
#define add_high_product(sum, a, b) add_now(sum, high_half(a, b))

#endif
