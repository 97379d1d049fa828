/* Random primes, from OpenSSL. Each has its top two bits set, so that a product of two has exactly
 * twice their length. Any thread may call these. They are false only if OpenSSL fails. */
#ifndef OCTO_CRYPTO_PRIMES_H
#define OCTO_CRYPTO_PRIMES_H

#include "arith/integer.h"

/* p = 2p' + 1, with p' prime. */
bool prime_safe_var(mpz_ptr p, size_t bits);

/* p = 2kp' + 1, with p' prime and k odd. So p is 3 mod 4 and, as with a safe prime, the factors of
 * p - 1 are known; but it is found about as fast as any prime. */
bool prime_factored_var(mpz_ptr p, uint32_t *k, size_t bits);

#endif
