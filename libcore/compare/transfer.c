#include "compare/transfer.h"

#include <string.h>

#include "base/secret.h"

struct point transfer_common(const struct proof_scope *scope)
{
    struct wide wide;
    HASH(&wide, "transfer/common", SPAN_OF(scope->charter), SPAN_OF(scope->inquiry));
    return point_from_wide(&wide);
}

struct receiver transfer_request(struct point common, struct scalar a, uint64_t choice)
{
    struct point chosen = point_mul_base(a);
    struct point request = point_select(mask_from_bit(choice), point_sub(common, chosen), chosen);
    DECLASSIFY(&request, sizeof request, "it is sent, and is uniform whatever the choice");
    return (struct receiver){a, choice, request};
}

struct sender transfer_sender(struct point common, struct scalar r)
{
    return (struct sender){r, point_mul_base(r), point_mul(r, common)};
}

static void apply_mask(void *message, size_t size, const struct place *place, size_t index,
                       uint64_t b, struct point announcement, struct point request,
                       struct point shared)
{
    const struct span fields[] = {PLACE_FIELDS(place),   UINT_FIELD(index), UINT_FIELD(b),
                                  SPAN_OF(announcement), SPAN_OF(request),  SPAN_OF(shared)};
    uint8_t mask[KEY_SIZE];
    hash_fields(mask, size, NULL, "transfer/mask", fields, COUNT_OF(fields));
    xor_into(message, mask, size);
    sodium_memzero(mask, sizeof mask);
}

void transfer_reply(void *pair, size_t size, const struct place *place, size_t index,
                    const struct sender *sender, struct point request)
{
    struct point shared[2];
    shared[0] = point_mul(sender->r, request);
    shared[1] = point_sub(sender->common, shared[0]); /* r P_1 = r C - r P_0 */
    for (size_t b = 0; b < 2; b++)
        apply_mask((uint8_t *)pair + b * size, size, place, index, b, sender->announcement, request,
                   shared[b]);
    sodium_memzero(shared, sizeof shared);
}

void transfer_receive(void *out, const void *pair, size_t size, const struct place *place,
                      size_t index, const struct receiver *receiver, struct point announcement)
{
    memcpy(out, pair, size);
    mask_copy(mask_from_bit(receiver->choice), out, (const uint8_t *)pair + size, size);
    apply_mask(out, size, place, index, receiver->choice, announcement, receiver->request,
               point_mul(receiver->a, announcement));
}
