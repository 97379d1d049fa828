/* Passes: the manual's check values, and an originator that sends false, missing and second ones to
 * learn from her reaction whether she owes anything. */
#include "support/recordings.h"

#include "base/text.h"
#include "inquiry/item.h"
#include "inquiry/pass.h"
#include "inquiry/refusal.h"
#include "inquiry/shared_key.h"
#include "ledger/id.h"
#include "role/lender/passes.h"
#include "wire/columns.h"

/* She has no statement. acme answers under key 1, and the others under key 2. */
static struct recording owing, clear;

static void share_a_key(void)
{
    WRITER(file);
    STREAM(stream);
    uint64_t number;
    struct digest fingerprint;
    struct error *err = &parties.failure;
    assert_true(members_key_make(&parties.homes[ACME], &file, &number, &fingerprint, err));
    assert_true(stream_read_bytes(&stream, writer_span(&file), err));
    for (enum party party = ACME; party <= BANK; party++)
        assert_true(members_key_adopt(&parties.homes[party], &stream, &fingerprint, err));
}

static void switch_on(enum party party)
{
    assert_true(lender_switch_passes(&parties.homes[party], true, &parties.failure));
}

static int setup(void **state)
{
    static struct id alice;
    if (parties_setup_live(state) != 0 || parties_record(&enrolment, LIVE_ENROLMENT))
        return -1;
    parties_rewind_to(&enrolment, "acme-states");
    EXPECT("list bank-syncs", NONE);
    share_a_key();
    switch_on(ACME);
    share_a_key();
    switch_on(ZENITH);
    switch_on(BANK);
    assert_true(id_parse(&alice, span_of_text("U7"), &parties.failure));
    parties_ask_live((struct figure_question){ALL_FIGURES}, parties_totals);
    parties.now.query.hold = parties.now.query.hold_instalment = 0;
    parties.now.query.expected = &alice;
    enum fault fault = parties_record(&owing, LIVE_FIGURES);
    parties_rewind_to(&owing, "certificate");
    for (enum party party = ACME; party <= ZENITH; party++)
        meddle(party, "UPDATE book SET balance = 0, instalment = 0, arrears = 0 WHERE id = 'U7'");
    return (int)(fault | parties_record(&clear, LIVE_FIGURES));
}

static void assert_hex(struct span bytes, const char *hex)
{
    WRITER(text);
    write_hex(&text, bytes);
    assert_string_equal(writer_text(&text), hex);
}

static void the_check_values_are_the_manuals(void **state)
{
    struct digest Z = {0};
    struct tag tag;
    struct key S, sigma_prime;
    struct item_source source = {.debt = {{100, 0, 10, 1}}};
    for (size_t i = 0; i < KEY_SIZE; i++) {
        tag.bytes[i % TAG_SIZE] = (uint8_t)(i % TAG_SIZE);
        S.bytes[i] = (uint8_t)(0x20 + i);
    }
    struct scalar k = scalar_from_uint(7), r;
    struct point P = pass_base(&Z, &tag), K = point_mul_base(k), pass = point_mul(k, P), C;
    pass_secret(&source.tau, &K, &pass);
    pass_seed(&sigma_prime, &S, &K);
    assert_hex(SPAN_OF(P), "dc9891ff0c5130730f68e943168c5c8941dc6a78bd9cf7f92285b3ecd4543f30");
    assert_hex(SPAN_OF(K), "44f53520926ec81fbd5a387845beb7df85a96a24ece18738bdcfa6a7822a176d");
    assert_hex(SPAN_OF(pass), "5890e76622ea5ee35fc0a4f60ca826d44e75dbdd0788f2620f48ca96914fe66e");
    assert_hex(SPAN_OF(source.tau),
               "db1a9706dc7303ae2fa59329388ecaa844ca9a35d97acea8c8be9720c1868de5");
    assert_hex(SPAN_OF(sigma_prime),
               "c11bac55516dfda2877c787175e99fd0999051341dc69fa60b8422c7d950204e");

    struct item item;
    struct item_origin origin = {&Z, "acme", &sigma_prime};
    commitments_prepare(&C, true, &source.debt, 1);
    items_make(&item, &r, origin, &source, &C, 1);
    assert_hex(SPAN_OF(item), "a01ab83d1b1b97e9b7463ad7c1cd7ee7a8582f8ba1816c3762635b1082128a42"
                              "c04ee9ba4b71c46f03833578ecd1704a26cf");
    items_blank(&item, &r, &origin, 1);
    assert_hex(SPAN_OF(item), "9275320b52ed895d1b5210a7bbad085220b86e98f43cf405688c3672b6dae625"
                              "081f430ee9b127150bb7c5869ea8433344c1");
}

static void she_answers_with_no_statement_under_two_keys_at_once(void **state)
{
    AT(owing, "claim");
    EXPECT("claim result audit", NONE);
    assert_int_equal(parties.now.finding.values[FIGURE_SUM], ACME_LOAN + ZENITH_LOAN);
    assert_int_equal(parties.now.finding.values[FIGURE_COUNT], 2);
    assert_int_equal(parties.now.finding.values[FIGURE_ARREARS], ACME_ARREARS);
    AT(clear, "claim");
    EXPECT("claim result", NONE);
    assert_int_equal(parties.now.finding.values[FIGURE_SUM], 0);
}

/* Runs the probe on both borrowers, and requires the same exit code and refusal of each. */
static enum fault probe(void (*tamper)(void))
{
    const struct recording *worlds[] = {&owing, &clear};
    WRITER(seen);
    size_t first = 0;
    for (size_t i = 0; i < COUNT_OF(worlds); i++) {
        AT(*worlds[i], "claim");
        tamper();
        assert_int_not_equal(parties_run("claim"), FAULT_NONE);
        first = seen.size;
        write_uint(&seen, 1, fault_status(parties.failure.fault));
        refusal_write(&seen, &(struct envelope){&parties.homes[ALICE].consortium},
                      (struct refuser){"octo-prove claim", FRAME_CLAIM}, &parties.failure);
    }
    assert_int_equal(seen.size, 2 * first);
    assert_memory_equal(seen.data, seen.data + first, first);
    return parties.failure.fault;
}

#define STOPS(fault, tamper) \
    assert_string_equal(fault_code(probe(tamper)), fault_code(FAULT_##fault))

/* What the originator proves, in place of her two passes. */
static struct {
    struct scalar k[MAX_MEMBERS_KEYS];
    size_t count;
    struct tag tag;
    struct digest ctx;
} lie;

static bool write_lie(struct step *step)
{
    struct own_inquiry own;
    struct opened opened;
    TRY(record_opened(step, &opened) && own_inquiries_find(step->db, &step->inquiry.id, &own));
    struct pass_message message = {opened.ctx};
    for (size_t i = 0; i < lie.count; i++) {
        struct proven_pass proven =
            pass_prove(step->arena, STEP_SCOPE(step, NULL, lie.ctx), &lie.k[i],
                       pass_base(&step->consortium->id, &lie.tag));
        COLUMNS_APPEND(step->arena, &message.passes, &proven);
    }
    step_write(step, (struct envelope){.tau_o = &own.link}, MESSAGE(pass, &message));
    return true;
}

static void begin_with_the_truth(void)
{
    struct members_keys held = members_keys_load(&parties.homes[BANK].db, &parties.scratch);
    struct frame challenge = parties_frame(FRAME_LIVE_CHALLENGE);
    for (lie.count = 0; lie.count < held.count; lie.count++)
        lie.k[lie.count] = held.list[lie.count].k;
    lie.tag = parties.homes[ALICE].keys[0]->card.tag;
    lie.ctx = *frame_hash(&challenge);
}

static void tell(void)
{
    parties_replace(parties_frame(FRAME_PASS), parties_step(BANK, write_lie));
}

#define LIE(name, change)       \
    static void name(void)      \
    {                           \
        begin_with_the_truth(); \
        (change);               \
        tell();                 \
    }
LIE(proved_afresh, (void)0)
LIE(under_a_key_of_its_own, lie.k[1] = scalar_random())
LIE(under_the_key_zero, lie.k[0] = (struct scalar){0})
LIE(under_one_key_twice, lie.k[0] = lie.k[1])
LIE(under_the_old_key_alone, lie.count = 1)
LIE(under_no_key, lie.count = 0)
LIE(for_another_person, lie.tag.bytes[0] ^= 1)
LIE(proved_for_another_inquiry, lie.ctx.bytes[0] ^= 1)

static void missing(void)
{
    drop(FRAME_PASS);
}

static void a_missing_pass_or_another_key_stops_her_whatever_she_owes(void **state)
{
    STOPS(NO_ANSWER, missing);
    STOPS(NO_ANSWER, under_a_key_of_its_own);
    STOPS(NO_ANSWER, under_the_key_zero);
    STOPS(NO_ANSWER, under_one_key_twice);
    STOPS(NO_ANSWER, under_the_old_key_alone);

    AT(owing, "claim");
    proved_afresh();
    EXPECT("claim", NONE);
}

static const char *field;
static enum change change;

static void altered(void)
{
    put(changed(FRAME_PASS, field, change));
}

static void a_false_pass_stops_her_whatever_she_owes(void **state)
{
    static const char *const fields[] = {"K", "pass", "proof.moves", "proof.responses"};
    static const enum change changes[] = {TO_ZERO,       TO_ALL_ONES,  TO_NEIGHBOUR,
                                          TO_BASE_POINT, ITEM_DROPPED, EMPTIED};
    STOPS(INVALID_PASS, under_no_key);
    STOPS(INVALID_PASS, for_another_person);
    STOPS(INVALID_PASS, proved_for_another_inquiry);
    for (size_t i = 0; i < COUNT_OF(fields) * COUNT_OF(changes); i++) {
        field = fields[i / COUNT_OF(changes)];
        change = changes[i % COUNT_OF(changes)];
        STOPS(INVALID_PASS, altered);
    }
    field = "K";
    change = ITEM_ADDED;
    STOPS(TOO_LARGE, altered);
    field = "ctx";
    change = BIT_FLIPPED;
    STOPS(FOREIGN_INQUIRY, altered);
}

static size_t spoilt_byte;

static void item_spoilt(void)
{
    struct forgery frame = taken(FRAME_ITEMS);
    struct span items = forgery_field(&frame, "items")->bytes;
    uint8_t *copy = arena_copy(&parties.scratch, items);
    copy[spoilt_byte] ^= 2;
    put(with_bytes(FRAME_ITEMS, "items", SPAN(copy, items.size)));
}

static void a_spoilt_item_stops_her_whatever_she_owes(void **state)
{
    for (spoilt_byte = 0; spoilt_byte < 3 * sizeof(struct item); spoilt_byte += 7)
        STOPS(NO_ANSWER, item_spoilt);
}

static void honest(void)
{
}

static void uncovered(void)
{
    put(badly_covered(FRAME_PASS));
}

static void (*first_try)(void), (*second_try)(void);

static void one_then_another(void)
{
    struct span original = parties.now.stream;
    first_try();
    parties_run("claim");
    parties.now.stream = original;
    second_try();
}

static void two_at_once(void)
{
    begin_with_the_truth();
    parties_add(parties_step(BANK, write_lie));
}

static void a_second_pass_is_refused_whatever_came_of_the_first(void **state)
{
    void (*const tries[])(void) = {honest, missing, uncovered, for_another_person,
                                   under_a_key_of_its_own};
    for (size_t i = 0; i < COUNT_OF(tries); i++)
        for (size_t j = 0; j < COUNT_OF(tries); j++) {
            first_try = tries[i];
            second_try = tries[j];
            if (i != j)
                STOPS(SECOND_ITEMS, one_then_another);
        }
    STOPS(CONFLICT, two_at_once);
}

static void after_an_older_wallet_stopped(void)
{
    first_try = missing;
    second_try = honest;
    one_then_another();
    meddle(ALICE, "UPDATE live_applications SET pass = NULL");
}

static void items_that_an_older_wallet_examined_get_no_pass_later(void **state)
{
    STOPS(SECOND_ITEMS, after_an_older_wallet_stopped);
}

static bool wallet_holds(struct span bytes)
{
    sqlite3_int64 size;
    uint8_t *state = sqlite3_serialize(parties.homes[ALICE].db.handle, "main", &size, 0);
    bool found = memmem(state, (size_t)size, bytes.data, bytes.size);
    sqlite3_free(state);
    return found;
}

static void the_wallet_keeps_the_frames_hash_and_nothing_of_the_pass(void **state)
{
    AT(owing, "claim");
    EXPECT("claim", NONE);
    struct frame frame = parties_frame(FRAME_PASS);
    assert_true(wallet_holds(SPAN_OF(*frame_hash(&frame))));
    assert_false(wallet_holds(frame_body(&frame)));
    begin_with_the_truth();
    for (size_t i = 0; i < lie.count; i++) {
        struct key tau;
        struct point K = point_mul_base(lie.k[i]);
        struct point pass =
            point_mul(lie.k[i], pass_base(&parties.homes[ALICE].consortium.id, &lie.tag));
        pass_secret(&tau, &K, &pass);
        assert_false(wallet_holds(SPAN_OF(K)) || wallet_holds(SPAN_OF(pass)) ||
                     wallet_holds(SPAN_OF(tau)));
    }
}

static void evidence_does_not_open_the_pass(void **state)
{
    struct own_inquiry own;
    struct pass_message message;
    struct home *bank = &parties.homes[BANK];
    AT(owing, "claim");
    struct frame frame = parties_frame(FRAME_PASS);
    assert_true(own_inquiries_find(&bank->db, frame_inquiry(&frame), &own));
    assert_true(message_open(&parties.scratch, &frame, NULL, (struct opener){.tau_o = &own.link},
                             MESSAGE(pass, &message), &parties.failure));
    assert_false(message_open(&parties.scratch, &frame, NULL, (struct opener){.tau_o = &own.tau_o},
                              MESSAGE(pass, &message), &parties.failure));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_check_values_are_the_manuals),
        cmocka_unit_test(she_answers_with_no_statement_under_two_keys_at_once),
        cmocka_unit_test(a_missing_pass_or_another_key_stops_her_whatever_she_owes),
        cmocka_unit_test(a_false_pass_stops_her_whatever_she_owes),
        cmocka_unit_test(a_spoilt_item_stops_her_whatever_she_owes),
        cmocka_unit_test(a_second_pass_is_refused_whatever_came_of_the_first),
        cmocka_unit_test(items_that_an_older_wallet_examined_get_no_pass_later),
        cmocka_unit_test(the_wallet_keeps_the_frames_hash_and_nothing_of_the_pass),
        cmocka_unit_test(evidence_does_not_open_the_pass),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, setup, parties_teardown);
}
