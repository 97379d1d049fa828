/* The core of the validity and match proofs: in each group of numbers u_j mod N^2, at least one is
 * an N-th power, which is to say an encryption of zero.
 *
 * Each u_j has a branch (A_j, e_j, z_j). The proof's transcript ends with one field that holds all
 * the A_j, and the challenge is the first 16 bytes of its output. The verifier requires:
 *
 *     each A_j is a unit below N^2, and each z_j a unit below N;
 *     in each group, the e_j XOR to the challenge;
 *     z_j^N = A_j u_j^e_j mod N^2, once both sides are raised to L = lcm(1, ..., 46).
 *
 * It checks all the equations at once, with fresh 128-bit weights. Such a check overlooks a factor
 * of order k one time in k. That factor is an N-th power under a certified key, so the statement
 * stands; raising to L only keeps the verdict from depending on the weights when k is small. */
#ifndef OCTO_PROOF_ROOTS_H
#define OCTO_PROOF_ROOTS_H

#include "crypto/paillier_secret.h"
#include "crypto/shape.h"
#include "crypto/transcript.h"

enum {
    CHALLENGE_SIZE = 16,
    CHALLENGE_WIDTH = CHALLENGE_SIZE / LIMB_SIZE,
    POWER_WIDTH = 3 * CHALLENGE_WIDTH + 1 /* a sum of products of a share, a weight and 16 bytes */
};

/* One item of each column for each branch. */
struct root_proof {
    struct span A; /* 2 * size bytes */
    struct span e; /* CHALLENGE_SIZE bytes */
    struct span z; /* size bytes */
};

/* The rest is for the proofs that build on this one. */

/* Branches are numbered from 0, group after group. */
struct root_groups {
    size_t count, branches;
    const size_t *sizes;
};

/* u_j = E(plaintexts[j]; the unit that logs[j] names, times `common`). */
struct root_witness {
    struct nums plaintexts;
    struct logs logs;
    struct nums common;   /* one unit mod N, or none */
    const uint64_t *real; /* in each group, the place of a branch whose plaintext is zero */
};

/* A proof that has been parsed, with its challenge and weights. */
struct root_check {
    const struct paillier_public *key;
    const struct trace *trace;
    struct root_groups groups;
    struct nums A, e, z, challenge, w;
    struct nums exponents; /* e_j w_j: the power of u_j in the combined equation */
};

/* Starts a transcript with N, the number of dimensions, each side, and the query. */
void roots_transcript(struct transcript *transcript, const char *label,
                      const struct proof_scope *scope, const struct paillier_public *key,
                      const struct shape *shape, struct span query);

/* Adds the first moves, finishes the transcript and cuts the challenge. */
struct nums roots_challenge(struct arena *arena, struct transcript *transcript,
                            struct span first_moves);

/* Finishes the transcript. Constant time in the key and the witness. */
struct root_proof roots_prove(struct arena *arena, struct transcript *transcript,
                              const struct paillier_secret *key, struct root_groups groups,
                              const struct root_witness *witness);

/* Finishes the transcript. False if a column has the wrong size or a value is no unit in range. */
bool roots_parse(struct arena *arena, struct transcript *transcript,
                 const struct paillier_public *key, struct root_groups groups,
                 const struct root_proof *proof, struct root_check *check);

/* Each u_j is a product of powers of these: the query's ciphertexts, then 1 / `divisor`. */
struct nums roots_bases(struct arena *arena, const struct paillier_public *key, struct nums query,
                        struct nums divisor);

/* Notes in `powers` that u_branch has the factor bases[base]^times. */
void roots_add_power(const struct root_check *check, size_t branch, struct nums powers, size_t base,
                     struct nums times);

/* The verdict. The caller has gathered the product of all u_j^(e_j w_j) into a product of
 * bases[i]^powers[i]. */
bool roots_hold(const struct root_check *check, struct nums bases, struct nums powers);

/* The same verdict without weights, one equation at a time, given the u_j. It is much slower, and
 * is for a verifier that has a trace: an auditor is shown each equation. */
bool roots_each_holds(const struct root_check *check, struct nums u);

#endif
