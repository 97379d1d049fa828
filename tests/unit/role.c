/* Each check that a step of an inquiry makes, met on its own: it is that step which refuses, and
 * for that cause. tests/mutate deletes the checks to see these tests fail. */
#include "support/tampering.h"

#include "base/clock.h"
#include "ledger/id.h"
#include "role/enrol.h"
#include "role/mix.h"
#include "role/refusal.h"

static struct play enrolment, figures, closed, limit;

#define FORGET(party, type) forget(party, FRAME_##type)
#define LATER (cast.now.delay = 3601 * SECOND)

static void forget(enum party party, enum frame_type type)
{
    assert_int_equal(db_run(&cast.homes[party].db, "DELETE FROM outputs WHERE type = ?",
                            VALUES(INT_VALUE(type))),
                     1);
}

static void revoke_member(const char *name)
{
    assert_true(enrol_revoke(&cast.homes[EX], name, &cast.failure));
}

/* Takes the stream from another moment, and leaves the homes as they are. */
static void stream_from(const struct play *other, const char *next)
{
    for (size_t i = 0; i <= other->acts; i++)
        if (strcmp(other->scenes[i].act, next) == 0)
            cast.now.stream = other->scenes[i].situation.stream;
}

/* Runs the act, and offers it the same stream again. */
static void once_already(void)
{
    struct span before = cast.now.stream;
    EXPECT(mark.act, NONE);
    cast.now.stream = before;
}

static int setup(void **state)
{
    if (cast_setup(state) != 0 || cast_record(&enrolment, ENROLMENT))
        return -1;
    cast_ask(ASK_FIGURES, 0);
    enum fault fault = cast_record(&figures, "certificate apply query open acme zenith consent "
                                             "lock match authorize mix result");
    cast_rewind_to(&figures, "zenith");
    fault |= cast_record(&closed, "close consent lock match authorize mix result");
    cast_rewind_to(&enrolment, "");
    cast_ask(ASK_PUBLIC_LIMIT, 5);
    return (int)(fault | cast_record(&limit, "certificate apply query ask open consent answer"));
}

static void the_application(void **state)
{
    struct id other;
    assert_true(id_parse(&other, span_of_text("U6"), &cast.failure));
    AT(figures, "query");
    REFUSES(CONFLICT, add_too(changed(FRAME_APPLICATION, "tau_o", TO_ZERO)));
    REFUSES(SEAL, put(badly_covered(FRAME_APPLICATION)));
    REFUSES(MALFORMED, put(misshapen(FRAME_APPLICATION)));
    REFUSES(BAD_VALUE, put(changed(FRAME_APPLICATION, "card", BIT_FLIPPED)));
    REFUSES(FOREIGN_INQUIRY, put(changed(FRAME_APPLICATION, "tau_o", TO_ZERO)));
    REFUSES(WRONG_PERSON, cast.now.query.expected = &other);

    struct frame card = cast.homes[ALICE].keys[0]->card_frame;
    for (int flaw = 0; flaw < 2; flaw++) {
        AT(figures, "query");
        if (flaw)
            once_already();
        struct forgery forgery = cast_forge(card);
        forgery_set_number(&forgery, "serial", 6);
        forgery.signer = flaw ? forgery.signer : NULL;
        put(with_bytes(FRAME_APPLICATION, "card", forgery_write(&forgery)));
        assert_int_equal(cast_run(mark.act), flaw ? FAULT_SECOND_QUERY : FAULT_SIGNATURE);
    }
    REFUSES(EXPIRED, (once_already(), FORGET(BANK, QUERY)));
    REFUSES(SYSTEM, (once_already(), meddle(BANK, "UPDATE asked SET key_file = 9")));
}

static void one_question(void **state)
{
    AT(figures, "query");
    REFUSES(ASKED_ALREADY, (once_already(), cast.now.query.asks = ASK_SUM));
    REFUSES(EXPIRED, (once_already(), FORGET(BANK, QUESTION)));
    AT(figures, "open");
    EXPECT("ask", ASKED_ALREADY);
    SAYS("from octo-query --ask");
    AT(limit, "ask");
    REFUSES(MISSING, drop(FRAME_QUERY));
    REFUSES(UNKNOWN_INQUIRY, meddle(BANK, "DELETE FROM asked"));
    REFUSES(ASKED_ALREADY, (once_already(), cast.now.ask.limit++));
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
    struct forgery card = cast_forge(cast.homes[ALICE].keys[0]->card_frame);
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
    REFUSES(CLOCK, (shift_challenge(clock_now() - 1800 * SECOND), cast.now.delay -= 1500 * SECOND));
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
    REFUSES(DECLINED, cast.now.consent.min_group = 4);
    REFUSES(NONE, cast.now.consent.min_group = 3);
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
    cast.now.consent.ignore_repeats = true;
    EXPECT("consent", NONE);
}

static void answering(void **state)
{
    AT(limit, "consent");
    EXPECT("answer", MISSING);
    AT(limit, "answer");
    REFUSES(EXPIRED, FORGET(ALICE, CONSENT));

    AT(enrolment, "");
    cast_ask(ASK_PRIVATE_LIMIT, 5);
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
    REFUSES(COVERAGE, cast.now.consent.min_coverage = FULL_COVERAGE / 2 + 1);
    REFUSES(NONE, cast.now.consent.min_coverage = FULL_COVERAGE / 2);
    REFUSES(MISSING, drop(FRAME_ROSTER));
    REFUSES(SIGNATURE, put(badly_signed(FRAME_CLOSURE)));
    REFUSES(BAD_VALUE, put(changed(FRAME_CLOSURE, "keys", ITEM_ADDED)));
    SAYS("malformed");
    REFUSES(BAD_VALUE, put(changed(FRAME_CLOSURE, "keys", TO_ZERO)));
    REFUSES(BAD_VALUE, put(with_text(FRAME_CLOSURE, "names", "other")));

    AT(closed, "result");
    REFUSES(COVERAGE, cast.now.result.min_coverage = FULL_COVERAGE);
    REFUSES(MISSING, drop(FRAME_ROSTER));
    REFUSES(SIGNATURE, put_and_relink(badly_signed(FRAME_CLOSURE)));
    REFUSES(SWAPPED, put(changed(FRAME_BUNDLE, "roster", TO_ZERO)));
}

static void collecting(void **state)
{
    static const char *const acts[] = {"collect", "close", "mix"};
    for (size_t i = 0; i < COUNT_OF(acts); i++) {
        static struct play here;
        cast_rewind_to(&figures, "mix");
        assert_int_equal(cast_record(&here, acts[i]), FAULT_NONE);
        AT(here, acts[i]);
        REFUSES(MALFORMED, put(misshapen(FRAME_RESPONSE)));
        REFUSES(FOREIGN_INQUIRY, put(changed(FRAME_RESPONSE, "ctx", TO_ZERO)));
        REFUSES(NOT_MEMBER, put(with_text(FRAME_RESPONSE, "lender", "nobody")));
        REFUSES(SIGNATURE, put(badly_signed(FRAME_RESPONSE)));
        REFUSES(SEAL, put(badly_covered(FRAME_RESPONSE)));
        REFUSES(BAD_VALUE, put(changed(FRAME_RESPONSE, "ciphertexts", TO_N)));
        REFUSES(SILENT_LENDERS, drop(FRAME_RESPONSE));
        REFUSES(SILENT_LENDERS, put(with_text(FRAME_RESPONSE, "lender", "bank")));
        REFUSES(SILENT_LENDERS, revoke_member("acme"));
    }
    AT(figures, "acme");
    EXPECT("close", SILENT_LENDERS);
    EXPECT("acme collect", SILENT_LENDERS);
    add_too(badly_signed(FRAME_CHALLENGE));
    EXPECT("close", CONFLICT);
    AT(closed, "consent");
    EXPECT("collect", NONE);
    add_too(badly_signed(FRAME_CLOSURE));
    EXPECT("collect", CONFLICT);
    EXPECT("close", NONE);
    AT(closed, "mix");
    add_too(badly_signed(FRAME_CLOSURE));
    EXPECT("collect", CONFLICT);
    EXPECT("mix", CONFLICT);

    AT(figures, "zenith");
    FORGET(EX, CHALLENGE);
    cast.now.stream = cast_frame(FRAME_RESPONSE).bytes;
    EXPECT("collect", EXPIRED);
}

static void reprove(const struct forgery *consent)
{
    struct forgery copy = *consent;
    forgery_prove_consent(&copy, cast.homes[ALICE].keys[0], &cast.key.public);
    put(&copy);
}

static void locking_the_consent(void **state)
{
    AT(figures, "lock");
    REFUSES(CONFLICT, put(changed(FRAME_CHALLENGE, "nonce", TO_ZERO)));
    REFUSES(EXPIRED, FORGET(EX, CHALLENGE));
    REFUSES(NOT_MEMBER, revoke_member("bank"));
    REFUSES(MISSING, drop(FRAME_CONSENT));
    REFUSES(SEAL, put(badly_covered(FRAME_CONSENT)));
    REFUSES(FOREIGN_INQUIRY, put(changed(FRAME_CONSENT, "ctx", TO_ZERO)));
    REFUSES(INVALID_CONSENT, put(changed(FRAME_CONSENT, "token", BIT_FLIPPED)));
    REFUSES(INVALID_CONSENT, put(changed(FRAME_CONSENT, "delta_r_b", ORDER_ADDED)));
    REFUSES(INVALID_CONSENT, put(changed(FRAME_CONSENT, "claim", BIT_FLIPPED)));
    REFUSES(MISSING, reprove(changed(FRAME_CONSENT, "roster", BIT_FLIPPED)));
    REFUSES(SECOND_CONSENT, add_too(changed(FRAME_CONSENT, "delta_r_b", TO_ONE)));
    REFUSES(SECOND_CONSENT, (once_already(), put(changed(FRAME_CONSENT, "delta_r_b", TO_ONE))));
    AT(figures, "open");
    stream_from(&figures, "lock");
    EXPECT("lock", UNKNOWN_INQUIRY);
}

static void matching(void **state)
{
    AT(figures, "match");
    REFUSES(UNKNOWN_INQUIRY, meddle(BANK, "DELETE FROM asked"));
    REFUSES(SWAPPED, put_and_relink(changed(FRAME_QUERY, "ciphertexts", TO_NEIGHBOUR)));
    REFUSES(MISSING, drop(FRAME_QUERY));
    REFUSES(MISSING, drop(FRAME_TABLE));
    REFUSES(SIGNATURE, put(badly_signed(FRAME_TABLE)));
    REFUSES(FOREIGN_INQUIRY, put(changed(FRAME_TABLE, "ctx", TO_ZERO)));
    REFUSES(NO_MATCH, put(changed(FRAME_TABLE, "c", TO_ONE)));
    REFUSES(SWAPPED, (once_already(), put(changed(FRAME_TABLE, "y", TO_ZERO))));

    AT(figures, "authorize");
    REFUSES(CONFLICT, put_and_relink(changed(FRAME_TABLE, "y", TO_ZERO)));
    REFUSES(UNKNOWN_INQUIRY, FORGET(EX, TABLE));
    REFUSES(MISSING, drop(FRAME_MATCH));
    REFUSES(MISSING, drop(FRAME_QUERY));
    REFUSES(SIGNATURE, put(badly_signed(FRAME_MATCH)));
    REFUSES(FOREIGN_INQUIRY, put(changed(FRAME_MATCH, "ctx", TO_ZERO)));
    REFUSES(SWAPPED, put(changed(FRAME_MATCH, "table", TO_ZERO)));
    REFUSES(INVALID_MATCH, put(changed(FRAME_MATCH, "proof.z", TO_ONE)));
    REFUSES(SWAPPED, (once_already(), put(changed(FRAME_MATCH, "proof.z", NEGATED))));
}

static void mixing(void **state)
{
    AT(figures, "mix");
    REFUSES(SIGNATURE, put(badly_signed(FRAME_AUTHORIZATION)));
    REFUSES(UNAUTHORIZED, FORGET(EX, AUTHORIZATION));
    REFUSES(UNAUTHORIZED, (once_already(), FORGET(EX, BUNDLE)));
    REFUSES(FOREIGN_INQUIRY, put(changed(FRAME_RESPONSE, "header.inquiry", TO_ONE)));
    assert_false(mix_fill_pools(&cast.homes[EX], "acme", 1, &cast.failure));
}

/* A response of type 0 whose value is no point. */
static void put_bad_commitment(void)
{
    uint8_t value[RETRIEVAL_VALUE_SIZE] = {1};
    struct forgery bundle = taken(FRAME_BUNDLE);
    struct span responses = forgery_field(&bundle, "responses")->bytes;
    uint8_t *copy = arena_copy(&cast.scratch, responses);
    noise_make(copy, &cast.key.public, &cast.homes[EX].consortium.retrieval.shape, 0, value, 1);
    put(with_bytes(FRAME_BUNDLE, "responses", SPAN(copy, responses.size)));
}

static struct nums encrypted(struct nums plaintexts)
{
    const struct paillier_public *key = &cast.key.public;
    struct nums ciphertexts = paillier_encrypt_zeros(
        &cast.scratch, key, paillier_random(&cast.scratch, key, plaintexts.count));
    paillier_add(key, ciphertexts, plaintexts);
    return ciphertexts;
}

/* One more response, which holds p: the result, working mod p, takes it for an empty slot. */
static void add_unprovable_response(void)
{
    const struct paillier_public *key = &cast.key.public;
    struct nums inner = encrypted(nums_resized(&cast.scratch, cast.key.factors[0].p, key->width));
    struct forgery bundle = taken(FRAME_BUNDLE);
    WRITER(responses);
    write_bytes(&responses, forgery_field(&bundle, "responses")->bytes);
    write_bytes(&responses, nums_bytes(&cast.scratch, 2 * key->size,
                                       encrypted(paillier_split(&cast.scratch, key, inner))));
    put(with_bytes(FRAME_BUNDLE, "responses", writer_span(&responses)));
}

static void the_result(void **state)
{
    AT(figures, "result");
    REFUSES(UNKNOWN_INQUIRY, meddle(BANK, "DELETE FROM asked"));
    REFUSES(SIGNATURE, put(badly_signed(FRAME_BUNDLE)));
    REFUSES(BAD_VALUE, put(changed(FRAME_BUNDLE, "responses", EMPTIED)));
    REFUSES(BAD_VALUE,
            (put(changed(FRAME_BUNDLE, "responses", TO_ZERO)), cast.now.result.evidence = false));
    SAYS("does not decrypt");
    REFUSES(BAD_VALUE, put(changed(FRAME_BUNDLE, "delta_r", ORDER_ADDED)));
    REFUSES(BAD_VALUE, put_bad_commitment());
    SAYS("not on the curve");
    REFUSES(NONE, (add_unprovable_response(), cast.now.result.evidence = false));
    REFUSES(BAD_VALUE, add_unprovable_response());
    REFUSES(INCONSISTENT, put(changed(FRAME_BUNDLE, "delta_r", TO_ONE)));

    REFUSES(SWAPPED, put(changed(FRAME_CLAIM, "r_o", TO_ONE)));
    REFUSES(CONFLICT, add_too(changed(FRAME_CLAIM, "r_o", TO_ONE)));
    REFUSES(SEAL, put_and_relink(badly_covered(FRAME_CLAIM)));
    REFUSES(FOREIGN_INQUIRY, put_and_relink(changed(FRAME_CLAIM, "ctx", TO_ZERO)));
    REFUSES(INVALID_CLAIM, put_and_relink(changed(FRAME_CLAIM, "r_o", ORDER_ADDED)));
    REFUSES(INVALID_CLAIM, put_and_relink(changed(FRAME_CLAIM, "claim.proof.responses", TO_ONE)));
}

static void the_answer(void **state)
{
    static const char *const parts[] = {"sum.value", "count.value", "variance.numerator"};
    AT(figures, "result");
    REFUSES(MISSING, drop(FRAME_QUESTION));
    REFUSES(MISSING, drop(FRAME_ANSWER));
    REFUSES(SEAL, put(badly_covered(FRAME_ANSWER)));
    REFUSES(FOREIGN_INQUIRY, put(changed(FRAME_ANSWER, "ctx", TO_ZERO)));
    REFUSES(SWAPPED, put(changed(FRAME_ANSWER, "claim", TO_ZERO)));
    REFUSES(INVALID_ANSWER, put(with_number(FRAME_ANSWER, "asks", ASK_FIGURES | 32)));
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        REFUSES(INVALID_ANSWER, put(changed(FRAME_ANSWER, parts[i], TO_ONE)));
    REFUSES(SECOND_ANSWER, add_too(changed(FRAME_ANSWER, "sum.value", TO_ONE)));
    REFUSES(SECOND_ANSWER, (once_already(), put(changed(FRAME_ANSWER, "sum.value", TO_ONE))));
}

static void a_comparison_must_hold(void **state)
{
    AT(limit, "");
    put(changed(FRAME_ANSWER, "range.side", TO_ZERO));
    EXPECT("acme zenith lock match authorize mix result", INVALID_ANSWER);
    AT(enrolment, "");
    cast_ask(ASK_PRIVATE_LIMIT, 5);
    EXPECT("certificate apply query ask open acme zenith consent answer", NONE);
    put(changed(FRAME_ANSWER, "private.trapdoor", TOP_BIT_SET));
    EXPECT("lock match authorize mix result", INVALID_ANSWER);
}

static void add_refusal(bool in_inquiry, enum frame_type withheld, enum fault fault)
{
    WRITER(out);
    struct frame query = cast_frame(FRAME_QUERY);
    refusal_write(
        &out,
        &(struct envelope){.inquiry = in_inquiry ? *frame_inquiry(&query) : (struct digest){{0}}},
        (struct refuser){"test", withheld}, &(struct error){fault});
    cast_add(writer_span(&out));
}

static void refusals_and_strays(void **state)
{
    AT(figures, "lock");
    REFUSES(DECLINED, add_refusal(true, FRAME_CONSENT, FAULT_DECLINED));
    REFUSES(NONE, add_refusal(true, FRAME_CONSENT, FAULT_BUSY));
    REFUSES(BUSY, (add_refusal(true, FRAME_CONSENT, FAULT_BUSY), drop(FRAME_CONSENT)));
    assert_int_equal(cast.outcome, OUTCOME_RELAYED);
    REFUSES(MALFORMED, (add_refusal(true, 0, FAULT_BUSY), put(misshapen(FRAME_REFUSAL))));
    REFUSES(SYSTEM, add_refusal(false, 0, FAULT_SYSTEM));
    REFUSES(FOREIGN_CHARTER, put(changed(FRAME_VALIDITY, "header.charter", TO_ONE)));
    REFUSES(MISSING, cast.now.stream = cast_frame(FRAME_CERTIFICATE).bytes);
    REFUSES(FOREIGN_INQUIRY, put(changed(FRAME_CONSENT, "header.inquiry", TO_ONE)));
    REFUSES(FOREIGN_INQUIRY, add_too(changed(FRAME_CONSENT, "header.inquiry", TO_ONE)));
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
        cmocka_unit_test(collecting),
        cmocka_unit_test(locking_the_consent),
        cmocka_unit_test(matching),
        cmocka_unit_test(mixing),
        cmocka_unit_test(the_result),
        cmocka_unit_test(the_answer),
        cmocka_unit_test(a_comparison_must_hold),
        cmocka_unit_test(refusals_and_strays),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, setup, cast_teardown);
}
