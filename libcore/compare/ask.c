#include "compare/ask.h"

#include "base/secret.h"

_Static_assert(CIRCUITS % 8 == 0 && CIRCUITS <= 64, "the choices are whole bytes of one word");

#define ASK_PRF(out, seed, label, scope, number) \
    PRF(out, seed, label, SPAN_OF((scope)->charter), SPAN_OF((scope)->inquiry), UINT_FIELD(number))

static uint64_t draw_choices(const struct proof_scope *scope, const struct key *seed)
{
    for (uint64_t attempt = 0;; attempt++) {
        uint8_t bytes[16];
        ASK_PRF(&bytes, seed, "ask/choices", scope, attempt);
        uint64_t choices = load_uint(bytes, CIRCUITS / 8), none = mask_equal(choices, 0);
        DECLASSIFY(&none, sizeof none, "a draw that is thrown away says nothing of the next");
        if (!none)
            return choices;
    }
}

static void request_bits(struct receiver *receivers, size_t count, uint64_t bits, const char *label,
                         const struct proof_scope *scope, const struct key *seed)
{
    struct point common = transfer_common(scope);
    struct wide wide;
    for (size_t i = 0; i < count; i++) {
        ASK_PRF(&wide, seed, label, scope, i);
        receivers[i] = transfer_request(common, scalar_from_wide(&wide), bits >> i & 1);
    }
    sodium_memzero(&wide, sizeof wide);
}

void asker_derive(struct asker *asker, const struct proof_scope *scope, uint64_t limit,
                  const struct key *seed)
{
    request_bits(asker->limit, AMOUNT_BITS, limit, "ask/limit", scope, seed);
    request_bits(asker->choices, CIRCUITS, draw_choices(scope, seed), "ask/choice", scope, seed);
}

static struct span publish_requests(struct arena *arena, const struct receiver *receivers,
                                    size_t count)
{
    struct point *requests = arena_new(arena, count, sizeof *requests);
    for (size_t i = 0; i < count; i++)
        requests[i] = receivers[i].request;
    return SPAN(requests, count * POINT_SIZE);
}

struct private_ask asker_publish(struct arena *arena, const struct asker *asker)
{
    return (struct private_ask){publish_requests(arena, asker->limit, AMOUNT_BITS),
                                publish_requests(arena, asker->choices, CIRCUITS)};
}

struct private_ask compare_ask(struct arena *arena, const struct proof_scope *scope, uint64_t limit,
                               const struct key *seed)
{
    ARENA(scratch);
    struct asker *asker = arena_new(&scratch, 1, sizeof *asker);
    asker_derive(asker, scope, limit, seed);
    return asker_publish(arena, asker);
}
