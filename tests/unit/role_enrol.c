/* Each check on the frames that come before an inquiry, met on its own. */
#include "support/tampering.h"

#include "inquiry/member_keys.h"
#include "inquiry/refusal.h"
#include "role/borrower/keygen.h"
#include "role/exchanger/enroll_kit.h"
#include "role/exchanger/enroll_list.h"
#include "role/exchanger/enroll_member.h"
#include "role/exchanger/enroll_standing.h"
#include "role/exchanger/keygen.h"

static struct recording enrolment, bank;

static int setup(void **state)
{
    if (parties_setup(state) != 0)
        return -1;
    parties_ask(ASK_SUM, 0);
    enum fault fault = parties_record(&enrolment, ENROLMENT "certificate apply");
    parties_rewind_to(&enrolment, "bank-requests");
    return (int)(fault || parties_run("bank-requests") || parties_record(&bank, "certify"));
}

static bool replace_member(void)
{
    WRITER(out);
    struct frame request = parties_frame(FRAME_REQUEST);
    return enrol_member(&parties.homes[EX], &request, (struct admission){.replace = true}, &out,
                        &parties.failure);
}

static void a_request(void **state)
{
    AT(enrolment, "certify"); /* acme's */
    REFUSES(MALFORMED, put(misshapen(FRAME_REQUEST)));
    REFUSES(SIGNATURE, put(badly_signed(FRAME_REQUEST)));
    REFUSES(BAD_VALUE, put(with_text(FRAME_REQUEST, "name", "../acme")));
    REFUSES(BAD_VALUE, put(with_number(FRAME_REQUEST, "roles", 0)));
    REFUSES(BAD_VALUE, put(with_number(FRAME_REQUEST, "roles", ROLE_EXCHANGER)));
    REFUSES(BAD_VALUE, put(changed(FRAME_REQUEST, "sealing_key", TO_ZERO)));
    REFUSES(NAME_TAKEN, put(with_text(FRAME_REQUEST, "name", "zenith")));
    assert_true(replace_member());
    put(with_text(FRAME_REQUEST, "name", "ZENITH"));
    FAILS_WITH(NAME_TAKEN, "", replace_member());
    EXPECT("zenith-requests certify", NOT_MEMBER);

    AT(bank, "certify");
    REFUSES(BAD_KEY, put(changed(FRAME_REQUEST, "n", TO_ZERO)));
    SAYS("it is even");
    REFUSES(BAD_KEY, put(changed(FRAME_REQUEST, "modulus.x", TO_ONE)));
    REFUSES(BAD_KEY, put(changed(FRAME_REQUEST, "factors.v", TO_ONE)));
}

static void the_limit_on_lenders(void **state)
{
    AT(enrolment, "certify");
    REFUSES(TOO_LARGE,
            meddle(EX, "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 9999) "
                       "INSERT INTO members SELECT NULL, 'L' || i, 1, 0, 0, "
                       "randomblob(32), randomblob(32), randomblob(32), x'', x'', 0 FROM n"));
}

static void only_a_refusal(void)
{
    WRITER(out);
    refusal_write(&out, &(struct envelope){0}, (struct refuser){"test"},
                  &(struct error){FAULT_NAME_TAKEN});
    parties.now.stream = span_copy(&parties.scratch, writer_span(&out));
}

static void the_reply(void **state)
{
    AT(enrolment, "acme-accepts");
    REFUSES(NAME_TAKEN, only_a_refusal());
    REFUSES(MISSING, drop(FRAME_CERTIFICATE));
    REFUSES(MALFORMED, put(misshapen(FRAME_CERTIFICATE)));
    REFUSES(SIGNATURE, put_and_relink(badly_signed(FRAME_CERTIFICATE)));
    REFUSES(NOT_MEMBER, put_and_relink(changed(FRAME_CERTIFICATE, "request", TO_ONE)));
    REFUSES(MISSING, put(changed(FRAME_GRANT, "certificate", TO_ONE)));
    REFUSES(SIGNATURE, put(badly_signed(FRAME_GRANT)));
    REFUSES(SEAL, put(badly_covered(FRAME_GRANT)));
}

static void the_directory(void **state)
{
    AT(enrolment, "acme-syncs");
    REFUSES(MISSING, drop(FRAME_DIRECTORY));
    REFUSES(SIGNATURE, put(badly_signed(FRAME_DIRECTORY)));
    REFUSES(DAMAGED, put(with_number(FRAME_DIRECTORY, "end", 10)));
    REFUSES(NEEDS_SYNC, put(with_number(FRAME_DIRECTORY, "first", 1)));
    REFUSES(CONFLICT, add_too(changed(FRAME_DIRECTORY, "tags", TO_ONE)));
}

static bool join_at(enum party party, const struct consortium *consortium)
{
    STREAM(kit);
    return stream_read_bytes(&kit, parties.now.stream, &parties.failure) &&
           join_as_borrower(parties.homes[party].path, consortium, &kit, &parties.failure);
}

static void the_kit(void **state)
{
    const struct consortium *ours = &parties.homes[EX].consortium;
    struct consortium other;
    AT(enrolment, "join");
    REFUSES(MISSING, drop(FRAME_KIT));
    REFUSES(MISSING, drop(FRAME_CARD));
    REFUSES(SIGNATURE, put(badly_signed(FRAME_KIT)));
    REFUSES(SIGNATURE, put_and_relink(badly_signed(FRAME_CARD)));

    AGAIN();
    put_and_relink(with_number(FRAME_CARD, "serial", 0)); /* as a lender's blank card has it */
    FAILS_WITH(HOME, "", join_at(ACME, ours));
    FAILS_WITH(HOME, "", join_at(ALICE, ours));

    AGAIN();
    struct frame charter = {forgery_write(with_text(FRAME_CHARTER, "name", "other"))};
    assert_true(consortium_load(&other, &charter, &parties.failure));
    put_and_relink(with_bytes(FRAME_CARD, "header.charter", SPAN_OF(other.id)));
    put(with_bytes(FRAME_KIT, "header.charter", SPAN_OF(other.id)));
    FAILS_WITH(HOME, "", join_at(ALICE, &other));

    AGAIN();
    put_and_relink(with_number(FRAME_CARD, "generation", 9));
    assert_true(join_at(ALICE, ours));
    AGAIN();
    FAILS_WITH(REFUSED, "", join_at(ALICE, ours));
}

static void a_statement(void **state)
{
    AT(enrolment, "add");
    REFUSES(MISSING, drop(FRAME_STATEMENT));
    REFUSES(MISSING, drop(FRAME_CERTIFICATE));
    REFUSES(MALFORMED, put(misshapen(FRAME_STATEMENT)));
    REFUSES(SIGNATURE, put(badly_signed(FRAME_STATEMENT)));
    REFUSES(SIGNATURE, put_and_relink(badly_signed(FRAME_CERTIFICATE)));
    REFUSES(WRONG_PERSON, put(changed(FRAME_STATEMENT, "tag", TO_ONE)));
    REFUSES(BAD_VALUE, put(with_number(FRAME_STATEMENT, "balance", BALANCE_LIMIT)));
    REFUSES(NONE, put(with_number(FRAME_STATEMENT, "balance", BALANCE_LIMIT - 1)));
    REFUSES(CLOCK, put(changed(FRAME_STATEMENT, "since", TO_ALL_ONES)));
}

static void the_certificate_that_she_applies_to(void **state)
{
    AT(enrolment, "apply");
    REFUSES(MISSING, drop(FRAME_CERTIFICATE));
    REFUSES(SIGNATURE, put(badly_signed(FRAME_CERTIFICATE)));
    REFUSES(FOREIGN_CHARTER, put(changed(FRAME_CERTIFICATE, "header.charter", TO_ONE)));
    REFUSES(BAD_VALUE, put(with_text(FRAME_CERTIFICATE, "name", "-bank")));
    REFUSES(BAD_VALUE, put(changed(FRAME_CERTIFICATE, "sealing_key", TO_ZERO)));
    EXPECT("acme-states apply", NOT_MEMBER);
}

static void what_the_exchanger_is_asked_for(void **state)
{
    struct home *ex = &parties.homes[EX];
    WRITER(out);
    FAILS_WITH(USAGE, "", enrol_revoke(ex, "nobody", &parties.failure));
    FAILS_WITH(INPUT, "", enrol_kit(ex, "--", false, NULL, &out, &parties.failure));
    FAILS_WITH(REFUSED, "", enrol_kit(ex, "U9", false, NULL, &out, &parties.failure));
    FAILS_WITH(USAGE, "", enrol_begin_listing(ex, 10, 1, &(struct listing){0}, &parties.failure));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_request),
        cmocka_unit_test(the_limit_on_lenders),
        cmocka_unit_test(the_reply),
        cmocka_unit_test(the_directory),
        cmocka_unit_test(the_kit),
        cmocka_unit_test(a_statement),
        cmocka_unit_test(the_certificate_that_she_applies_to),
        cmocka_unit_test(what_the_exchanger_is_asked_for),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, setup, parties_teardown);
}
