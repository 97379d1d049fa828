/* Oblivious transfer, after Naor and Pinkas: the receiver gets one of two messages, and the sender
 * does not learn which.
 *
 * C is the point derived from the hash of ("transfer/common", charter, inquiry). The receiver sends
 * the request P = a H for choice 0, or C - a H for choice 1. The sender sends R = r H, and each
 * message b XORed with mask(b, S): the hash, as long as the message, of
 *
 *     ("transfer/mask", place, index, b, R, P, S)
 *
 * S is r P for reply_0 and r (C - P) for reply_1. The receiver has a R, which is the S of her
 * choice. To have both she would need r C. The index and b take eight bytes each. */
#ifndef OCTO_COMPARE_TRANSFER_H
#define OCTO_COMPARE_TRANSFER_H

#include "compare/place.h"

struct receiver {
    struct scalar a;
    uint64_t choice; /* 0 or 1; secret */
    struct point P;  /* the request */
};

/* One sender may serve several transfers of one place, each with its own index. */
struct sender {
    struct scalar r;
    struct point R; /* r H */
    struct point rC;
};

struct point transfer_common(const struct proof_scope *scope);
struct receiver transfer_request(struct point C, struct scalar a, uint64_t choice);
struct sender transfer_sender(struct point C, struct scalar r);

/* Masks in place the two messages at `reply`, of `size` bytes each: LABEL_SIZE or KEY_SIZE. */
void transfer_reply(void *reply, size_t size, const struct place *place, size_t index,
                    const struct sender *sender, struct point P);

/* Writes the chosen message. A spoiled reply gives other bytes, and no sign of that. */
void transfer_receive(void *out, const void *reply, size_t size, const struct place *place,
                      size_t index, const struct receiver *receiver, struct point R);

#endif
