/* The steps of compare_answer: start, make each parcel, finish. */
#ifndef OCTO_COMPARE_ANSWER_H
#define OCTO_COMPARE_ANSWER_H

#include "compare/parcel.h"

struct garbler {
    const struct proof_scope *scope;
    struct terms terms;
    struct point choice_requests[CIRCUITS];
    struct garbler_secrets secrets;
};

/* Reads the ask, and draws the trapdoor and the rho_j. False if the ask is malformed. */
bool garbler_start(struct arena *arena, struct garbler *garbler, const struct proof_scope *scope,
                   const struct private_ask *ask, uint64_t total);

/* `offer` is the circuit's seed and the key to its input keys, both fresh. */
void garbler_make_parcel(struct circuit_parcel *parcel, const struct garbler *garbler, size_t index,
                         const struct key offer[2]);

struct private_answer garbler_finish(struct arena *arena, const struct garbler *garbler,
                                     const struct claim_secrets *secrets,
                                     const struct circuit_parcel parcels[CIRCUITS]);

#endif
