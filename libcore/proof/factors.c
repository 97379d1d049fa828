/* Proves and verifies that N has no small factor. factors.h has the equations. */
#include "proof/factors.h"

#include "base/secret.h"
#include "proof/key_trace.h"

/* Z, the bound on alpha, beta, z_1 and z_2. */
static void answer_bound(mpz_ptr Z, const struct paillier_public *key)
{
    mpz_sqrt(Z, INTEGER_AT(key->n, 0));
    mpz_mul_2exp(Z, Z, factors_mask_bits(key->size));
}

static void challenge(mpz_ptr e, const struct proof_scope *scope,
                      const struct ring_pedersen *parameters, const struct paillier_public *key,
                      const struct factor_proof *proof)
{
    INTEGER(offset);
    const struct span fields[] = {key->bytes, parameters->M, parameters->S, parameters->T, proof->P,
                                  proof->Q,   proof->A,      proof->B,      proof->R};
    size_t b = factors_challenge_bits(key->size);
    uint8_t output[TRANSCRIPT_OUTPUT_SIZE];
    struct transcript transcript;
    transcript_start(&transcript, "factor proof", scope);
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        transcript_add(&transcript, fields[i]);
    transcript_finish(&transcript, output);
    mpz_import(e, sizeof output, 1, 1, 0, 0, output);
    mpz_fdiv_q_2exp(e, e, 8 * sizeof output - (b + 1));
    mpz_setbit(offset, b);
    mpz_sub(e, e, offset);
}

/* a^x b^y mod M, for public units and signed exponents. All take as long as the longest can. */
static struct nums commit(struct arena *arena, const struct ring *ring, struct nums a, mpz_srcptr x,
                          struct nums b, mpz_srcptr y)
{
    ARENA(scratch);
    INTEGER(inverse);
    const struct paillier_public *M = &ring->M;
    const struct nums units[] = {a, b};
    const mpz_srcptr signed_exponents[] = {x, y};
    size_t bits = 8 * factors_v_size(M->size);
    struct nums bases = nums_new(&scratch, 2, M->width), out = nums_new(arena, 1, M->width);
    struct nums exponents = nums_new(&scratch, 2, bits / LIMB_BITS + 1);
    for (size_t i = 0; i < 2; i++) {
        mpz_invert(inverse, INTEGER_AT(units[i], 0), INTEGER_AT(M->n, 0));
        nums_copy(nums_slice(bases, i, 1), units[i]);
        mask_copy(mask_from_bit(mpz_sgn(signed_exponents[i]) < 0), nums_at(bases, i),
                  nums_from_integer_var(&scratch, inverse, M->width).limbs, M->size);
        nums_copy(nums_slice(exponents, i, 1),
                  nums_from_integer_var(&scratch, signed_exponents[i], exponents.width));
    }
    batch_pow(M->mod_n, bases, bases, exponents, bits);
    batch_product(M->mod_n, out, bases);
    return out;
}

/* Uniform in +-2^shift * bound. */
static void draw(mpz_ptr out, mpz_srcptr bound, size_t shift)
{
    ARENA(scratch);
    INTEGER(limit);
    INTEGER(choices);
    mpz_mul_2exp(limit, bound, shift);
    mpz_mul_2exp(choices, limit, 1);
    mpz_add_ui(choices, choices, 1);
    struct nums wide = nums_random(&scratch, 1, mpz_size(choices) + UNIFORM_MARGIN);
    mpz_mod(out, INTEGER_AT(wide, 0), choices);
    mpz_sub(out, out, limit);
}

/* mask + e * secret, in two's complement. */
static struct span answer(struct arena *arena, size_t size, mpz_srcptr mask, mpz_srcptr e,
                          mpz_srcptr secret)
{
    ARENA(scratch);
    INTEGER(sum);
    mpz_set(sum, mask);
    mpz_addmul(sum, e, secret);
    mpz_fdiv_r_2exp(sum, sum, 8 * size);
    return nums_bytes(arena, size, nums_from_integer_var(&scratch, sum, size / LIMB_SIZE + 1));
}

bool factors_prove_var(struct arena *arena, const struct proof_scope *scope,
                       const struct ring_pedersen *parameters, const struct paillier_public *key,
                       struct nums p, struct nums q, struct factor_proof *proof)
{
    ARENA(scratch);
    INTEGER(alpha);
    INTEGER(beta);
    INTEGER(mu);
    INTEGER(nu);
    INTEGER(x);
    INTEGER(y);
    INTEGER(r);
    INTEGER(e);
    INTEGER(bound);
    INTEGER(minus_nu_p);
    size_t size = key->size;
    struct ring ring;
    TRY(ring_parse(&scratch, parameters, size, &ring));
    mpz_srcptr M = INTEGER_AT(ring.M.n, 0);
    answer_bound(bound, key);
    draw(alpha, bound, 0);
    draw(beta, bound, 0);
    draw(mu, M, factors_challenge_bits(size));
    draw(nu, M, factors_challenge_bits(size));
    draw(x, M, factors_mask_bits(size));
    draw(y, M, factors_mask_bits(size));
    mpz_mul(bound, INTEGER_AT(key->n, 0), M);
    draw(r, bound, factors_mask_bits(size));

    struct nums P = commit(&scratch, &ring, ring.S, INTEGER_AT(p, 0), ring.T, mu);
    struct nums Q = commit(&scratch, &ring, ring.S, INTEGER_AT(q, 0), ring.T, nu);
    proof->P = nums_bytes(arena, size, P);
    proof->Q = nums_bytes(arena, size, Q);
    proof->A = nums_bytes(arena, size, commit(&scratch, &ring, ring.S, alpha, ring.T, x));
    proof->B = nums_bytes(arena, size, commit(&scratch, &ring, ring.S, beta, ring.T, y));
    proof->R = nums_bytes(arena, size, commit(&scratch, &ring, Q, alpha, ring.T, r));

    challenge(e, scope, parameters, key, proof);
    mpz_submul(minus_nu_p, nu, INTEGER_AT(p, 0));
    proof->z_1 = answer(arena, factors_z_size(size), alpha, e, INTEGER_AT(p, 0));
    proof->z_2 = answer(arena, factors_z_size(size), beta, e, INTEGER_AT(q, 0));
    proof->w_1 = answer(arena, factors_w_size(size), x, e, mu);
    proof->w_2 = answer(arena, factors_w_size(size), y, e, nu);
    proof->v = answer(arena, factors_v_size(size), r, e, minus_nu_p);
    return true;
}

static bool parse_signed(mpz_ptr out, struct span bytes, size_t size)
{
    INTEGER(wrap);
    TRY(bytes.size == size);
    mpz_import(out, bytes.size, 1, 1, 0, 0, bytes.data);
    mpz_setbit(wrap, 8 * bytes.size);
    if (bytes.data[0] >> 7)
        mpz_sub(out, out, wrap);
    return true;
}

/* Whether a^x T^y = first * c^e. */
static bool opens(const struct ring *ring, struct nums a, mpz_srcptr x, mpz_srcptr y,
                  struct nums first, struct nums c, mpz_srcptr e)
{
    ARENA(scratch);
    INTEGER(one);
    mpz_set_ui(one, 1);
    return nums_equal_mask(commit(&scratch, ring, a, x, ring->T, y),
                           commit(&scratch, ring, first, one, c, e));
}

bool factors_verify(const struct proof_scope *scope, const struct ring_pedersen *parameters,
                    const struct paillier_public *key, const struct factor_proof *proof)
{
    ARENA(scratch);
    INTEGER(z_1);
    INTEGER(z_2);
    INTEGER(w_1);
    INTEGER(w_2);
    INTEGER(v);
    INTEGER(e);
    INTEGER(N_e);
    INTEGER(Z);
    const struct trace *trace = scope->trace;
    struct ring ring;
    struct nums P, Q, A, B, R;
    trace_factors_statement(trace, key);
    TRY(ring_parse(&scratch, parameters, key->size, &ring));
    trace_factors_commitments(trace, &ring.M, ring.S, ring.T, proof);
    TRY(paillier_parse_units(&scratch, &ring.M, proof->P, 1, &P));
    TRY(paillier_parse_units(&scratch, &ring.M, proof->Q, 1, &Q));
    TRY(paillier_parse_units(&scratch, &ring.M, proof->A, 1, &A));
    TRY(paillier_parse_units(&scratch, &ring.M, proof->B, 1, &B));
    TRY(paillier_parse_units(&scratch, &ring.M, proof->R, 1, &R));
    TRY(parse_signed(z_1, proof->z_1, factors_z_size(key->size)));
    TRY(parse_signed(z_2, proof->z_2, factors_z_size(key->size)));
    TRY(parse_signed(w_1, proof->w_1, factors_w_size(key->size)));
    TRY(parse_signed(w_2, proof->w_2, factors_w_size(key->size)));
    TRY(parse_signed(v, proof->v, factors_v_size(key->size)));
    challenge(e, scope, parameters, key, proof);
    mpz_mul(N_e, INTEGER_AT(key->n, 0), e);
    answer_bound(Z, key);

    struct factor_checks holds = {
        .z_1_bound = mpz_cmpabs(z_1, Z) <= 0,
        .z_2_bound = mpz_cmpabs(z_2, Z) <= 0,
        .A_equation = opens(&ring, ring.S, z_1, w_1, A, P, e), /* S^z_1 T^w_1 = A P^e */
        .B_equation = opens(&ring, ring.S, z_2, w_2, B, Q, e), /* S^z_2 T^w_2 = B Q^e */
        .R_equation = opens(&ring, Q, z_1, v, R, ring.S, N_e), /* Q^z_1 T^v = R S^(Ne) */
    };
    trace_factors_checks(trace, key, &(struct factor_answers){e, z_1, z_2, w_1, w_2, v}, &holds);
    return holds.z_1_bound && holds.z_2_bound && holds.A_equation && holds.B_equation &&
           holds.R_equation;
}
