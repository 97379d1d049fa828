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

static struct scalars secrets_of(struct arena *arena, const struct receiver *receivers,
                                 size_t count)
{
    struct scalar *a = arena_new(arena, count, sizeof *a);
    for (size_t i = 0; i < count; i++)
        a[i] = receivers[i].a;
    return SCALARS(a, count);
}

void transfer_request(struct receiver *receivers, size_t count, struct point C)
{
    ARENA(arena);
    struct elements chosen = multiples_of_H(&arena, secrets_of(&arena, receivers, count).at, count);
    struct point *if_0 = elements_points(&arena, chosen);
    struct point *if_1 =
        elements_points(&arena, elements_sub(&arena, elements_decode(&arena, &C, 1), chosen));
    for (size_t i = 0; i < count; i++) {
        struct point P = point_select(mask_from_bit(receivers[i].choice), if_1[i], if_0[i]);
        DECLASSIFY(&P, sizeof P, "it is sent, and is uniform whatever the choice");
        receivers[i].P = P;
    }
}

struct requests transfer_requests(struct arena *arena, struct point C, const struct point *P,
                                  size_t count, bool recur)
{
    struct point *points = arena_new(arena, count + 1, sizeof *points);
    memcpy(points, P, count * sizeof *P);
    points[count] = C;
    struct elements bases = elements_decode(arena, points, count + 1);
    return (struct requests){count, points, bases, recur ? table_new(arena, bases) : NULL};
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
struct point transfer_reply(void *replies, size_t size, const struct place *place, size_t first,
                            const struct requests *requests, struct scalar r)
{
    ARENA(arena);
    size_t count = requests->count;
    struct scalars shrunk = shrunk_factors(&arena, &r, 1);
    struct elements products = requests->table
                                   ? table_mul(&arena, shrunk, SCALAR_BITS, requests->table)
                                   : elements_mul(&arena, shrunk, requests->bases);
    struct elements rP = elements_slice(products, 0, count),
                    rC = elements_slice(products, count, 1);
    const struct point *S[2] = {enlarged_points(&arena, rP),
                                enlarged_points(&arena, elements_sub(&arena, rC, rP))};
    struct point R = *elements_points(&arena, multiples_of_H(&arena, &r, 1));

    uint8_t *reply = replies;
    for (size_t i = 0; i < count; i++)
        for (size_t b = 0; b < 2; b++, reply += size)
            apply_mask(reply, size, place, first + i, b, R, requests->P[i], S[b][i]);
    sodium_memzero(&r, sizeof r);
    return R;
}

void transfer_receive(void *out, const void *replies, size_t size, const struct place *place,
                      size_t first, const struct receiver *receivers, size_t count, struct point R)
{
    ARENA(arena);
    struct scalars a = secrets_of(&arena, receivers, count);
    const struct point *S =
        elements_points(&arena, elements_mul(&arena, a, elements_decode(&arena, &R, 1)));
    for (size_t i = 0; i < count; i++) {
        const uint8_t *reply = (const uint8_t *)replies + 2 * i * size;
        uint8_t *message = (uint8_t *)out + i * size;
        uint64_t choice = receivers[i].choice;
        memcpy(message, reply, size);
        mask_copy(mask_from_bit(choice), message, reply + size, size);
        apply_mask(message, size, place, first + i, choice, R, receivers[i].P, S[i]);
    }
}
