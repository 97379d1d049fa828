/* Both sides of an oblivious transfer. transfer.h has the equations. */
#include "compare/transfer.h"

#include <string.h>

#include "base/secret.h"

struct point transfer_common(const struct proof_scope *scope)
{
    struct wide wide;
    HASH(&wide, "transfer/common", SPAN_OF(scope->charter), SPAN_OF(scope->inquiry));
    return point_from_wide(&wide);
}

struct receiver transfer_request(struct point C, struct scalar a, uint64_t choice)
{
    struct point chosen = point_mul_base(a);
    struct point P = point_select(mask_from_bit(choice), point_sub(C, chosen), chosen);
    DECLASSIFY(&P, sizeof P, "it is sent, and is uniform whatever the choice");
    return (struct receiver){a, choice, P};
}

struct sender transfer_sender(struct point C, struct scalar r)
{
    return (struct sender){r, point_mul_base(r), point_mul(r, C)};
}

/* XORs mask(b, S) into the message. */
static void apply_mask(void *message, size_t size, const struct place *place, size_t index,
                       uint64_t b, struct point R, struct point P, struct point S)
{
    const struct span fields[] = {PLACE_FIELDS(place), UINT_FIELD(index), UINT_FIELD(b),
                                  SPAN_OF(R),          SPAN_OF(P),        SPAN_OF(S)};
    uint8_t mask[KEY_SIZE];
    hash_fields(mask, size, NULL, "transfer/mask", fields, COUNT_OF(fields));
    xor_into(message, mask, size);
    sodium_memzero(mask, sizeof mask);
}

/* reply_b = message_b xor mask(b, S), where S is r P for b = 0 and r (C - P) for b = 1. */
void transfer_reply(void *reply, size_t size, const struct place *place, size_t index,
                    const struct sender *sender, struct point P)
{
    struct point S[2];
    S[0] = point_mul(sender->r, P);
    S[1] = point_sub(sender->rC, S[0]); /* r (C - P) */
    for (size_t b = 0; b < 2; b++)
        apply_mask((uint8_t *)reply + b * size, size, place, index, b, sender->R, P, S[b]);
    sodium_memzero(S, sizeof S);
}

void transfer_receive(void *out, const void *reply, size_t size, const struct place *place,
                      size_t index, const struct receiver *receiver, struct point R)
{
    memcpy(out, reply, size);
    mask_copy(mask_from_bit(receiver->choice), out, (const uint8_t *)reply + size, size);
    apply_mask(out, size, place, index, receiver->choice, R, receiver->P,
               point_mul(receiver->a, R));
}
