/* Stand-ins for the cryptography, which would take nearly all the time and decides nothing about
 * holds. They hide nothing and every proof passes, but what honest parties could get wrong still
 * shows: a signature or a seal fits only its own key, a response holds only the slot that was
 * queried, and an item opens only under its own secret. */
#include <string.h>

#include "base/random.h"
#include "crypto/retrieval_peel.h"
#include "inquiry/item.h"
#include "proof/validity.h"
#include "sim/stand_in.h"
#include "wire/messages.h"

static struct span zeros(struct arena *arena, size_t count, size_t size)
{
    return SPAN(arena_new(arena, count, size), count * size);
}

/* A signature is the digest and the signer's key. A seal is the recipient's key. */

STAND_IN(int, crypto_sign_detached, uint8_t *signature, unsigned long long *length,
         const uint8_t *digest, unsigned long long size, const uint8_t *secret)
{
    memcpy(signature, digest, DIGEST_SIZE);
    return crypto_sign_ed25519_sk_to_pk(signature + DIGEST_SIZE, secret);
}

STAND_IN(int, crypto_sign_verify_detached, const uint8_t *signature, const uint8_t *digest,
         unsigned long long size, const uint8_t *key)
{
    return memcmp(signature, digest, DIGEST_SIZE) != 0 ||
           memcmp(signature + DIGEST_SIZE, key, PUBLIC_KEY_SIZE) != 0;
}

STAND_IN(int, crypto_box_seal, uint8_t *box, const uint8_t *text, unsigned long long size,
         const uint8_t *key)
{
    memcpy(memset(box, 0, crypto_box_SEALBYTES), key, PUBLIC_KEY_SIZE);
    memcpy(box + crypto_box_SEALBYTES, text, size);
    return 0;
}

STAND_IN(int, crypto_box_seal_open, uint8_t *text, const uint8_t *box, unsigned long long size,
         const uint8_t *key, const uint8_t *secret)
{
    memcpy(text, box + crypto_box_SEALBYTES, size - crypto_box_SEALBYTES);
    return memcmp(box, key, PUBLIC_KEY_SIZE);
}

STAND_IN(bool, sealing_key_usable, const struct public_key *key)
{
    return true;
}

/* A Paillier key is a random name. */

STAND_IN(bool, paillier_generate_var, struct arena *arena, size_t size, struct span *secret)
{
    uint8_t *bytes = arena_new(arena, PAILLIER_SECRET_SIZE(size), 1);
    random_bytes(bytes, size);
    *secret = SPAN(bytes, PAILLIER_SECRET_SIZE(size));
    return true;
}

STAND_IN(bool, paillier_public_load, struct arena *arena, struct span n,
         struct paillier_public *key)
{
    *key = (struct paillier_public){n.size, .bytes = span_copy(arena, n)};
    return true;
}

STAND_IN(bool, paillier_secret_load, struct arena *arena, struct span bytes,
         struct paillier_secret *key)
{
    *key = (struct paillier_secret){0};
    return paillier_public_load(arena, span_item(bytes, 0, bytes.size / PAILLIER_SECRET_SIZE(1)),
                                &key->public);
}

/* A query begins with its slot, and a response with that slot's item. */

STAND_IN(struct span, query_make, struct arena *arena, const struct paillier_secret *key,
         const struct shape *shape, const struct query_secret *secret)
{
    size_t size = shape_query_length(shape) * 2 * key->public.size;
    return SPAN(memcpy(arena_new(arena, size, 1), secret, sizeof *secret), size);
}

STAND_IN(bool, paillier_parse_ciphertexts, struct arena *arena, const struct paillier_public *key,
         struct span bytes, size_t count, struct nums *out)
{
    *out = (struct nums){arena_copy(arena, bytes), count, 2 * key->size / LIMB_SIZE};
    return true;
}

STAND_IN(struct span, retrieval_respond_var, struct arena *arena, const struct paillier_public *key,
         const struct retrieval *retrieval, struct nums query,
         const struct retrieval_entry *entries, size_t count, const uint8_t *D)
{
    const uint8_t *item = D;
    size_t size = retrieval_response_size(key->size, &retrieval->shape);
    for (size_t i = 0; i < count; i++)
        if (entries[i].slot == query.limbs[0])
            item = entries[i].value;
    return SPAN(memcpy(arena_new(arena, size, 1), item, RETRIEVAL_ITEM_SIZE), size);
}

STAND_IN(bool, retrieval_peel, const struct paillier_secret *key, const struct retrieval *retrieval,
         struct span responses, struct retrieved *out)
{
    size_t size = retrieval_response_size(key->public.size, &retrieval->shape);
    for (struct span response; read_bytes(&responses, size, &response); out++) {
        out->type = 0;
        memcpy(out->value, response.data, RETRIEVAL_ITEM_SIZE);
    }
    return true;
}

/* A commitment is its blinding, which in an item is a hash of the secret and the amounts. */

STAND_IN(void, commitments_prepare, struct point *out, bool live, const struct figure_values *debts,
         size_t count)
{
    memset(out, 0, count * sizeof *out);
}

STAND_IN(void, commitments_to_zero, struct point *C, const struct scalar *r, size_t count)
{
    memcpy(C, r, count * sizeof *C);
}

STAND_IN(void, commitments_blind, struct point *C, const struct scalar *r, size_t count)
{
    commitments_to_zero(C, r, count);
}

STAND_IN(bool, points_parse, struct point *out, size_t count, struct span column)
{
    memcpy(out, column.data, count * sizeof *out);
    return true;
}

STAND_IN(bool, point_parse, struct point *out, struct span bytes)
{
    return points_parse(out, 1, bytes);
}

/* A proof is zeros of the right size. */

STAND_IN(struct modulus_proof, modulus_prove, struct arena *arena, const struct proof_scope *scope,
         const struct paillier_secret *key)
{
    struct span roots = zeros(arena, MODULUS_ROUNDS, key->public.size);
    struct span bits = zeros(arena, MODULUS_ROUNDS, 1);
    return (struct modulus_proof){key->public.bytes, roots, roots, bits, bits};
}

STAND_IN(bool, factors_prove_var, struct arena *arena, const struct proof_scope *scope,
         const struct ring_pedersen *parameters, const struct paillier_public *key, struct nums p,
         struct nums q, struct factor_proof *proof)
{
    struct span n = zeros(arena, 1, key->size), v = zeros(arena, 1, factors_v_size(key->size));
    struct span z = zeros(arena, 1, factors_z_size(key->size));
    struct span w = zeros(arena, 1, factors_w_size(key->size));
    *proof = (struct factor_proof){n, n, n, n, n, z, z, w, w, v};
    return true;
}

static struct root_proof no_roots(struct arena *arena, size_t branches, size_t size)
{
    return (struct root_proof){zeros(arena, branches, 2 * size),
                               zeros(arena, branches, CHALLENGE_SIZE),
                               zeros(arena, branches, size)};
}

STAND_IN(struct root_proof, validity_prove, struct arena *arena, const struct proof_scope *scope,
         const struct paillier_secret *key, const struct shape *shape,
         const struct query_secret *secret, struct span query)
{
    return no_roots(arena, validity_branches(shape), key->public.size);
}

STAND_IN(bool, match_prove, struct arena *arena, const struct proof_scope *scope,
         const struct paillier_secret *key, const struct match_statement *statement,
         const struct query_secret *secret, struct root_proof *proof)
{
    *proof = no_roots(arena, shape_match_length(statement->shape), key->public.size);
    return true;
}

STAND_IN(struct span, plaintext_encrypt_and_prove, struct arena *arena,
         const struct proof_scope *scope, const struct paillier_public *key,
         const uint8_t y[USER_SECRET_SIZE], struct plaintext_proof *proof)
{
    struct span residue = zeros(arena, 1, key->size);
    *proof = (struct plaintext_proof){zeros(arena, 2, key->size), residue, residue};
    return proof->A;
}

STAND_IN(struct claim, claim_prove, struct arena *arena, const struct proof_scope *scope,
         const struct claim_secrets *secrets)
{
#define NO_POINT(id, name, ...) .k_##name = zeros(arena, 1, POINT_SIZE),
    return (struct claim){FIGURE_ROWS(NO_POINT).proof = {
                              .moves = zeros(arena, LIVE_CLAIM_MOVES, POINT_SIZE),
                              .responses = zeros(arena, LIVE_CLAIM_RESPONSES, SCALAR_SIZE)}};
}

STAND_IN(bool, opening_verify, const struct proof_scope *scope, const struct claimed *claimed,
         enum figure figure, const struct opening *opening, uint64_t *value)
{
    *value = load_uint(opening->value.data, OPENING_VALUE_SIZE);
    return true;
}

#define PASSES(verifier, ...)             \
    STAND_IN(bool, verifier, __VA_ARGS__) \
    {                                     \
        return true;                      \
    }

PASSES(modulus_verify, const struct proof_scope *scope, const struct paillier_public *key,
       const struct modulus_proof *proof)
PASSES(factors_verify, const struct proof_scope *scope, const struct ring_pedersen *parameters,
       const struct paillier_public *key, const struct factor_proof *proof)
PASSES(validity_verify, const struct proof_scope *scope, const struct paillier_public *key,
       const struct shape *shape, struct span query, const struct root_proof *proof)
PASSES(plaintext_verify, const struct proof_scope *scope, const struct paillier_public *key,
       struct span c, const struct plaintext_proof *proof)
PASSES(match_verify, const struct proof_scope *scope, const struct paillier_public *key,
       const struct match_statement *statement, const struct root_proof *proof)
PASSES(claim_verify, const struct proof_scope *scope, const struct claim *claim,
       struct claimed *out)
PASSES(claim_matches_items, const struct proof_scope *scope, const struct claimed *claimed,
       const struct point *C, size_t count)

/* Guarded memory takes several system calls a block. */

STAND_IN(void *, arena_new_guarded, struct arena *arena, size_t size)
{
    return arena_new(arena, size, 1);
}
