/* The parts of a multi-exponentiation. All of it takes time that depends on the exponents.
 *
 * multi.c cuts the terms into chunks of bounded size. For each chunk, the cheaper of two methods
 * rewrites every product as a chain: a list of factors f, each with a position, that stands for the
 * product of all f^(2^position). chains.c then evaluates the chains by Horner's rule. */
#ifndef OCTO_ARITH_MULTI_H
#define OCTO_ARITH_MULTI_H

#include "arith/engine.h"

enum {
    MAX_CHUNK_TERMS = 16384,
    MAX_CHUNK_BITS = 1 << 23,  /* in all its exponents */
    MAX_TABLE_SIZE = 32 << 20, /* bytes of factors that a method may make */
};

/* A term whose exponent is not zero. */
struct power {
    const limb *exponent;
    size_t bits;
    size_t base;
};

struct product {
    const struct power *powers;
    size_t count;
    size_t bits; /* of its longest exponent */
};

struct chunk {
    const struct modulus *modulus;
    struct nums bases; /* singles, each of them used */
    const struct product *products;
    size_t product_count, power_count;
    size_t exponent_width;
    size_t longest, total_bits; /* of the exponents */
};

struct link {
    uint32_t position;
    uint32_t factor;
};

/* At least one link, by falling position. */
struct chain {
    const struct link *links;
    size_t count;
    size_t floor; /* taken off each position */
    limb *result; /* a single */
};

/* A method's parameters, and its estimate in multiplications: SIZE_MAX if it needs too much
 * room. */
struct plan {
    size_t cost;
    size_t window;
    size_t span; /* Straus only: exponent bits that one table of a base serves */
};

/* A method sets the links of one chain for each product, and returns the factors, as singles. */
struct plan straus_plan(const struct chunk *chunk);
struct nums straus_chains_var(struct arena *arena, const struct chunk *chunk, struct plan plan,
                              struct chain *chains);

struct plan pippenger_plan(const struct chunk *chunk);
struct nums pippenger_chains_var(struct arena *arena, const struct chunk *chunk, struct plan plan,
                                 struct chain *chains);

/* Computes each chain's result. */
void chains_evaluate_var(const struct modulus *modulus, const struct chain *chains, size_t count,
                         struct nums factors);

#endif
