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

/* Requests as a sender needs them. */
struct requests {
    size_t count;
    const struct point *P;
    struct elements bases;     /* each P, then C */
    const struct table *table; /* of the bases, or NULL */
};

struct point transfer_common(const struct proof_scope *scope);

/* Fills in each receiver's request, from her a and her choice. */
void transfer_request(struct receiver *receivers, size_t count, struct point C);

/* Requests that `recur`, before many senders, get a table. */
struct requests transfer_requests(struct arena *arena, struct point C, const struct point *P,
                                  size_t count, bool recur);

/* One r may serve several transfers of one place, whose indexes count up from `first`. Each has two
 * messages of `size` bytes, LABEL_SIZE or KEY_SIZE, at `replies`. */

/* Masks the messages in place, and returns R. */
struct point transfer_reply(void *replies, size_t size, const struct place *place, size_t first,
                            const struct requests *requests, struct scalar r);

/* Writes each chosen message. A spoiled reply gives other bytes, and no sign of that. */
void transfer_receive(void *out, const void *replies, size_t size, const struct place *place,
                      size_t first, const struct receiver *receivers, size_t count, struct point R);

#endif
