/* The checks that a party asks for with a flag, each met on its own. */
#include "support/recordings.h"

#include "base/text.h"
#include "ledger/id.h"
#include "role/borrower/wallet.h"

static void the_case_and_the_question(void **state)
{
    AT(figures, "query");
    REFUSES(OTHER_CASE, (parties.now.query.case_name = "one", once_already(),
                         parties.now.query.case_name = "two"));
    AT(limit, "ask");
    REFUSES(USAGE, parties.now.ask.figures.public_limits = FIGURE_BIT(FIGURE_COUNT));
    AT(figures, "certificate");
    parties_ask_live((struct figure_question){ALL_FIGURES}, parties_totals);
    EXPECT("certificate apply query", HOME);
    SAYS("only a lender can place a hold");
}

static void the_sender(void **state)
{
    AT(figures, "open");
    REFUSES(NONE, parties.now.open.from = "bank");
    REFUSES(NOT_MEMBER, parties.now.open.from = "acme");
    REFUSES(NOT_MEMBER, parties.now.open.from = "nobody");
    REFUSES(MALFORMED, (parties.now.open.from = "bank", put(misshapen(FRAME_QUERY))));
}

static void the_age_of_the_book(void **state)
{
    AT(figures, "acme");
    REFUSES(NONE, parties.now.respond.max_age = 600);
    REFUSES(STALE_BOOK, (parties.now.respond.max_age = 600, parties.now.delay = 601 * SECOND));
    SAYS("older than its --max-age");
}

static void the_result_expected(void **state)
{
    static struct id other;
    WRITER(digits);
    AT(figures, "result");
    struct frame query = parties_frame(FRAME_QUERY);
    write_hex(&digits, SPAN_OF(*frame_inquiry(&query)));
    assert_true(id_parse(&other, span_of_text("U6"), &parties.failure));
    REFUSES(NONE, parties.now.result.inquiry = writer_text(&digits));
    REFUSES(UNEXPECTED, parties.now.result.inquiry = *writer_text(&digits) == '0' ? "1" : "0");
    REFUSES(WRONG_PERSON, parties.now.result.applicant = &other);
    REFUSES(TOO_OLD, (parties.now.result.opened_within = 600, parties.now.delay = 601 * SECOND));
    REFUSES(CLOCK, (parties.now.result.opened_within = 600, parties.now.delay = 0 - DAY));
    AGAIN();
    EXPECT("certificate apply query", NONE);
    stream_from(&figures, "result");
    parties.now.result.inquiry = "";
    EXPECT("result", UNEXPECTED);
}

static enum fault check_application(struct span to, struct allowing allowed)
{
    STREAM(made);
    STREAM(certificate);
    struct error *err = &parties.failure;
    made.consortium = certificate.consortium = &parties.homes[ALICE].consortium;
    assert_true(stream_read_bytes(&made, parties.now.stream, err) &&
                stream_read_bytes(&certificate, to, err));
    return wallet_check(&parties.homes[ALICE], &made, &certificate, &allowed, err) ? FAULT_NONE
                                                                                   : err->fault;
}

static void an_application_made_before(void **state)
{
    const struct allowing same = {.asks = ASK_FIGURES};
    AT(figures, "apply");
    struct span bank = parties.now.stream;
    AT(figures, "query");
    assert_int_equal(check_application(bank, same), FAULT_NONE);
    assert_int_equal(check_application(parties.now.stream, same), FAULT_MISSING);
    assert_int_equal(check_application(bank, (struct allowing){.asks = ASK_SUM}), FAULT_UNEXPECTED);
    assert_int_equal(check_application(bank, (struct allowing){true, ASK_FIGURES}),
                     FAULT_OTHER_KIND);
    meddle(ALICE, "UPDATE applications SET originator = 'other'");
    assert_int_equal(check_application(bank, same), FAULT_UNEXPECTED);
    meddle(ALICE, "DELETE FROM applications");
    assert_int_equal(check_application(bank, same), FAULT_UNKNOWN_INQUIRY);
    AT(figures, "open");
    assert_int_equal(check_application(bank, same), FAULT_MISSING);
    FAILS_WITH(USAGE, "no statement",
               wallet_forget(&parties.homes[ALICE], "nobody", &parties.failure));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_case_and_the_question),  cmocka_unit_test(the_sender),
        cmocka_unit_test(the_age_of_the_book),        cmocka_unit_test(the_result_expected),
        cmocka_unit_test(an_application_made_before),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, recordings_setup, parties_teardown);
}
