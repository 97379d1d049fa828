/* The originator's decision, in two stages.
 *
 * The first checks, and never touches the bits of the limit: the consistency proof holds under
 * W = W_0 + W_1; each opened circuit is, byte for byte, what its seed gives, which covers both
 * branches of all 64 transfers; and each other circuit unlocks (see circuit.h). Any failure
 * rejects.
 *
 * The second evaluates, and never branches. A circuit that gives neither half of the trapdoor is
 * dropped in silence, since whether it does may depend on the limit. If only w_b turns up, the
 * answer is b. If both do, the borrower cheated, and w decrypts X. If neither does, every evaluated
 * circuit was wrong and every opened one right: she guessed all 40 choices. */
#include "base/error.h"
#include "base/secret.h"
#include "compare/ask.h"
#include "compare/decide_trace.h"
#include "compare/parcel.h"

struct evaluator {
    const struct proof_scope *scope;
    struct asker asker;
    struct terms terms;
    struct encrypted_bits bits;
    struct circuit_parcel parcels[CIRCUITS];
    struct unlocked unlocked[CIRCUITS];
    struct findings findings[CIRCUITS];
};

static bool is_evaluated(const struct evaluator *evaluator, size_t index)
{
    uint64_t choice = evaluator->asker.choices[index].choice;
    DECLASSIFY(&choice, sizeof choice, "the only answer that this ask will meet is already fixed");
    return choice == CHOICE_EVALUATE;
}

static bool ask_is_ours(const struct evaluator *evaluator, const struct private_ask *ask)
{
    ARENA(scratch);
    struct private_ask ours = asker_publish(&scratch, &evaluator->asker);
    TRY(span_equal_var(ask->limit_requests, ours.limit_requests));
    TRY(span_equal_var(ask->choice_requests, ours.choice_requests));
    return true;
}

static bool check_opened(const struct evaluator *evaluator, size_t index, const struct key *seed)
{
    struct place place = place_of(evaluator->scope, index);
    struct circuit_secrets secrets;
    struct circuit rebuilt;
    circuit_draw(&secrets, seed);
    circuit_build(&rebuilt, &place, &evaluator->terms, &secrets);
    return span_equal_var(SPAN_OF(rebuilt), SPAN_OF(evaluator->parcels[index].circuit));
}

static bool check_parcel(struct evaluator *evaluator, size_t index)
{
    struct place place = place_of(evaluator->scope, index);
    struct circuit_parcel *parcel = &evaluator->parcels[index];
    struct point sender;
    struct key received;

    TRY(point_parse(&sender, SPAN_OF(parcel->choice_sender)));
    transfer_receive(&received, parcel->choice_replies, KEY_SIZE, &place, CHOICE_INDEX,
                     &evaluator->asker.choices[index], 1, sender);
    DECLASSIFY(&received, sizeof received, "the borrower chose it; it shows only the choice");
    if (!is_evaluated(evaluator, index))
        return check_opened(evaluator, index, &received);
    input_keys_cipher(&parcel->input_keys, &received);
    return circuit_unlock(&evaluator->unlocked[index], &parcel->circuit, &place, &evaluator->terms,
                          &evaluator->bits, &parcel->input_keys);
}

static bool check_parcels(struct evaluator *evaluator)
{
    const struct trace *trace = evaluator->scope->trace;
    bool sound[CIRCUITS], all_sound = true;

#pragma omp parallel for schedule(dynamic)
    for (size_t i = 0; i < CIRCUITS; i++)
        sound[i] = check_parcel(evaluator, i);

    trace_circuits_statement(trace);
    for (size_t i = 0; i < CIRCUITS; i++) {
        trace_circuit(trace, i, is_evaluated(evaluator, i), sound[i]);
        all_sound &= sound[i];
    }
    return all_sound;
}

static bool check(struct arena *arena, struct evaluator *evaluator, const struct claimed *claimed,
                  const struct private_ask *ask, const struct private_answer *answer)
{
    const struct proof_scope *scope = evaluator->scope;
    struct point requests[AMOUNT_BITS], W_b[2];

    bool ours = ask_is_ours(evaluator, ask);
    trace_ask(scope->trace, ours);
    TRY(ours);

    TRY(parcels_read(evaluator->parcels, answer));
    TRY(points_parse(W_b, 2, answer->trapdoor));
    TRY(consistency_verify(arena, scope, claimed, W_b, &answer->consistency, &evaluator->bits));
    for (size_t j = 0; j < AMOUNT_BITS; j++)
        requests[j] = evaluator->asker.limit[j].P;
    evaluator->terms = circuit_terms(arena, scope, requests, W_b);
    return check_parcels(evaluator);
}

static struct findings evaluate(struct evaluator *evaluator)
{
    struct findings all = {0};

#pragma omp parallel for schedule(dynamic)
    for (size_t i = 0; i < CIRCUITS; i++) {
        struct place place = place_of(evaluator->scope, i);
        if (is_evaluated(evaluator, i))
            evaluator->findings[i] =
                circuit_evaluate(&evaluator->parcels[i].circuit, &place, &evaluator->terms,
                                 &evaluator->unlocked[i], evaluator->asker.limit);
    }
    for (size_t i = 0; i < CIRCUITS; i++)
        for (size_t b = 0; b < 2; b++) {
            const struct findings *one = &evaluator->findings[i];
            all.found[b] |= one->found[b];
            all.w[b] = scalar_select(one->found[b], one->w[b], all.w[b]);
        }
    return all;
}

enum decision compare_decide(const struct proof_scope *scope, const struct claimed *claimed,
                             uint64_t limit, const struct key *seed, const struct private_ask *ask,
                             const struct private_answer *answer)
{
    ARENA(scratch);
    struct evaluator *evaluator = arena_new(&scratch, 1, sizeof *evaluator);
    evaluator->scope = scope;
    asker_derive(&evaluator->asker, scope, limit, seed);
    if (!check(&scratch, evaluator, claimed, ask, answer))
        return DECISION_REJECTED;

    /* It always decrypts, mostly with a wrong key, so that recovery takes no extra time. */
    struct findings all = evaluate(evaluator);
    uint64_t total = consistency_decrypt(&evaluator->bits, scalar_add(all.w[0], all.w[1]));
    uint64_t over = mask_select(all.found[0] & all.found[1], mask_less(limit, total), all.found[1]);
    uint64_t some = all.found[0] | all.found[1];
    sodium_memzero(&all, sizeof all);
    sodium_memzero(&total, sizeof total);

    DECLASSIFY(&some, sizeof some, "it is set unless the borrower guessed all 40 choices");
    DECLASSIFY(&over, sizeof over, "it is the answer");
    trace_decision(scope->trace, some != 0, over != 0);
    if (!some)
        return DECISION_REJECTED;
    return over ? DECISION_OVER : DECISION_WITHIN;
}
