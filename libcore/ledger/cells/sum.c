/* Adding a borrower's amounts exactly, and rounding once. */
#include "ledger/cells/sum.h"

#include <stdlib.h>
#include <string.h>

#include "base/limits.h"

enum {
    WORD_DIGITS = 9 /* fit any unsigned long */
};

void sum_init(struct sum *sum)
{
    mpz_inits(sum->units, sum->term, sum->power, NULL);
    sum->divisor = 1;
    sum_reset(sum);
}

void sum_release(struct sum *sum)
{
    mpz_clears(sum->units, sum->term, sum->power, NULL);
}

void sum_reset(struct sum *sum)
{
    mpz_set_ui(sum->units, 0);
    sum->scale = 0;
}

static void shift_left(struct sum *sum, mpz_t number, unsigned long places)
{
    if (places == 0)
        return;
    mpz_ui_pow_ui(sum->power, 10, places);
    mpz_mul(number, number, sum->power);
}

static void raise_scale(struct sum *sum, unsigned long scale)
{
    if (scale <= sum->scale)
        return;
    shift_left(sum, sum->units, scale - sum->scale);
    sum->scale = scale;
}

void sum_add(struct sum *sum, const struct number *number)
{
    sum_add_times(sum, number, 1);
}

void sum_add_times(struct sum *sum, const struct number *number, unsigned times)
{
    raise_scale(sum, number->exponent < 0 ? (unsigned long)-number->exponent : 0);
    if (strlen(number->digits) <= WORD_DIGITS)
        mpz_set_ui(sum->term, strtoul(number->digits, NULL, 10));
    else
        mpz_set_str(sum->term, number->digits, 10);
    shift_left(sum, sum->term, (unsigned long)((long)sum->scale + number->exponent));
    if (number->negative)
        mpz_neg(sum->term, sum->term);
    if (times != 1)
        mpz_mul_ui(sum->term, sum->term, times);
    mpz_add(sum->units, sum->units, sum->term);
}

bool sum_round(struct sum *sum, unsigned decimals, struct rounded *rounded)
{
    *rounded = (struct rounded){.negative = mpz_sgn(sum->units) < 0};
    if (rounded->negative)
        return true;
    raise_scale(sum, decimals);
    if (sum->scale == decimals && sum->divisor == 1) {
        rounded->balance = mpz_get_ui(sum->units);
        return mpz_cmp_d(sum->units, BALANCE_LIMIT) < 0;
    }
    mpz_ui_pow_ui(sum->power, 10, sum->scale - decimals);
    mpz_mul_ui(sum->power, sum->power, sum->divisor);
    mpz_tdiv_q(sum->term, sum->units, sum->power);
    TRY(mpz_cmp_d(sum->term, BALANCE_LIMIT) < 0);
    rounded->balance = mpz_get_ui(sum->term);

    mpz_tdiv_r(sum->term, sum->units, sum->power);
    rounded->inexact = mpz_sgn(sum->term) != 0;
    mpz_mul_2exp(sum->term, sum->term, 1);
    int against_half = mpz_cmp(sum->term, sum->power);
    rounded->balance += against_half > 0 || (against_half == 0 && rounded->balance % 2);
    return rounded->balance < BALANCE_LIMIT;
}

bool sum_rounds_to(struct sum *sum, unsigned decimals, uint64_t amount)
{
    raise_scale(sum, decimals);
    mpz_ui_pow_ui(sum->power, 10, sum->scale - decimals);
    mpz_set(sum->term, sum->units);
    mpz_submul_ui(sum->term, sum->power, amount);
    mpz_mul_2exp(sum->term, sum->term, 1);
    return mpz_cmpabs(sum->term, sum->power) <= 0;
}
