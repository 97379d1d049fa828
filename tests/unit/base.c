/* The byte reader and writer, masks, private error messages, and the hashing of fields. */
#include "support/unit.h"

#include <string.h>

#include "base/error.h"
#include "base/random.h"
#include "base/secret.h"
#include "crypto/hash.h"

static void reader_stops_at_the_end(void **state)
{
    struct span rest = SPAN("\x01\x02\x03", 3);
    uint64_t value = 0;
    assert_true(read_uint(&rest, 2, &value));
    assert_int_equal(value, 0x0102);
    assert_false(read_uint(&rest, 2, &value));
    assert_int_equal(rest.size, 1);
}

static void writer_keeps_its_contents_as_it_grows(void **state)
{
    WRITER(writer);
    for (unsigned i = 0; i < 1000; i++)
        write_format(&writer, "%03u,", i);
    assert_int_equal(strlen(writer_text(&writer)), 4000);
    assert_memory_equal(writer.data + 4 * 517, "517,", 4);
}

static void masks_agree_with_the_operators(void **state)
{
    const uint64_t edges[] = {0, 1, 2, INT64_MAX, (uint64_t)INT64_MAX + 1, UINT64_MAX};
    for (size_t i = 0; i < COUNT_OF(edges); i++)
        for (size_t j = 0; j < COUNT_OF(edges); j++) {
            assert_int_equal(mask_less(edges[i], edges[j]), edges[i] < edges[j] ? UINT64_MAX : 0);
            assert_int_equal(mask_equal(edges[i], edges[j]), i == j ? UINT64_MAX : 0);
        }
    for (int i = 0; i < 1000; i++) {
        uint64_t dividend = random_below(UINT64_MAX), divisor = 1 + random_below(1000000), rest;
        assert_int_equal(secret_divide(dividend, divisor, &rest), dividend / divisor);
        assert_int_equal(rest, dividend % divisor);
    }
}

static void private_messages_stay_out_of_refusals(void **state)
{
    struct error err;
    assert_false(fail_privately(&err, FAULT_DECLINED, "alice's own business"));
    assert_string_equal(error_public_reason(&err), fault_reason(FAULT_DECLINED));
    assert_false(fail_publicly(&err, FAULT_SILENT_LENDERS, "acme is silent"));
    assert_string_equal(error_public_reason(&err), "acme is silent");
    error_prefix(&err, "/home/alice");
    assert_null(strstr(error_public_reason(&err), "alice"));
}

static void hash_prefixes_every_field_with_its_length(void **state)
{
    static const char input[] = "\0\0\0\13octopus/1/x\0\0\0\2ab\0\0\0\10\0\0\0\0\0\0\1\2";
    struct digest got, expected;
    HASH(&got, "x", span_of_text("ab"), UINT_FIELD(0x102));
    crypto_generichash(expected.bytes, DIGEST_SIZE, (const uint8_t *)input, sizeof input - 1, NULL,
                       0);
    assert_true(digest_equal(&got, &expected));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reader_stops_at_the_end),
        cmocka_unit_test(writer_keeps_its_contents_as_it_grows),
        cmocka_unit_test(masks_agree_with_the_operators),
        cmocka_unit_test(private_messages_stay_out_of_refusals),
        cmocka_unit_test(hash_prefixes_every_field_with_its_length),
    };
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
