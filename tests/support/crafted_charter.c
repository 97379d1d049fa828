/* Makes parameters that hide nothing, and reads commitments under them. */
#include "support/crafted_charter.h"

static void root_of_modulus(mpz_ptr u, size_t size)
{
    mpz_ui_pow_ui(u, 2, 4 * size);
    mpz_sub_ui(u, u, 1);
}

static struct span bytes_of(struct arena *arena, mpz_srcptr value, size_t size)
{
    return nums_bytes(arena, size, nums_from_integer_var(arena, value, size / LIMB_SIZE));
}

struct ring_pedersen crafted_parameters(struct arena *arena, size_t size,
                                        struct ring_trapdoor *trapdoor)
{
    INTEGER(M);
    INTEGER(S);
    INTEGER(T);
    root_of_modulus(S, size);
    mpz_mul(M, S, S);
    mpz_add_ui(S, S, 1);
    mpz_sub_ui(T, M, 1);
    *trapdoor = (struct ring_trapdoor){nums_from_integer_var(arena, T, size / LIMB_SIZE),
                                       nums_new(arena, 1, size / LIMB_SIZE)};
    return (struct ring_pedersen){bytes_of(arena, M, size), bytes_of(arena, S, size),
                                  bytes_of(arena, T, size)};
}

void crafted_exponent(mpz_ptr out, struct span commitment)
{
    INTEGER(u);
    INTEGER(rest);
    root_of_modulus(u, commitment.size);
    mpz_import(out, commitment.size, 1, 1, 0, 0, commitment.data);
    mpz_fdiv_qr(out, rest, out, u);
    if (mpz_cmp_ui(rest, 1) != 0) { /* M - (1 + pu) is (u - 1 - p) u + u - 1 */
        mpz_sub(out, u, out);
        mpz_sub_ui(out, out, 1);
    }
}
