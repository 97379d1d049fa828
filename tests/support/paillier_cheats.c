/* Provers that do their best for an originator's false statements. */
#include "support/paillier_cheats.h"

#include <stdlib.h>
#include <string.h>

struct span column_plus(struct arena *arena, struct span column, size_t size, struct nums addend)
{
    INTEGER(sum);
    uint8_t *copy = memcpy(arena_new(arena, column.size, 1), column.data, column.size);
    for (size_t at = 0; at < column.size; at += size) {
        mpz_import(sum, size, 1, 1, 0, 0, copy + at);
        mpz_add(sum, sum, INTEGER_AT(addend, 0));
        if (mpz_sizeinbase(sum, 2) <= 8 * size) {
            nums_store(copy + at, size, nums_from_integer_var(arena, sum, mpz_size(sum)));
            return SPAN(copy, column.size);
        }
    }
    abort();
}

struct span column_longer(struct arena *arena, struct span column, size_t extra)
{
    size_t size = column.size + extra;
    return SPAN(memcpy(arena_new(arena, size, 1), column.data, column.size), size);
}

struct span cheat_query(struct arena *arena, const struct paillier_public *key,
                        const struct shape *shape, const uint64_t *plaintexts)
{
    struct nums m = nums_new(arena, shape_query_length(shape), 1);
    struct nums q = paillier_encrypt_zeros(arena, key, paillier_random(arena, key, m.count));
    memcpy(m.limbs, plaintexts, m.count * LIMB_SIZE);
    paillier_add(key, q, m);
    return nums_bytes(arena, 2 * key->size, q);
}

static struct nums ciphertexts_of(struct arena *arena, const struct paillier_public *key,
                                  struct span bytes)
{
    struct nums out = nums_from_bytes(arena, bytes, 2 * key->size);
    batch_reduce(key->mod_n_squared, out, nums_from_bytes(arena, bytes, 2 * key->size));
    return out;
}

static void begin(struct transcript *transcript, const char *label, const struct proof_scope *scope,
                  const struct paillier_public *key, const struct shape *shape, struct span query)
{
    transcript_start(transcript, label, scope);
    transcript_add(transcript, key->bytes);
    for (size_t i = 0; i <= shape->dimensions; i++)
        transcript_add_uint(transcript, i ? shape->sides[i - 1] : shape->dimensions);
    transcript_add(transcript, query);
}

static struct root_proof forge(struct arena *arena, struct transcript *transcript,
                               const struct paillier_secret *key, struct nums u,
                               const size_t *group_sizes, enum root_cheat cheat)
{
    const struct paillier_public *public = &key->public;
    struct nums m = paillier_decrypt(arena, key, u), z = paillier_randomness(arena, key, u);
    struct nums e = nums_random(arena, u.count, CHALLENGE_WIDTH);
    struct nums s = paillier_random(arena, public, u.count);
    struct nums A = paillier_encrypt_zeros(arena, public, s);
    struct nums minus_em = nums_new(arena, u.count, m.width);
    nums_sub_mod(minus_em, minus_em, m, public->n);
    batch_mul(public->mod_n, minus_em, minus_em, nums_resized(arena, e, m.width));
    paillier_add(public, A, minus_em);
    struct span first_moves = nums_bytes(arena, 2 * public->size, A);
    if (cheat == CHEAT_UNREDUCED)
        first_moves = column_plus(arena, first_moves, 2 * public->size, public->n_squared);

    uint8_t output[TRANSCRIPT_OUTPUT_SIZE];
    transcript_add(transcript, first_moves);
    transcript_finish(transcript, output);
    for (size_t first = 0; cheat != CHEAT_SHARES && first < u.count; first += *group_sizes++) {
        limb gap[CHALLENGE_WIDTH];
        nums_load((struct nums){gap, 1, CHALLENGE_WIDTH}, SPAN(output, CHALLENGE_SIZE));
        size_t best = first;
        for (size_t j = first; j < first + *group_sizes; j++) {
            best = nums_zero_mask(nums_slice(m, j, 1)) ? j : best;
            mpn_xor_n(gap, gap, nums_at(e, j), CHALLENGE_WIDTH);
        }
        mpn_xor_n(nums_at(e, best), nums_at(e, best), gap, CHALLENGE_WIDTH);
    }
    batch_pow(public->mod_n, z, z, e, 8 * CHALLENGE_SIZE);
    batch_mul(public->mod_n, z, z, s);
    return (struct root_proof){first_moves, nums_bytes(arena, CHALLENGE_SIZE, e),
                               nums_bytes(arena, public->size, z)};
}

struct root_proof cheat_validity(struct arena *arena, const struct proof_scope *scope,
                                 const struct paillier_secret *key, const struct shape *shape,
                                 struct span query, enum root_cheat cheat)
{
    const struct paillier_public *public = &key->public;
    struct nums q = ciphertexts_of(arena, public, query);
    struct nums u = nums_new(arena, 2 * q.count + shape->dimensions, q.width);
    struct nums shifts = nums_new(arena, u.count, public->width);
    size_t *sizes = arena_new(arena, u.count, sizeof *sizes);
    for (size_t j = 0; j < 2 * q.count; j++) {
        nums_copy(nums_slice(u, j, 1), nums_slice(q, j / 2, 1));
        *nums_at(shifts, j) = j % 2;
        sizes[j / 2] = 2;
    }
    for (size_t i = 0, first = 0; i < shape->dimensions; first += shape->sides[i++]) {
        batch_product(public->mod_n_squared, nums_slice(u, 2 * q.count + i, 1),
                      nums_slice(q, first, shape->sides[i]));
        *nums_at(shifts, 2 * q.count + i) = sizes[q.count + i] = 1;
    }
    nums_sub_mod(shifts, nums_new(arena, 1, shifts.width), shifts, public->n);
    paillier_add(public, u, shifts);

    struct transcript transcript;
    begin(&transcript, "validity proof", scope, public, shape, query);
    return forge(arena, &transcript, key, u, sizes, cheat);
}

struct root_proof cheat_match(struct arena *arena, const struct proof_scope *scope,
                              const struct paillier_secret *key,
                              const struct match_statement *statement, enum root_cheat cheat)
{
    INTEGER(inverse);
    const struct paillier_public *public = &key->public;
    const struct shape *shape = statement->shape;
    size_t slots = shape_slots(shape), stride = slots, sizes[MAX_DIMENSIONS] = {0};
    struct nums q = ciphertexts_of(arena, public, statement->query);
    struct nums y = nums_from_bytes(arena, statement->table, USER_SECRET_SIZE);
    struct nums u = nums_new(arena, shape_match_length(shape), q.width);
    struct term *terms = arena_new(arena, slots, sizeof *terms);
    for (size_t i = 0, base = 0, branch = 0; i < shape->dimensions; i++) {
        size_t side = shape->sides[i];
        stride /= side;
        sizes[i] = slots / side;
        for (size_t slot = 0; slot < slots; slot++)
            terms[slot] = (struct term){(uint32_t)(slot / stride / side * stride + slot % stride),
                                        (uint32_t)(base + slot / stride % side)};
        batch_multi_pow_var(public->mod_n_squared, nums_slice(u, branch, sizes[i]), q, terms,
                            nums_slice(y, 0, slots));
        base += side;
        branch += sizes[i];
    }
    mpz_import(inverse, statement->c.size, 1, 1, 0, 0, statement->c.data);
    mpz_invert(inverse, inverse, INTEGER_AT(public->n_squared, 0));
    batch_mul(public->mod_n_squared, u, u, nums_from_integer_var(arena, inverse, u.width));

    struct transcript transcript;
    begin(&transcript, "match proof", scope, public, shape, statement->query);
    transcript_add(&transcript, statement->c);
    transcript_add(&transcript, statement->table);
    return forge(arena, &transcript, key, u, sizes, cheat);
}

/* The next prime p that is 3 mod 4, with p - 1 coprime to the product so far. */
static void next_blum_prime(mpz_ptr p, mpz_srcptr product)
{
    INTEGER(common);
    do {
        mpz_nextprime(p, p);
        mpz_sub_ui(common, p, 1);
        mpz_gcd(common, common, product);
    } while (mpz_fdiv_ui(p, 4) != 3 || mpz_cmp_ui(common, 1) != 0);
}

struct weak_key cheat_key(struct arena *arena, size_t size, size_t primes, size_t first_bits)
{
    INTEGER(n);
    INTEGER(p);
    size_t width = size / LIMB_SIZE;
    struct weak_key key = {.primes = nums_new(arena, primes, width)};
    mpz_set_ui(n, 1);
    for (size_t i = 0; i < primes; i++) {
        struct nums start = nums_random(arena, 1, width);
        start.limbs[width - 1] = (limb)0x9 << (LIMB_BITS - 4);
        if (i == primes - 1)
            mpz_fdiv_q(p, INTEGER_AT(start, 0), n);
        else
            mpz_fdiv_q_2exp(p, INTEGER_AT(start, 0),
                            8 * size - (i ? (8 * size - first_bits) / 2 : first_bits));
        next_blum_prime(p, n);
        nums_copy(nums_slice(key.primes, i, 1), nums_from_integer_var(arena, p, width));
        mpz_mul(n, n, p);
    }
    if (!paillier_public_load(
            arena, nums_bytes(arena, size, nums_from_integer_var(arena, n, width)), &key.public))
        abort();
    return key;
}

static bool is_square(const struct weak_key *key, mpz_srcptr value)
{
    for (size_t i = 0; i < key->primes.count; i++)
        if (mpz_legendre(value, INTEGER_AT(key->primes, i)) != 1)
            return false;
    return true;
}

/* The k-th roots of values whose order divides `order`. */
static struct span roots_of(struct arena *arena, const struct paillier_public *key,
                            struct nums values, mpz_srcptr k, mpz_srcptr order)
{
    INTEGER(exponent);
    struct nums roots = nums_new(arena, values.count, values.width);
    mpz_invert(exponent, k, order);
    batch_pow_public(key->mod_n, roots, values, nums_from_integer_var(arena, exponent, key->width));
    return nums_bytes(arena, key->size, roots);
}

struct modulus_proof cheat_modulus(struct arena *arena, const struct proof_scope *scope,
                                   const struct weak_key *key, struct span w)
{
    INTEGER(twist);
    INTEGER(value);
    INTEGER(phi);
    const struct paillier_public *public = &key->public;
    mpz_srcptr n = INTEGER_AT(public->n, 0);
    uint8_t *a = arena_new(arena, MODULUS_ROUNDS, 1), *b = arena_new(arena, MODULUS_ROUNDS, 1);
    mpz_import(twist, w.size, 1, 1, 0, 0, w.data);
    while (mpz_jacobi(twist, n) != -1)
        mpz_add_ui(twist, twist, 1);
    w = nums_bytes(arena, public->size, nums_from_integer_var(arena, twist, public->width));

    struct nums y = modulus_challenges(arena, scope, public, w);
    struct nums squares = nums_new(arena, y.count, y.width);
    for (size_t i = 0; i < MODULUS_ROUNDS; i++) {
        for (uint8_t choice = 0; choice < 4; choice++) {
            a[i] = choice % 2;
            b[i] = choice / 2;
            mpz_mul_si(value, INTEGER_AT(y, i), a[i] ? -1 : 1);
            if (b[i])
                mpz_mul(value, value, twist);
            mpz_mod(value, value, n);
            if (is_square(key, value))
                break;
        }
        nums_copy(nums_slice(squares, i, 1), nums_from_integer_var(arena, value, y.width));
    }
    mpz_set_ui(phi, 1);
    for (size_t i = 0; i < key->primes.count; i++) {
        mpz_sub_ui(value, INTEGER_AT(key->primes, i), 1);
        mpz_mul(phi, phi, value);
    }
    struct span z = roots_of(arena, public, y, n, phi);
    mpz_set_ui(value, 4);
    mpz_fdiv_q_2exp(phi, phi, key->primes.count);
    return (struct modulus_proof){w, roots_of(arena, public, squares, value, phi), z,
                                  SPAN(a, MODULUS_ROUNDS), SPAN(b, MODULUS_ROUNDS)};
}

struct factor_proof cheat_factors(struct arena *arena, const struct proof_scope *scope,
                                  const struct ring_pedersen *parameters,
                                  const struct weak_key *key)
{
    INTEGER(rest);
    struct factor_proof proof;
    mpz_divexact(rest, INTEGER_AT(key->public.n, 0), INTEGER_AT(key->primes, 0));
    if (!factors_prove_var(arena, scope, parameters, &key->public, nums_slice(key->primes, 0, 1),
                           nums_from_integer_var(arena, rest, key->public.width), &proof))
        abort();
    return proof;
}
