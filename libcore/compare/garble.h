/* The garbled circuit for X > t: half-gates (Zahur, Rosulek, Evans) with free XOR.
 *
 * From the lowest bit up, with carry_0 = 0, and ^ for XOR:
 *
 *     carry_(j+1) = X_j ^ ((X_j ^ carry_j) & (t_j ^ carry_j))
 *
 * The output is carry_64. A wire's label for 1 is its label for 0 XOR the circuit's offset D, a
 * label's colour is the low bit of its first byte, and carry_0's label is all zeros.
 *
 * Gate j has the labels A and B for 0 on its inputs, in the order above, and holds
 *
 *     TG_j = h(2j, A) ^ h(2j, A ^ D) ^ colour(B) D
 *     TE_j = h(2j+1, B) ^ h(2j+1, B ^ D) ^ A
 *
 * The hash is that of Guo, Katz, Wang, Weng and Yu: h(n, x) = AES(key_n, sigma(x)) ^ sigma(x),
 * where sigma takes the eight-byte halves (left, right) to (left ^ right, left). key_n is the
 * 16-byte hash of ("garble/key", place), with n XORed into its last byte. */
#ifndef OCTO_COMPARE_GARBLE_H
#define OCTO_COMPARE_GARBLE_H

#include "compare/place.h"

struct label {
    uint8_t bytes[LABEL_SIZE];
};

struct gate {
    struct label TG, TE;
};

/* The labels LX_j and LT_j of each bit of X and of t, lowest first. */
struct inputs {
    struct label LX[AMOUNT_BITS], LT[AMOUNT_BITS];
};

uint64_t label_colour(struct label label);

/* The label for `bit` on the wire whose label for 0 is `zero`. */
struct label label_for(struct label zero, struct label D, uint64_t bit);

/* Takes the inputs' labels for 0 and an offset of colour 1. Returns the output's label for 0. */
struct label garble(struct gate gates[AMOUNT_BITS], const struct place *place,
                    const struct inputs *zeros, struct label D);

/* Returns the output's label. */
struct label garbled_evaluate(const struct gate gates[AMOUNT_BITS], const struct place *place,
                              const struct inputs *inputs);

#endif
