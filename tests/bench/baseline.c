/* Prints the seconds that plain mpz_powm takes for each of the baseline's powers, with a 2048-bit
 * key: F, S and T, of 2048, 256 and 128 bits mod N^2, and D, of 1024 bits mod p^2.
 *
 * Each is the least processor time of many, so a busy machine does not flatter the tools. */
#include <gmp.h>
#include <stdio.h>
#include <time.h>

enum {
    TRIES = 30
};

static void draw(mpz_t out, gmp_randstate_t random, mp_bitcnt_t bits)
{
    mpz_urandomb(out, random, bits);
    mpz_setbit(out, bits - 1);
    mpz_setbit(out, 0);
}

static double time_power(gmp_randstate_t random, mp_bitcnt_t exponent_bits, mp_bitcnt_t root_bits)
{
    mpz_t modulus, base, exponent;
    mpz_inits(modulus, base, exponent, NULL);
    draw(modulus, random, root_bits);
    mpz_mul(modulus, modulus, modulus);
    draw(exponent, random, exponent_bits);
    mpz_urandomm(base, random, modulus);

    double best = 1e9;
    for (int i = 0; i < TRIES; i++) {
        clock_t start = clock();
        mpz_powm(base, base, exponent, modulus);
        double time = (double)(clock() - start) / CLOCKS_PER_SEC;
        best = time < best ? time : best;
    }
    mpz_clears(modulus, base, exponent, NULL);
    return best;
}

int main(void)
{
    gmp_randstate_t random;
    gmp_randinit_default(random);
    printf("F %f\n", time_power(random, 2048, 2048));
    printf("S %f\n", time_power(random, 256, 2048));
    printf("T %f\n", time_power(random, 128, 2048));
    printf("D %f\n", time_power(random, 1024, 1024));
    gmp_randclear(random);
    return 0;
}
