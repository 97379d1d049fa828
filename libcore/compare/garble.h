/* The garbled circuit for X > t: half-gates (Zahur, Rosulek, Evans) with free XOR.
 *
 * From the lowest bit up, with c_0 = 0:  c_(j+1) = X_j ^ ((X_j ^ c_j) & (t_j ^ c_j)).
 * The output is c_64. A wire's label for 1 is its label for 0 XOR the circuit's offset, a label's
 * colour is the low bit of its first byte, and c_0's label is all zeros.
 *
 * Gate j has the labels A and B for 0 on its inputs, in the order above, and holds
 *
 *     h(2j, A) ^ h(2j, A ^ offset) ^ colour(B) offset   and   h(2j+1, B) ^ h(2j+1, B ^ offset) ^ A
 *
 * The hash is that of Guo, Katz, Wang, Weng and Yu: h(i, x) = AES(k_i, s(x)) ^ s(x), where s takes
 * the eight-byte halves (left, right) to (left ^ right, left). k_i is the 16-byte hash of
 * ("garble/key", place), with i XORed into its last byte. */
#ifndef OCTO_COMPARE_GARBLE_H
#define OCTO_COMPARE_GARBLE_H

#include "compare/place.h"

struct label {
    uint8_t bytes[LABEL_SIZE];
};

struct gate {
    struct label garbler_half, evaluator_half;
};

/* A label for each bit of X and of t, lowest first. */
struct inputs {
    struct label total[AMOUNT_BITS], limit[AMOUNT_BITS];
};

uint64_t label_colour(struct label label);

/* The label for `bit` on the wire whose label for 0 is `zero`. */
struct label label_for(struct label zero, struct label offset, uint64_t bit);

/* Takes the inputs' labels for 0 and an offset of colour 1. Returns the output's label for 0. */
struct label garble(struct gate gates[AMOUNT_BITS], const struct place *place,
                    const struct inputs *zeros, struct label offset);

/* Returns the output's label. */
struct label garbled_evaluate(const struct gate gates[AMOUNT_BITS], const struct place *place,
                              const struct inputs *inputs);

#endif
