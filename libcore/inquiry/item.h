/* What a live response holds for one slot. With the secret tau that borrower and lender share, and
 * the response's seed sigma, the item for a balance x, an instalment m and arrears a is
 *
 *     r    = PRF(tau; ctx, lender, sigma, x, m, a)
 *     C    = x G_sum + n G_count + m G_instalment + a G_arrears + r H
 *     note = (x, m, a) xor PRF(tau; ctx, lender, sigma, C)
 *
 * Every other slot holds the blank, rho H and a random note, both from sigma alone. r absorbs every
 * bit of the note, so a bit that is flipped spoils an item just as it spoils a blank. */
#ifndef OCTO_INQUIRY_ITEM_H
#define OCTO_INQUIRY_ITEM_H

#include "wire/messages.h"

enum {
    NOTE_AMOUNT_SIZE = 6
};

struct item {
    struct point C; /* as received, it may be no point: compare it, or parse it */
    uint8_t note[AMOUNTS * NOTE_AMOUNT_SIZE];
};
_Static_assert(sizeof(struct item) == RETRIEVAL_ITEM_SIZE &&
                   BALANCE_LIMIT >> 8 * NOTE_AMOUNT_SIZE == 1,
               "a note has no spare bit");

/* Which response an item belongs to. */
struct item_origin {
    const struct digest *ctx;
    const char *lender;
    const struct key *sigma;
};

/* What an item is made from. */
struct item_source {
    struct key tau;
    struct figure_values debt;
};

/* Makes one response's items, on all threads. C holds what commitments_prepare() gives for their
 * debts, and is used up. Each item's r goes in r. */
void items_make(struct item *items, struct scalar *r, struct item_origin origin,
                const struct item_source *sources, struct point *C, size_t count);

/* Makes the blanks of several responses, on all threads, and gives the rho of each. */
void items_blank(struct item *blanks, struct scalar *rho, const struct item_origin *origins,
                 size_t count);

/* Reads the note under tau, and makes the item again from that. Returns a mask: whether every byte
 * came out the same. It takes the same time either way. */
uint64_t item_open(const struct item *item, struct item_origin origin, const struct key *tau,
                   struct figure_values *debt, struct scalar *r);

/* A seed travels sealed to the exchanger with ctx and the lender's name, so that no other response
 * can carry it. */
struct span item_seal_seed(struct arena *arena, struct item_origin origin,
                           const struct public_key *exchanger);
bool item_open_seed(const struct response_message *response, const struct identity *exchanger,
                    struct key *sigma);

#endif
