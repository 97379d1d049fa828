/* What is spelt out on the bus: parcels, subjects, nodes' addresses and logins. */
#include <string.h>

#include "inquiry/bus_keys.h"
#include "inquiry/bus_notice.h"
#include "support/unit.h"
#include "wire/message.h"
#include "wire/parcel.h"

#define SUBJECT "octo.to.acme.service"

enum {
    NONCE_SIZE = 24,
    MAC_SIZE = 16,
};

static const struct key key = {{1}};
static const uint8_t zeros[PIECE_SIZE + 1];

static bool opens(struct span sealed, const struct key *with, const char *subject)
{
    WRITER(plain);
    struct parcel parcel;
    return parcel_open(&plain, sealed, with, subject, &parcel);
}

static void seal_by_hand(struct writer *out, struct span plain)
{
    write_bytes(out, SPAN(zeros, NONCE_SIZE));
    crypto_aead_xchacha20poly1305_ietf_encrypt(write_space(out, plain.size + MAC_SIZE), NULL,
                                               plain.data, plain.size, (const uint8_t *)SUBJECT,
                                               strlen(SUBJECT), NULL, zeros, key.bytes);
}

static void a_parcel_has_the_manuals_layout_and_needs_all_of_it(void **state)
{
    static const char fields[] = "\7"
                                 "the box:the call"
                                 "\1\2\3\4"
                                 "\113"
                                 "\0\0\0\1\0\0\0\5"
                                 "\0\0\0\1\0\0\0\0"
                                 "\0\3why"
                                 "piece";
    WRITER(sealed);
    WRITER(plain);
    struct parcel parcel;
    seal_by_hand(&sealed, SPAN(fields, sizeof fields - 1));
    assert_true(parcel_open(&plain, writer_span(&sealed), &key, SUBJECT, &parcel));
    assert_int_equal(parcel.kind, PARCEL_REPLY);
    assert_memory_equal(parcel.call.box, "the box:", 8);
    assert_memory_equal(parcel.call.own, "the call", 8);
    assert_int_equal(parcel.serial, 0x01020304);
    assert_int_equal(parcel.status, 75);
    assert_int_equal(parcel.total, 0x100000005);
    assert_int_equal(parcel.offset, 0x100000000);
    assert_true(span_equal_var(parcel.text, span_of_text("why")));
    assert_true(span_equal_var(parcel.piece, span_of_text("piece")));

    for (size_t size = 0; size < sizeof fields - 1; size++) {
        sealed.size = 0;
        seal_by_hand(&sealed, SPAN(fields, size));
        assert_false(opens(writer_span(&sealed), &key, SUBJECT));
    }
}

static void a_parcel_opens_only_as_it_was_sealed(void **state)
{
    WRITER(sealed);
    WRITER(again);
    struct parcel parcel = {PARCEL_ASK, .total = 5, .text = span_of_text("respond"),
                            .piece = span_of_text("piece")};
    parcel_seal(&sealed, &parcel, &key, SUBJECT);
    parcel_seal(&again, &parcel, &key, SUBJECT);
    assert_memory_not_equal(sealed.data, again.data, NONCE_SIZE);
    assert_null(memmem(sealed.data, sealed.size, "respond", 7));
    assert_true(opens(writer_span(&sealed), &key, SUBJECT));

    assert_false(opens(writer_span(&sealed), &(struct key){{2}}, SUBJECT));
    assert_false(opens(writer_span(&sealed), &key, "octo.from.acme.service"));
    assert_false(opens(writer_span(&sealed), &key, "octo.to.acme.servicf"));
    assert_false(opens(writer_span(&sealed), &key, ""));
    for (size_t bit = 0; bit < 8 * sealed.size; bit++) {
        sealed.data[bit / 8] ^= (uint8_t)(1 << bit % 8);
        assert_false(opens(writer_span(&sealed), &key, SUBJECT));
        sealed.data[bit / 8] ^= (uint8_t)(1 << bit % 8);
    }
    for (size_t size = 0; size < sealed.size; size++)
        assert_false(opens(SPAN(sealed.data, size), &key, SUBJECT));
    write_uint(&sealed, 1, 0);
    assert_false(opens(writer_span(&sealed), &key, SUBJECT));
}

static bool is_taken(unsigned kind, uint64_t total, uint64_t offset, size_t text, size_t piece)
{
    WRITER(sealed);
    parcel_seal(&sealed,
                &(struct parcel){(enum parcel_kind)kind, .total = total, .offset = offset,
                                 .text = SPAN(zeros, text), .piece = SPAN(zeros, piece)},
                &key, SUBJECT);
    return opens(writer_span(&sealed), &key, SUBJECT);
}

static void only_seven_kinds_are_known_and_only_two_carry_anything(void **state)
{
    for (unsigned kind = 0; kind < 256; kind++) {
        assert_int_equal(is_taken(kind, 0, 0, 0, 0), kind >= 1 && kind <= 7);
        assert_int_equal(is_taken(kind, 0, 0, 1, 0), kind == 1 || kind == 7);
        assert_int_equal(is_taken(kind, 1, 0, 0, 1), kind == 1 || kind == 7);
    }
    assert_true(is_taken(PARCEL_ASK, 0, 0, MAX_REQUEST_SIZE, 0));
    assert_false(is_taken(PARCEL_ASK, 0, 0, MAX_REQUEST_SIZE + 1, 0));
    assert_true(is_taken(PARCEL_REPLY, 0, 0, MAX_PARCEL_TEXT_SIZE, 0));
    assert_false(is_taken(PARCEL_REPLY, 0, 0, MAX_PARCEL_TEXT_SIZE + 1, 0));
}

static void a_piece_is_full_or_all_that_is_left(void **state)
{
    static const struct {
        uint64_t total, offset;
        size_t piece;
        bool good;
    } rows[] = {
        {786433, 0, 786432, true},  {786433, 0, 786431, false},
        {786433, 0, 786433, false}, {786433, 0, 0, false},
        {786433, 786432, 1, true},  {786433, 786432, 0, false},
        {786433, 786432, 2, false}, {5, 6, 0, false},
        {5, 6, 786432, false},      {UINT64_MAX, UINT64_MAX - 1, 1, true},
        {0, UINT64_MAX, 1, false},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (is_taken(PARCEL_ASK, rows[i].total, rows[i].offset, 0, rows[i].piece) != rows[i].good ||
            is_taken(PARCEL_REPLY, rows[i].total, rows[i].offset, 0, rows[i].piece) != rows[i].good)
            fail_msg("row %zu", i);
}

static void a_name_is_one_token_of_its_subjects(void **state)
{
    char member[MAX_NAME_SIZE + 1], longest[MAX_NAME_SIZE + 1] = "a";
    memset(longest + 1, '.', MAX_NAME_SIZE - 1);
    const char *const names[] = {"a", "Acme_1-2", "bank.example", "a..b.", "a.service", longest};
    assert_string_equal(subject_of(TO_MEMBER, "acme", SERVICE_BOX).text, SUBJECT);
    assert_string_equal(subject_of(FROM_MEMBER, "a.b.c", "00ff").text, "octo.from.a~b~c.00ff");
    assert_string_equal(subject_of(FROM_MEMBER, ANY, ANY).text, "octo.from.*.*");
    for (size_t i = 0; i < 2 * COUNT_OF(names); i++) {
        struct subject subject =
            subject_of(i % 2 ? TO_MEMBER : FROM_MEMBER, names[i / 2], "0123456789abcdef");
        assert_string_equal(strrchr(subject.text, '.'), ".0123456789abcdef");
        assert_true(subject_member(subject.text, member));
        assert_string_equal(member, names[i / 2]);
    }
    assert_false(name_valid("a~b"));
}

static void a_subject_that_names_no_member_is_refused(void **state)
{
    static const char *const bad[] = {"",
                                      LENDERS_SUBJECT,
                                      "octo.to.",
                                      "octo.to..service",
                                      "octo.to.*.service",
                                      "octo.to.>",
                                      "octo.to.~a.service",
                                      "octo.to.-a.service",
                                      "octo.to.a b.service",
                                      "octo.to.a/b.service",
                                      "octo.too.acme.service",
                                      "x.octo.to.acme.service"};
    char member[MAX_NAME_SIZE + 1];
    WRITER(text);
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        if (subject_member(bad[i], member))
            fail_msg("took %s", bad[i]);
    write_format(&text, "octo.from.%0*d.service", MAX_NAME_SIZE + 1, 0);
    assert_false(subject_member(writer_text(&text), member));
}

static void an_address_is_a_host_and_a_port(void **state)
{
    static const struct node good[] = {{"bus.example", 4222, "bus.example:4222"},
                                       {"Bus-1", 1, "Bus-1:1"},
                                       {"127.0.0.1", 63535, "127.0.0.1:63535"},
                                       {"2001:db8::1", 4222, "[2001:db8::1]:4222"}};
    static const char *const bad[] = {
        "",       "a",     "a:",      ":1",       "a:0",          "a:01",       "a:63536",
        "a:+1",   "a:-1",  "a:1x",    "a: 1",     "a:4294967297", "::1:4222",   "[::1]",
        "[::1:1", "[]:1",  "[a.b]:1", "[::1]x:1", "-a:1",         ".a:1",       "a b:1",
        "a\"b:1", "a'b:1", "a,IP:1",  "a\n:1",    "u@a:1",        "nats://a:1", "\xc3\xa9:1"};
    struct nodes nodes = {0};
    struct error err;
    for (size_t i = 0; i < COUNT_OF(good); i++) {
        assert_true(nodes_add(&nodes, span_of_text(good[i].address), &err));
        assert_string_equal(nodes.list[i].host, good[i].host);
        assert_int_equal(nodes.list[i].port, good[i].port);
        assert_string_equal(nodes.list[i].address, good[i].address);
    }
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        if (nodes_add(&nodes, span_of_text(bad[i]), &err) || err.fault != FAULT_USAGE)
            fail_msg("took %s", bad[i]);
    assert_false(nodes_add(&nodes, SPAN("a:1\0b", 5), &err));
    assert_int_equal(nodes.count, COUNT_OF(good));
    for (int size = MAX_HOST_SIZE; size < MAX_HOST_SIZE + 12; size++) {
        WRITER(text);
        write_format(&text, "%0*d:1", size, 0);
        assert_int_equal(nodes_add(&(struct nodes){0}, writer_span(&text), &err),
                         size == MAX_HOST_SIZE);
    }
}

/* 0 if they are refused. */
static size_t count_nodes(const char *text)
{
    struct nodes nodes;
    struct error err;
    return nodes_of(&(struct bus_notice_message){.nodes = span_of_text(text)}, &nodes, &err)
               ? nodes.count
               : 0;
}

static void a_notice_has_up_to_nine_nodes_that_share_no_port(void **state)
{
    static const char *const bad[] = {"",       " ",           "a:1",        "a:1 b:1",
                                      "a:1  ",  " a:1 ",       "a:1 a:1 ",   "a:1 A:1 ",
                                      "a:1 b ", "a:1 a:2001 ", "a:2001 a:1 "};
    assert_int_equal(count_nodes("a:1 b:1 b:2 a:2002 "), 4);
    assert_int_equal(count_nodes("a:1 a:2 a:3 a:4 a:5 a:6 a:7 a:8 a:9 "), 9);
    assert_int_equal(count_nodes("a:1 a:2 a:3 a:4 a:5 a:6 a:7 a:8 a:9 a:10 "), 0);
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        if (count_nodes(bad[i]))
            fail_msg("took '%s'", bad[i]);
}

static void a_notice_has_the_manuals_limit(void **state)
{
    assert_int_equal(message_size_limit(49, NULL), 6376);
}

/* The texts were made by Python's base64 and binascii, and nats-server 2.9.10 -t takes each. */
static void a_login_is_spelt_as_nats_does_and_signs_under_that_key(void **state)
{
    static const char hex[] = "03a107bff3ce10be1d70dd18e74bc09967e4d6309ba50d5f1ddc8664125531b8";
    uint8_t public[PUBLIC_KEY_SIZE], signature[SIGNATURE_SIZE];
    struct key login;
    memset(&login, 0xff, sizeof login);
    assert_string_equal(nkey_of(&login).text,
                        "UB3KCWJAISTOJ5IREZN4U45GATMQWBJJ2HPWAK7DBIM2SJLWMDI7LRYD");
    for (size_t i = 0; i < sizeof login; i++)
        login.bytes[i] = (uint8_t)i;
    assert_string_equal(nkey_of(&login).text,
                        "UAB2CB576PHBBPQ5ODORRZ2LYCMWPZGWGCN2KDK7DXOIMZASKUY3RLKK");
    assert_int_equal(sodium_hex2bin(public, sizeof public, hex, strlen(hex), NULL, NULL, NULL), 0);
    nkey_sign(signature, &login, span_of_text("nonce"));
    assert_int_equal(crypto_sign_verify_detached(signature, (const uint8_t *)"nonce", 5, public),
                     0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_parcel_has_the_manuals_layout_and_needs_all_of_it),
        cmocka_unit_test(a_parcel_opens_only_as_it_was_sealed),
        cmocka_unit_test(only_seven_kinds_are_known_and_only_two_carry_anything),
        cmocka_unit_test(a_piece_is_full_or_all_that_is_left),
        cmocka_unit_test(a_name_is_one_token_of_its_subjects),
        cmocka_unit_test(a_subject_that_names_no_member_is_refused),
        cmocka_unit_test(an_address_is_a_host_and_a_port),
        cmocka_unit_test(a_notice_has_up_to_nine_nodes_that_share_no_port),
        cmocka_unit_test(a_notice_has_the_manuals_limit),
        cmocka_unit_test(a_login_is_spelt_as_nats_does_and_signs_under_that_key),
    };
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
