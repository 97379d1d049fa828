#include "compare/answer.h"

#include <string.h>

#include "base/error.h"
#include "base/random.h"
#include "compare/ask.h"

bool garbler_start(struct garbler *garbler, const struct setting *setting,
                   const struct private_ask *ask, uint64_t total)
{
    TRY(points_parse(garbler->terms.requests, AMOUNT_BITS, ask->limit_requests));
    TRY(points_parse(garbler->choice_requests, CIRCUITS, ask->choice_requests));
    garbler->setting = setting;
    garbler->terms.common = transfer_common(setting);
    garbler->secrets.total = total;
    for (size_t b = 0; b < 2; b++) {
        garbler->secrets.halves[b] = scalar_random();
        garbler->terms.halves[b] = point_mul_base(garbler->secrets.halves[b]);
    }
    for (size_t j = 0; j < AMOUNT_BITS; j++)
        garbler->secrets.randomness[j] = scalar_random();
    return true;
}

void garbler_make_lot(struct lot *lot, const struct garbler *garbler, size_t index,
                      const struct key offer[2])
{
    struct place place = place_of(garbler->setting, index);
    struct circuit_secrets secrets;

    circuit_draw(&secrets, &offer[CHOICE_OPEN]);
    circuit_build(&lot->circuit, &place, &garbler->terms, &secrets, &garbler->secrets);
    circuit_input_keys(&lot->input_keys, &secrets, &garbler->secrets);
    input_keys_cipher(&lot->input_keys, &offer[CHOICE_EVALUATE]);
    sodium_memzero(&secrets, sizeof secrets);

    struct sender sender = transfer_sender(garbler->terms.common, scalar_random());
    memcpy(lot->choice_sender, &sender.announcement, POINT_SIZE);
    memcpy(lot->choice_replies, offer, sizeof lot->choice_replies);
    transfer_reply(lot->choice_replies, KEY_SIZE, &place, CHOICE_INDEX, &sender,
                   garbler->choice_requests[index]);
    sodium_memzero(&sender, sizeof sender);
}

struct private_answer garbler_finish(struct arena *arena, const struct garbler *garbler,
                                     const struct claim_secrets *secrets,
                                     const struct lot lots[CIRCUITS])
{
    struct private_answer answer = {
        .trapdoor = points_publish(arena, garbler->terms.halves, 2),
        .consistency = consistency_prove(arena, garbler->setting, secrets, garbler->secrets.halves,
                                         garbler->secrets.randomness),
    };
    lots_publish(arena, &answer, lots);
    return answer;
}

bool compare_answer(struct arena *arena, const struct setting *setting,
                    const struct claim_secrets *secrets, const struct private_ask *ask,
                    struct private_answer *out)
{
    ARENA(scratch);
    struct garbler *garbler = arena_new_guarded(&scratch, sizeof *garbler);
    struct key(*offers)[2] = arena_new_guarded(&scratch, CIRCUITS * sizeof *offers);
    struct lot *lots = arena_new(&scratch, CIRCUITS, sizeof *lots);

    TRY(garbler_start(garbler, setting, ask, (uint64_t)secrets->values[CLAIM_SUM]));
    random_bytes(offers, CIRCUITS * sizeof *offers);
#pragma omp parallel for schedule(dynamic)
    for (size_t i = 0; i < CIRCUITS; i++)
        garbler_make_lot(&lots[i], garbler, i, offers[i]);
    *out = garbler_finish(arena, garbler, secrets, lots);
    return true;
}
