/* What the other parties call, and WASI's C library or GMP's one-file version lacks. */
#include <gmp.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "arith/integer.h"
#include "support/paillier_keys.h"

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */

/* Each test has a folder of its own already. */
char *mkdtemp(char *path)
{
    return mkdir(path, 0700) == 0 ? path : NULL;
}

static int (*comparison)(const void *, const void *, void *);
static void *comparison_context;

static int compare(const void *a, const void *b)
{
    return comparison(a, b, comparison_context);
}

void qsort_r(void *items, size_t count, size_t size,
             int (*order)(const void *, const void *, void *), void *context)
{
    comparison = order;
    comparison_context = context;
    qsort(items, count, size, compare);
}

/* By quadratic reciprocity, for an odd and positive `below`. */
int mpz_jacobi(mpz_srcptr above, mpz_srcptr below)
{
    INTEGER(a);
    INTEGER(n);
    int sign = 1;
    mpz_set(n, below);
    for (mpz_mod(a, above, n); mpz_sgn(a); mpz_mod(a, a, n)) {
        mp_bitcnt_t twos = mpz_scan1(a, 0);
        mpz_tdiv_q_2exp(a, a, twos);
        if (twos % 2 && mpz_tstbit(n, 1) != mpz_tstbit(n, 2))
            sign = -sign;
        if (mpz_tstbit(a, 1) && mpz_tstbit(n, 1))
            sign = -sign;
        mpz_swap(a, n);
    }
    return mpz_cmp_ui(n, 1) == 0 ? sign : 0;
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

/* Primes come from OpenSSL, which is not built here. */
bool paillier_generate_var(struct arena *arena, size_t size, struct span *secret)
{
    *secret = fixed_secret_bytes(arena, size);
    return true;
}
