/* Exact sums of figures, with any number of decimals. */
#ifndef OCTO_LEDGER_CELLS_SUM_H
#define OCTO_LEDGER_CELLS_SUM_H

#include <gmp.h>

#include "ledger/cells/number.h"

/* Its value is units / 10^scale / divisor. sum_init() makes the divisor 1. */
struct sum {
    mpz_t units, term, power; /* the last two are working space */
    unsigned long scale, divisor;
};

void sum_init(struct sum *sum);
void sum_release(struct sum *sum);
void sum_reset(struct sum *sum);

/* The number must not be undecided. */
void sum_add(struct sum *sum, const struct number *number);
void sum_add_times(struct sum *sum, const struct number *number, unsigned times);

struct rounded {
    uint64_t balance; /* in minor units; 0 for a negative sum */
    bool negative;
    bool inexact;
};

/* Rounds half to even. False if the result is not below BALANCE_LIMIT. */
bool sum_round(struct sum *sum, unsigned decimals, struct rounded *rounded);

/* Whether the sum is within half a minor unit of `amount`. Its divisor must be 1. */
bool sum_rounds_to(struct sum *sum, unsigned decimals, uint64_t amount);

#endif
