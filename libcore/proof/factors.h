/* N = pq has no small factor: the proof of Canetti, Gennaro, Goldfeder, Makriyannis and Peled,
 * under the verifier's ring-Pedersen parameters (M, S, T).
 *
 * Let b = 256 and g = 512, or half of each when N has 1024 bits, and Z = 2^(b+g) floor(sqrt(N)).
 * The prover draws alpha and beta from +-Z, mu and nu from +-2^b M, x and y from +-2^(b+g) M, and r
 * from +-2^(b+g) NM. It sends, mod M,
 *
 *     P = S^p T^mu    Q = S^q T^nu    A = S^alpha T^x    B = S^beta T^y    R = Q^alpha T^r
 *
 * and answers the challenge e with z_1 = alpha + ep, z_2 = beta + eq, w_1 = x + e mu,
 * w_2 = y + e nu and v = r - e nu p. The verifier requires that M is odd and as long as N; that S,
 * T and the five commitments are units below M; that |z_1| and |z_2| are at most Z; and, mod M,
 *
 *     S^z_1 T^w_1 = A P^e        S^z_2 T^w_2 = B Q^e        Q^z_1 T^v = R S^(Ne).
 *
 * The transcript, labelled "factor proof", takes these fields after the scope: N; M; S; T; P; Q;
 * A; B; R. The first b + 1 bits of its output, read big-endian, are e + 2^b.
 *
 * What hides p and q from whoever chose the parameters:
 *
 *   - Each answer's mask is about 2^b times what it hides, or more, for any M.
 *   - If S and T are units, A, B and R follow from P, Q and the answers, by the equations.
 *   - If S is a power of T, so are P and Q. T's order is below M, however M was made, so mu and nu
 *     leave them within 2^-b of uniform among those powers. Otherwise P shows S^p up to a power of
 *     T, and with a smooth order that gives p.
 *
 * So M's factors do not matter. The prover checks the units, and parameters.h proves the rest. */
#ifndef OCTO_PROOF_FACTORS_H
#define OCTO_PROOF_FACTORS_H

#include "proof/parameters.h"

/* The answers are in two's complement. Each has (b + g) / 8 + 1 bytes more than size / 2 (z), size
 * (w) or 2 * size (v). */
struct factor_proof {
    struct span P, Q, A, B, R; /* size bytes each */
    struct span z_1, z_2;      /* factors_z_size() bytes each */
    struct span w_1, w_2;      /* factors_w_size() bytes each */
    struct span v;             /* factors_v_size() bytes */
};

/* What the verifier finds, once the proof has parsed. All must be true. */
struct factor_checks {
    bool z_1_bound, z_2_bound, A_equation, B_equation, R_equation;
};

static inline size_t factors_challenge_bits(size_t size) /* b */
{
    return size == 128 ? 128 : 256;
}

static inline size_t factors_mask_bits(size_t size) /* b + g */
{
    return 3 * factors_challenge_bits(size);
}

static inline size_t factors_z_size(size_t size)
{
    return size / 2 + factors_mask_bits(size) / 8 + 1;
}

static inline size_t factors_w_size(size_t size)
{
    return size + factors_mask_bits(size) / 8 + 1;
}

static inline size_t factors_v_size(size_t size)
{
    return 2 * size + factors_mask_bits(size) / 8 + 1;
}

/* p and q are a secret key's factors[0].p and factors[1].p. False if the parameters are malformed.
 * The powers take constant time, but the sums and products of integers are GMP's ordinary ones. */
bool factors_prove_var(struct arena *arena, const struct proof_scope *scope,
                       const struct ring_pedersen *parameters, const struct paillier_public *key,
                       struct nums p, struct nums q, struct factor_proof *proof);

bool factors_verify(const struct proof_scope *scope, const struct ring_pedersen *parameters,
                    const struct paillier_public *key, const struct factor_proof *proof);

#endif
