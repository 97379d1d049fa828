/* A borrower who lies in a live inquiry: in her claim, or in one of several comparisons. */
#include "support/recordings.h"

#include "inquiry/result_check.h"
#include "support/dishonest_garbler.h"
#include "wire/columns.h"

#define SUM_AND_ARREARS (FIGURE_BIT(FIGURE_SUM) | FIGURE_BIT(FIGURE_ARREARS))

/* Private limits that she is over: one unit short on the sum, and 0 on arrears. */
static struct recording two_private;

static int setup(void **state)
{
    if (recordings_setup_live(state) != 0)
        return -1;
    parties_rewind_to(&enrolment, "");
    parties_ask_live((struct figure_question){.private_limits = SUM_AND_ARREARS},
                     (struct figure_values){{parties_totals.of[FIGURE_SUM] - 1}});
    return (int)parties_record(&two_private, LIVE_COMPARISON);
}

static struct lie {
    int64_t added[FIGURES]; /* to her totals */
    bool balanced;      /* K_arrears makes up for it, so that the commitments add up as before */
    enum figure figure; /* the comparison in which she inverts, */
    uint64_t circuits;  /* and the circuits */
} lie;

/* Her wallet then answers about this claim as it would about its own. */
static bool claim_falsely(struct step *step)
{
    struct received_inquiry received;
    struct live_application *application = &received.live;
    TRY(borrower_receive(step, &received));
    struct point K[FIGURES], excess = {0};
    FOR_EACH_FIGURE (figure, ALL_FIGURES) {
        struct point before = figure_commitment(&application->secrets, figure);
        application->secrets.values[figure] =
            parties_totals.of[figure] + (uint64_t)lie.added[figure];
        K[figure] = figure_commitment(&application->secrets, figure);
        excess = point_add(excess, point_sub(K[figure], before));
    }
    struct claim_message claim = {
        received.opened.ctx,
        claim_prove(step->arena, claim_scope(step, &received.opened, &application->items),
                    &application->secrets),
        .items = application->items};
    K[FIGURE_ARREARS] = point_sub(K[FIGURE_ARREARS], excess);
    if (lie.balanced)
        claim.claim.k_arrears = SPAN_OF(K[FIGURE_ARREARS]);
    application->claim =
        step_write(step, (struct envelope){.tau_o = &received.tau_o}, MESSAGE(claim, &claim));
    live_applications_keep(step->db, application);
    return true;
}

static void claim_and_answer(struct lie told, enum fault expected)
{
    AT(limit, "answer");
    lie = told;
    parties_replace(parties_frame(FRAME_LIVE_CLAIM), parties_step(ALICE, claim_falsely));
    EXPECT("answer", NONE);
    EXPECT_FAULT("result", expected);
    EXPECT_FAULT("pay", expected ? FAULT_HOLD_ENDED : FAULT_NONE);
}

static void a_true_claim_made_that_way_passes(void **state)
{
    claim_and_answer((struct lie){.balanced = true}, FAULT_NONE);
}

static void an_item_left_out_or_altered(void **state)
{
    claim_and_answer((struct lie){{-ZENITH_LOAN, -1, -ZENITH_INSTALMENT}}, FAULT_INCONSISTENT);
    FOR_EACH_FIGURE (figure, ALL_FIGURES) {
        struct lie one_less = {0};
        one_less.added[figure] = -1;
        claim_and_answer(one_less, FAULT_INCONSISTENT);
    }
}

static void value_moved_between_figures(void **state)
{
    claim_and_answer((struct lie){{-100, 0, 0, 100}}, FAULT_INCONSISTENT);
    claim_and_answer((struct lie){{-100}, true}, FAULT_INVALID_CLAIM);
    claim_and_answer((struct lie){{0, -1}, true}, FAULT_INVALID_CLAIM);
}

/* Other items than those that the originator decrypted, and a claim that cites them. */
static void items_of_her_own(void **state)
{
    AT(figures, "result");
    put_and_relink(changed(FRAME_ITEMS, "items", TO_NEIGHBOUR));
    EXPECT("result", SWAPPED);
}

static bool send_items_as_they_are(struct step *step)
{
    struct received_inquiry received;
    struct frame items = parties_frame(FRAME_ITEMS);
    TRY(borrower_receive(step, &received));
    received.live.items = *frame_hash(&items);
    live_applications_keep(step->db, &received.live);
    return claim_falsely(step);
}

/* She and the originator agree on items that the lenders never sent. */
static void an_audit_sees_items_that_the_responses_do_not_hold(void **state)
{
    AT(figures, "");
    lie = (struct lie){0};
    put(changed(FRAME_ITEMS, "items", TO_NEIGHBOUR));
    parties_replace(parties_frame(FRAME_LIVE_CLAIM), parties_step(ALICE, send_items_as_they_are));
    AUDIT_SAYS("fails proof decryption: the items");
}

static void no_request_or_seed_serves_two_comparisons(void **state)
{
    static const char *const fields[] = {"private.limit_requests", "private.choice_requests",
                                         "ask_seeds"};
    WRITER(all);
    AT(two_private, "");
    assert_int_equal(parties.now.finding.over, SUM_AND_ARREARS);
    struct forgery question = taken(FRAME_LIVE_QUESTION), evidence = taken(FRAME_LIVE_EVIDENCE),
                   answer = taken(FRAME_LIVE_ANSWER);
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        write_bytes(&all, forgery_field(i < 2 ? &question : &evidence, fields[i])->bytes);
    assert_int_equal(all.size, 2 * (AMOUNT_BITS + CIRCUITS + 1) * POINT_SIZE);

    /* The trapdoor and the circuits' seeds show in the points of her answer. */
    for (size_t i = 0; i < answer.count; i++)
        if (answer.values[i].width == POINT_SIZE && answer.values[i].count > 1 &&
            answer.values[i].count <= 2 * 2 * CIRCUITS)
            write_bytes(&all, answer.values[i].bytes);
    assert_true(all.size > 2 * (AMOUNT_BITS + 3 * CIRCUITS) * POINT_SIZE);
    for (size_t a = 0; a < all.size; a += POINT_SIZE)
        for (size_t b = 0; b < a; b += POINT_SIZE)
            assert_memory_not_equal(all.data + a, all.data + b, POINT_SIZE);
}

/* Both of the frame's comparisons become its first, or its second. */
static void answer_both_with(size_t half)
{
    struct forgery answer = taken(FRAME_LIVE_ANSWER);
    for (size_t i = HEADER_VALUES; i < answer.count; i++) {
        struct field_value *value = &answer.values[i];
        if (value->field->kind < FIELD_COLUMN || !value->count)
            continue;
        WRITER(twice);
        write_bytes(&twice, span_item(value->bytes, half, value->bytes.size / 2));
        write_bytes(&twice, span_item(value->bytes, half, value->bytes.size / 2));
        value->bytes = span_copy(&parties.scratch, writer_span(&twice));
    }
    put(&answer);
}

static void an_answer_for_one_figure_is_rejected_for_another(void **state)
{
    AT(limit, "result");
    REFUSES(INVALID_ANSWER, answer_both_with(0));
    REFUSES(INVALID_ANSWER, answer_both_with(1));
    AT(two_private, "result");
    REFUSES(INVALID_ANSWER, answer_both_with(1));
    AT(figures, "result");
    REFUSES(INVALID_ANSWER, answer_both_with(1));
}

static bool garble_falsely(struct step *step)
{
    struct received_inquiry received;
    struct answer_message answer = {0};
    TRY(borrower_receive(step, &received));
    FOR_EACH_FIGURE (figure, SUM_AND_ARREARS) {
        struct draft *draft = arena_new(step->arena, 1, sizeof *draft);
        struct private_ask ask = question_private_ask(&received.question, figure);
        TRY(garbler_start(
            step->arena, &draft->garbler,
            step_figure_scope(step, answer_scope(step, &received.opened, received.claim), figure),
            &ask, (uint64_t)received.secrets->values[figure]));
        draft_fill(draft);
        for (size_t i = 0; i < CIRCUITS; i++)
            if (figure == lie.figure && lie.circuits >> i & 1)
                draft_invert_limit(draft, i);
        struct private_answer made =
            garbler_finish(step->arena, &draft->garbler, received.secrets, draft->parcels);
        COLUMNS_APPEND(step->arena, &answer.private, &made);
    }
    borrower_write_answer(step, &received, &answer);
    return true;
}

/* A circuit that is inverted says "within". If it is opened she is caught, and if it is evaluated
 * it gives her total away. */
static void a_cheat_in_one_comparison_gives_no_false_verdict(void **state)
{
    static const struct lie lies[] = {{.figure = FIGURE_SUM, .circuits = 1},
                                      {.figure = FIGURE_ARREARS, .circuits = 2},
                                      {.figure = FIGURE_ARREARS, .circuits = UINT64_MAX},
                                      {.circuits = 0}};
    for (size_t i = 0; i < COUNT_OF(lies); i++) {
        AT(two_private, "answer");
        lie = lies[i];
        parties_add(parties_step(ALICE, garble_falsely));
        enum fault fault = parties_run("result");
        assert_true(fault ? fault == FAULT_INVALID_ANSWER && lie.circuits
                          : lie.circuits != UINT64_MAX);
        assert_int_equal(parties.now.finding.over, fault ? 0 : SUM_AND_ARREARS);
        EXPECT("pay", HOLD_ENDED);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_true_claim_made_that_way_passes),
        cmocka_unit_test(an_item_left_out_or_altered),
        cmocka_unit_test(value_moved_between_figures),
        cmocka_unit_test(items_of_her_own),
        cmocka_unit_test(an_audit_sees_items_that_the_responses_do_not_hold),
        cmocka_unit_test(no_request_or_seed_serves_two_comparisons),
        cmocka_unit_test(an_answer_for_one_figure_is_rejected_for_another),
        cmocka_unit_test(a_cheat_in_one_comparison_gives_no_false_verdict),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, setup, parties_teardown);
}
