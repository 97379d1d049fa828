/* Paillier with the public key: encrypting, adding, and parsing units and ciphertexts. */
#include "crypto/paillier.h"

bool paillier_size_supported(size_t size)
{
    return size == 128 || size == 256 || size == 384;
}

bool paillier_public_load(struct arena *arena, struct span n, struct paillier_public *key)
{
    TRY(paillier_size_supported(n.size));
    TRY(n.data[0] >> 7);
    TRY(n.data[n.size - 1] & 1);
    key->size = n.size;
    key->width = n.size / LIMB_SIZE;
    key->bytes = span_copy(arena, n);
    key->n = nums_from_bytes(arena, n, n.size);
    key->n_squared = nums_new(arena, 1, 2 * key->width);
    nums_add_product(key->n_squared, key->n, key->n);
    key->mod_n = modulus_new(arena, key->n);
    key->mod_n_squared = modulus_new_square(arena, key->n);
    key->by_n = divisor_new(arena, key->n);
    return true;
}

bool paillier_parse_below(struct arena *arena, struct nums bound, struct span bytes, size_t count,
                          struct nums *out)
{
    size_t size = bound.width * LIMB_SIZE;
    TRY(bytes.size == count * size);
    *out = nums_from_bytes(arena, bytes, size);
    for (size_t i = 0; i < out->count; i++)
        TRY(mpn_cmp(nums_at(*out, i), bound.limbs, (mp_size_t)bound.width) < 0);
    return true;
}

bool paillier_all_units(const struct paillier_public *key, struct nums values)
{
    ARENA(scratch);
    INTEGER(common);
    const struct modulus *modulus = values.width == key->width ? key->mod_n : key->mod_n_squared;
    struct nums product = nums_new(&scratch, 1, values.width);
    batch_product(modulus, product, values);
    mpz_gcd(common, INTEGER_AT(product, 0), INTEGER_AT(key->n, 0));
    return mpz_cmp_ui(common, 1) == 0;
}

bool paillier_parse_ciphertexts(struct arena *arena, const struct paillier_public *key,
                                struct span bytes, size_t count, struct nums *out)
{
    TRY(paillier_parse_below(arena, key->n_squared, bytes, count, out));
    TRY(paillier_all_units(key, *out));
    return true;
}

bool paillier_parse_units(struct arena *arena, const struct paillier_public *key, struct span bytes,
                          size_t count, struct nums *out)
{
    TRY(paillier_parse_below(arena, key->n, bytes, count, out));
    TRY(paillier_all_units(key, *out));
    return true;
}

struct nums paillier_random(struct arena *arena, const struct paillier_public *key, size_t count)
{
    ARENA(scratch);
    struct nums out = nums_new(arena, count, key->width);
    batch_reduce(key->mod_n, out, nums_random(&scratch, count, key->width + UNIFORM_MARGIN));
    return out;
}

struct nums paillier_encrypt_zeros(struct arena *arena, const struct paillier_public *key,
                                   struct nums r)
{
    struct nums out = nums_resized(arena, r, 2 * key->width);
    batch_pow_public(key->mod_n_squared, out, out, key->n);
    return out;
}

void paillier_add(const struct paillier_public *key, struct nums ciphertexts, struct nums m)
{
    ARENA(scratch);
    struct nums factors = nums_new(&scratch, m.count, 2 * key->width);
    for (size_t i = 0; i < factors.count; i++)
        *nums_at(factors, i) = 1;
    nums_add_product(factors, key->n, m);
    batch_mul(key->mod_n_squared, ciphertexts, ciphertexts, factors);
}

struct nums paillier_split(struct arena *arena, const struct paillier_public *key,
                           struct nums ciphertexts)
{
    ARENA(scratch);
    struct division parts = nums_divide(&scratch, ciphertexts, &key->by_n);
    struct nums digits = nums_new(arena, 2 * ciphertexts.count, key->width);
    for (size_t i = 0; i < ciphertexts.count; i++) {
        nums_copy(nums_slice(digits, 2 * i, 1), nums_slice(parts.quotients, i, 1));
        nums_copy(nums_slice(digits, 2 * i + 1, 1), nums_slice(parts.remainders, i, 1));
    }
    return digits;
}

struct nums paillier_unsplit(struct arena *arena, const struct paillier_public *key,
                             struct nums digits)
{
    struct nums ciphertexts = nums_new(arena, digits.count / 2, 2 * key->width);
    for (size_t i = 0; i < ciphertexts.count; i++) {
        struct nums ciphertext = nums_slice(ciphertexts, i, 1);
        nums_copy(ciphertext, nums_slice(digits, 2 * i + 1, 1));
        nums_add_product(ciphertext, key->n, nums_slice(digits, 2 * i, 1));
    }
    return ciphertexts;
}
