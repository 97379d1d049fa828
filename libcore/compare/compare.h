/* Comparing the total X in K_sum with a limit t that the borrower never learns.
 *
 * This is the two-message cut-and-choose protocol of Afshar, Mohassel, Pinkas and Riva. The
 * borrower garbles 40 circuits for X > t. For each, by a secret choice, the originator obtains
 * either the seed, and checks the whole circuit, or the key to her input, and evaluates it. If two
 * evaluated circuits disagree, they give away a trapdoor that decrypts X. So a false answer needs
 * all 40 choices guessed.
 *
 * The parts, each of which states what it hashes: transfer.h, garble.h, circuit.h, parcel.h, ask.h
 * and decide.c.
 *
 * In a live inquiry, the commitment and the generator of the scope's figure take the places of
 * K_sum and G_sum. */
#ifndef OCTO_COMPARE_COMPARE_H
#define OCTO_COMPARE_COMPARE_H

#include "proof/consistency.h"

enum {
    CIRCUITS = 40,
    LABEL_SIZE = 16,
    SALT_SIZE = 16,
    GATE_SIZE = 2 * LABEL_SIZE,
    INPUT_KEYS_SIZE = AMOUNT_BITS * (SCALAR_SIZE + SALT_SIZE) + 2 * SCALAR_SIZE,

    /* How many items a column has. */
    ALL_GATES = CIRCUITS * AMOUNT_BITS,
    ALL_WIRE_VALUES = CIRCUITS * AMOUNT_BITS * 2,
    ALL_PAIRS = CIRCUITS * 2,
};

struct private_ask {
    struct span limit_requests;  /* AMOUNT_BITS points */
    struct span choice_requests; /* CIRCUITS points */
};

/* From `gates` on, a column holds all of circuit 0's items, then circuit 1's, and so on. */
struct private_answer {
    struct span trapdoor;           /* 2 points: W_0 and W_1 */
    struct consistency consistency; /* under W = W_0 + W_1 */
    struct span gates;              /* ALL_GATES of GATE_SIZE */
    struct span input_hashes;       /* ALL_WIRE_VALUES of DIGEST_SIZE */
    struct span input_labels;       /* ALL_WIRE_VALUES of LABEL_SIZE */
    struct span limit_senders;      /* CIRCUITS points */
    struct span limit_replies;      /* ALL_WIRE_VALUES of LABEL_SIZE */
    struct span output_locks;       /* ALL_PAIRS of SCALAR_SIZE: masked, so any bytes */
    struct span output_points;      /* ALL_PAIRS points */
    struct span input_keys;         /* CIRCUITS of INPUT_KEYS_SIZE */
    struct span choice_senders;     /* CIRCUITS points */
    struct span choice_replies;     /* ALL_PAIRS of KEY_SIZE */
};

enum decision {
    DECISION_REJECTED,
    DECISION_WITHIN,
    DECISION_OVER
};

/* ask_seed is secret and serves one ask. Only the scope's charter and inquiry are used, since the
 * ask is made before there is a challenge. */
struct private_ask compare_ask(struct arena *arena, const struct proof_scope *scope, uint64_t t,
                               const struct key *ask_seed);

/* False if the ask is not made of the right number of canonical points. */
bool compare_answer(struct arena *arena, const struct proof_scope *scope,
                    const struct claim_secrets *secrets, const struct private_ask *ask,
                    struct private_answer *out);

/* Also rejects an ask that `limit` and `seed` do not give. The caller must let one ask meet only
 * one answer: each rejection tells the borrower something of which circuits are opened. */
enum decision compare_decide(const struct proof_scope *scope, const struct claimed *claimed,
                             uint64_t limit, const struct key *seed, const struct private_ask *ask,
                             const struct private_answer *answer);

#endif
