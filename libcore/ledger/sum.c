/* Adding a borrower's amounts exactly, and rounding once. */
#include "ledger/sum.h"

#include "base/limits.h"

void sum_init(struct sum *sum)
{
    mpz_inits(sum->units, sum->term, sum->power, NULL);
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
    sum->terms = 0;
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

/* Sets `term` to the figure, on the sum's scale. Returns how many decimals the figure has. */
static unsigned long load_term(struct sum *sum, const struct number *figure, char decimal_mark)
{
    long exponent = figure->exponent;
    if (figure->undecided && figure->undecided == decimal_mark)
        exponent -= 3;
    unsigned long decimals = exponent < 0 ? (unsigned long)-exponent : 0;
    raise_scale(sum, decimals);
    mpz_set_str(sum->term, figure->digits[0] ? figure->digits : "0", 10);
    shift_left(sum, sum->term, (unsigned long)((long)sum->scale + exponent));
    if (figure->negative)
        mpz_neg(sum->term, sum->term);
    return decimals;
}

void sum_add(struct sum *sum, const struct number *figure, char decimal_mark)
{
    load_term(sum, figure, decimal_mark);
    mpz_add(sum->units, sum->units, sum->term);
    sum->terms++;
}

bool sum_is_near(struct sum *sum, const struct number *total, char decimal_mark)
{
    /* Each rounding is off by at most half of the total's last place. */
    unsigned long decimals = load_term(sum, total, decimal_mark);
    mpz_sub(sum->term, sum->term, sum->units);
    mpz_mul_2exp(sum->term, sum->term, 1);
    mpz_ui_pow_ui(sum->power, 10, sum->scale - decimals);
    mpz_mul_ui(sum->power, sum->power, sum->terms + 1);
    return mpz_cmpabs(sum->term, sum->power) < 0;
}

bool sum_round(struct sum *sum, unsigned decimals, struct rounded *rounded)
{
    *rounded = (struct rounded){.negative = mpz_sgn(sum->units) < 0};
    if (rounded->negative)
        return true;
    raise_scale(sum, decimals);
    if (sum->scale == decimals) {
        rounded->balance = mpz_get_ui(sum->units);
        return mpz_cmp_ui(sum->units, BALANCE_LIMIT) < 0;
    }
    mpz_ui_pow_ui(sum->power, 10, sum->scale - decimals);
    mpz_tdiv_q(sum->term, sum->units, sum->power);
    TRY(mpz_cmp_ui(sum->term, BALANCE_LIMIT) < 0);
    rounded->balance = mpz_get_ui(sum->term);

    mpz_tdiv_r(sum->term, sum->units, sum->power);
    rounded->inexact = mpz_sgn(sum->term) != 0;
    mpz_mul_2exp(sum->term, sum->term, 1);
    int against_half = mpz_cmp(sum->term, sum->power);
    rounded->balance += against_half > 0 || (against_half == 0 && rounded->balance % 2);
    return rounded->balance < BALANCE_LIMIT;
}
