/* What the tests of the curve's proofs share: a borrower, and ways to bend a column. */
#ifndef OCTO_TESTS_CURVE_FORGERY_H
#define OCTO_TESTS_CURVE_FORGERY_H

#include "proof/claim.h"

extern const struct proof_scope curve_scope;

/* A borrower with these loans and a fresh seed. */
#define BORROWER(...) \
    borrower_with((const uint64_t[]){__VA_ARGS__}, sizeof((const uint64_t[]){__VA_ARGS__}) / 8)
struct claim_secrets borrower_with(const uint64_t *balances, size_t count);
struct claimed claimed_by(const struct claim_secrets *secrets);

/* Adds the group's order to a scalar: the same value, in an encoding that must be refused. */
void add_order(uint8_t scalar[SCALAR_SIZE]);

/* Each of these gives a changed copy. */
struct span with_order_added(struct arena *arena, struct span scalars, size_t index);
struct span with_top_bit(struct arena *arena, struct span points, size_t index);
struct span with_last_byte(struct arena *arena, struct span bytes, uint8_t flips);
struct span with_extra_byte(struct arena *arena, struct span bytes);

/* Counts what a verifier reports. */
struct tally {
    size_t statements, hashed, holding, failing;
    struct trace trace;
    struct proof_scope scope; /* curve_scope, with the trace */
};

void tally_start(struct tally *tally);

#endif
