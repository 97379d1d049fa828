/* Decoding and encoding ristretto255, by sections 4.2 and 4.3 of RFC 9496 and with its names. */
#ifndef OCTO_CRYPTO_RISTRETTO_ENCODING_H
#define OCTO_CRYPTO_RISTRETTO_ENCODING_H

#include "crypto/ristretto/edwards.h"

static const uint64_t SQRT_M1[FIELD_WORDS] = {0xc4ee1b274a0ea0b0, 0x2f431806ad2fe478,
                                              0x2b4d00993dfbd7a7, 0x2b8324804fc1df0b};
static const uint64_t INVSQRT_A_MINUS_D[FIELD_WORDS] = {0x99c8fdaa805d40ea, 0x9d2f16175a4172be,
                                                        0x16c27b91fe01d840, 0x786c8905cfaffca2};

/* Returns a mask: v is a square, and not 0. Then r^2 = 1 / v; and if v is 0, so is r. This is
 * SQRT_RATIO_M1(1, v) less what neither caller needs: r's sign, and r for any other v. */
KERNEL vector inverse_root(field r, const field v)
{
    field v3, check, one, rotated;
    shift_in(v3, v, 1, v);
    shift_in(r, v3, 1, v);
    field_pow_p58(r, r);
    field_mul(r, r, v3);

    shift_in(check, r, 1, v);
    field_set(one, 1);
    vector correct_sign = field_equal(check, one);
    field_add(check, check, one);
    vector flipped_sign = field_is_zero(check);

    field_constant(rotated, SQRT_M1);
    field_mul(rotated, rotated, r);
    field_blend(r, flipped_sign, rotated, r);
    return correct_sign | flipped_sign;
}

/* Returns a mask: the words are a canonical encoding. If not, P is the identity. */
KERNEL vector decode_point(struct extended *P, const vector words[FIELD_WORDS])
{
    field s, one, u1, u2, u2_sqr, v, invsqrt, den_x, den_y;
    vector least[FIELD_WORDS], valid = ~-(words[0] & 1);
    field_from_words(s, words);
    field_to_words(least, s);
    for (size_t i = 0; i < FIELD_WORDS; i++)
        valid &= (vector)(least[i] == words[i]);

    field_set(one, 1);
    field_square(u2, s);
    field_sub(u1, one, u2);
    field_add(u2, one, u2);
    field_square(u2_sqr, u2);

    /* v = -(d u1^2) - u2^2 */
    field_constant(v, EDWARDS_D);
    shift_in(v, u1, 1, v);
    field_add(v, v, u2_sqr);
    field_negate_if(v, in_all_lanes(UINT64_MAX));

    field_mul(u2_sqr, u2_sqr, v);
    valid &= inverse_root(invsqrt, u2_sqr);
    field_mul(den_x, invsqrt, u2);
    field_mul(den_y, invsqrt, den_x);
    field_mul(den_y, den_y, v);

    field_add(s, s, s);
    field_mul(P->X, s, den_x);
    field_absolute(P->X);
    field_mul(P->Y, u1, den_y);
    field_set(P->Z, 1);
    field_mul(P->T, P->X, P->Y);
    valid &= ~field_is_negative(P->T) & ~field_is_zero(P->Y);

    const field zero = {0};
    field_blend(P->X, valid, P->X, zero);
    field_blend(P->Y, valid, P->Y, one);
    field_blend(P->T, valid, P->T, zero);
    return valid;
}

KERNEL void encode_point(vector words[FIELD_WORDS], const struct extended *P)
{
    field u1, u2, invsqrt, den1, den2, z_inv, x, y, den_inv, constant, s;
    field_add(u1, P->Z, P->Y);
    field_sub(s, P->Z, P->Y);
    field_mul(u1, u1, s);
    field_mul(u2, P->X, P->Y);

    shift_in(s, u2, 1, u1);
    inverse_root(invsqrt, s);
    field_mul(den1, invsqrt, u1);
    field_mul(den2, invsqrt, u2);
    field_mul(z_inv, den1, den2);
    field_mul(z_inv, z_inv, P->T);

    field_mul(s, P->T, z_inv);
    vector rotate = field_is_negative(s);
    field_constant(constant, SQRT_M1);
    field_mul(x, P->Y, constant);
    field_mul(y, P->X, constant);
    field_constant(constant, INVSQRT_A_MINUS_D);
    field_mul(den_inv, den1, constant);
    field_blend(x, rotate, x, P->X);
    field_blend(y, rotate, y, P->Y);
    field_blend(den_inv, rotate, den_inv, den2);

    field_mul(s, x, z_inv);
    field_negate_if(y, field_is_negative(s));
    field_sub(s, P->Z, y);
    field_mul(s, s, den_inv);
    field_absolute(s);
    field_to_words(words, s);
}

/* 2P is (e / f, g / h). Its encoding takes an inverse and no square root: the root that
 * encode_point would look for is a known constant over a product of these four. */
struct doubled {
    field e, f, g, h;
};

/* Returns a mask: 2P encodes the identity. Only then is e f g h zero, and `divisor` is then 1. */
KERNEL vector doubled_divisor(field divisor, const struct doubled *D)
{
    field fh, one;
    field_mul(divisor, D->e, D->g);
    field_mul(fh, D->f, D->h);
    field_mul(divisor, divisor, fh);
    vector identity = field_is_zero(divisor);
    field_set(one, 1);
    field_blend(divisor, identity, one, divisor);
    return identity;
}

KERNEL void make_doubled(struct doubled *D, const struct extended *P)
{
    field a, b;
    field_add(a, P->Y, P->Y);
    field_mul(D->e, a, P->X);
    field_square(a, P->X);
    field_square(b, P->Y);
    field_add(D->g, a, b);
    field_constant(b, EDWARDS_D);
    shift_in(b, P->T, 1, b);
    field_square(a, P->Z);
    field_add(D->f, a, b);
    field_sub(D->h, a, b);
}

/* `inverse` is 1 / (e f g h). For the identity, the words are meaningless. */
KERNEL void encode_doubled(vector words[FIELD_WORDS], const struct doubled *D, const field inverse)
{
    field e, g, h, z_inv, t_inv, root, factor, s;
    field_mul(s, D->e, D->g);
    field_mul(z_inv, s, inverse);
    field_mul(t_inv, D->f, D->h);
    field_mul(t_inv, t_inv, inverse);

    field_mul(s, s, z_inv);
    vector rotate = field_is_negative(s);
    field_constant(root, SQRT_M1);
    field_constant(factor, INVSQRT_A_MINUS_D);
    field_mul(h, D->f, root);
    field_blend(e, rotate, D->g, D->e);
    field_blend(g, rotate, D->e, D->g);
    field_blend(h, rotate, h, D->h);
    field_blend(factor, rotate, root, factor);

    field_mul(s, h, e);
    field_mul(s, s, z_inv);
    field_negate_if(g, rotate ^ field_is_negative(s));
    field_sub(s, h, g);
    field_mul(s, s, factor);
    field_mul(s, s, g);
    field_mul(s, s, t_inv);
    field_absolute(s);
    field_to_words(words, s);
}

#endif
