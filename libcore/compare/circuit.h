/* One of the 40 circuits: all that follows from its seed, and the keys that let it be evaluated.
 *
 * Below, j is a wire and b a value, eight bytes each in a hash. The seed is the key of a PRF that
 * gives, under these labels and with these fields:
 *
 *     "circuit/offset"              the offset D; its colour is then set to 1
 *     "circuit/total", j            LX_j, the label for 0 of X_j
 *     "circuit/limit", j            LT_j, the label for 0 of t_j
 *     "circuit/salt", j, b          salt_jb
 *     "circuit/randomness", j, b    a scalar p_jb
 *     "circuit/sender", 0, 0        the scalar r of the 64 transfers
 *     "circuit/output", 0, b        a scalar K_b
 *
 * Her wires. For each j and b, u = (p_jb H, p_jb W + b G_sum) encrypts b, and is never sent. The
 * circuit holds the hash of ("circuit/input-hash", place, j, u, salt_jb), and the label for b XORed
 * with the hash of ("circuit/input-mask", place, j, u); u is one field of 64 bytes. Each pair is in
 * the order of the labels' colours, which says nothing of b.
 *
 * The limit's wires. Transfer j offers the labels for t_j = 0 and t_j = 1.
 *
 * The output. For each b the circuit holds R_b = W_b + K_b H, and K_b in wire form XORed with the
 * hash of ("circuit/output-mask", place, b, the output's label for b).
 *
 * The input keys are no part of the circuit. For each b = X_j they hold diff_j = p_jb - rho_j and
 * salt_j = salt_jb, and for both b they hold z_b = w_b + K_b. The evaluator computes
 * u = (U_j, V_j) + diff_j (H, W), which therefore holds the same bit as (U_j, V_j), and with K_b
 * learns w_b. */
#ifndef OCTO_COMPARE_CIRCUIT_H
#define OCTO_COMPARE_CIRCUIT_H

#include "compare/garble.h"
#include "compare/transfer.h"

/* The public values that all circuits share. */
struct terms {
    struct point C;           /* of the transfers */
    struct requests requests; /* for the bits of t */
    struct point W[2];        /* W_0 and W_1 */
    struct elements halves;   /* the same, decoded */
    const struct table *key;  /* of W = W_0 + W_1 */
    struct elements G;        /* the figure's generator, which stands for G_sum, shrunk */
};

/* What only the borrower knows, and all her circuits share. */
struct garbler_secrets {
    uint64_t X;
    struct scalar w[2]; /* the halves of the trapdoor */
    struct scalar rho[AMOUNT_BITS];
};

struct salt {
    uint8_t bytes[SALT_SIZE];
};

struct circuit_secrets {
    struct label D;
    struct inputs zeros;
    struct salt salt[AMOUNT_BITS][2];
    struct scalar p[2][AMOUNT_BITS];
    struct scalar r;
    struct scalar K[2];
};

/* These two are wire bytes, without padding. */
struct circuit {
    struct gate gates[AMOUNT_BITS];
    struct digest input_hashes[AMOUNT_BITS][2];
    struct label input_labels[AMOUNT_BITS][2];
    uint8_t limit_sender[POINT_SIZE];
    struct label limit_replies[AMOUNT_BITS][2];
    uint8_t output_locks[2][SCALAR_SIZE];
    uint8_t output_points[2][POINT_SIZE];
};

struct input_keys {
    uint8_t diff[AMOUNT_BITS][SCALAR_SIZE];
    struct salt salt[AMOUNT_BITS];
    uint8_t z[2][SCALAR_SIZE];
};

/* A circuit that has passed every check that does not involve the limit. */
struct unlocked {
    struct inputs inputs; /* so far only those of the total */
    struct point R;
    struct scalar z[2];
};

/* The halves of the trapdoor that evaluation has brought to light. All of it is secret. */
struct findings {
    uint64_t found[2]; /* masks: some circuit gave the output b */
    struct scalar w[2];
};

/* `requests` are those for the bits of t. */
struct terms circuit_terms(struct arena *arena, const struct proof_scope *scope,
                           const struct point requests[AMOUNT_BITS], const struct point W[2]);

void circuit_draw(struct circuit_secrets *secrets, const struct key *seed);

void circuit_build(struct circuit *circuit, const struct place *place, const struct terms *terms,
                   const struct circuit_secrets *secrets);

void circuit_input_keys(struct input_keys *keys, const struct circuit_secrets *secrets,
                        const struct garbler_secrets *garbler);

/* False unless the keys are canonical, each u has one of its wire's two hashes, z_b H = R_b for
 * both b, and the transfers' R is a point. */
bool circuit_unlock(struct unlocked *out, const struct circuit *circuit, const struct place *place,
                    const struct terms *terms, const struct encrypted_bits *bits,
                    const struct input_keys *keys);

/* Finds w_b for each output b whose K_b comes out right. A wrong circuit may give neither or both,
 * depending on the limit, so nothing here branches on it. */
struct findings circuit_evaluate(const struct circuit *circuit, const struct place *place,
                                 const struct terms *terms, const struct unlocked *unlocked,
                                 const struct receiver limit[AMOUNT_BITS]);

#endif
