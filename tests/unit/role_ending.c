/* Each check from the collecting of responses to the result, met on its own. */
#include "support/recordings.h"

#include "inquiry/refusal.h"
#include "role/exchanger/mix.h"

static void collecting(void **state)
{
    static const char *const acts[] = {"collect", "close", "mix"};
    for (size_t i = 0; i < COUNT_OF(acts); i++) {
        static struct recording here;
        parties_rewind_to(&figures, "mix");
        assert_int_equal(parties_record(&here, acts[i]), FAULT_NONE);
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
    parties.now.stream = parties_frame(FRAME_RESPONSE).bytes;
    EXPECT("collect", EXPIRED);
}

static void reprove(const struct forgery *consent)
{
    struct forgery copy = *consent;
    forgery_prove_consent(&copy, parties.homes[ALICE].keys[0], &parties.key.public);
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
    assert_false(mix_fill_pools(&parties.homes[EX], "acme", 1, &parties.failure));
}

/* A response of type 0 whose value is no point. */
static void put_bad_commitment(void)
{
    uint8_t value[RETRIEVAL_VALUE_SIZE] = {1};
    struct forgery bundle = taken(FRAME_BUNDLE);
    struct span responses = forgery_field(&bundle, "responses")->bytes;
    uint8_t *copy = arena_copy(&parties.scratch, responses);
    noise_make(copy, &parties.key.public, &parties.homes[EX].consortium.retrieval.shape, 0, value,
               1);
    put(with_bytes(FRAME_BUNDLE, "responses", SPAN(copy, responses.size)));
}

static struct nums encrypted(struct nums plaintexts)
{
    const struct paillier_public *key = &parties.key.public;
    struct nums ciphertexts = paillier_encrypt_zeros(
        &parties.scratch, key, paillier_random(&parties.scratch, key, plaintexts.count));
    paillier_add(key, ciphertexts, plaintexts);
    return ciphertexts;
}

/* One more response, which holds p: the result, working mod p, takes it for an empty slot. */
static void add_unprovable_response(void)
{
    const struct paillier_public *key = &parties.key.public;
    struct nums inner =
        encrypted(nums_resized(&parties.scratch, parties.key.factors[0].p, key->width));
    struct forgery bundle = taken(FRAME_BUNDLE);
    WRITER(responses);
    write_bytes(&responses, forgery_field(&bundle, "responses")->bytes);
    write_bytes(&responses, nums_bytes(&parties.scratch, 2 * key->size,
                                       encrypted(paillier_split(&parties.scratch, key, inner))));
    put(with_bytes(FRAME_BUNDLE, "responses", writer_span(&responses)));
}

static void the_result(void **state)
{
    AT(figures, "result");
    REFUSES(UNKNOWN_INQUIRY, meddle(BANK, "DELETE FROM asked"));
    REFUSES(SIGNATURE, put(badly_signed(FRAME_BUNDLE)));
    REFUSES(BAD_VALUE, put(changed(FRAME_BUNDLE, "responses", EMPTIED)));
    REFUSES(BAD_VALUE, (put(changed(FRAME_BUNDLE, "responses", TO_ZERO)),
                        parties.now.result.evidence = false));
    SAYS("does not decrypt");
    REFUSES(BAD_VALUE, put(changed(FRAME_BUNDLE, "delta_r", ORDER_ADDED)));
    REFUSES(BAD_VALUE, put_bad_commitment());
    SAYS("not on the curve");
    REFUSES(NONE, (add_unprovable_response(), parties.now.result.evidence = false));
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
    parties_ask(ASK_PRIVATE_LIMIT, 5);
    EXPECT("certificate apply query ask open acme zenith consent answer", NONE);
    put(changed(FRAME_ANSWER, "private.trapdoor", TOP_BIT_SET));
    EXPECT("lock match authorize mix result", INVALID_ANSWER);
}

static void add_refusal(bool in_inquiry, enum frame_type withheld, enum fault fault)
{
    WRITER(out);
    struct frame query = parties_frame(FRAME_QUERY);
    refusal_write(
        &out,
        &(struct envelope){.inquiry = in_inquiry ? *frame_inquiry(&query) : (struct digest){{0}}},
        (struct refuser){"test", withheld, withheld == FRAME_RESPONSE ? "silent" : NULL},
        &(struct error){fault});
    parties_add(writer_span(&out));
}

static void refusals_and_strays(void **state)
{
    AT(figures, "lock");
    REFUSES(DECLINED, add_refusal(true, FRAME_CONSENT, FAULT_DECLINED));
    REFUSES(NONE, add_refusal(true, FRAME_CONSENT, FAULT_BUSY));
    REFUSES(BUSY, (add_refusal(true, FRAME_CONSENT, FAULT_BUSY), drop(FRAME_CONSENT)));
    assert_int_equal(parties.outcome, OUTCOME_RELAYED);
    REFUSES(MALFORMED, (add_refusal(true, 0, FAULT_BUSY), put(misshapen(FRAME_REFUSAL))));
    REFUSES(NEEDS_SYNC, add_refusal(true, FRAME_RESPONSE, FAULT_NEEDS_SYNC));
    assert_int_equal(parties.outcome, OUTCOME_DONE_DESPITE);
    REFUSES(SYSTEM, add_refusal(false, 0, FAULT_SYSTEM));
    REFUSES(FOREIGN_CHARTER, put(changed(FRAME_VALIDITY, "header.charter", TO_ONE)));
    REFUSES(MISSING, parties.now.stream = parties_frame(FRAME_CERTIFICATE).bytes);
    REFUSES(FOREIGN_INQUIRY, put(changed(FRAME_CONSENT, "header.inquiry", TO_ONE)));
    REFUSES(FOREIGN_INQUIRY, add_too(changed(FRAME_CONSENT, "header.inquiry", TO_ONE)));
}

static void too_many_inquiries(void **state)
{
    WRITER(out);
    for (uint64_t i = 1; i <= MAX_INQUIRIES + 1; i++) {
        struct digest id = {{0}};
        size_t start = out.size;
        store_uint(id.bytes, 8, i);
        frame_write_header(&out, FRAME_CONSENT, &id, &id, 0);
        frame_write_hash(&out, start);
    }
    AT(figures, "lock");
    REFUSES(TOO_LARGE, parties.now.stream = writer_span(&out));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(collecting),
        cmocka_unit_test(locking_the_consent),
        cmocka_unit_test(matching),
        cmocka_unit_test(mixing),
        cmocka_unit_test(the_result),
        cmocka_unit_test(the_answer),
        cmocka_unit_test(a_comparison_must_hold),
        cmocka_unit_test(refusals_and_strays),
        cmocka_unit_test(too_many_inquiries),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, recordings_setup, parties_teardown);
}
