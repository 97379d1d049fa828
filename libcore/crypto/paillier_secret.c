/* Paillier with the factors: loading a key, decrypting, and fast encryption mod p and q. */
#include "crypto/paillier_secret.h"

#include "base/secret.h"

enum {
    WEIGHT_WIDTH = 128 / LIMB_BITS
};

/* The next number of a record. Bytes and limbs lie at the same offsets. */
static struct nums take(struct span *rest, limb **space, size_t width)
{
    struct nums number = {*space, 1, width};
    nums_load(number, SPAN(rest->data, width * LIMB_SIZE));
    *rest = SPAN(rest->data + width * LIMB_SIZE, rest->size - width * LIMB_SIZE);
    *space += width;
    return number;
}

static void prepare_factor(struct arena *arena, struct paillier_factor *factor)
{
    struct nums order = nums_resized(arena, factor->p, factor->p.width);
    order.limbs[0] ^= 1;
    factor->mod_p = modulus_new(arena, factor->p);
    factor->mod_p_squared = modulus_new_square(arena, factor->p);
    factor->by_p = divisor_new(arena, factor->p);
    factor->by_order = divisor_new(arena, order);
}

/* If s is 0 or 1 mod a prime, then s^2 (3 - 2s) is the same mod its square. */
static void prepare_selectors(struct arena *arena, struct paillier_secret *key)
{
    const struct paillier_public *public = &key->public;
    key->selector = nums_new(arena, 1, public->width);
    nums_add_product(key->selector, key->factors[1].p, key->factors[0].other_inverse);

    struct nums s = nums_resized(arena, key->selector, 2 * public->width);
    struct nums lifted = nums_from_limb(arena, 3, s.width);
    for (int twice = 0; twice < 2; twice++)
        nums_sub_mod(lifted, lifted, s, public->n_squared);
    for (int twice = 0; twice < 2; twice++)
        batch_mul(public->mod_n_squared, lifted, lifted, s);
    key->selector_squared = lifted;
}

bool paillier_secret_load(struct arena *arena, struct span bytes, struct paillier_secret *key)
{
    size_t size = bytes.size / PAILLIER_SECRET_SIZE(1), half = size / LIMB_SIZE / 2;
    TRY(paillier_size_supported(size) && bytes.size == PAILLIER_SECRET_SIZE(size));
    limb *space = arena_new_guarded(arena, bytes.size);
    for (size_t f = 0; f < FACTORS; f++) {
        struct paillier_factor *factor = &key->factors[f];
        factor->p = take(&bytes, &space, half);
        factor->g = take(&bytes, &space, half);
        factor->g_to_n = take(&bytes, &space, 2 * half);
        factor->other_inverse = take(&bytes, &space, half);
        factor->n_inverse = take(&bytes, &space, half);
    }

    struct nums n = nums_new(arena, 1, 2 * half);
    nums_add_product(n, key->factors[0].p, key->factors[1].p);
    DECLASSIFY(n.limbs, size, "N is the public key");
    TRY(paillier_public_load(arena, nums_bytes(arena, size, n), &key->public));
    for (size_t f = 0; f < FACTORS; f++)
        prepare_factor(arena, &key->factors[f]);
    prepare_selectors(arena, key);
    return true;
}

/* x_q + (x_p - x_q) * selector, mod m. */
static struct nums join(struct arena *arena, const struct modulus *modulus, struct nums m,
                        struct nums selector, const struct nums residues[FACTORS])
{
    ARENA(scratch);
    struct nums out = nums_resized(arena, residues[0], m.width);
    struct nums x_q = nums_resized(&scratch, residues[1], m.width);
    nums_sub_mod(out, out, x_q, m);
    batch_mul(modulus, out, out, selector);
    nums_add_mod(out, out, x_q, m);
    return out;
}

struct nums paillier_join(struct arena *arena, const struct paillier_secret *key,
                          const struct nums residues[FACTORS])
{
    return join(arena, key->public.mod_n, key->public.n, key->selector, residues);
}

struct logs paillier_reduce_logs(struct arena *arena, const struct paillier_secret *key,
                                 struct logs logs)
{
    for (size_t f = 0; f < FACTORS; f++)
        logs.of[f] = nums_divide(arena, logs.of[f], &key->factors[f].by_order).remainders;
    return logs;
}

static struct nums fixed_base_powers(struct arena *arena, const struct modulus *modulus,
                                     struct nums base, struct nums exponents)
{
    struct nums out = nums_new(arena, exponents.count, base.width);
    batch_pow(modulus, out, base, exponents, exponents.width * LIMB_BITS);
    return out;
}

struct nums paillier_units_of(struct arena *arena, const struct paillier_secret *key,
                              struct logs logs)
{
    ARENA(scratch);
    struct nums residues[FACTORS];
    logs = paillier_reduce_logs(&scratch, key, logs);
    for (size_t f = 0; f < FACTORS; f++)
        residues[f] =
            fixed_base_powers(&scratch, key->factors[f].mod_p, key->factors[f].g, logs.of[f]);
    return paillier_join(arena, key, residues);
}

/* g^N has order p - 1 mod p^2, and r^N mod p^2 depends on r mod p alone. */
struct nums paillier_zeros_of(struct arena *arena, const struct paillier_secret *key,
                              struct logs logs)
{
    ARENA(scratch);
    struct nums residues[FACTORS];
    logs = paillier_reduce_logs(&scratch, key, logs);
    for (size_t f = 0; f < FACTORS; f++)
        residues[f] = fixed_base_powers(&scratch, key->factors[f].mod_p_squared,
                                        key->factors[f].g_to_n, logs.of[f]);
    return join(arena, key->public.mod_n_squared, key->public.n_squared, key->selector_squared,
                residues);
}

uint64_t paillier_units_mask(const struct paillier_secret *key, struct nums ciphertexts)
{
    ARENA(scratch);
    struct nums product = nums_new(&scratch, 1, ciphertexts.width);
    struct nums residue = nums_new(&scratch, 1, key->factors[0].p.width);
    uint64_t units = UINT64_MAX;
    batch_product(key->public.mod_n_squared, product, ciphertexts);
    for (size_t f = 0; f < FACTORS; f++) {
        batch_reduce(key->factors[f].mod_p, residue, product);
        units &= ~nums_zero_mask(residue);
    }
    return units;
}

static struct nums reduce_and_raise(struct arena *arena, const struct modulus *modulus,
                                    struct nums bases, struct nums exponent)
{
    struct nums out = nums_new(arena, bases.count, modulus_width(modulus));
    batch_reduce(modulus, out, bases);
    batch_pow(modulus, out, out, exponent, exponent.width * LIMB_BITS);
    return out;
}

struct nums paillier_pow_mod(struct arena *arena, const struct paillier_factor *factor,
                             struct nums bases, struct nums exponent)
{
    return reduce_and_raise(arena, factor->mod_p, bases, exponent);
}

/* c^(p-1) = 1 - mqp mod p^2, so its quotient by p is -mq mod p. */
struct nums paillier_decrypt_mod(struct arena *arena, const struct paillier_factor *factor,
                                 struct nums ciphertexts)
{
    ARENA(scratch);
    struct nums powers =
        reduce_and_raise(&scratch, factor->mod_p_squared, ciphertexts, factor->by_order.value);
    struct nums negated = nums_divide(&scratch, powers, &factor->by_p).quotients;
    struct nums out = nums_new(arena, ciphertexts.count, factor->p.width);
    batch_mul(factor->mod_p, negated, negated, factor->other_inverse);
    nums_sub_mod(out, out, negated, factor->p);
    return out;
}

struct nums paillier_decrypt(struct arena *arena, const struct paillier_secret *key,
                             struct nums ciphertexts)
{
    ARENA(scratch);
    struct nums residues[FACTORS];
    for (size_t f = 0; f < FACTORS; f++)
        residues[f] = paillier_decrypt_mod(&scratch, &key->factors[f], ciphertexts);
    return paillier_join(arena, key, residues);
}

/* Horner's rule on `parts` equal slices of residues mod p^2. The result holds their plaintexts side
 * by side, `width` limbs each, with the first slice's lowest. */
static struct nums pack(struct arena *arena, const struct modulus *modulus, struct nums residues,
                        size_t parts, size_t width)
{
    size_t count = residues.count / parts;
    struct nums shift = nums_new(arena, 1, width + 1);
    struct nums packed =
        nums_resized(arena, nums_slice(residues, (parts - 1) * count, count), residues.width);
    shift.limbs[width] = 1;
    for (size_t part = parts - 1; part-- > 0;) {
        batch_pow_public(modulus, packed, packed, shift);
        batch_mul(modulus, packed, packed, nums_slice(residues, part * count, count));
    }
    return packed;
}

/* A long plaintext would spill into its neighbour's place. So one more ciphertext, the product of
 * all to fresh random weights, must hold the same weighted sum of the plaintexts that came out. */
uint64_t paillier_decrypt_short(struct arena *arena, const struct paillier_secret *key,
                                struct nums ciphertexts, size_t width, struct nums *out)
{
    ARENA(scratch);
    const struct paillier_factor *factor = &key->factors[0];
    const struct modulus *modulus = factor->mod_p_squared;
    size_t count = ciphertexts.count, parts = (factor->p.width - 1) / width;
    size_t packs = (count + parts - 1) / parts;
    struct nums padded = nums_new(&scratch, packs * parts, modulus_width(modulus));
    struct nums residues = nums_slice(padded, 0, count);
    batch_reduce(modulus, residues, ciphertexts);
    for (size_t i = count; i < padded.count; i++)
        *nums_at(padded, i) = 1;

    struct nums weights = nums_random(&scratch, count, WEIGHT_WIDTH);
    struct nums all = nums_new(&scratch, packs + 1, padded.width);
    DECLASSIFY(weights.limbs, count * WEIGHT_WIDTH * LIMB_SIZE, "the ciphertexts are fixed by now");
    nums_copy(nums_slice(all, 0, packs), pack(&scratch, modulus, padded, parts, width));
    batch_multi_pow_var(modulus, nums_slice(all, packs, 1), residues, NULL, weights);
    struct nums plaintexts = paillier_decrypt_mod(&scratch, factor, all);

    struct nums sum = nums_new(&scratch, 1, factor->p.width);
    *out = nums_new(arena, count, width);
    for (size_t i = 0; i < count; i++) {
        struct nums plaintext = {nums_at(plaintexts, i % packs) + i / packs * width, 1, width};
        nums_copy(nums_slice(*out, i, 1), plaintext);
        nums_add_product(sum, plaintext, nums_slice(weights, i, 1));
    }
    return nums_equal_mask(sum, nums_slice(plaintexts, packs, 1));
}

struct nums paillier_randomness(struct arena *arena, const struct paillier_secret *key,
                                struct nums ciphertexts)
{
    ARENA(scratch);
    struct nums residues[FACTORS];
    for (size_t f = 0; f < FACTORS; f++)
        residues[f] =
            paillier_pow_mod(&scratch, &key->factors[f], ciphertexts, key->factors[f].n_inverse);
    return paillier_join(arena, key, residues);
}
