/* Two properties of the reader, on seeded ledgers: an ordinary one never loses a loan and is never
 * refused, unless it is cell for cell a report with subtotals; and one that is wrapped in subtotals
 * and pages is read rightly or refused. */
#include "support/unit.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/warning.h"
#include "ledger/ledger.h"
#include "support/ledger_maker.h"

enum outcome {
    RIGHT,
    WARNED, /* and right */
    REFUSED,
    WRONG,
    OUTCOMES
};

static struct writer said;

static void hear(const char *message)
{
    write_format(&said, "%s\n", message);
}

struct offer {
    uint64_t line, cents;
};

static bool keep_row(void *offers, const struct ledger_row *row, struct error *err)
{
    struct offer offer = {row->line, strtoull(row->amounts[0].number.digits, NULL, 10)};
    write_bytes(offers, SPAN_OF(offer));
    return true;
}

static enum outcome outcome_of(const struct made_ledger *made)
{
    int fd = memfd_create("ledger", 0);
    assert_int_equal(write(fd, made->text.data, made->text.size), made->text.size);
    WRITER(path);
    WRITER(offers);
    write_format(&path, "/dev/fd/%d", fd);
    struct ledger_options options = {
        writer_text(&path), "id", {[FIGURE_SUM] = "balance"}, .decimals = 2};
    SCOPED(ledger_summary_release) struct ledger_summary summary;
    struct error err = {0};
    said.size = 0;
    bool read = ledger_read(&options, "USD", keep_row, &offers, &summary, &err) &&
                ledger_check_complete(&options, &summary, 0, "would clear somebody", &err);
    close(fd);
    if (!read) {
        hear(err.message);
        return REFUSED;
    }
    const struct made_loan *loan = made->loans;
    for (size_t at = 0; at < offers.size; at += sizeof(struct offer)) {
        const struct offer *offer = (const struct offer *)(offers.data + at);
        if (ledger_withdrew(&summary, offer->line))
            continue;
        if (loan == made->loans + made->count || offer->line != loan->line ||
            offer->cents != loan++->cents)
            return WRONG;
    }
    return loan != made->loans + made->count ? WRONG : said.size ? WARNED : RIGHT;
}

/* Counts each outcome, and shows the first few files that are worse than `worst`. */
static void try_seeds(bool wrapped, enum outcome worst, uint64_t counts[OUTCOMES])
{
    static struct made_ledger made;
    uint64_t seeds = getenv("OCTO_TEST_SLOW") ? 50000 : 1500, twins = 0, failures = 0;
    warning_listen(hear);
    for (uint64_t seed = 0; seed < seeds; seed++) {
        made_ledger_make(&made, seed, wrapped);
        enum outcome outcome = outcome_of(&made);
        counts[outcome]++;
        twins += made.is_twin;
        /* No reader can tell a twin from its report, but it must say which it took it for. Where
         * each loan has its number, nothing is in doubt. */
        bool passes = made.is_twin
                          ? outcome != WRONG || strstr(writer_text(&said), "left out as a sum")
                          : outcome <= (made.has_numbers && !wrapped ? RIGHT : worst);
        if (!passes && failures++ < 3)
            fprintf(stderr, "seed %" PRIu64 ":\n%s%s", seed, writer_text(&made.text),
                    writer_text(&said));
    }
    print_message("%" PRIu64 " right, %" PRIu64 " with a warning, %" PRIu64 " refused, %" PRIu64
                  " wrong; %" PRIu64 " of all these read two ways\n",
                  counts[RIGHT], counts[WARNED], counts[REFUSED], counts[WRONG], twins);
    made_ledger_release(&made);
    writer_release(&said);
    assert_int_equal(failures, 0);
    assert_true(200 * twins < seeds);
}

static void an_ordinary_ledger_loses_no_loan_and_is_not_refused(void **state)
{
    uint64_t counts[OUTCOMES] = {0};
    try_seeds(false, WARNED, counts);
    assert_true(15 * counts[WARNED] < counts[RIGHT]);
}

static void a_report_with_subtotals_and_pages_is_right_or_refused(void **state)
{
    uint64_t counts[OUTCOMES] = {0};
    try_seeds(true, REFUSED, counts);
    assert_true(5 * counts[REFUSED] < counts[RIGHT] + counts[WARNED]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_ordinary_ledger_loses_no_loan_and_is_not_refused),
        cmocka_unit_test(a_report_with_subtotals_and_pages_is_right_or_refused),
    };
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
