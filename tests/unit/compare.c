/* The whole private comparison. Some cheats here know the originator's choices, as no real borrower
 * does, so that they get past the opened circuits and reach the check under test. */
#include "support/unit.h"

#include <string.h>

#include "base/limits.h"
#include "base/random.h"
#include "support/curve_forgery.h"
#include "support/dishonest_garbler.h"

static const struct proof_scope *const scope = &curve_scope;
static const struct key seed = {{42}};

struct run {
    uint64_t limit;
    struct claim_secrets secrets;
    struct asker asker;
    struct private_ask ask;
    struct draft draft;
};

static struct arena arena;
static struct run honest; /* 1002 against a limit of 1000 */

static void run_start(struct run *run, uint64_t total, uint64_t limit)
{
    run->limit = limit;
    run->secrets = BORROWER(total);
    asker_derive(&run->asker, scope, limit, &seed);
    run->ask = compare_ask(&arena, scope, limit, &seed);
    assert_true(garbler_start(&arena, &run->draft.garbler, scope, &run->ask, total));
}

static struct run *run_new(uint64_t total, uint64_t limit)
{
    struct run *run = arena_new(&arena, 1, sizeof *run);
    run_start(run, total, limit);
    return run;
}

static struct run *honest_copy(void)
{
    return memcpy(arena_new(&arena, 1, sizeof honest), &honest, sizeof honest);
}

static struct private_answer finish(const struct run *run)
{
    return garbler_finish(&arena, &run->draft.garbler, &run->secrets, run->draft.parcels);
}

static enum decision decide_on(const struct run *run, struct private_answer answer)
{
    struct claimed claimed = claimed_by(&run->secrets);
    return compare_decide(scope, &claimed, run->limit, &seed, &run->ask, &answer);
}

static enum decision decide(const struct run *run)
{
    return decide_on(run, finish(run));
}

static bool chose(size_t index, enum choice choice)
{
    return honest.asker.choices[index].choice == choice;
}

static size_t first(enum choice choice)
{
    size_t index = 0;
    while (!chose(index, choice))
        index++;
    return index;
}

static int setup(void **state)
{
    int status = unit_setup(state);
    run_start(&honest, 1002, 1000);
    draft_fill(&honest.draft);
    return status;
}

static int teardown(void **state)
{
    arena_release(&arena);
    return 0;
}

static void honest_parties_get_the_true_answer(void **state)
{
    const uint64_t most = MAX_LENDERS * (BALANCE_LIMIT - 1);
    const uint64_t pairs[][2] = {{0, 0},
                                 {999, 1000},
                                 {1000, 1000},
                                 {1001, 1000},
                                 {most, most - 1},
                                 {most, UINT64_MAX},
                                 {random_below(most), random_below(most)}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        struct run *run = run_new(pairs[i][0], pairs[i][1]);
        struct private_answer answer;
        assert_true(compare_answer(&arena, scope, &run->secrets, &run->ask, &answer));
        assert_int_equal(decide_on(run, answer),
                         pairs[i][0] > pairs[i][1] ? DECISION_OVER : DECISION_WITHIN);
    }
}

static void messages_are_small_and_as_the_header_says(void **state)
{
    struct private_answer answer = finish(&honest);
    const struct consistency *bits = &answer.consistency;
    const size_t sizes[][2] = {
        {answer.trapdoor.size, 2 * (size_t)POINT_SIZE},
        {answer.gates.size, ALL_GATES * GATE_SIZE},
        {answer.input_hashes.size, ALL_WIRE_VALUES * DIGEST_SIZE},
        {answer.input_labels.size, ALL_WIRE_VALUES * LABEL_SIZE},
        {answer.limit_senders.size, CIRCUITS * POINT_SIZE},
        {answer.limit_replies.size, ALL_WIRE_VALUES * LABEL_SIZE},
        {answer.output_locks.size, ALL_PAIRS * SCALAR_SIZE},
        {answer.output_points.size, ALL_PAIRS * POINT_SIZE},
        {answer.input_keys.size, CIRCUITS * INPUT_KEYS_SIZE},
        {answer.choice_senders.size, CIRCUITS * POINT_SIZE},
        {answer.choice_replies.size, ALL_PAIRS * KEY_SIZE},
    };
    size_t total = bits->u.size + bits->v.size + bits->proof.moves.size + bits->proof.shares.size +
                   bits->proof.responses.size;
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        assert_int_equal(sizes[i][0], sizes[i][1]);
        total += sizes[i][0];
    }
    assert_in_range(total, 1, 900000);
    assert_in_range(honest.ask.limit_requests.size + honest.ask.choice_requests.size, 1, 8000);
    answer.gates = with_extra_byte(&arena, answer.gates);
    assert_int_equal(decide_on(&honest, answer), DECISION_REJECTED);
}

static void neither_side_accepts_a_changed_ask(void **state)
{
    for (size_t i = 0; i < 2; i++) {
        struct run *run = honest_copy();
        struct span *column = i ? &run->ask.limit_requests : &run->ask.choice_requests;
        struct private_answer answer;
        *column = with_top_bit(&arena, *column, 7);
        assert_false(compare_answer(&arena, scope, &run->secrets, &run->ask, &answer));
        assert_int_equal(decide(run), DECISION_REJECTED);
    }
    struct run *run = honest_copy();
    run->limit = 2000; /* as an originator might tell an auditor */
    assert_int_equal(decide(run), DECISION_REJECTED);
}

static void a_smaller_total_is_rejected(void **state)
{
    /* Everywhere but in the claim. */
    struct run *run = honest_copy();
    struct private_answer answer = finish(run);
    run->secrets.values[CLAIM_SUM] = 5000;
    assert_int_equal(decide_on(run, answer), DECISION_REJECTED);

    /* In the input of just one circuit. */
    run = honest_copy();
    size_t index = first(CHOICE_EVALUATE);
    run->draft.garbler.secrets.X = 1000;
    garbler_make_parcel(&run->draft.parcels[index], &run->draft.garbler, index,
                        run->draft.offers[index]);
    assert_int_equal(decide(run), DECISION_REJECTED);
}

static void every_part_of_an_opened_circuit_is_compared(void **state)
{
    const size_t offsets[] = {offsetof(struct circuit, gates),
                              offsetof(struct circuit, input_hashes),
                              offsetof(struct circuit, input_labels),
                              offsetof(struct circuit, output_locks), sizeof(struct circuit) - 1};
    for (size_t i = 0; i < COUNT_OF(offsets); i++) {
        struct run *run = honest_copy();
        ((uint8_t *)&run->draft.parcels[first(CHOICE_OPEN)].circuit)[offsets[i]] ^= 1;
        assert_int_equal(decide(run), DECISION_REJECTED);
    }
}

static void wrong_circuits_everywhere_are_rejected(void **state)
{
    struct run *run = honest_copy();
    for (size_t i = 0; i < CIRCUITS; i++)
        draft_invert_limit(&run->draft, i);
    assert_int_equal(decide(run), DECISION_REJECTED);
}

static void broken_circuits_are_dropped_until_none_is_left(void **state)
{
    struct run *run = honest_copy();
    for (size_t i = first(CHOICE_EVALUATE) + 1; i < CIRCUITS; i++)
        if (chose(i, CHOICE_EVALUATE))
            draft_break(&run->draft, i);
    assert_int_equal(decide(run), DECISION_OVER);
    draft_break(&run->draft, first(CHOICE_EVALUATE));
    assert_int_equal(decide(run), DECISION_REJECTED);
}

/* With every evaluated circuit lying, the lie wins: that is the chance of 2^-40, and shows that
 * these circuits do give a valid, false output. One honest circuit among them, or one liar among
 * honest ones, must then bring out the truth, which no vote or precedence would do. */
static void check_recovery(struct run *run, enum decision truth, enum decision lie)
{
    size_t odd_one = first(CHOICE_EVALUATE);
    draft_invert_limit(&run->draft, odd_one);
    assert_int_equal(decide(run), truth);
    for (size_t i = odd_one + 1; i < CIRCUITS; i++)
        if (chose(i, CHOICE_EVALUATE))
            draft_invert_limit(&run->draft, i);
    assert_int_equal(decide(run), lie);
    draft_invert_limit(&run->draft, odd_one);
    assert_int_equal(decide(run), truth);
}

static void circuits_that_disagree_give_up_the_total(void **state)
{
    check_recovery(honest_copy(), DECISION_OVER, DECISION_WITHIN);
    struct run *run = run_new(1002, ~UINT64_C(1000));
    draft_fill(&run->draft);
    check_recovery(run, DECISION_WITHIN, DECISION_OVER);
}

/* The same seed, so the same choices, with limits that differ in the spoiled wire's bit. */
static void a_spoiled_transfer_tells_nothing_of_the_limit(void **state)
{
    struct run *runs[] = {honest_copy(), run_new(1002, 1001)};
    draft_fill(&runs[1]->draft);
    for (size_t bit = 0; bit < 2; bit++) {
        struct circuit_parcel *parcels = runs[bit]->draft.parcels;
        parcels[first(CHOICE_EVALUATE)].circuit.limit_replies[0][1].bytes[5] ^= 1;
        assert_int_equal(decide(runs[bit]), DECISION_OVER);
        parcels[first(CHOICE_OPEN)].circuit.limit_replies[0][1].bytes[5] ^= 1;
        assert_int_equal(decide(runs[bit]), DECISION_REJECTED);
    }
}

static void an_evaluated_circuit_must_unlock(void **state)
{
    size_t index = first(CHOICE_EVALUATE);
    for (size_t flaw = 0; flaw < 5; flaw++) {
        struct run *run = honest_copy();
        struct circuit_parcel *parcel = &run->draft.parcels[index];
        draft_toggle_keys(&run->draft, index);
        if (flaw < 2)
            parcel->input_keys.z[flaw][SCALAR_SIZE - 1] ^= 1;
        else if (flaw == 2)
            add_order(parcel->input_keys.z[0]);
        else if (flaw == 3)
            add_order(parcel->input_keys.diff[AMOUNT_BITS - 1]);
        else
            parcel->circuit.limit_sender[POINT_SIZE - 1] |= 0x80;
        draft_toggle_keys(&run->draft, index);
        assert_int_equal(decide(run), DECISION_REJECTED);
    }
}

/* Let through, a bad point would count as the identity, so W_0 and one choice's R are that. */
static void the_answers_points_must_be_canonical(void **state)
{
    struct run *run = run_new(1002, 1000);
    struct garbler *garbler = &run->draft.garbler;
    garbler->secrets.w[0] = scalar_from_uint(0);
    struct point W_b[2] = {point_mul_base(garbler->secrets.w[0]), garbler->terms.W[1]};
    garbler->terms = circuit_terms(&arena, scope, garbler->terms.requests.P, W_b);
    draft_fill(&run->draft);

    struct circuit_parcel *parcel = &run->draft.parcels[9];
    struct place place = place_of(scope, 9);
    struct requests request =
        transfer_requests(&arena, garbler->terms.C, &garbler->choice_requests[9], 1, false);
    memset(parcel->choice_sender, 0, POINT_SIZE);
    memcpy(parcel->choice_replies, run->draft.offers[9], sizeof parcel->choice_replies);
    transfer_reply(parcel->choice_replies, KEY_SIZE, &place, CHOICE_INDEX, &request,
                   scalar_from_uint(0));

    struct private_answer good = finish(run), bad[] = {good, good};
    assert_int_equal(decide_on(run, good), DECISION_OVER);
    bad[0].trapdoor = with_top_bit(&arena, good.trapdoor, 0);
    bad[1].choice_senders = with_top_bit(&arena, good.choice_senders, 9);
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_int_equal(decide_on(run, bad[i]), DECISION_REJECTED);
}

/* How many of the parcel's seed and key come out, trying each branch with the secret `a`. */
static size_t secrets_obtained(const struct draft *draft, size_t index, struct scalar a)
{
    const struct circuit_parcel *parcel = &draft->parcels[index];
    struct place place = place_of(scope, index);
    struct point sender;
    size_t count = 0;
    assert_true(point_parse(&sender, SPAN_OF(parcel->choice_sender)));
    for (uint64_t b = 0; b < 2; b++) {
        struct receiver receiver = {a, b, draft->garbler.choice_requests[index]};
        struct key got;
        transfer_receive(&got, parcel->choice_replies, KEY_SIZE, &place, CHOICE_INDEX, &receiver, 1,
                         sender);
        count += memcmp(&got, &draft->offers[index][b], KEY_SIZE) == 0;
    }
    return count;
}

static void an_originator_never_gets_both_seed_and_key(void **state)
{
    for (size_t i = 0; i < CIRCUITS; i++) {
        const struct circuit_parcel *parcel = &honest.draft.parcels[i];
        assert_int_equal(secrets_obtained(&honest.draft, i, honest.asker.choices[i].a), 1);
        /* The seed gives the r of the wires' transfers, which must not be this transfer's. */
        assert_memory_not_equal(parcel->choice_sender, parcel->circuit.limit_sender, POINT_SIZE);
    }

    /* Requests that make P or C - P the identity. */
    struct draft *draft = &honest_copy()->draft;
    draft->garbler.choice_requests[0] = point_mul_base(scalar_from_uint(0));
    draft->garbler.choice_requests[1] = draft->garbler.terms.C;
    for (size_t i = 0; i < 2; i++) {
        garbler_make_parcel(&draft->parcels[i], &draft->garbler, i, draft->offers[i]);
        assert_int_equal(secrets_obtained(draft, i, scalar_from_uint(0)), 1);
    }
}

/* The commentary is the same when a cheat forces recovery. */
static void a_trace_reports_each_circuit_and_not_recovery(void **state)
{
    struct run *run = honest_copy();
    struct claimed claimed = claimed_by(&run->secrets);
    struct tally tally;
    draft_invert_limit(&run->draft, first(CHOICE_EVALUATE));
    struct private_answer answer = finish(run);
    tally_start(&tally);
    assert_int_equal(compare_decide(&tally.scope, &claimed, run->limit, &seed, &run->ask, &answer),
                     DECISION_OVER);
    assert_int_equal(tally.holding, 1 + CONSISTENCY_MOVES + CIRCUITS + 1);
    assert_int_equal(tally.failing, 0);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(messages_are_small_and_as_the_header_says),
        cmocka_unit_test(neither_side_accepts_a_changed_ask),
        cmocka_unit_test(a_smaller_total_is_rejected),
        cmocka_unit_test(an_evaluated_circuit_must_unlock),
        cmocka_unit_test(the_answers_points_must_be_canonical),
        cmocka_unit_test(wrong_circuits_everywhere_are_rejected),
        cmocka_unit_test(broken_circuits_are_dropped_until_none_is_left),
        cmocka_unit_test(circuits_that_disagree_give_up_the_total),
        cmocka_unit_test(every_part_of_an_opened_circuit_is_compared),
        cmocka_unit_test(a_spoiled_transfer_tells_nothing_of_the_limit),
        cmocka_unit_test(an_originator_never_gets_both_seed_and_key),
        cmocka_unit_test(a_trace_reports_each_circuit_and_not_recovery),
        cmocka_unit_test(honest_parties_get_the_true_answer),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, setup, teardown);
}
