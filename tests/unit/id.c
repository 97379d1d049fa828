/* The id rule is part of the stored format. No expectation here may ever change. */
#include "support/unit.h"

#include <string.h>
#include <utf8proc.h>

#include "ledger/id.h"

static void spellings_have_their_normal_form(void **state)
{
    static const char *const cases[][2] = {
        {"A1001", "a1001"},
        {" a-10.01\t", "a1001"},
        {"Ａ１００１", "a1001"},
        {"A\u00A010\u201301", "a1001"},
        {"\uFEFFA\u200B10\u00AD01\u200E", "a1001"},
        {"A001", "a001"},
        {"A/1_2", "a/1_2"},
        {"000123", "123"},
        {"0-0 123", "123"},
        {"'00123", "123"},
        {"’123", "123"},
        {"`123", "123"},
        {"=\"00123\"", "123"},
        {"123.0", "123"},
        {"123.00", "123"},
        {"123,0", "123"},
        {"123.000000", "123"},
        {"1230.0", "1230"},
        {"433174.000", "433174"},
        {"433,174.00", "433174"},
        {"433.174,00", "433174"},
        {"433'174", "433174"},
        {"1.000", "1000"},
        {"12.345.000", "12345000"},
        {"12.345.678-0", "123456780"},
        {"756.1234.5678.00", "7561234567800"},
        {"123-0", "1230"},
        {"A1.0", "a10"},
        {"123.50", "12350"},
        {"000", "0"},
        {"0.0", "0"},
        {"NA", "na"},
        {"12E345", "12e345"},
        {"12E-345", "12e345"},
        {"11010119900307123X", "11010119900307123x"},
        {"٠١٢٣", "123"},
        {"१२३", "123"},
        {"𝟙𝟚𝟛", "123"},
        {"STRAẞE", "strasse"},
        {"E\u0301", "é"},
        {"O’Neil", "o'neil"},
        {"京A123", "京a123"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct id id = {0};
        struct error err = {0};
        id_parse(&id, span_of_text(cases[i][0]), &err);
        assert_string_equal(err.message, "");
        assert_string_equal(id.normal, cases[i][1]);
    }
}

static void what_cannot_be_an_id_is_refused(void **state)
{
    static const char *const cases[][2] = {
        {"1.10101E+17", "spreadsheet"},
        {"1,10101E+17", "spreadsheet"},
        {"1e+05", "spreadsheet"},
        {"1.2345678E7", "spreadsheet"},
        {"'1.1E+17", "spreadsheet"},
        {"#REF!", "formula"},
        {"#####", "no letter"},
        {"???", "no letter"},
        {"", "no letter"},
        {"-.-", "no letter"},
        {"A\n1", "control"},
        {"A\x1B[2J", "control"},
        {"A\xC2\x9B", "control"},
        {"A\xE9", "--encoding"},
        {"A\uFFFD", "--encoding"},
        {"A\U000AAAAA", "not assigned"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct id id;
        struct error err;
        assert_false(id_parse(&id, span_of_text(cases[i][0]), &err));
        assert_int_equal(err.fault, FAULT_INPUT);
        assert_non_null(strstr(err.message, cases[i][1]));
    }
}

static void length_is_limited(void **state)
{
    struct id id;
    struct error err;
    char text[MAX_ID_SIZE + 1];
    memset(text, 'x', sizeof text);
    assert_true(id_parse(&id, SPAN(text, MAX_ID_SIZE), &err));
    assert_false(id_parse(&id, SPAN_OF(text), &err));

    WRITER(ligatures);
    for (size_t i = 0; i < MAX_ID_SIZE / 3; i++)
        write_bytes(&ligatures, span_of_text("\uFDFA")); /* stands for 18 letters */
    assert_false(id_parse(&id, writer_span(&ligatures), &err));
}

/* The tag was computed with Python's hashlib.blake2b. */
static void tag_is_the_keyed_hash_of_the_normal_form(void **state)
{
    struct id id;
    struct error err;
    struct tag tag;
    char hex[2 * TAG_SIZE + 1];
    assert_true(id_parse(&id, span_of_text(" A-1001 "), &err));
    assert_string_equal(id.typed, "A-1001");
    id_tag(&tag, &(struct key){{7}}, &id);
    assert_string_equal(sodium_bin2hex(hex, sizeof hex, tag.bytes, TAG_SIZE),
                        "771a99a1db813258707bcb633ec21295");
}

/* Every utf8proc must give this, the hash of what version 2.8 makes of each character. */
static void the_rule_is_that_of_unicode_15(void **state)
{
    struct hash hash;
    struct tag sum;
    char hex[2 * TAG_SIZE + 1];
    if (utf8proc_category(0x11F00) == UTF8PROC_CATEGORY_CN)
        skip();
    hash_start(&hash, NULL, "test", sizeof sum, NULL);
    for (int32_t c = 1; c <= 0x10FFFF; c++) {
        struct id id;
        struct error err;
        uint8_t text[8] = "\uAC00";
        size_t size = 3 + (size_t)utf8proc_encode_char(c, text + 3);
        hash_field(&hash, span_of_text(id_parse(&id, SPAN(text, size), &err) ? id.normal : ""));
    }
    hash_finish(&hash, &sum);
    assert_string_equal(sodium_bin2hex(hex, sizeof hex, sum.bytes, TAG_SIZE),
                        "9a3282aab944013b4e8a58b6141606f5");
}

static void u_11a7_is_dropped_only_after_an_open_syllable(void **state)
{
    static const char *const cases[][2] = {
        {"\uAC00\u11A7", "\uAC00"},
        {"\u1100\u1161\u11A7\u11A7\u11A8", "\uAC01"},
        {"\uAC01\u11A7", "\uAC01\u11A7"},
        {"\u11A7\u1100\u1161", "\u11A7\uAC00"},
        {"\uAC00\u0301\u11A7", "\uAC00\u0301\u11A7"},
        {"\uAC00\u200B\u11A7e\u0301", "\uAC00\u00E9"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct id id;
        struct error err;
        assert_true(id_parse(&id, span_of_text(cases[i][0]), &err));
        assert_string_equal(id.normal, cases[i][1]);
    }
}

static const struct key directory_key = {{7}};

static void holds_only(void *normal, const struct tag *tag, size_t count,
                       enum id_presence *presence)
{
    struct tag held;
    PRF(&held, &directory_key, "directory-tag", span_of_text(normal));
    *presence = memcmp(&held, tag, sizeof held) == 0 ? ID_REGISTERED : ID_ABSENT;
}

static void an_id_stored_under_a_newer_unicode_is_still_found(void **state)
{
    char hangul[] = "\uAC00\u11A7", ideograph[] = "\U0002EBF0"
                                                  "7";
    struct stored_ids with_hangul = {&directory_key, holds_only, hangul};
    struct stored_ids with_ideograph = {&directory_key, holds_only, ideograph};
    struct id id;
    struct error err;
    assert_true(id_parse_stored(&id, span_of_text(hangul), &with_hangul, &err));
    assert_string_equal(id.normal, hangul);
    assert_true(id_parse_stored(&id, span_of_text(hangul), &with_ideograph, &err));
    assert_string_equal(id.normal, "\uAC00");
    assert_true(id_parse_stored(&id, span_of_text("\U0002EBF0-7"), &with_ideograph, &err));
    assert_string_equal(id.normal, ideograph);
    assert_false(id_parse_stored(&id, span_of_text(ideograph), &with_hangul, &err));
    assert_non_null(strstr(err.message, "Unicode 15.0"));
    assert_true(
        id_parse_registered(&id, span_of_text(ideograph), (struct id_rule){IDS_DEFAULT}, &err));
}

static void each_declared_kind_has_its_normal_form(void **state)
{
    static const char *const cases[][3] = {
        {"plain", "01.234.567/0001-95", "1234567000195"},
        {"plain", "Ａ123456(3)", "a1234563"},
        {"plain", "123.0", "123"},
        {"plain", "+é_1", "é1"},
        {"segments", "01-0234-0567", "1-234-567"},
        {"segments", "PE – 000 - 1.2", "pe-0-12"},
        {"exact", " 0An.na-1 ", "0An.na-1"},
        {"phone:254", "0700 000-001", "254700000001"},
        {"phone:254", "700000001", "254700000001"},
        {"phone:254", "+254 (0) 700000001", "254700000001"},
        {"phone:254", "254700000001.0", "254700000001"},
        {"phone:254", "00254700000001", "254700000001"},
        {"phone:254", "+44 20 7946 0000", "442079460000"},
        {"phone:1", "(202) 555-0101", "12025550101"},
        {"phone:1", "1.202.555.0100", "12025550100"},
        {"phone:1", "011 44 20 7946 0000", "442079460000"},
        {"phone:91", "9100000001", "919100000001"},
        {"phone:91", "919100000001", "919100000001"},
        {"phone:55", "55 90000-0001", "5555900000001"},
        {"phone:65", "6560000001", "6560000001"},
        {"phone:7", "8 900 000 00 01", "79000000001"},
        {"phone:1", "A1234567", NULL},
        {"phone:1", "123", NULL},
        {"exact", "1.1E+17", NULL},
    };
    struct id_rule rule;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct id id;
        struct error err;
        assert_true(id_rule_parse(&rule, cases[i][0]));
        assert_int_equal(id_parse_as(&id, span_of_text(cases[i][1]), rule, &err), !!cases[i][2]);
        if (cases[i][2])
            assert_string_equal(id.normal, cases[i][2]);
    }
    static const char *const unknown[] = {"", "Plain", "phone", "phone:", "phone:01", "phone:1234"};
    for (size_t i = 0; i < COUNT_OF(unknown); i++)
        assert_false(id_rule_parse(&rule, unknown[i]));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_declared_kind_has_its_normal_form),
        cmocka_unit_test(spellings_have_their_normal_form),
        cmocka_unit_test(what_cannot_be_an_id_is_refused),
        cmocka_unit_test(length_is_limited),
        cmocka_unit_test(the_rule_is_that_of_unicode_15),
        cmocka_unit_test(u_11a7_is_dropped_only_after_an_open_syllable),
        cmocka_unit_test(an_id_stored_under_a_newer_unicode_is_still_found),
        cmocka_unit_test(tag_is_the_keyed_hash_of_the_normal_form),
    };
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
