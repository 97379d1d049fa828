/* Each check from the application to the answer, met on its own: it is that step which refuses, and
 * for that cause. tests/mutate deletes the checks to see these tests fail. */
#include "support/recordings.h"

#include "ledger/id.h"

static void the_application(void **state)
{
    struct id other;
    assert_true(id_parse(&other, span_of_text("U6"), &parties.failure));
    AT(figures, "query");
    REFUSES(CONFLICT, add_too(changed(FRAME_APPLICATION, "tau_o", TO_ZERO)));
    REFUSES(SEAL, put(badly_covered(FRAME_APPLICATION)));
    REFUSES(MALFORMED, put(misshapen(FRAME_APPLICATION)));
    REFUSES(BAD_VALUE, put(changed(FRAME_APPLICATION, "card", BIT_FLIPPED)));
    REFUSES(FOREIGN_INQUIRY, put(changed(FRAME_APPLICATION, "tau_o", TO_ZERO)));
    REFUSES(WRONG_PERSON, parties.now.query.expected = &other);

    struct frame card = parties.homes[ALICE].keys[0]->card_frame;
    for (int flaw = 0; flaw < 2; flaw++) {
        AT(figures, "query");
        if (flaw)
            once_already();
        struct forgery forgery = parties_forge(card);
        forgery_set_number(&forgery, "serial", 6);
        forgery.signer = flaw ? forgery.signer : NULL;
        put(with_bytes(FRAME_APPLICATION, "card", forgery_write(&forgery)));
        assert_int_equal(parties_run(mark.act), flaw ? FAULT_SECOND_QUERY : FAULT_SIGNATURE);
    }
    REFUSES(EXPIRED, (once_already(), FORGET(BANK, QUERY)));
    REFUSES(SYSTEM, (once_already(), meddle(BANK, "UPDATE asked SET key_file = 9")));
}

static void one_question(void **state)
{
    AT(figures, "query");
    REFUSES(ASKED_ALREADY, (once_already(), parties.now.query.asks = ASK_SUM));
    REFUSES(EXPIRED, (once_already(), FORGET(BANK, QUESTION)));
    AT(figures, "open");
    EXPECT("ask", ASKED_ALREADY);
    SAYS("from octo-query --ask");
    AT(limit, "ask");
    REFUSES(MISSING, drop(FRAME_QUERY));
    REFUSES(UNKNOWN_INQUIRY, meddle(BANK, "DELETE FROM asked"));
    REFUSES(ASKED_ALREADY, (once_already(), parties.now.ask.limits[FIGURE_SUM]++));
}

static void opening(void **state)
{
    static const enum frame_type needed[] = {FRAME_QUERY, FRAME_VALIDITY, FRAME_QUESTION,
                                             FRAME_CERTIFICATE};
    AT(figures, "open");
    for (size_t i = 0; i < COUNT_OF(needed); i++) {
        REFUSES(MISSING, drop(needed[i]));
        REFUSES(MALFORMED, put_and_relink(misshapen(needed[i])));
        REFUSES(SIGNATURE, put_and_relink(badly_signed(needed[i])));
    }
    REFUSES(CONFLICT, add_too(with_number(FRAME_QUERY, "group", 0)));
    REFUSES(SWAPPED, put(with_number(FRAME_QUERY, "group", 0)));
    REFUSES(SWAPPED, put(changed(FRAME_CERTIFICATE, "issued", TO_ZERO)));
    REFUSES(INVALID_QUERY, put(changed(FRAME_VALIDITY, "proof.z", TO_ONE)));
    REFUSES(BAD_KEY, put_and_relink(changed(FRAME_CERTIFICATE, "n", TO_ZERO)));
    REFUSES(NOT_MEMBER, put_and_relink(changed(FRAME_CERTIFICATE, "issued", TO_ZERO)));
    REFUSES(NOT_MEMBER, put_and_relink(with_text(FRAME_CERTIFICATE, "name", "nobody")));
    REFUSES(NOT_MEMBER, revoke_member("bank"));
    REFUSES(SILENT_LENDERS, (revoke_member("acme"), revoke_member("zenith")));

    REFUSES(SECOND_QUERY, (once_already(), put(with_number(FRAME_QUESTION, "asks", ASK_SUM))));
    REFUSES(EXPIRED, (once_already(), FORGET(EX, CHALLENGE)));
    REFUSES(EXPIRED, (once_already(), LATER));

    /* A genuine card, for a group that the exchanger has no users in. */
    AT(figures, "query");
    struct forgery card = parties_forge(parties.homes[ALICE].keys[0]->card_frame);
    forgery_set_number(&card, "serial", 12);
    put(with_bytes(FRAME_APPLICATION, "card", forgery_write(&card)));
    EXPECT("query open", BAD_VALUE);
}

static void shift_challenge(uint64_t opened)
{
    put(with_number(FRAME_CHALLENGE, "opened", opened));
    put(with_number(FRAME_CHALLENGE, "expires", opened + 3600 * SECOND));
}

static void the_challenge(void **state)
{
    AT(figures, "acme");
    REFUSES(BAD_VALUE, put(with_number(FRAME_CHALLENGE, "users", 0)));
    REFUSES(BAD_VALUE, put(with_number(FRAME_CHALLENGE, "users", 7)));
    REFUSES(BAD_VALUE, put(with_number(FRAME_CHALLENGE, "group", INT64_MAX / 6)));
    REFUSES(BAD_VALUE, put(changed(FRAME_CHALLENGE, "expires", TO_ALL_ONES)));
    REFUSES(BAD_VALUE, shift_challenge(INT64_MAX / 2 + 1));
    REFUSES(CLOCK, shift_challenge(clock_now() + DAY));
    REFUSES(SWAPPED, put(with_number(FRAME_QUESTION, "asks", ASK_SUM)));
    REFUSES(MISSING, drop(FRAME_CERTIFICATE));
    AT(figures, "consent");
    REFUSES(SWAPPED, put(with_number(FRAME_QUERY, "group", 0)));
}

static void each_step_needs_a_live_challenge(void **state)
{
    static const char *const acts[] = {"acme", "consent", "lock", "match", "authorize", "mix"};
    for (size_t i = 0; i < COUNT_OF(acts); i++) {
        AT(figures, acts[i]);
        REFUSES(MISSING, drop(FRAME_CHALLENGE));
        REFUSES(SIGNATURE, put(badly_signed(FRAME_CHALLENGE)));
        REFUSES(EXPIRED, LATER);
    }
    AT(figures, "result");
    REFUSES(SIGNATURE, put(badly_signed(FRAME_CHALLENGE)));
    REFUSES(NONE, LATER);
    AT(limit, "answer");
    REFUSES(EXPIRED, LATER);
    AT(closed, "close");
    REFUSES(EXPIRED, LATER);
}

static void responding(void **state)
{
    AT(figures, "acme");
    REFUSES(MISSING, drop(FRAME_QUERY));
    REFUSES(MALFORMED, put_and_relink(misshapen(FRAME_QUERY)));
    REFUSES(BAD_VALUE, put_and_relink(changed(FRAME_QUERY, "ciphertexts", TIMES_FACTOR)));
    REFUSES(CLOCK,
            (shift_challenge(clock_now() - 1800 * SECOND), parties.now.delay -= 1500 * SECOND));
    SAYS("the book at acme");
    REFUSES(NEEDS_SYNC, put(with_number(FRAME_CHALLENGE, "users", 4)));
}

static void consenting(void **state)
{
    AT(figures, "consent");
    REFUSES(UNKNOWN_INQUIRY, meddle(ALICE, "DELETE FROM applications"));
    REFUSES(DECLINED, put_and_relink(with_text(FRAME_CERTIFICATE, "name", "other")));
    REFUSES(DECLINED, put(with_number(FRAME_CHALLENGE, "group", 0)));
    REFUSES(DECLINED, put(with_number(FRAME_CHALLENGE, "users", 1)));
    REFUSES(DECLINED, parties.now.consent.min_group = 4);
    SAYS("only 3 registered users");
    /* Her slot is past this count, and the refusal must not show it. */
    REFUSES(DECLINED,
            (parties.now.consent.min_group = 4, put(with_number(FRAME_CHALLENGE, "users", 1))));
    SAYS("only 1 registered users");
    REFUSES(NONE, parties.now.consent.min_group = 3);
    REFUSES(NOT_ALLOWED, meddle(ALICE, "UPDATE applications SET allowed = 3"));
    REFUSES(MISSING, drop(FRAME_QUESTION));
    REFUSES(SEAL, put_and_relink(badly_covered(FRAME_QUESTION)));
    REFUSES(BAD_VALUE, put_and_relink(with_number(FRAME_QUESTION, "asks", 0)));
    REFUSES(BAD_VALUE, put_and_relink(with_number(FRAME_QUESTION, "asks", 32)));

    REFUSES(DECLINED, (once_already(), put(changed(FRAME_CHALLENGE, "nonce", TO_ZERO))));
    REFUSES(EXPIRED, (once_already(), FORGET(ALICE, CONSENT)));
    REFUSES(EXPIRED, (once_already(), FORGET(ALICE, ANSWER)));

    AT(figures, "lock");
    EXPECT("certificate apply query open consent", NONE);
    EXPECT("certificate apply query open consent", DECLINED);
    parties.now.consent.ignore_repeats = true;
    EXPECT("consent", NONE);
}

static void answering(void **state)
{
    AT(limit, "consent");
    EXPECT("answer", MISSING);
    AT(limit, "answer");
    REFUSES(EXPIRED, FORGET(ALICE, CONSENT));

    AT(enrolment, "");
    parties_ask(ASK_PRIVATE_LIMIT, 5);
    EXPECT("certificate apply query ask", NONE);
    put(changed(FRAME_QUESTION, "private.choice_requests", TOP_BIT_SET));
    EXPECT("open consent answer", BAD_VALUE);
}

static void with_names(enum frame_type type, const char *first, const char *second, size_t hidden)
{
    char names[2][MAX_NAME_SIZE] = {0};
    memcpy(names[0], first, strlen(first) + hidden);
    memcpy(names[1], second, strlen(second));
    put_and_relink(with_bytes(type, "names", SPAN_OF(names)));
}

static void rosters_and_closures(void **state)
{
    AT(figures, "consent");
    REFUSES(MISSING, drop(FRAME_ROSTER));
    REFUSES(MALFORMED, put_and_relink(misshapen(FRAME_ROSTER)));
    REFUSES(BAD_VALUE, put_and_relink(changed(FRAME_ROSTER, "keys", ITEM_ADDED)));
    REFUSES(BAD_VALUE, (put_and_relink(changed(FRAME_ROSTER, "keys", EMPTIED)),
                        put_and_relink(changed(FRAME_ROSTER, "names", EMPTIED))));
    REFUSES(BAD_VALUE, with_names(FRAME_ROSTER, "a/b", "zenith", 0));
    REFUSES(BAD_VALUE, with_names(FRAME_ROSTER, "acme\0x", "zenith", 2));
    REFUSES(BAD_VALUE, with_names(FRAME_ROSTER, "acme", "acme", 0));

    AT(closed, "consent");
    REFUSES(COVERAGE, parties.now.consent.min_coverage = FULL_COVERAGE / 2 + 1);
    REFUSES(NONE, parties.now.consent.min_coverage = FULL_COVERAGE / 2);
    REFUSES(MISSING, drop(FRAME_ROSTER));
    REFUSES(SIGNATURE, put(badly_signed(FRAME_CLOSURE)));
    REFUSES(BAD_VALUE, put(changed(FRAME_CLOSURE, "keys", ITEM_ADDED)));
    SAYS("malformed");
    REFUSES(BAD_VALUE, put(changed(FRAME_CLOSURE, "keys", TO_ZERO)));
    REFUSES(BAD_VALUE, put(with_text(FRAME_CLOSURE, "names", "other")));

    AT(closed, "result");
    REFUSES(COVERAGE, parties.now.result.min_coverage = FULL_COVERAGE);
    REFUSES(MISSING, drop(FRAME_ROSTER));
    REFUSES(SIGNATURE, put_and_relink(badly_signed(FRAME_CLOSURE)));
    REFUSES(SWAPPED, put(changed(FRAME_BUNDLE, "roster", TO_ZERO)));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_application),
        cmocka_unit_test(one_question),
        cmocka_unit_test(opening),
        cmocka_unit_test(the_challenge),
        cmocka_unit_test(each_step_needs_a_live_challenge),
        cmocka_unit_test(responding),
        cmocka_unit_test(consenting),
        cmocka_unit_test(answering),
        cmocka_unit_test(rosters_and_closures),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, recordings_setup, parties_teardown);
}
