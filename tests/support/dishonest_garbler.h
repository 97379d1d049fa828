/* A private answer before it is sent, and the changes that a dishonest borrower might make. */
#ifndef OCTO_TESTS_DISHONEST_GARBLER_H
#define OCTO_TESTS_DISHONEST_GARBLER_H

#include "compare/answer.h"
#include "compare/ask.h"

struct draft {
    struct garbler garbler;
    struct key offers[CIRCUITS][2];
    struct circuit_parcel parcels[CIRCUITS];
};

/* Makes honest parcels, once garbler_start has filled in the garbler. garbler_finish ends it. */
void draft_fill(struct draft *draft);

/* Swaps the two labels of each of the limit's wires, so that the circuit compares X with ~t. */
void draft_invert_limit(struct draft *draft, size_t index);

/* Makes the circuit give neither output. */
void draft_break(struct draft *draft, size_t index);

/* Encrypts the parcel's input keys, or decrypts them so that they can be changed. */
void draft_toggle_keys(struct draft *draft, size_t index);

#endif
