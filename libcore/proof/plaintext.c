/* The consent proof: encrypts y as c, and proves and verifies that its maker knows y. */
#include "proof/plaintext.h"

#include "base/secret.h"
#include "proof/query_trace.h"
#include "proof/roots.h"

static struct nums challenge(struct arena *arena, const struct proof_scope *scope,
                             const struct paillier_public *key, struct span c, struct span A)
{
    struct transcript transcript;
    transcript_start(&transcript, "plaintext proof", scope);
    transcript_add(&transcript, key->bytes);
    transcript_add(&transcript, c);
    return roots_challenge(arena, &transcript, A);
}

struct span plaintext_encrypt_and_prove(struct arena *arena, const struct proof_scope *scope,
                                        const struct paillier_public *key,
                                        const uint8_t y[USER_SECRET_SIZE],
                                        struct plaintext_proof *proof)
{
    ARENA(scratch);
    struct nums plaintexts = paillier_random(&scratch, key, 2);
    struct nums randomness = paillier_random(&scratch, key, 2);
    struct nums w = nums_slice(plaintexts, 0, 1), x = nums_slice(plaintexts, 1, 1);
    struct nums z = nums_slice(randomness, 0, 1), v = nums_slice(randomness, 1, 1);
    nums_load(w, SPAN(y, USER_SECRET_SIZE)); /* w and z start as y and r */

    struct nums ciphertexts = paillier_encrypt_zeros(&scratch, key, randomness);
    paillier_add(key, ciphertexts, plaintexts);
    struct span both = nums_bytes(arena, 2 * key->size, ciphertexts);
    DECLASSIFY(both.data, both.size, "c and A are encrypted");
    struct span c = span_item(both, 0, 2 * key->size);
    proof->A = span_item(both, 1, 2 * key->size);

    struct nums e = challenge(&scratch, scope, key, c, proof->A);
    batch_mul(key->mod_n, w, w, nums_resized(&scratch, e, key->width));
    nums_add_mod(w, w, x, key->n);
    batch_pow_public(key->mod_n, z, z, e);
    batch_mul(key->mod_n, z, z, v);
    proof->w = nums_bytes(arena, key->size, w);
    proof->z = nums_bytes(arena, key->size, z);
    DECLASSIFY(proof->w.data, proof->w.size, "x masks y");
    DECLASSIFY(proof->z.data, proof->z.size, "v masks r");
    return c;
}

bool plaintext_verify(const struct proof_scope *scope, const struct paillier_public *key,
                      struct span c, const struct plaintext_proof *proof)
{
    ARENA(scratch);
    const struct trace *trace = scope->trace;
    struct nums ciphertext, A, w, z;
    trace_plaintext_statement(trace, key, c, proof);
    TRY(paillier_parse_ciphertexts(&scratch, key, c, 1, &ciphertext));
    TRY(paillier_parse_ciphertexts(&scratch, key, proof->A, 1, &A));
    TRY(paillier_parse_below(&scratch, key->n, proof->w, 1, &w));
    TRY(paillier_parse_units(&scratch, key, proof->z, 1, &z));
    struct nums e = challenge(&scratch, scope, key, c, proof->A);

    /* (1 + wN) z^N = A c^e */
    struct nums left = paillier_encrypt_zeros(&scratch, key, z);
    struct nums right = nums_new(&scratch, 1, left.width);
    paillier_add(key, left, w);
    batch_pow_public(key->mod_n_squared, right, ciphertext, e);
    batch_mul(key->mod_n_squared, right, right, A);

    bool holds = nums_equal_mask(left, right);
    trace_plaintext_check(trace, e, w, holds);
    return holds;
}
