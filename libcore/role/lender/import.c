/* octo-book import: adding up each borrower's rows, and guarding the book. */
#include "role/lender/import.h"

#include <inttypes.h>
#include <string.h>

#include "base/clock.h"
#include "base/progress.h"
#include "ledger/amount.h"
#include "ledger/sorter.h"
#include "ledger/sum.h"
#include "role/lender/book.h"

enum {
    LINE_SIZE = 8
};

/* Rows are staged as tag, line, id with its NUL, and figure. Sorting brings each borrower's rows
 * together, in the order of the file. */
struct staged_row {
    struct span tag, id, figure;
    uint64_t line;
};

struct import {
    const struct key *directory_key;
    unsigned decimals;
    const struct import_options *options;
    struct import_report *report;
    struct sorter *rows;
    struct staged_row next;
    bool has_next;
    struct sum *sum;
    struct error failure;
};

static bool stage_row(void *context, const struct ledger_row *row, struct error *err)
{
    struct import *import = context;
    struct tag tag;
    id_tag(&tag, import->directory_key, &row->id);
    SORTER_ADD(import->rows, SPAN_OF(tag), UINT_FIELD(row->line),
               SPAN(row->id.typed, strlen(row->id.typed) + 1), figure_bytes(&row->amount));
    return sorter_check(import->rows, err);
}

static void advance(struct import *import)
{
    struct staged_row *row = &import->next;
    struct span *rest = &row->figure;
    import->has_next = sorter_next(import->rows, rest) && read_bytes(rest, TAG_SIZE, &row->tag) &&
                       read_uint(rest, LINE_SIZE, &row->line) &&
                       read_bytes(rest, strlen((const char *)rest->data) + 1, &row->id);
    progress_report("updating the book", import->rows->taken, import->rows->count);
}

/* Adds up the next borrower's rows. */
static bool next_listing(void *context, struct book_listing *listing)
{
    struct import *import = context;
    struct import_report *report = import->report;
    TRY(import->has_next);
    uint64_t line = import->next.line;
    memcpy(&listing->tag, import->next.tag.data, TAG_SIZE);
    memcpy(listing->id, import->next.id.data, import->next.id.size);

    sum_reset(import->sum);
    do {
        struct figure figure;
        memcpy(&figure, import->next.figure.data, import->next.figure.size);
        sum_add(import->sum, &figure, report->file.notation.decimal_mark);
        advance(import);
    } while (import->has_next && span_equal_var(import->next.tag, SPAN_OF(listing->tag)));

    struct rounded rounded;
    if (!sum_round(import->sum, import->decimals, &rounded))
        return fail_privately(&import->failure, FAULT_TOO_LARGE,
                              "%s: line %" PRIu64
                              ", column %s: the amounts of %s come to more than %s, the "
                              "limit for one borrower; check them, and --amount-column",
                              ledger_name(&import->options->file), line,
                              text_quote(span_of_text(import->options->file.amount_column)).text,
                              text_quote(span_of_text(listing->id)).text,
                              amount_format(BALANCE_LIMIT - 1, import->decimals).text);
    listing->balance = rounded.balance;
    report->ids++;
    report->borrowers += rounded.balance > 0;
    report->total += rounded.balance;
    report->rounded += rounded.inexact;
    report->negative += rounded.negative;
    return true;
}

static bool check_force(const struct import_options *options, const struct import_report *report,
                        struct error *err)
{
    uint64_t cleared = report->changes.cleared;
    uint64_t before = report->book.borrowers + cleared - report->changes.added;
    if (options->force || 2 * cleared <= before)
        return true;
    return fail_privately(
        err, FAULT_REFUSED,
        "%s would clear %" PRIu64 " of the book's %" PRIu64
        " borrowers, so nothing was changed; if the export is complete, give --force%s",
        ledger_name(&options->file), cleared, before,
        options->update ? "" : "; if it lists only changes, give --update");
}

/* Only the operator can tell a clock that is slow now from one that was fast before. */
static bool check_dates(struct db *db, bool redate, struct error *err)
{
    uint64_t now = clock_now();
    if (redate)
        book_redate(db, now);
    return !book_postdated(db, now) ||
           fail_privately(err, FAULT_CLOCK,
                          "the book is dated after %s, the time on this machine's clock; correct "
                          "the clock, and if it was ahead during an earlier import, add --redate",
                          clock_format(now).text);
}

bool import_ledger(struct home *home, const struct key *directory_key,
                   const struct import_options *options, struct import_report *report,
                   struct error *err)
{
    const struct charter_message *charter = &home->consortium.charter;
    SORTER(rows, home->path);
    SCOPED(sum_release) struct sum sum;
    sum_init(&sum);
    struct import import = {.directory_key = directory_key,
                            .decimals = (unsigned)charter->decimals,
                            .options = options,
                            .report = report,
                            .rows = &rows,
                            .sum = &sum};
    *report = (struct import_report){0};
    struct stored_ids stored = lender_stored_ids(home, directory_key);
    struct ledger_options file = options->file;
    file.stored_ids = &stored;
    TRY(ledger_read(&file, charter->currency, stage_row, &import, &report->file, err));
    TRY(sorter_sort(&rows, err));
    const char *marked = report->file.notation.currency.codes;
    report->foreign_currency = *marked && strcasecmp(marked, charter->currency) != 0;

    TRANSACTION(&home->db);
    TRY(check_dates(&home->db, options->redate, err));
    advance(&import);
    report->changes =
        book_import(&home->db, next_listing, &import, !options->update, home->consortium.lifetime);
    if (import.failure.fault != FAULT_NONE) {
        *err = import.failure;
        return false;
    }
    report->book = book_status(&home->db);
    TRY(sorter_check(&rows, err) && db_check(&home->db, err) && check_force(options, report, err));
    return options->dry_run || db_commit(&home->db, err);
}
