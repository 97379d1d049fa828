/* The originator's side of the 104 transfers, all derived from the limit and a seed.
 *
 * With the seed as the PRF's key, and numbers in eight bytes: the scalar a for bit j of the limit
 * comes from ("ask/limit", charter, inquiry, j), and that for circuit i from ("ask/choice",
 * charter, inquiry, i). Circuit i's choice is bit i of the big-endian number in the first five of
 * the 16 bytes from ("ask/choices", charter, inquiry, n), for the least n from 0 that makes that
 * number nonzero. */
#ifndef OCTO_COMPARE_ASK_H
#define OCTO_COMPARE_ASK_H

#include "compare/transfer.h"

/* What a circuit's own transfer offers. */
enum choice {
    CHOICE_OPEN,    /* its seed */
    CHOICE_EVALUATE /* the key to its input keys */
};

struct asker {
    struct receiver limit[AMOUNT_BITS];
    struct receiver choices[CIRCUITS];
};

void asker_derive(struct asker *asker, const struct proof_scope *scope, uint64_t t,
                  const struct key *ask_seed);
struct private_ask asker_publish(struct arena *arena, const struct asker *asker);

#endif
