/* A curious originator changes the items, to learn from her reaction whom she owes. */
#include "support/recordings.h"

#include "inquiry/item.h"
#include "inquiry/refusal.h"
#include "store/statements.h"

/* In the roster's order. She owes acme and zenith, and without a hold nothing to the bank. */
enum {
    AT_ACME,
    AT_BANK,
    AT_ZENITH,
    LENDERS
};

static struct recording unheld;

static int setup(void **state)
{
    if (recordings_setup_live(state) != 0)
        return -1;
    parties_rewind_to(&enrolment, "");
    parties_ask_live((struct figure_question){ALL_FIGURES}, parties_totals);
    parties.now.query.hold = parties.now.query.hold_instalment = 0;
    return (int)parties_record(&unheld, LIVE_FIGURES);
}

static struct item *items_now(void)
{
    struct forgery frame = taken(FRAME_ITEMS);
    return arena_copy(&parties.scratch, forgery_field(&frame, "items")->bytes);
}

static void send(const struct item *items, size_t count)
{
    put(with_bytes(FRAME_ITEMS, "items", SPAN(items, count * sizeof *items)));
}

/* All that leaves her machine: the exit code and the refusal. */
static struct span reaction(enum fault expected)
{
    WRITER(seen);
    EXPECT_FAULT("claim", expected);
    write_uint(&seen, 1, fault_status(parties.failure.fault));
    refusal_write(&seen, &(struct envelope){&parties.homes[ALICE].consortium},
                  (struct refuser){"octo-prove claim", FRAME_CLAIM}, &parties.failure);
    for (size_t i = ACME; i <= BANK; i++) {
        const char *name = parties.homes[i].keys[0]->name;
        assert_null(memmem(seen.data, seen.size, name, strlen(name)));
    }
    return span_copy(&parties.scratch, writer_span(&seen));
}

static void expect_the_one_reaction(void)
{
    static struct span first;
    struct span seen = reaction(FAULT_NO_ANSWER);
    if (!first.size)
        first = span_copy(&parties.lasting, seen);
    assert_true(span_equal_var(seen, first));
}

static void she_owes_two_of_the_three(void **state)
{
    AT(unheld, "claim");
    EXPECT("claim result", NONE);
    assert_int_equal(parties.now.finding.values[FIGURE_COUNT], 2);
    assert_int_equal(parties.now.finding.values[FIGURE_SUM], ACME_LOAN + ZENITH_LOAN);
}

static void each_bit_flipped_looks_the_same_where_she_owes_and_where_not(void **state)
{
    AT(unheld, "claim");
    for (size_t lender = AT_ACME; lender <= AT_BANK; lender++)
        for (size_t bit = 0; bit < 8 * sizeof(struct item); bit++) {
            AGAIN();
            struct item *items = items_now();
            ((uint8_t *)&items[lender])[bit / 8] ^= (uint8_t)(1 << bit % 8);
            send(items, LENDERS);
            expect_the_one_reaction();
        }
}

static void items_swapped_copied_and_replayed_look_the_same(void **state)
{
    struct item earlier[LENDERS];
    AT(figures, "claim");
    memcpy(earlier, items_now(), sizeof earlier);
    AT(unheld, "claim");
    for (size_t i = 0; i < LENDERS; i++)
        for (size_t how = 0; how < 4; how++) {
            AGAIN();
            struct item *items = items_now(), *other = &items[(i + 1) % LENDERS], was = items[i];
            if (how == 0)
                items[i] = earlier[i];
            else if (how == 1)
                memcpy(items[i].note, other->note, sizeof other->note);
            else
                items[i] = *other;
            if (how == 3)
                *other = was;
            send(items, LENDERS);
            expect_the_one_reaction();
        }
}

static void an_item_dropped_looks_the_same(void **state)
{
    struct span first = {0};
    AT(unheld, "claim");
    for (size_t i = 0; i < LENDERS; i++) {
        AGAIN();
        struct item *items = items_now();
        memmove(&items[i], &items[i + 1], (LENDERS - 1 - i) * sizeof *items);
        send(items, LENDERS - 1);
        struct span seen = reaction(FAULT_BAD_VALUE);
        first = i ? first : span_copy(&parties.lasting, seen);
        assert_true(span_equal_var(seen, first));
    }
}

static void a_missing_statement_looks_the_same_and_is_named_to_her(void **state)
{
    static struct recording without;
    parties_rewind_to(&enrolment, "zenith-states");
    parties_ask_live((struct figure_question){ALL_FIGURES}, parties_totals);
    assert_int_equal(
        parties_record(&without, "list bank-syncs certificate apply query" LIVE_MIDDLE),
        FAULT_NO_ANSWER);
    AT(without, "claim");
    expect_the_one_reaction();
    SAYS("zenith");
    EXPECT("zenith-states add", NONE);
    stream_from(&without, "claim");
    EXPECT("claim result", NONE);
    assert_memory_equal(parties.now.finding.values, parties_totals.of, sizeof parties_totals.of);
}

static void one_probe_uses_the_inquiry_up(void **state)
{
    AT(unheld, "claim");
    put(changed(FRAME_ITEMS, "items", BIT_FLIPPED));
    EXPECT("claim", NO_ANSWER);
    stream_from(&unheld, "claim");
    EXPECT("claim", SECOND_ITEMS);
    REFUSES(SECOND_ITEMS, (once_already(), put(changed(FRAME_ITEMS, "items", BIT_FLIPPED))));
    REFUSES(SECOND_ITEMS, add_too(changed(FRAME_ITEMS, "items", BIT_FLIPPED)));
}

static void responses_have_one_size_and_type(void **state)
{
    size_t size = 0, count = 0;
    struct frame frame;
    AT(unheld, "mix");
    for (struct span rest = parties.now.stream; frame_take(&rest, &frame);) {
        if (frame_type(&frame) != FRAME_LIVE_RESPONSE)
            continue;
        size = count++ ? size : frame.bytes.size;
        assert_int_equal(frame.bytes.size, size);
    }
    assert_int_equal(count, LENDERS);

    AT(unheld, "result");
    EXPECT("result", NONE);
    struct forgery evidence = taken(FRAME_LIVE_EVIDENCE);
    struct span types = forgery_field(&evidence, "openings.types")->bytes;
    assert_true(span_equal_var(types, SPAN("\0\0\0", LENDERS)));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(she_owes_two_of_the_three),
        cmocka_unit_test(each_bit_flipped_looks_the_same_where_she_owes_and_where_not),
        cmocka_unit_test(items_swapped_copied_and_replayed_look_the_same),
        cmocka_unit_test(an_item_dropped_looks_the_same),
        cmocka_unit_test(a_missing_statement_looks_the_same_and_is_named_to_her),
        cmocka_unit_test(one_probe_uses_the_inquiry_up),
        cmocka_unit_test(responses_have_one_size_and_type),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, setup, parties_teardown);
}
