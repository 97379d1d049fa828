/* Each check that only a live inquiry has, met on its own. */
#include "support/recordings.h"

#include "crypto/noise.h"
#include "inquiry/derive.h"
#include "inquiry/item.h"
#include "store/book.h"
#include "store/inquiries.h"

static void an_honest_inquiry(void **state)
{
    AT(figures, "result");
    EXPECT("result pay", NONE);
    assert_memory_equal(parties.now.finding.values, parties_totals.of, sizeof parties_totals.of);
    EXPECT("audit", NONE);
    assert_memory_equal(parties.now.finding.values, parties_totals.of, sizeof parties_totals.of);
}

static void asking(void **state)
{
    AT(figures, "query");
    REFUSES(OTHER_KIND, parties.now.query.live = false);
    REFUSES(NOT_ALLOWED, parties.now.query.hold++);
    REFUSES(NOT_ALLOWED, parties.now.query.hold_instalment++);
    REFUSES(NOT_ALLOWED,
            put(with_number(FRAME_LIVE_APPLICATION, "allowed.opened", ALL_FIGURES - 1)));
    REFUSES(NOT_ALLOWED, put(with_number(FRAME_LIVE_APPLICATION, "allowed.hold", 0)));
    SAYS("did not allow a hold");
    REFUSES(FOREIGN_INQUIRY, put(changed(FRAME_LIVE_APPLICATION, "link", BIT_FLIPPED)));
    REFUSES(ASKED_ALREADY, (once_already(), parties.now.query.hold--));
    REFUSES(ASKED_ALREADY, (once_already(), parties.now.query.hold_instalment--));
    REFUSES(ASKED_ALREADY, (once_already(), parties.now.query.opened = BALANCE_FIGURES));
    AT(figures, "open");
    EXPECT("ask", ASKED_ALREADY);
    SAYS("from octo-query --ask");
    AT(limit, "ask");
    REFUSES(NOT_ALLOWED, parties.now.ask.figures.public_limits = ALL_FIGURES);
    REFUSES(USAGE, parties.now.ask.repeated = true);
    REFUSES(ASKED_ALREADY, (once_already(), parties.now.ask.limits[FIGURE_COUNT]++));

    AT(enrolment, "");
    parties_ask(ASK_SUM, 0);
    EXPECT("certificate apply", NONE);
    parties.now.query.live = true;
    EXPECT("query", OTHER_KIND);
}

static struct {
    uint64_t shift;
    struct digest certificate;
} redating;

/* A consent with a sound proof, for another date or certificate. */
static bool consent_again(struct step *step)
{
    struct live_application application;
    struct consent_message consent;
    struct key tau_o;
    uint8_t y[USER_SECRET_SIZE];
    TRY(live_applications_find(step->db, &step->inquiry.id, &application));
    struct digest kappa_hash = derive_kappa_hash(&application.kappa);
    consent.date = step->now - step->now % MINUTE + redating.shift;
    consent.kappa = application.kappa;
    derive_live_tau_o(&tau_o, &application.link);
    derive_live_token(&consent.token, &tau_o);
    derive_live_y(&y, &home_newest_keys(step->home)->tau_e, &step->inquiry.id, consent.date);
    consent.c = plaintext_encrypt_and_prove(
        step->arena, live_consent_scope(step, &redating.certificate, consent.date, &kappa_hash),
        &parties.key.public, y, &consent.proof);
    step_write(step, (struct envelope){.recipient = &step->consortium->charter.sealing_key},
               MESSAGE(consent, &consent));
    return true;
}

static void consent_dated(uint64_t shift, bool for_the_bank)
{
    struct frame certificate = parties_frame(for_the_bank ? FRAME_CERTIFICATE : FRAME_QUERY);
    redating.shift = shift;
    redating.certificate = *frame_hash(&certificate);
    parties_replace(parties_frame(FRAME_LIVE_CONSENT), parties_step(ALICE, consent_again));
}

/* The frame of another inquiry, with this one's header. */
static void replay(const struct recording *other, const char *act, enum frame_type type)
{
    struct span here = parties.now.stream;
    struct forgery present = taken(type);
    stream_from(other, act);
    struct forgery old = taken(type);
    old.values[1] = present.values[1];
    parties.now.stream = here;
    put(&old);
}

static void opening(void **state)
{
    AT(figures, "open");
    REFUSES(NONE, consent_dated(9 * MINUTE, true));
    REFUSES(CLOCK, consent_dated(12 * MINUTE, true));
    REFUSES(EXPIRED, consent_dated(0 - 61 * MINUTE, true));
    REFUSES(INVALID_CONSENT, consent_dated(1, true));
    REFUSES(INVALID_CONSENT, consent_dated(0, false));
    REFUSES(EXPIRED, inquiries_note_restore(&parties.homes[EX].db, clock_now() - 9 * MINUTE));
    REFUSES(INVALID_CONSENT, replay(&limit, "open", FRAME_LIVE_CONSENT));
    REFUSES(INVALID_CONSENT, put(changed(FRAME_LIVE_CONSENT, "token", BIT_FLIPPED)));
    REFUSES(INVALID_CONSENT, put(changed(FRAME_LIVE_CONSENT, "kappa", BIT_FLIPPED)));
    REFUSES(SEAL, put(badly_covered(FRAME_LIVE_CONSENT)));
    REFUSES(MISSING, drop(FRAME_LIVE_CONSENT));
    REFUSES(SECOND_CONSENT, add_too(changed(FRAME_LIVE_CONSENT, "kappa", BIT_FLIPPED)));
    REFUSES(SECOND_QUERY, (once_already(), consent_dated(MINUTE, true)));
    REFUSES(EXPIRED, (once_already(), FORGET(EX, LIVE_CHALLENGE)));
    AT(figures, "match");
    EXPECT("lock", USAGE);
    EXPECT("consent", USAGE);
}

static void matching(void **state)
{
    AT(figures, "query");
    put(with_number(FRAME_LIVE_APPLICATION, "allowed.min_group", 4));
    EXPECT("query open match", DECLINED);
    EXPECT("pay", UNKNOWN_INQUIRY);
    AT(figures, "match");
    REFUSES(NO_MATCH, put(changed(FRAME_LIVE_TABLE, "c", TO_ONE)));
    EXPECT("pay", UNKNOWN_INQUIRY);
    REFUSES(OTHER_KIND, meddle(BANK, "UPDATE asked SET live = 0"));
    REFUSES(HOLD_ENDED, own_inquiries_note_restore(&parties.homes[BANK].db));
}

static void responding(void **state)
{
    AT(figures, "authorize");
    EXPECT("acme", MISSING);
    AT(figures, "acme");
    REFUSES(SIGNATURE, put(badly_signed(FRAME_LIVE_AUTHORIZATION)));
    REFUSES(FOREIGN_INQUIRY, put(changed(FRAME_LIVE_AUTHORIZATION, "ctx", TO_ZERO)));
    REFUSES(STALE_BOOK,
            book_keep_facts(&parties.homes[ACME].db, &(struct book_facts){.behind = true}));
}

static struct span seed_of_the_next_lender(void)
{
    struct span here = parties.now.stream;
    drop(FRAME_LIVE_RESPONSE);
    struct forgery next = taken(FRAME_LIVE_RESPONSE);
    parties.now.stream = here;
    return forgery_field(&next, "sealed_seed")->bytes;
}

static void bundling(void **state)
{
    AT(figures, "mix");
    REFUSES(SIGNATURE, put(badly_signed(FRAME_LIVE_RESPONSE)));
    REFUSES(UNAUTHORIZED, put(changed(FRAME_LIVE_RESPONSE, "authorization", TO_ZERO)));
    REFUSES(BAD_VALUE, put(changed(FRAME_LIVE_RESPONSE, "ciphertexts", TO_N)));
    SAYS("acme");
    REFUSES(BAD_VALUE, put(changed(FRAME_LIVE_RESPONSE, "sealed_seed", BIT_FLIPPED)));
    SAYS("acme");
    REFUSES(BAD_VALUE,
            put(with_bytes(FRAME_LIVE_RESPONSE, "sealed_seed", seed_of_the_next_lender())));
    REFUSES(BAD_VALUE, put(with_number(FRAME_LIVE_RESPONSE, "figures", ALL_FIGURES + 16)));
    REFUSES(BAD_VALUE, put(with_number(FRAME_LIVE_RESPONSE, "figures", FIGURE_BIT(FIGURE_SUM))));
    REFUSES(BAD_VALUE, put(with_number(FRAME_LIVE_RESPONSE, "as_of", 0)));
    REFUSES(BAD_VALUE, put(with_number(FRAME_LIVE_RESPONSE, "as_of", INT64_MAX)));
    REFUSES(SILENT_LENDERS,
            (parties.now.closing.min_coverage = FULL_COVERAGE, drop(FRAME_LIVE_RESPONSE)));
    REFUSES(SILENT_LENDERS, (parties.now.closing.after = 60, drop(FRAME_LIVE_RESPONSE)));
    AT(figures, "acme");
    EXPECT("mix", SILENT_LENDERS);
    EXPECT("collect", SILENT_LENDERS);
    AT(figures, "authorize");
    stream_from(&figures, "mix");
    EXPECT("collect", UNAUTHORIZED);
    assert_null(strstr(parties.failure.message, "the response of"));
    EXPECT("mix", UNAUTHORIZED);
}

/* acme signs a response of this type. That of type 0 holds a value whose C is no point. */
static void respond_with(size_t type)
{
    uint8_t value[RETRIEVAL_VALUE_SIZE] = {0};
    const struct consortium *consortium = &parties.homes[EX].consortium;
    size_t size = consortium->measures[MEASURE_RESPONSE];
    uint8_t *response = arena_new(&parties.scratch, size, 1);
    value[POINT_SIZE - 1 - (sizeof(struct item) - sizeof value)] =
        0xff; /* an item is longer: this is the last byte of C */
    noise_make(response, &parties.key.public, &consortium->retrieval.shape, type, value, 1);
    put(with_bytes(FRAME_LIVE_RESPONSE, "ciphertexts", SPAN(response, size)));
}

static void a_malformed_response_names_its_lender(void **state)
{
    for (size_t how = 0; how < 4; how++) {
        AT(figures, "mix");
        if (how == 3)
            put(changed(FRAME_LIVE_RESPONSE, "ciphertexts", TO_NEIGHBOUR));
        else
            respond_with(how);
        EXPECT("mix items", BAD_VALUE);
        SAYS("acme signed");
        EXPECT("pay", HOLD_ENDED);
    }
}

/* The exchanger changes acme's response, and names the new one in its bundle. */
static void rebundle(const struct forgery *response)
{
    struct frame made = {forgery_write(response)};
    struct forgery bundle = taken(FRAME_LIVE_BUNDLE);
    struct span hashes = forgery_field(&bundle, "responses")->bytes;
    struct digest *list = arena_copy(&parties.scratch, hashes);
    list[0] = *frame_hash(&made);
    parties_add(made.bytes);
    put(with_bytes(FRAME_LIVE_BUNDLE, "responses", SPAN(list, hashes.size)));
}

static void with_covered(const char *bytes, size_t count)
{
    put(with_bytes(FRAME_LIVE_BUNDLE, "covered", SPAN(bytes, count)));
}

static const char *const lists[] = {"covered", "responses", "figures", "as_of", "seeds"};

/* All those that have an item for each covered lender. */
static void change_lists(enum change change)
{
    for (size_t i = 1; i < COUNT_OF(lists); i++)
        put(changed(FRAME_LIVE_BUNDLE, lists[i], change));
}

static void decrypting(void **state)
{
    AT(figures, "items");
    REFUSES(NONE, rebundle(with_text(FRAME_LIVE_RESPONSE, "lender", "acme")));
    REFUSES(SIGNATURE, rebundle(badly_signed(FRAME_LIVE_RESPONSE)));
    REFUSES(MALFORMED, rebundle(misshapen(FRAME_LIVE_RESPONSE)));
    REFUSES(SWAPPED, rebundle(changed(FRAME_LIVE_RESPONSE, "header.inquiry", TO_ZERO)));
    REFUSES(SWAPPED, rebundle(changed(FRAME_LIVE_RESPONSE, "ctx", TO_ZERO)));
    REFUSES(SWAPPED, rebundle(changed(FRAME_LIVE_RESPONSE, "authorization", TO_ZERO)));
    REFUSES(SWAPPED, rebundle(with_text(FRAME_LIVE_RESPONSE, "lender", "zenith")));
    REFUSES(SWAPPED, rebundle(with_number(FRAME_LIVE_RESPONSE, "figures", BALANCE_FIGURES)));
    REFUSES(SWAPPED, rebundle(with_number(FRAME_LIVE_RESPONSE, "as_of", 5)));
    REFUSES(MISSING, put(changed(FRAME_LIVE_BUNDLE, "responses", BIT_FLIPPED)));
    REFUSES(SIGNATURE, put(changed(FRAME_LIVE_BUNDLE, "responses", TO_NEIGHBOUR)));
    REFUSES(SIGNATURE, put(badly_signed(FRAME_LIVE_BUNDLE)));
    REFUSES(SWAPPED, put(changed(FRAME_LIVE_BUNDLE, "roster", TO_ZERO)));
    REFUSES(MISSING, drop(FRAME_ROSTER));
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        REFUSES(BAD_VALUE, put(changed(FRAME_LIVE_BUNDLE, lists[i], ITEM_DROPPED)));
        REFUSES(BAD_VALUE, put(changed(FRAME_LIVE_BUNDLE, lists[i], ITEM_ADDED)));
    }
    REFUSES(BAD_VALUE, with_covered("\1\1\2", 3));
    REFUSES(BAD_VALUE, change_lists(ITEM_DROPPED));
    REFUSES(BAD_VALUE, (change_lists(EMPTIED), with_covered("\0\0\0", 3)));
    REFUSES(BAD_VALUE, with_covered("\1\1\0", 3));
    REFUSES(BAD_VALUE, put(changed(FRAME_LIVE_BUNDLE, "figures", TO_ZERO)));
    REFUSES(UNKNOWN_INQUIRY, meddle(BANK, "DELETE FROM asked"));
    REFUSES(EXPIRED, LATER);
    REFUSES(SWAPPED, (once_already(), put(changed(FRAME_LIVE_BUNDLE, "seeds", TO_ZERO))));
    REFUSES(EXPIRED, (once_already(), FORGET(BANK, ITEMS)));
}

/* acme's book has no arrears. */
static void bundle_without_a_figure(void)
{
    AT(figures, "mix");
    put(with_number(FRAME_LIVE_RESPONSE, "figures", ALL_FIGURES & ~FIGURE_BIT(FIGURE_ARREARS)));
    EXPECT("mix items", NONE);
}

static void seal_statement(struct span statement)
{
    put_and_relink(with_bytes(FRAME_SEALED_STATEMENT, "statement", statement));
}

/* acme's, with the certificate that it needs. */
static void seal_another_lenders_statement(void)
{
    struct span here = parties.now.stream;
    EXPECT("acme-states", NONE);
    struct frame certificate = parties_frame(FRAME_CERTIFICATE),
                 statement = parties_frame(FRAME_STATEMENT);
    parties.now.stream = here;
    seal_statement(statement.bytes);
    parties_add(certificate.bytes);
}

static void seal_an_unsigned_statement(void)
{
    struct forgery sealed = taken(FRAME_SEALED_STATEMENT);
    struct forgery statement =
        parties_forge((struct frame){forgery_field(&sealed, "statement")->bytes});
    statement.signer = NULL;
    seal_statement(forgery_write(&statement));
}

static void claiming(void **state)
{
    AT(figures, "claim");
    REFUSES(EXPIRED, LATER);
    REFUSES(UNKNOWN_INQUIRY, meddle(ALICE, "DELETE FROM live_applications"));
    REFUSES(SIGNATURE, seal_an_unsigned_statement());
    REFUSES(BAD_VALUE, seal_another_lenders_statement());
    REFUSES(MISSING, drop(FRAME_ITEMS));
    REFUSES(MISSING, drop(FRAME_LIVE_BUNDLE));
    REFUSES(SIGNATURE, put(badly_signed(FRAME_ITEMS)));
    REFUSES(SEAL, put(badly_covered(FRAME_ITEMS)));
    REFUSES(FOREIGN_INQUIRY, put(changed(FRAME_ITEMS, "ctx", TO_ZERO)));
    REFUSES(SWAPPED, put(changed(FRAME_ITEMS, "bundle", TO_ZERO)));
    REFUSES(BAD_VALUE, put(changed(FRAME_ITEMS, "items", ITEM_ADDED)));
    REFUSES(DECLINED, put_and_relink(changed(FRAME_LIVE_BUNDLE, "kappa_hash", TO_ZERO)));
    REFUSES(NO_ANSWER, put_and_relink(changed(FRAME_LIVE_BUNDLE, "seeds", BIT_FLIPPED)));
    REFUSES(DECLINED, put_and_relink(with_number(FRAME_LIVE_CHALLENGE, "group", 0)));
    REFUSES(NOT_ALLOWED, put(with_number(FRAME_ITEMS, "hold", HOLD + 1)));
    REFUSES(NOT_ALLOWED, put(with_number(FRAME_ITEMS, "hold_instalment", HOLD_INSTALMENT + 1)));
    REFUSES(MISSING, drop(FRAME_SEALED_STATEMENT));
    REFUSES(SEAL, put_and_relink(badly_covered(FRAME_SEALED_STATEMENT)));
    REFUSES(BAD_VALUE, put_and_relink(changed(FRAME_SEALED_STATEMENT, "statement", TO_ZERO)));
    REFUSES(EXPIRED, (once_already(), FORGET(ALICE, LIVE_CLAIM)));
    AT(limit, "claim");
    REFUSES(NOT_ALLOWED,
            put_and_relink(with_number(FRAME_LIVE_QUESTION, "figures.public_limits", 0xc)));
    EXPECT("answer", MISSING);

    bundle_without_a_figure();
    parties.now.claim.min_coverage = FULL_COVERAGE;
    EXPECT("claim", COVERAGE);
    SAYS("acme (no arrears)");
    AT(figures, "claim");
    put_and_relink(with_bytes(FRAME_LIVE_BUNDLE, "figures", SPAN("\3\3\3", 3)));
    EXPECT("claim", COVERAGE);
    SAYS("no lender's book");
}

static void deciding(void **state)
{
    AT(figures, "result");
    REFUSES(MISSING, drop(FRAME_ITEMS));
    REFUSES(MISSING, drop(FRAME_LIVE_CLAIM));
    REFUSES(SWAPPED, put_and_relink(changed(FRAME_LIVE_CLAIM, "items", TO_ZERO)));
    REFUSES(MISSING, drop(FRAME_LIVE_BUNDLE));
    REFUSES(MISSING, drop(FRAME_LIVE_QUESTION));
    REFUSES(MISSING, drop(FRAME_LIVE_RESPONSE));
    REFUSES(HOLD_ENDED, meddle(BANK, "DELETE FROM holds"));
    REFUSES(INVALID_ANSWER, put(with_bytes(FRAME_LIVE_ANSWER, "range.side", SPAN("", 1))));
    REFUSES(INVALID_CLAIM, put(changed(FRAME_LIVE_CLAIM, "claim.k_arrears", TO_BASE_POINT)));
    REFUSES(INVALID_ANSWER, put(with_number(FRAME_LIVE_ANSWER, "figures.opened", BALANCE_FIGURES)));
    REFUSES(INVALID_ANSWER, put(changed(FRAME_LIVE_ANSWER, "opening.value", ITEM_DROPPED)));
    REFUSES(INVALID_ANSWER, put(changed(FRAME_LIVE_ANSWER, "opening.value", TO_ONE)));
    stream_from(&figures, "result");
    EXPECT("result", SECOND_ANSWER);
    AT(limit, "result");
    REFUSES(INVALID_ANSWER,
            put(with_bytes(FRAME_LIVE_ANSWER, "opening.blinding", SPAN_OF(H.point))));
    REFUSES(INVALID_ANSWER,
            put(with_bytes(FRAME_LIVE_ANSWER, "private.trapdoor", SPAN_OF(H.point))));
    REFUSES(HOLD_ENDED, EXPECT("release", NONE));
    REFUSES(HOLD_ENDED, LATER);
    REFUSES(NONE, (once_already(), (void)parties_run("release")));

    bundle_without_a_figure();
    parties.now.result.min_coverage = FULL_COVERAGE;
    EXPECT("claim result", COVERAGE);
    parties.now.result.min_coverage = 0;
    EXPECT("result pay", NONE);
}

static void paying(void **state)
{
    AT(figures, "result");
    EXPECT("pay", REFUSED);
    EXPECT("result pay", NONE);
    EXPECT("pay", HOLD_ENDED);
    SAYS("already paid");
    EXPECT("release", HOLD_ENDED);
    AT(figures, "bank");
    EXPECT("mix items claim result pay", COVERAGE);
    AT(figures, "match");
    EXPECT("release", UNKNOWN_INQUIRY);
    AT(figures, "");
    EXPECT("certificate apply query open match pay", UNEXPECTED);
    AT(figures, "");
    meddle(BANK, "UPDATE holds SET amount = 1 << 48");
    EXPECT("pay", REFUSED);
}

static void links_beside_a_statement(void **state)
{
    static struct recording stating;
    AT(figures, "");
    assert_int_equal(parties_record(&stating, "bank-states add"), FAULT_NONE);
    AT(stating, "add");
    REFUSES(MALFORMED, put(misshapen(FRAME_LINKS)));
    REFUSES(SIGNATURE, put(badly_signed(FRAME_LINKS)));
    REFUSES(WRONG_PERSON, put(changed(FRAME_LINKS, "tag", TO_ONE)));
}

static void auditing(void **state)
{
    AT(figures, "");
    put(changed(FRAME_LIVE_EVIDENCE, "tau_o", BIT_FLIPPED));
    AUDIT_SAYS("fails record evidence");
    AGAIN();
    put(with_bytes(FRAME_LIVE_EVIDENCE, "limits", SPAN("12345678", 8)));
    AUDIT_SAYS("fails record evidence");
    AGAIN();
    put(changed(FRAME_LIVE_EVIDENCE, "openings.values", BIT_FLIPPED));
    AUDIT_SAYS("fails proof decryption");
    AGAIN();
    drop(FRAME_LIVE_RESPONSE);
    AUDIT_SAYS("lacking signature live_response, by acme");
    AUDIT_SAYS("lacking proof decryption");
    AGAIN();
    put(with_bytes(FRAME_LIVE_EVIDENCE, "ask_seeds", SPAN_OF(H.point)));
    AUDIT_SAYS("fails record evidence");
    AGAIN();
    drop(FRAME_ITEMS);
    AUDIT_SAYS("lacking record evidence");
    AGAIN();
    put_and_relink(changed(FRAME_ITEMS, "items", TO_NEIGHBOUR));
    AUDIT_SAYS("fails proof claim");
    AGAIN();
    put(changed(FRAME_LIVE_BUNDLE, "seeds", ITEM_DROPPED));
    AUDIT_SAYS("fails record responses");
    uint64_t minute = clock_now() / MINUTE * MINUTE, dates[] = {MINUTE, minute + 1, minute + DAY};
    for (size_t i = 0; i < COUNT_OF(dates); i++) {
        AGAIN();
        put_and_relink(with_number(FRAME_LIVE_TABLE, "date", dates[i]));
        AUDIT_SAYS("the consent's date");
    }
    AGAIN();
    put_and_relink(changed(FRAME_LIVE_BUNDLE, "kappa_hash", TO_ZERO));
    AUDIT_SAYS("another consent than the table");
    AT(limit, "ask");
    drop(FRAME_LIVE_CONSENT);
    EXPECT("audit", MISSING);
    AUDIT_SAYS("holds proof validity");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_honest_inquiry),
        cmocka_unit_test(asking),
        cmocka_unit_test(opening),
        cmocka_unit_test(matching),
        cmocka_unit_test(responding),
        cmocka_unit_test(bundling),
        cmocka_unit_test(a_malformed_response_names_its_lender),
        cmocka_unit_test(decrypting),
        cmocka_unit_test(claiming),
        cmocka_unit_test(deciding),
        cmocka_unit_test(paying),
        cmocka_unit_test(links_beside_a_statement),
        cmocka_unit_test(auditing),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, recordings_setup_live, parties_teardown);
}
