/* Collecting products of singles, so that they can share a pack. */
#ifndef OCTO_ARITH_QUEUE_H
#define OCTO_ARITH_QUEUE_H

#include "arith/engine.h"

/* Products of singles, held back until they fill the lanes. The results are as if each had been
 * computed when it was queued, once the queue is flushed. Initialise only the modulus. */
struct queue {
    const struct modulus *modulus;
    size_t count;
    limb *out[MAX_LANES];
    const limb *a[MAX_LANES], *b[MAX_LANES];
};

void queue_mul(struct queue *queue, limb *out, const limb *a, const limb *b);
void queue_flush(struct queue *queue);

#endif
