/* Each of the audit's checks gives its own verdict, whatever the others find. */
#include "support/tampering.h"

#include <stdio.h>

#include "inquiry/refusal.h"

static struct recording enrolment, figures;

#define FINDS(text, tampering) (AGAIN(), tampering, AUDIT_SAYS(text))

static int setup(void **state)
{
    if (parties_setup(state) != 0 || parties_record(&enrolment, ENROLMENT))
        return -1;
    parties_ask(ASK_SUM, 0);
    return (int)parties_record(&figures, ASKING_FIGURES);
}

static const char *about(const char *verdict, enum frame_type type, const char *rest)
{
    static char text[100];
    snprintf(text, sizeof text, "%s %s%s", verdict, message_name(type), rest);
    return text;
}

static void each_frame_must_be_there_once_and_whole(void **state)
{
    AT(figures, "audit");
    for (enum frame_type type = FRAME_QUERY; type <= FRAME_BUNDLE; type++) {
        if (type == FRAME_CLOSURE)
            continue;
        FINDS(about("fails record", type, ": the"), put(misshapen(type)));
        if (layout_of(type)->has_signature)
            FINDS(about("fails signature", type, ", by"), put(badly_signed(type)));
        if (type == FRAME_RESPONSE)
            continue;
        FINDS(about("lacking record", type, ":"), drop(type));
        EXPECT("audit", MISSING);
        FINDS(about("fails record", type, ": there are two"), add_too(misshapen(type)));
    }
}

static void the_record(void **state)
{
    AT(figures, "audit");
    FINDS("fails link every frame", put(changed(FRAME_ANSWER, "header.charter", TO_ONE)));
    FINDS("fails link authorization -> match", put(changed(FRAME_AUTHORIZATION, "match", TO_ONE)));
    FINDS("fails signature certificate", put_and_relink(badly_signed(FRAME_CERTIFICATE)));
    FINDS("fails signature certificate",
          (drop(FRAME_CHALLENGE), put_and_relink(badly_signed(FRAME_CERTIFICATE))));
    FINDS("fails signature certificate, by the exchanger: the query frame is malformed",
          (drop(FRAME_CHALLENGE), put(misshapen(FRAME_QUERY))));
    FINDS("lacking signature certificate", (drop(FRAME_CHALLENGE), drop(FRAME_QUERY)));

    FINDS("lacking signature response, by acme", drop(FRAME_RESPONSE));
    FINDS("hidden signature response, by other", put(with_text(FRAME_RESPONSE, "lender", "other")));
    FINDS("fails link response of acme", put(changed(FRAME_RESPONSE, "ctx", TO_ONE)));
    FINDS("fails record responses", put(badly_signed(FRAME_CHALLENGE)));
    FINDS("lacking record responses", drop(FRAME_ROSTER));

    WRITER(refusal);
    struct frame query = parties_frame(FRAME_QUERY);
    refusal_write(&refusal, &(struct envelope){.inquiry = *frame_inquiry(&query)},
                  (struct refuser){"test"}, &(struct error){FAULT_DECLINED});
    FINDS("fails record refusal", parties_add(writer_span(&refusal)));
}

#define AGREEMENT " record one certificate, group and roster: "

/* The bundle goes by a closure, and the table by the full roster. */
static void close_too_late(void)
{
    struct forgery roster = taken(FRAME_ROSTER);
    struct frame challenge = parties_frame(FRAME_CHALLENGE);
    struct closure_message closure = {
        *frame_hash(&challenge),
        {forgery_field(&roster, "names")->bytes, forgery_field(&roster, "keys")->bytes}};
    WRITER(out);
    struct digest hash =
        message_write(&out,
                      &(struct envelope){&parties.homes[EX].consortium, *frame_inquiry(&challenge),
                                         roster.signer},
                      MESSAGE(closure, &closure));
    parties_add(writer_span(&out));
    put(with_bytes(FRAME_BUNDLE, "roster", SPAN_OF(hash)));
}

static void what_is_said_twice_must_agree(void **state)
{
    AT(figures, "audit");
    FINDS("fails" AGREEMENT "the challenge is for another group",
          put_and_relink(with_number(FRAME_CHALLENGE, "group", 0)));
    FINDS("fails" AGREEMENT "the query frame was made for another certificate",
          put_and_relink(changed(FRAME_CHALLENGE, "certificate", TO_ONE)));
    FINDS("fails" AGREEMENT "the bundle frame was made for another roster", close_too_late());
    FINDS("lacking" AGREEMENT "the input has no query", drop(FRAME_QUERY));
    FINDS("fails" AGREEMENT, put_and_relink(badly_signed(FRAME_CHALLENGE)));
    FINDS("fails" AGREEMENT, put_and_relink(badly_signed(FRAME_TABLE)));
    FINDS("fails" AGREEMENT, put(badly_signed(FRAME_BUNDLE)));
}

static void the_exchangers_proofs(void **state)
{
    AT(figures, "audit");
    FINDS("fails proof validity", put(changed(FRAME_VALIDITY, "proof.z", TO_ONE)));
    FINDS("fails proof validity: the query frame is malformed", put(misshapen(FRAME_QUERY)));
    FINDS("fails proof validity", put_and_relink(badly_signed(FRAME_CERTIFICATE)));
    AUDIT_SAYS("fails proof consent: the signature");
    AUDIT_SAYS("fails proof match: the signature");
    FINDS("fails proof consent", put_and_relink(changed(FRAME_TABLE, "proof.w", TO_ONE)));
    FINDS("fails proof consent", put_and_relink(badly_signed(FRAME_TABLE)));
    FINDS("fails proof match", put_and_relink(changed(FRAME_MATCH, "proof.z", TO_ONE)));
}

static void the_evidence(void **state)
{
    AT(figures, "audit");
    FINDS("fails record evidence: its tau_o", put(changed(FRAME_EVIDENCE, "tau_o", TO_ONE)));
    AUDIT_SAYS("hidden proof claim");
    FINDS("fails record evidence: it holds", put(changed(FRAME_EVIDENCE, "limit", TO_ONE)));
    FINDS("fails record evidence: it holds", put(changed(FRAME_EVIDENCE, "ask_seed", TO_ONE)));
    FINDS("fails record evidence: the signature", put_and_relink(badly_signed(FRAME_CHALLENGE)));
    FINDS("fails record evidence: the signature", put_and_relink(badly_signed(FRAME_BUNDLE)));
    FINDS("lacking record evidence", drop(FRAME_QUESTION));
    FINDS("hidden proof claim: it depends", add_too(changed(FRAME_EVIDENCE, "limit", TO_ONE)));
    FINDS("hidden proof claim: it depends", put(misshapen(FRAME_EVIDENCE)));
    assert_null(strstr(writer_text(&parties.verdicts), "tau_o"));
    FINDS("lacking record query", put(changed(FRAME_EVIDENCE, "header.inquiry", TO_ZERO)));

    FINDS("fails proof claim", put_and_relink(changed(FRAME_CLAIM, "claim.proof.moves", TO_ZERO)));
    AUDIT_SAYS("hidden proof decryption");
    FINDS("fails proof decryption", put(changed(FRAME_EVIDENCE, "openings.values", TO_ONE)));
    FINDS("fails proof total", put_and_relink(changed(FRAME_BUNDLE, "delta_r", TO_ONE)));
    FINDS("fails proof answer", put(changed(FRAME_ANSWER, "claim", TO_ONE)));
    FINDS("fails proof answer", put(changed(FRAME_ANSWER, "sum.value", TO_ONE)));
    assert_int_equal(parties.now.finding.asks, 0);
}

static void a_request_and_its_certificate(void **state)
{
    static struct recording both;
    static const char *const fields[] = {"name", "signing_key", "sealing_key", "n"};
    AT(enrolment, "bank-accepts");
    parties_add(parties.homes[BANK].keys[0]->request.bytes);
    assert_int_equal(parties_record(&both, "audit"), FAULT_NONE);
    AT(both, "audit");
    FINDS("fails signature request", put(badly_signed(FRAME_REQUEST)));
    FINDS("fails proof modulus", put(changed(FRAME_REQUEST, "modulus.x", TO_ONE)));
    FINDS("fails proof factors", put(changed(FRAME_REQUEST, "factors.v", TO_ONE)));
    FINDS("factors: the Paillier key of bank is refused: it is even",
          put(changed(FRAME_REQUEST, "n", TO_ZERO)));
    FINDS("fails link certificate", put(badly_signed(FRAME_CERTIFICATE)));
    FINDS("fails link certificate", put(with_number(FRAME_CERTIFICATE, "roles", ROLE_MEMBER)));
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        FINDS("certifies other keys", put(with_text(FRAME_CERTIFICATE, fields[i], "other")));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_frame_must_be_there_once_and_whole),
        cmocka_unit_test(the_record),
        cmocka_unit_test(what_is_said_twice_must_agree),
        cmocka_unit_test(the_exchangers_proofs),
        cmocka_unit_test(the_evidence),
        cmocka_unit_test(a_request_and_its_certificate),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, setup, parties_teardown);
}
