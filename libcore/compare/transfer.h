/* Oblivious transfer, after Naor and Pinkas: the receiver gets one of two messages, and the sender
 * does not learn which.
 *
 * C is the point derived from the hash of ("transfer/common", charter, inquiry). For choice b the
 * receiver sets P_b = a H and P_(1-b) = C - P_b, and sends P_0. The sender sends R = r H, and each
 * message b XORed with the hash, as long as the message, of
 *
 *     ("transfer/mask", place, index, b, R, P_0, r P_b)
 *
 * The receiver has r P_b = a R. To have both she would need r C. The index and b take eight bytes
 * each. */
#ifndef OCTO_COMPARE_TRANSFER_H
#define OCTO_COMPARE_TRANSFER_H

#include "compare/place.h"

struct receiver {
    struct scalar a;
    uint64_t choice;      /* 0 or 1; secret */
    struct point request; /* P_0 */
};

/* One sender may serve several transfers of one place, each with its own index. */
struct sender {
    struct scalar r;
    struct point announcement; /* R */
    struct point common;       /* r C */
};

struct point transfer_common(const struct proof_scope *scope);
struct receiver transfer_request(struct point common, struct scalar a, uint64_t choice);
struct sender transfer_sender(struct point common, struct scalar r);

/* Masks in place the two messages at `pair`, of `size` bytes each: LABEL_SIZE or KEY_SIZE. */
void transfer_reply(void *pair, size_t size, const struct place *place, size_t index,
                    const struct sender *sender, struct point request);

/* Writes the chosen message. A spoiled reply gives other bytes, and no sign of that. */
void transfer_receive(void *out, const void *pair, size_t size, const struct place *place,
                      size_t index, const struct receiver *receiver, struct point announcement);

#endif
