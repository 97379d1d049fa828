/* Proves and verifies that N is a Paillier-Blum modulus. modulus.h has the equations. */
#include "proof/modulus.h"

#include "base/secret.h"
#include "proof/key_trace.h"

enum {
    BLOCK_SIZE = 64,
    PRIME_TEST_ROUNDS = 1 /* a prime never passes for composite, however few the rounds */
};

struct nums modulus_challenges(struct arena *arena, const struct proof_scope *scope,
                               const struct paillier_public *key, struct span w)
{
    ARENA(scratch);
    struct transcript transcript;
    uint8_t seed[TRANSCRIPT_OUTPUT_SIZE];
    transcript_start(&transcript, "modulus proof", scope);
    transcript_add(&transcript, key->bytes);
    transcript_add(&transcript, w);
    transcript_finish(&transcript, seed);

    size_t each = key->size / BLOCK_SIZE + 1;
    uint8_t(*blocks)[BLOCK_SIZE] = arena_new(&scratch, MODULUS_ROUNDS * each, BLOCK_SIZE);
    for (size_t i = 0; i < MODULUS_ROUNDS; i++)
        for (size_t j = 0; j < each; j++)
            HASH(&blocks[i * each + j], "modulus challenge", SPAN_OF(seed), UINT_FIELD(i),
                 UINT_FIELD(j));
    struct span bytes = SPAN(blocks, MODULUS_ROUNDS * each * BLOCK_SIZE);
    struct nums y = nums_new(arena, MODULUS_ROUNDS, key->width);
    batch_reduce(key->mod_n, y, nums_from_bytes(&scratch, bytes, each * BLOCK_SIZE));
    return y;
}

static int jacobi(const struct paillier_public *key, struct nums values, size_t index)
{
    return mpz_jacobi(INTEGER_AT(values, index), INTEGER_AT(key->n, 0));
}

/* Each w^b_i y_i. */
static struct nums twist(struct arena *arena, const struct paillier_public *key, struct nums y,
                         struct nums w, const uint8_t *b)
{
    struct nums out = nums_new(arena, y.count, y.width), one = nums_from_limb(arena, 1, y.width);
    for (size_t i = 0; i < y.count; i++)
        nums_copy(nums_slice(out, i, 1), b[i] ? w : one);
    batch_mul(key->mod_n, out, out, y);
    return out;
}

static struct nums fourth_powers(struct arena *arena, const struct paillier_public *key,
                                 struct nums x)
{
    struct nums out = nums_new(arena, x.count, x.width);
    batch_mul(key->mod_n, out, x, x);
    batch_mul(key->mod_n, out, out, out);
    return out;
}

/* With k = (p + 1) / 4, the power k takes a square to its square root among the squares, and the
 * power 2k takes v to whichever of v and -v is a square. This is 2k^3 mod p - 1. */
static struct nums fourth_root_exponent(struct arena *arena, const struct paillier_factor *factor)
{
    size_t width = factor->p.width;
    struct nums k = nums_new(arena, 1, width), exponent = nums_from_limb(arena, 2, width);
    mpn_rshift(k.limbs, factor->p.limbs, (mp_size_t)width, 2);
    nums_add_mod(k, k, nums_from_limb(arena, 1, width), factor->p);
    for (int thrice = 0; thrice < 3; thrice++) {
        struct nums product = nums_new(arena, 1, 2 * width);
        nums_add_product(product, exponent, k);
        exponent = nums_divide(arena, product, &factor->by_order).remainders;
    }
    return exponent;
}

struct modulus_proof modulus_prove(struct arena *arena, const struct proof_scope *scope,
                                   const struct paillier_secret *key)
{
    ARENA(scratch);
    const struct paillier_public *public = &key->public;
    uint8_t *a = arena_new(arena, MODULUS_ROUNDS, 1), *b = arena_new(arena, MODULUS_ROUNDS, 1);
    struct modulus_proof proof = {.a = SPAN(a, MODULUS_ROUNDS), .b = SPAN(b, MODULUS_ROUNDS)};
    struct nums w, roots[FACTORS];
    do
        w = paillier_random(&scratch, public, 1);
    while (jacobi(public, w, 0) != -1);
    proof.w = nums_bytes(arena, public->size, w);

    /* Once its Jacobi symbol is 1, a number or its negative is a square mod both factors. */
    struct nums y = modulus_challenges(&scratch, scope, public, proof.w);
    for (size_t i = 0; i < MODULUS_ROUNDS; i++)
        b[i] = jacobi(public, y, i) == -1;
    struct nums twisted = twist(&scratch, public, y, w, b);
    for (size_t f = 0; f < FACTORS; f++)
        roots[f] = paillier_pow_mod(&scratch, &key->factors[f], twisted,
                                    fourth_root_exponent(&scratch, &key->factors[f]));
    struct nums x = paillier_join(&scratch, key, roots), z = paillier_randomness(&scratch, key, y);
    DECLASSIFY(x.limbs, MODULUS_ROUNDS * public->size, "roots of numbers that nobody chose");
    DECLASSIFY(z.limbs, MODULUS_ROUNDS * public->size, "roots of numbers that nobody chose");

    struct nums powers = fourth_powers(&scratch, public, x);
    for (size_t i = 0; i < MODULUS_ROUNDS; i++)
        a[i] = !nums_equal_mask(nums_slice(powers, i, 1), nums_slice(twisted, i, 1));
    proof.x = nums_bytes(arena, public->size, x);
    proof.z = nums_bytes(arena, public->size, z);
    return proof;
}

static bool parse_bits(struct arena *arena, struct span bytes, struct nums *out)
{
    TRY(bytes.size == MODULUS_ROUNDS);
    for (size_t i = 0; i < MODULUS_ROUNDS; i++)
        TRY(bytes.data[i] <= 1);
    *out = nums_from_bytes(arena, bytes, 1);
    return true;
}

bool modulus_verify(const struct proof_scope *scope, const struct paillier_public *key,
                    const struct modulus_proof *proof)
{
    ARENA(scratch);
    const struct trace *trace = scope->trace;
    struct nums w, x, z, a, b;
    trace_modulus_statement(trace, key, proof);
    TRY(paillier_parse_units(&scratch, key, proof->w, 1, &w));
    TRY(paillier_parse_units(&scratch, key, proof->x, MODULUS_ROUNDS, &x));
    TRY(paillier_parse_units(&scratch, key, proof->z, MODULUS_ROUNDS, &z));
    TRY(parse_bits(&scratch, proof->a, &a));
    TRY(parse_bits(&scratch, proof->b, &b));
    struct nums y = modulus_challenges(&scratch, scope, key, proof->w);

    bool composite = mpz_probab_prime_p(INTEGER_AT(key->n, 0), PRIME_TEST_ROUNDS) == 0;
    bool jacobi_is_minus_1 = jacobi(key, w, 0) == -1;
    trace_modulus_challenges(trace, y, a, b, composite, jacobi_is_minus_1);
    bool holds = true;
    holds &= composite;
    holds &= jacobi_is_minus_1;

    struct nums twisted = twist(&scratch, key, y, w, proof->b.data);
    struct nums zero = nums_new(&scratch, 1, key->width);
    struct nums x_to_4 = fourth_powers(&scratch, key, x), z_to_n = z;
    batch_pow_public(key->mod_n, z_to_n, z, key->n);
    for (size_t i = 0; i < MODULUS_ROUNDS; i++) {
        struct nums square = nums_slice(twisted, i, 1);
        if (proof->a.data[i])
            nums_sub_mod(square, zero, square, key->n);
        /* z_i^N = y_i, and x_i^4 = (-1)^a_i w^b_i y_i */
        bool z_is_root = nums_equal_mask(nums_slice(z_to_n, i, 1), nums_slice(y, i, 1));
        bool x_is_root = nums_equal_mask(nums_slice(x_to_4, i, 1), square);
        trace_modulus_round(trace, i, z_is_root, x_is_root);
        holds &= z_is_root && x_is_root;
    }
    return holds;
}
