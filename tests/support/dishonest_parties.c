/* The steps of a dishonest originator and a dishonest borrower. */
#include "support/dishonest_parties.h"

#include <string.h>

#include "inquiry/result_check.h"
#include "role/borrower/steps.h"
#include "role/originator/steps.h"
#include "support/dishonest_garbler.h"
#include "support/forgery.h"
#include "support/paillier_cheats.h"

static struct envelope own_signature(const struct step *step)
{
    return (struct envelope){.signer = home_newest_keys(step->home)->identity};
}

bool dishonest_query(struct step *step)
{
    const char *digits = ((const struct dishonesty *)step->options)->how;
    const struct shape *shape = &step->consortium->retrieval.shape;
    uint64_t *plaintexts = arena_new(step->arena, shape_query_length(shape), sizeof *plaintexts);
    const struct frame *frame;
    struct query_message query;
    struct paillier_secret key;
    TRY(inquiry_only(&step->inquiry, FRAME_QUERY, &frame, step->err));
    TRY(message_read(frame, step->consortium, MESSAGE(query, &query), step->err));
    TRY(originator_paillier(step, home_newest_keys(step->home), &key));
    for (size_t i = 0; i < shape->sides[0] && digits[i]; i++)
        plaintexts[i] = (uint64_t)(digits[i] - '0');
    for (size_t i = 1, first = shape->sides[0]; i < shape->dimensions; first += shape->sides[i++])
        plaintexts[first] = 1;

    struct envelope envelope = own_signature(step);
    query.ciphertexts = cheat_query(step->arena, &key.public, shape, plaintexts);
    struct validity_message validity = {step_write(step, envelope, MESSAGE(query, &query))};
    validity.proof = cheat_validity(
        step->arena, validity_scope(step, &envelope.signer->signing_key, &validity.query), &key,
        shape, query.ciphertexts, CHEAT_EQUATION);
    step_write(step, envelope, MESSAGE(validity, &validity));
    return true;
}

/* The sum of the three commitments stays as it is, and she can open K_sum as a smaller total. */
static void move_value(struct step *step, struct forgery *claim, struct received_inquiry *received,
                       uint64_t amount)
{
    struct claim_secrets *secrets = &received->application.secrets;
    struct point k_count = point_add(claim_commitment(secrets, CLAIM_COUNT),
                                     generator_mul(scalar_from_uint(amount), &G_sum));
    secrets->values[CLAIM_SUM] -= amount;
    const struct proof_scope *scope =
        claim_scope(step, &received->opened, &received->opened.challenge.roster);
    struct claim moved = claim_prove(step->arena, scope, secrets);
    forgery_set(claim, "claim.k_sum", moved.k_sum);
    forgery_set(claim, "claim.k_count", SPAN_OF(k_count));
    forgery_set(claim, "claim.proof.moves", moved.proof.moves);
    forgery_set(claim, "claim.proof.responses", moved.proof.responses);
}

/* She has her wallet seal its consent to a key of her own, and works from that. */
bool dishonest_consent(struct step *step)
{
    const struct dishonesty *dishonesty = step->options;
    const struct keys own = {.identity = identity_derive(step->arena, &(struct key){{0}})};
    struct consortium diverted = *step->consortium;
    struct home hideout = {.keys = {&own}, .key_count = 1};
    struct received_inquiry received;
    struct step honest = *step;
    struct frame claim_frame, consent_frame;
    WRITER(made);
    diverted.charter.sealing_key = own.identity->sealing_key;
    honest.consortium = &diverted;
    honest.options = &(struct consent_options){0};
    honest.out = &made;
    TRY(step_consent.run(&honest) && borrower_receive(step, &received));
    struct span rest = writer_span(&made);
    TRY(frame_take(&rest, &claim_frame) && frame_take(&rest, &consent_frame));

    struct forgery claim = forgery_open(step->arena, &claim_frame, step->home, 1);
    struct forgery consent = forgery_open(step->arena, &consent_frame, &hideout, 1);
    move_value(step, &claim, &received, dishonesty->amount);
    struct frame sent = {forgery_write(&claim)};
    forgery_relink(&consent, frame_hash(&claim_frame), frame_hash(&sent));
    forgery_prove_consent(&consent, dishonesty->user, &received.opened.originator.key);
    consent.recipient = &step->consortium->charter.sealing_key;
    write_bytes(step->out, sent.bytes);
    write_bytes(step->out, forgery_write(&consent));

    struct answer_message answer = {
        received.opened.ctx, *frame_hash(&sent), ASK_SUM,
        opening_prove(step->arena, &received.application.secrets, FIGURE_SUM)};
    step_write(step, (struct envelope){.tau_o = &received.application.tau_o},
               MESSAGE(answer, &answer));
    return true;
}

bool dishonest_match(struct step *step)
{
    struct opened opened;
    struct query_message query;
    struct table_message table;
    struct match_message match;
    struct paillier_secret key;
    TRY(record_opened(step, &opened) && record_query(step, &opened, &query));
    TRY(record_from_exchanger(step, &opened, MESSAGE(table, &table), &match.table));
    TRY(originator_paillier(step, home_newest_keys(step->home), &key));
    struct match_statement statement = {&step->consortium->retrieval.shape, query.ciphertexts,
                                        table.c, table.y};
    match.ctx = opened.ctx;
    match.proof = cheat_match(step->arena, match_scope(step, &opened, &match.table), &key,
                              &statement, CHEAT_EQUATION);
    step_write(step, own_signature(step), MESSAGE(match, &match));
    return true;
}

static bool garble_falsely(struct step *step, const struct received_inquiry *received,
                           const struct proof_scope *scope, struct private_answer *answer)
{
    const struct dishonesty *dishonesty = step->options;
    const struct claim_secrets *secrets = &received->application.secrets;
    struct draft *draft = arena_new(step->arena, 1, sizeof *draft);
    TRY(garbler_start(step->arena, &draft->garbler, scope, &received->question.private,
                      (uint64_t)secrets->values[CLAIM_SUM]) ||
        fail_publicly_for(step->err, FAULT_BAD_VALUE));
    draft_fill(draft);
    for (size_t i = 0; i < CIRCUITS; i++) {
        if (!(dishonesty->circuits >> i & 1))
            continue;
        if (strcmp(dishonesty->how, "inverted") == 0)
            draft_invert_limit(draft, i);
        else
            draft->parcels[i].circuit.limit_replies[0][1].bytes[5] ^= 1;
    }
    *answer = garbler_finish(step->arena, &draft->garbler, secrets, draft->parcels);
    return true;
}

bool dishonest_answer(struct step *step)
{
    const struct dishonesty *dishonesty = step->options;
    struct received_inquiry received;
    struct roster roster;
    TRY(borrower_receive(step, &received) && roster_latest(step, &received.opened, &roster));
    struct application *application = &received.application;
    const struct proof_scope *scope = answer_scope(step, &received.opened, &application->claim);
    struct answer_message answer = {received.opened.ctx, application->claim,
                                    received.question.asks};
    if (strcmp(dishonesty->how, "total") == 0)
        application->secrets.values[CLAIM_SUM] = dishonesty->amount;

    answer.sum = opening_prove(step->arena, &application->secrets, FIGURE_SUM);
    answer.count = opening_prove(step->arena, &application->secrets, FIGURE_COUNT);
    answer.variance = variance_prove(step->arena, scope, &application->secrets, roster.covered);
    if (answer.asks == ASK_PUBLIC_LIMIT)
        answer.range =
            range_prove(step->arena, scope, &application->secrets, received.question.limit);
    if (answer.asks == ASK_PRIVATE_LIMIT)
        TRY(garble_falsely(step, &received, scope, &answer.private));
    step_write(step, (struct envelope){.tau_o = &application->tau_o}, MESSAGE(answer, &answer));
    return true;
}

static bool is_seed(const struct circuit_parcel *parcel, const struct key *candidate)
{
    struct circuit_secrets secrets;
    circuit_draw(&secrets, candidate);
    struct point sender = point_mul_base(secrets.r);
    return span_equal_var(SPAN_OF(sender), SPAN_OF(parcel->circuit.limit_sender));
}

static bool is_key(const struct circuit_parcel *parcel, const struct key *candidate)
{
    struct input_keys keys = parcel->input_keys;
    input_keys_cipher(&keys, candidate);
    struct point point = point_mul_base(scalar_reduce(keys.z[0]));
    return span_equal_var(SPAN_OF(point), SPAN_OF(parcel->circuit.output_points[0]));
}

/* It tries its scalar on both branches; the other branch as if both had one mask; and, in case the
 * seed gives the transfer's r, every mask that the seed's own r would make. */
static void pry_parcel(struct writer *out, const struct proof_scope *scope,
                       const struct circuit_parcel *parcel, size_t index, struct receiver receiver)
{
    struct place place = place_of(scope, index);
    struct key candidates[5];
    struct circuit_secrets secrets;
    struct point sender = {0};
    uint64_t choice = receiver.choice;
    point_parse(&sender, SPAN_OF(parcel->choice_sender));
    for (receiver.choice = 0; receiver.choice < 2; receiver.choice++)
        transfer_receive(&candidates[receiver.choice], parcel->choice_replies, KEY_SIZE, &place,
                         CHOICE_INDEX, &receiver, 1, sender);
    candidates[2] = candidates[choice];
    for (size_t b = 0; b < 2; b++)
        xor_into(&candidates[2], &parcel->choice_replies[b], KEY_SIZE);
    circuit_draw(&secrets, &candidates[choice]);
    ARENA(arena);
    struct requests request =
        transfer_requests(&arena, transfer_common(scope), &receiver.P, 1, false);
    memcpy(&candidates[3], parcel->choice_replies, sizeof parcel->choice_replies);
    transfer_reply(&candidates[3], KEY_SIZE, &place, CHOICE_INDEX, &request, secrets.r);

    bool seed = false, key = false;
    for (size_t i = 0; i < COUNT_OF(candidates); i++) {
        seed |= is_seed(parcel, &candidates[i]);
        key |= is_key(parcel, &candidates[i]);
    }
    write_format(out, "%s%s%s\n", seed ? "seed" : "", seed && key ? " " : "", key ? "key" : "");
}

bool dishonest_pry(struct step *step)
{
    struct own_inquiry own;
    const struct keys *keys;
    struct result_check checked = {.tau_o = &own.tau_o};
    struct asker asker;
    struct circuit_parcel *parcels = arena_new(step->arena, CIRCUITS, sizeof *parcels);
    const struct proof_scope *scope = step_scope(step, NULL, NULL, 0);
    TRY(record_opened(step, &checked.opened) && originator_recall(step, &own, &keys));
    TRY(result_read_bundle(step, &checked));
    checked.claim_hash = checked.bundle.claim;
    TRY(result_open_answer(step, &checked));
    TRY(parcels_read(parcels, &checked.answer.private) ||
        fail_publicly_for(step->err, FAULT_INVALID_ANSWER));
    asker_derive(&asker, scope, own.limit, &own.ask_seed);
    for (size_t i = 0; i < CIRCUITS; i++)
        pry_parcel(step->out, scope, &parcels[i], i, asker.choices[i]);
    return true;
}
