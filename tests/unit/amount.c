/* Reading, adding, rounding and printing amounts, as ledgers write them. */
#include "support/unit.h"

#include <string.h>

#include "base/limits.h"
#include "ledger/amount.h"
#include "ledger/cells/column.h"
#include "ledger/cells/sum.h"

static void plain_amounts_are_exact(void **state)
{
    uint64_t amount;
    struct error err;
    assert_true(amount_parse(&amount, " 1250.5\n", 2, &err));
    assert_int_equal(amount, 125050);
    assert_true(amount_parse(&amount, "184467440737095516.15", 2, &err));
    assert_int_equal(amount, UINT64_MAX);

    static const char *const bad[] = {"",   "1,000", "1.000", "-1", "1e5",
                                      "1.", ".5",    "1 000", "$5", "184467440737095516.16"};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_false(amount_parse(&amount, bad[i], 2, &err));
        assert_int_equal(err.fault, FAULT_USAGE);
    }
}

static void amounts_print_with_the_currencys_decimals(void **state)
{
    assert_string_equal(amount_format(0, 0).text, "0");
    assert_string_equal(amount_format(5, 2).text, "0.05");
    assert_string_equal(amount_format(125000, 2).text, "1250.00");
    assert_string_equal(amount_format(~(unsigned __int128)0, MAX_DECIMALS).text,
                        "3402823669209384634633746074317.68211455");
}

/* The rounded sum of cells that '|' separates, "negative", "too large", or the error. */
static const char *total_of(const char *cells, char decimal_mark)
{
    static struct error err;
    static struct amount_text total;
    static struct number numbers[8];
    struct column column;
    size_t count = 0;
    column_init(&column, "USD", decimal_mark);
    for (size_t size;; cells += size + 1) {
        size = strcspn(cells, "|");
        count++;
        if (!column_add(&column, count, (struct amount_cell){SPAN(cells, size)},
                        &numbers[count - 1], &err))
            return err.message;
        if (!cells[size])
            break;
    }
    if (!column_check_decided(&column, &err))
        return err.message;
    SCOPED(sum_release) struct sum sum;
    sum_init(&sum);
    for (size_t i = 0; i < count; i++) {
        number_decide(&numbers[i], column.notation.decimal_mark);
        sum_add(&sum, &numbers[i]);
    }
    struct rounded rounded;
    if (!sum_round(&sum, 2, &rounded))
        return "too large";
    total = amount_format(rounded.balance, 2);
    return rounded.negative ? "negative" : total.text;
}

static void assert_all(const char *const *cells, size_t count, const char *expected)
{
    for (size_t i = 0; i < count; i++) {
        const char *found = total_of(cells[i], 0);
        if (is_digit(expected[0]) ? strcmp(found, expected) != 0 : !strstr(found, expected)) {
            print_error("%s gave: %s\n", cells[i], found);
            assert_string_equal(found, expected);
        }
    }
}

#define ALL_GIVE(expected, ...)                                                                    \
    assert_all((const char *const[]){__VA_ARGS__}, COUNT_OF(((const char *const[]){__VA_ARGS__})), \
               expected)

static void grouping_and_decimal_marks(void **state)
{
    ALL_GIVE("1234567.50", "1234567.5", "1234567,50", "1,234,567.50", "1.234.567,50", "1 234 567,5",
             "1\u00A0234\u00A0567,5", "1\u202F234\u202F567.500", "1'234'567.50", "1’234’567.50",
             "12,34,567.50", "123,4567.5", "1_234_567.5", "001234567.50",
             "１，２３４，５６７．５０", "١٬٢٣٤٬٥٦٧٫٥٠", "'1234567.5", "=\"1234567.5\"",
             "+1234567.5", "1234567.5 DR", "Dr 1234567.5", "Dr.1234567.5", "1.234.567,5 S",
             "1234567.5D", "۱،۲۳۴،۵۶۷.۵");
    ALL_GIVE("0.50", ".5", ",5", "0.500", "0,500", "$.50");
    ALL_GIVE("1234.00", "1234.", "1.234,-", "1'234.–", "1 234", "1.234,-- €", "Rs. 1234/-",
             "1234/=", "Kshs. 1234", "1234 ریال", "﷼ 1234");
}

static void exponents(void **state)
{
    ALL_GIVE("100000.00", "1e+05", "1E5", "1.000E+05", "1,0e5", "10000000e-2", "1e999|-1e999|1e5");
}

static void currencies(void **state)
{
    ALL_GIVE("1234.50", "$1,234.50", "US$ 1,234.50", "1.234,50 €", "EUR1234.5", "1234.5eur",
             "£1234.5", "￥1234.5", "1234.5元", "R$ 1.234,50", "Rs.1234.5", "1 234,50 zł",
             "1 234,50 руб.", "kr. 1.234,50", "$1234.5 CAD", "1234.5 IDR", "1234.5 CRC",
             "$1000|234.5 USD|0", "¥1000|234.5元");
    ALL_GIVE("mixes currencies", "$1|€1", "1 USD|2|1 CAD", "$1|C$1", "¥1|1元|1円");
}

static void negatives(void **state)
{
    ALL_GIVE("87.50", "100|-12.5", "100|−12.5", "100|–12.5", "100|12.5-", "100|(12.50)",
             "100|($12.50)", "100|$ (12.50)", "100|-$12.5", "100|$-12.5", "100|12,50- €",
             "100|12.5 CR", "100|12.5Cr.", "100|<12.5>", "100|▲12.5", "100|- 12.5", "100|Cr 12.5",
             "100|12,5 H", "100|12.5 C", "100|12.5€CR", "100|$12.5 Credit");
    ALL_GIVE("negative", "-0.001", "5|-6");
}

static void empty_amounts(void **state)
{
    ALL_GIVE("0.00", "", " ", "-", "—", "--", " $ -   ", "N/A", "n/a", "NA", "NULL", "\\N", "nan",
             "None", "nil", ".", "-0", "(0.00)");
}

static void rows_are_added_before_rounding_half_to_even(void **state)
{
    ALL_GIVE("0.12", "0.125", "0.115", "0.0625|0.0625", "0.12499999999999999999999999999999999999");
    ALL_GIVE("0.13", "0.125|1e-300", "0.12500000000000000000000000000000000000000000000001");
    ALL_GIVE("2814749767106.55", "2814749767106.554");
    ALL_GIVE("too large", "2814749767106.555", "2814749767106|1", "1e30");
}

static void the_column_decides_what_one_cell_cannot(void **state)
{
    ALL_GIVE("--decimal-mark", "1.234", "1,234|5|12,000", "1.234|1,234");
    ALL_GIVE("1234.50", "1.234|0,5", "0.5|1,234", "1,234|0.500");
    ALL_GIVE("1.73", "1.234|0.5", "0,5|1,234");
    ALL_GIVE("1001234.00", "1.234|1.000.000");
    ALL_GIVE("one way", "1.5|1,5", "1,000,000|1,5");
    assert_string_equal(total_of("1.234", '.'), "1.23");
    assert_string_equal(total_of("1.234", ','), "1234.00");
    assert_non_null(strstr(total_of("1.5", ','), "but --decimal-mark is"));
}

static void anything_else_is_refused(void **state)
{
    ALL_GIVE("a spreadsheet's error", "#N/A", "#DIV/0!", "#REF!");
    ALL_GIVE("not an amount", "abc", "inf", "####", "about 5", "5k", "5 Mio", "1.2万", "5%",
             "01.02.2024", "2024-01-02", "1/2", "½", "100²", "12 34", "1,23,4", "1.2.3", "1,,234",
             "1,234.5,6", "--5", "(-5)", "(5", "+5-", "1e", "1e1000", "1e5.5", "0x10", "$5 EUR",
             "12:30", "<5", "USD 5 k", "5 ct", "Dr 5 Cr", "-5 C");
    ALL_GIVE("--encoding", "\x80 5");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plain_amounts_are_exact),
        cmocka_unit_test(amounts_print_with_the_currencys_decimals),
        cmocka_unit_test(grouping_and_decimal_marks),
        cmocka_unit_test(exponents),
        cmocka_unit_test(currencies),
        cmocka_unit_test(negatives),
        cmocka_unit_test(empty_amounts),
        cmocka_unit_test(rows_are_added_before_rounding_half_to_even),
        cmocka_unit_test(the_column_decides_what_one_cell_cannot),
        cmocka_unit_test(anything_else_is_refused),
    };
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
