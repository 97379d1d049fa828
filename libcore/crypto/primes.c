/* Searches for random primes p for which the factors of p - 1 are known. */
#include "crypto/primes.h"

#include <openssl/bn.h>
#include <stdatomic.h>

#include "base/progress.h"
#include "base/random.h"

enum {
    COFACTOR_BITS = 32
};

struct search {
    BN_CTX *context;
    BN_GENCB *listener;
    BIGNUM *prime, *large_factor;
};

static int report(int event, int round, BN_GENCB *listener)
{
    static atomic_uint_fast64_t tests;
    (void)event, (void)round, (void)listener;
    progress_report("searching for primes", ++tests, 0);
    return 1;
}

static bool search_start(struct search *search)
{
    *search =
        (struct search){BN_CTX_secure_new(), BN_GENCB_new(), BN_secure_new(), BN_secure_new()};
    if (!search->context || !search->listener || !search->prime || !search->large_factor)
        return false;
    BN_GENCB_set(search->listener, report, NULL);
    return true;
}

static void search_release(struct search *search)
{
    BN_CTX_free(search->context);
    BN_GENCB_free(search->listener);
    BN_clear_free(search->prime);
    BN_clear_free(search->large_factor);
}

static bool generate(const struct search *search, BIGNUM *out, size_t bits, bool safe)
{
    return BN_generate_prime_ex2(out, (int)bits, safe, NULL, NULL, search->listener,
                                 search->context);
}

static void take_prime(mpz_ptr out, const struct search *search)
{
    ARENA(scratch);
    size_t size = (size_t)BN_num_bytes(search->prime);
    uint8_t *bytes = arena_new(&scratch, size, 1);
    BN_bn2bin(search->prime, bytes);
    mpz_import(out, size, 1, 1, 0, 0, bytes);
}

static bool has_length(const BIGNUM *number, size_t bits)
{
    return BN_num_bits(number) == (int)bits && BN_is_bit_set(number, (int)bits - 2);
}

bool prime_safe_var(mpz_ptr p, size_t bits)
{
    SCOPED(search_release) struct search search;
    if (!search_start(&search))
        return false;
    do {
        if (!generate(&search, search.prime, bits, true))
            return false;
    } while (!has_length(search.prime, bits));
    take_prime(p, &search);
    return true;
}

bool prime_factored_var(mpz_ptr p, uint32_t *k, size_t bits)
{
    SCOPED(search_release) struct search search;
    int is_prime = 0;
    if (!search_start(&search) ||
        !generate(&search, search.large_factor, bits - COFACTOR_BITS, false))
        return false;
    while (is_prime == 0) {
        random_bytes(k, sizeof *k);
        *k |= 1;
        if (!BN_copy(search.prime, search.large_factor) ||
            !BN_mul_word(search.prime, 2 * (BN_ULONG)*k) || !BN_add_word(search.prime, 1))
            return false;
        if (has_length(search.prime, bits))
            is_prime = BN_check_prime(search.prime, search.context, search.listener);
    }
    take_prime(p, &search);
    return is_prime == 1;
}
