/* The curve -x^2 + y^2 = 1 + d x^2 y^2, with a point in each lane.
 *
 * The coordinates and formulas are those of Hisil, Wong, Carter and Dawson, "Twisted Edwards Curves
 * Revisited". On this curve they hold for all points, equal ones and the identity included. */
#ifndef OCTO_CRYPTO_RISTRETTO_EDWARDS_H
#define OCTO_CRYPTO_RISTRETTO_EDWARDS_H

#include "crypto/ristretto/field.h"

/* -121665 / 121666 */
static const uint64_t EDWARDS_D[FIELD_WORDS] = {0x75eb4dca135978a3, 0x00700a4d4141d8ab,
                                                0x8cc740797779e898, 0x52036cee2b6ffe73};

/* x = X / Z, y = Y / Z and x y = T / Z */
struct extended {
    field X, Y, Z, T;
};

/* A point made ready to be added: Y + X, Y - X and 2 d T. Its Z is kept apart, or is 1. */
struct addend {
    field sum, difference, product;
};

KERNEL void set_identity(struct extended *P)
{
    field_set(P->X, 0);
    field_set(P->Y, 1);
    field_set(P->Z, 1);
    field_set(P->T, 0);
}

KERNEL void make_addend(struct addend *out, const struct extended *P)
{
    field d;
    field_constant(d, EDWARDS_D);
    field_add(out->sum, P->Y, P->X);
    field_sub(out->difference, P->Y, P->X);
    field_add(out->product, P->T, P->T);
    field_mul(out->product, out->product, d);
}

INLINE void addend_negate_if(struct addend *Q, vector mask)
{
    field sum;
    field_copy(sum, Q->sum);
    field_blend(Q->sum, mask, Q->difference, sum);
    field_blend(Q->difference, mask, sum, Q->difference);
    field_negate_if(Q->product, mask);
}

/* P += Q. Q_Z is NULL if it is 1. */
KERNEL void add_point(struct extended *P, const struct addend *Q, const vector *Q_Z)
{
    field a, b, c, d, e, f, g, h;
    field_sub(a, P->Y, P->X);
    field_add(b, P->Y, P->X);
    field_add(d, P->Z, P->Z);
    field_mul(c, P->T, Q->product);
    field_mul(a, a, Q->difference);
    field_mul(b, b, Q->sum);
    if (Q_Z)
        field_mul(d, d, Q_Z);
    field_sub(f, d, c);
    field_add(g, d, c);
    field_sub(e, b, a);
    field_add(h, b, a);
    field_mul(P->Z, f, g);
    field_mul(P->X, e, f);
    field_mul(P->Y, g, h);
    field_mul(P->T, e, h);
}

/* P *= 2^times, for times > 0. Doubling does not read T, so only the last one makes it. */
KERNEL void double_point(struct extended *P, size_t times)
{
    field a, b, c, e, f, g, h;
    do {
        field_add(e, P->X, P->Y);
        field_square(a, P->X);
        field_square(b, P->Y);
        field_square(c, P->Z);
        field_square(e, e);
        field_add(h, a, b);
        field_sub(g, a, b);
        field_add(c, c, c);
        field_sub(e, h, e);
        field_add(f, c, g);
        field_mul(P->Y, g, h);
        field_mul(P->X, e, f);
        field_mul(P->Z, f, g);
    } while (--times);
    field_mul(P->T, e, h);
}

#endif
