/* The originator's ask: the transfers' requests, derived from t and ask_seed. */
#include "compare/ask.h"

#include "base/secret.h"

_Static_assert(CIRCUITS % 8 == 0 && CIRCUITS <= 64, "the choices are whole bytes of one word");

/* n is the size of `*out`. */
#define Ask_n(out, ask_seed, label, scope, x) \
    PRF(out, ask_seed, label, SPAN_OF((scope)->charter), SPAN_OF((scope)->inquiry), UINT_FIELD(x))

static uint64_t draw_choices(const struct proof_scope *scope, const struct key *ask_seed)
{
    for (uint64_t x = 0;; x++) {
        uint8_t bytes[16];
        Ask_n(&bytes, ask_seed, "ask/choices", scope, x);
        uint64_t choices = load_uint(bytes, CIRCUITS / 8), none = mask_equal(choices, 0);
        DECLASSIFY(&none, sizeof none, "a draw that is thrown away says nothing of the next");
        if (!none)
            return choices;
    }
}

static void request_bits(struct receiver *receivers, size_t count, uint64_t bits, const char *label,
                         const struct proof_scope *scope, const struct key *ask_seed)
{
    WIPED(struct wide, wide);
    for (size_t i = 0; i < count; i++) {
        Ask_n(&wide, ask_seed, label, scope, i);
        receivers[i].a = scalar_from_wide(&wide);
        receivers[i].choice = bits >> i & 1;
    }
    transfer_request(receivers, count, transfer_common(scope));
}

void asker_derive(struct asker *asker, const struct proof_scope *scope, uint64_t t,
                  const struct key *ask_seed)
{
    request_bits(asker->limit, AMOUNT_BITS, t, "ask/limit", scope, ask_seed);
    request_bits(asker->choices, CIRCUITS, draw_choices(scope, ask_seed), "ask/choice", scope,
                 ask_seed);
}

static struct span publish_requests(struct arena *arena, const struct receiver *receivers,
                                    size_t count)
{
    struct point *requests = arena_new(arena, count, sizeof *requests);
    for (size_t i = 0; i < count; i++)
        requests[i] = receivers[i].P;
    return SPAN(requests, count * POINT_SIZE);
}

struct private_ask asker_publish(struct arena *arena, const struct asker *asker)
{
    return (struct private_ask){publish_requests(arena, asker->limit, AMOUNT_BITS),
                                publish_requests(arena, asker->choices, CIRCUITS)};
}

struct private_ask compare_ask(struct arena *arena, const struct proof_scope *scope, uint64_t t,
                               const struct key *ask_seed)
{
    ARENA(scratch);
    struct asker *asker = arena_new(&scratch, 1, sizeof *asker);
    asker_derive(asker, scope, t, ask_seed);
    return asker_publish(arena, asker);
}
