/* octo-noise, linked so that it exits with status 70 at its first modular power.
 *
 * The definitions here keep the linker from taking those in libcore's archive. If it did take one
 * of their files, for a way to make powers that is not listed here, the link would fail. */
#include <unistd.h>

#include "arith/batch.h"
#include "octo-noise.c" // NOLINT(bugprone-suspicious-include)

enum {
    STATUS_POWER = 70
};

void batch_pow(const struct modulus *modulus, struct nums out, struct nums bases,
               struct nums exponents, size_t bits)
{
    _exit(STATUS_POWER);
}

void batch_pow_public(const struct modulus *modulus, struct nums out, struct nums bases,
                      struct nums exponent)
{
    _exit(STATUS_POWER);
}

void batch_multi_pow_var(const struct modulus *modulus, struct nums out, struct nums bases,
                         const struct term *terms, struct nums exponents)
{
    _exit(STATUS_POWER);
}
