/* The borrower's answer to a private limit: 40 parcels, and her encrypted bits. */
#include "compare/answer.h"

#include <string.h>

#include "base/error.h"
#include "base/random.h"
#include "base/secret.h"
#include "compare/ask.h"

/* W_b = w_b H */
bool garbler_start(struct arena *arena, struct garbler *garbler, const struct proof_scope *scope,
                   const struct private_ask *ask, uint64_t total)
{
    struct point requests[AMOUNT_BITS], W_b[2];
    TRY(points_parse(requests, AMOUNT_BITS, ask->limit_requests));
    TRY(points_parse(garbler->choice_requests, CIRCUITS, ask->choice_requests));
    garbler->scope = scope;
    garbler->secrets.X = total;
    for (size_t b = 0; b < 2; b++) {
        garbler->secrets.w[b] = scalar_random();
        W_b[b] = point_mul_base(garbler->secrets.w[b]);
    }
    DECLASSIFY(W_b, sizeof W_b, "the answer sends them");
    garbler->terms = circuit_terms(arena, scope, requests, W_b);
    for (size_t j = 0; j < AMOUNT_BITS; j++)
        garbler->secrets.rho[j] = scalar_random();
    return true;
}

void garbler_make_parcel(struct circuit_parcel *parcel, const struct garbler *garbler, size_t index,
                         const struct key offer[2])
{
    ARENA(arena);
    struct place place = place_of(garbler->scope, index);
    struct circuit_secrets secrets;

    circuit_draw(&secrets, &offer[CHOICE_OPEN]);
    circuit_build(&parcel->circuit, &place, &garbler->terms, &secrets);
    circuit_input_keys(&parcel->input_keys, &secrets, &garbler->secrets);
    input_keys_cipher(&parcel->input_keys, &offer[CHOICE_EVALUATE]);
    sodium_memzero(&secrets, sizeof secrets);

    struct requests request =
        transfer_requests(&arena, garbler->terms.C, &garbler->choice_requests[index], 1, false);
    memcpy(parcel->choice_replies, offer, sizeof parcel->choice_replies);
    struct point R = transfer_reply(parcel->choice_replies, KEY_SIZE, &place, CHOICE_INDEX,
                                    &request, scalar_random());
    memcpy(parcel->choice_sender, &R, POINT_SIZE);
}

struct private_answer garbler_finish(struct arena *arena, const struct garbler *garbler,
                                     const struct claim_secrets *secrets,
                                     const struct circuit_parcel parcels[CIRCUITS])
{
    struct private_answer answer = {
        .trapdoor = points_publish(arena, garbler->terms.W, 2),
        .consistency = consistency_prove(arena, garbler->scope, secrets, garbler->secrets.w,
                                         garbler->secrets.rho),
    };
    parcels_publish(arena, &answer, parcels);
    return answer;
}

bool compare_answer(struct arena *arena, const struct proof_scope *scope,
                    const struct claim_secrets *secrets, const struct private_ask *ask,
                    struct private_answer *out)
{
    ARENA(scratch);
    struct garbler *garbler = arena_new_guarded(&scratch, sizeof *garbler);
    struct key(*offers)[2] = arena_new_guarded(&scratch, CIRCUITS * sizeof *offers);
    struct circuit_parcel *parcels = arena_new(&scratch, CIRCUITS, sizeof *parcels);

    TRY(garbler_start(&scratch, garbler, scope, ask, (uint64_t)secrets->values[scope->figure]));
    random_bytes(offers, CIRCUITS * sizeof *offers);
#pragma omp parallel for schedule(dynamic)
    for (size_t i = 0; i < CIRCUITS; i++)
        garbler_make_parcel(&parcels[i], garbler, i, offers[i]);
    *out = garbler_finish(arena, garbler, secrets, parcels);
    return true;
}
