/* octo-book import: guarding the book, and bringing all of it up to date from a ledger. */
#include "role/lender/import.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "ledger/amount.h"
#include "role/lender/book.h"

struct import {
    const struct import_options *options;
    struct db *db;
    struct import_rows *rows;
    struct paid_holds holds;
};

static bool next_listing(void *context, struct book_listing *listing)
{
    struct import *import = context;
    return import_rows_next(import->rows, &import->holds, import->db, listing);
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

/* A control total may be that of the amounts, or that of the debts, which leaves out those who are
 * in credit. One that agrees shows that no row is missing, whatever text follows the table. */
static bool check_complete(struct import_rows *rows, uint64_t expected,
                           const struct import_report *report, struct error *err)
{
    unsigned __int128 total = report->columns[FIGURE_SUM].total;
    if (rows->wants_net && total != expected &&
        !sum_rounds_to(&rows->net, rows->decimals, expected))
        return fail_privately(err, FAULT_INPUT,
                              "%s: --expect-total is %s, but the debts come to %s; export again, "
                              "or check the figure",
                              ledger_name(rows->file), amount_format(expected, rows->decimals).text,
                              amount_format(total, rows->decimals).text);
    if (rows->wants_net)
        rows->summary.unexplained.line = 0;
    WRITER(harm);
    write_format(&harm, "would clear %" PRIu64 " of the book's borrowers", report->changes.cleared);
    return ledger_check_complete(rows->file, &rows->summary, report->ids,
                                 report->changes.cleared ? writer_text(&harm) : NULL, err);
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

static bool check_as_of(const struct book_facts *facts, uint64_t as_of, struct error *err)
{
    if (as_of > clock_now())
        return fail_privately(
            err, FAULT_BAD_VALUE,
            "--as-of %s is still to come; give the time at which the ledger was exported",
            clock_format(as_of).text);
    return !as_of || as_of >= facts->last_given ||
           fail_privately(err, FAULT_BAD_VALUE,
                          "--as-of %s is earlier than %s, which an import has already given; "
                          "import a newer ledger",
                          clock_format(as_of).text, clock_format(facts->last_given).text);
}

/* When the file was written, or for a pipe now. */
static uint64_t time_of_file(const char *path)
{
    struct stat status;
    uint64_t now = clock_now();
    bool found =
        (path && strcmp(path, "-") != 0 ? stat(path, &status) : fstat(STDIN_FILENO, &status)) == 0;
    if (!found || !S_ISREG(status.st_mode) || status.st_mtim.tv_sec > (time_t)(now / SECOND))
        return now;
    uint64_t written = status.st_mtim.tv_sec > 0
                           ? (uint64_t)status.st_mtim.tv_sec * SECOND +
                                 (uint64_t)status.st_mtim.tv_nsec / (1000000000 / SECOND)
                           : SECOND;
    return written < now ? written : now;
}

static bool check_ledger_age(const struct import_options *options, uint64_t time, struct error *err)
{
    return !options->max_age || time + options->max_age * SECOND >= clock_now() ||
           fail_privately(err, FAULT_STALE_BOOK,
                          "%s is from %s, longer ago than --max-age allows, so nothing was "
                          "changed; check the export",
                          ledger_name(&options->file), clock_format(time).text);
}

static uint64_t figures_given(const struct ledger_options *file)
{
    return ledger_figures(file) & OPTIONAL_FIGURES;
}

/* A book has a figure only while it has it for everyone who owes, and for each loan that a hold has
 * stopped standing for. */
static uint64_t figures_after(const struct import *import, const struct import_report *report,
                              uint64_t before)
{
    const struct import_options *options = import->options;
    uint64_t outdated = report->changes.added            ? ALL_FIGURES
                        : import->holds.instalment_ended ? FIGURE_BIT(FIGURE_INSTALMENT)
                                                         : 0;
    uint64_t given = figures_given(&options->file);
    bool all_listed = report->book.borrowers == report->columns[FIGURE_SUM].borrowers;
    if (!options->update)
        return BALANCE_FIGURES | given;
    return BALANCE_FIGURES | (all_listed ? given : given & before) | (before & ~given & ~outdated);
}

static void merge(struct home *home, struct import *import, struct import_report *report)
{
    const struct import_options *options = import->options;
    uint64_t lifetime = home->consortium.lifetime;
    /* An --update without a figure's column leaves it alone, but for one who has repaid. */
    uint64_t kept = options->update ? OPTIONAL_FIGURES & ~figures_given(&options->file) : 0;
    report->changes =
        book_import(import->db, next_listing, import, !options->update, kept, lifetime);
    report->holds_ended = paid_holds_finish(&import->holds, import->db);
    report->holds_left = import->holds.count;
    report->left = import->holds.list;
    report->ids = import->rows->ids;
    memcpy(report->columns, import->rows->columns, sizeof report->columns);
    report->book = book_status(import->db);
}

/* A ledger that leaves every balance as it was, or only adds borrowers, takes no loan out. */
static void note_what_book_shows(const struct import *import, struct import_report *report)
{
    uint64_t shows = import->holds.shows_before, *before = &report->facts.shows_before;
    if (shows > *before ? !import->options->update
                        : report->changes.changed || report->changes.cleared)
        *before = shows;
}

/* Only an originator pays holds out. A lender that is none has lost only its balances. */
static void catch_up(const struct home *home, struct book_facts *facts)
{
    facts->restored = clock_follow(facts->restored, facts->booted, clock_now());
    facts->lost_holds |= (home_newest_keys(home)->roles & ROLE_ORIGINATOR) != 0;
    facts->behind = false;
}

static void update_facts(const struct home *home, const struct import *import,
                         struct import_report *report)
{
    const struct import_options *options = import->options;
    struct book_facts *facts = &report->facts;
    uint64_t before = facts->figures;
    facts->figures = figures_after(import, report, before);
    facts->as_of = import->holds.ledger.time;
    facts->last_given = options->as_of ? options->as_of : facts->last_given;
    note_what_book_shows(import, report);
    if (facts->behind && !options->update)
        catch_up(home, facts);
    report->figures_lost = (before | figures_given(&options->file)) & ~facts->figures;
    book_keep_facts(import->db, facts);
}

bool import_ledger(struct home *home, const struct key *directory_key,
                   const struct import_options *options, struct import_report *report,
                   struct error *err)
{
    const struct charter_message *charter = &home->consortium.charter;
    struct stored_ids stored = lender_stored_ids(home, directory_key);
    struct ledger_options file = options->file;
    uint64_t time = options->as_of ? options->as_of : time_of_file(file.path);
    SORTER(sorter, home->path);
    SCOPED(import_rows_release)
    struct import_rows rows = {&file, directory_key, (unsigned)charter->decimals, &sorter,
                               options->expected_total};
    uint64_t expected = 0;
    file.stored_ids = &stored;
    file.folder = home->path;
    file.decimals = rows.decimals;
    file.partial = options->update;
    *report = (struct import_report){0};
    if (options->expected_total &&
        !amount_parse(&expected, options->expected_total, rows.decimals, err))
        return fail_privately(err, FAULT_USAGE, "--expect-total: %s", err->message);
    TRY(import_rows_read(&rows, charter->currency, err));
    report->file = rows.summary;
    report->file.withdrawn = (struct writer){0};

    TRANSACTION(&home->db);
    TRY(check_dates(&home->db, options->redate, err));
    report->facts = book_facts(&home->db);
    TRY(check_as_of(&report->facts, options->as_of, err) && check_ledger_age(options, time, err));
    struct ledger_terms terms = {time, options->booking_delay * SECOND, .dated = options->as_of,
                                 .whole = !options->update, .has_inquiries = file.inquiry_column};
    struct import import = {options, &home->db, &rows,
                            paid_holds_load(&home->db, &home->arena, terms)};
    merge(home, &import, report);
    if (rows.failure.fault != FAULT_NONE) {
        *err = rows.failure;
        return false;
    }
    update_facts(home, &import, report);
    TRY(sorter_check(&sorter, err) && db_check(&home->db, err) &&
        repeats_finish(&rows.repeats, err) && check_complete(&rows, expected, report, err) &&
        check_force(options, report, err));
    return options->dry_run || db_commit(&home->db, err);
}
