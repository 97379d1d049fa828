/* octo-book: a lender's book of balances, and its copy of the directory. */
#include <inttypes.h>
#include <string.h>

#include "base/clock.h"
#include "base/text.h"
#include "cli/input.h"
#include "cli/ledger_options.h"
#include "cli/show/file_list.h"
#include "cli/show/json.h"
#include "cli/stderr.h"
#include "ledger/amount.h"
#include "ledger/sorter.h"
#include "role/lender/import.h"
#include "role/lender/statement.h"
#include "store/directory.h"

static struct import_options importing;
static bool only_changed, only_serial;

static struct amount_text money(const struct home *home, unsigned __int128 amount)
{
    return amount_format(amount, (unsigned)home->consortium.charter.decimals);
}

static bool open_lender(const struct call *call, struct home *home, struct membership *membership,
                        struct error *err)
{
    return cli_open_home(call, ROLE_LENDER, home, err) &&
           membership_load(home, &home->arena, membership, err);
}

static bool run_sync(struct call *call, struct error *err)
{
    HOME(home);
    STREAM(stream);
    return input_read_with_home(call, ROLE_LENDER, &home, &stream, err) &&
           input_check_upstream(&stream, err) && lender_sync(&home, &stream, err);
}

static bool print_import(struct call *call, const struct home *home,
                         const struct import_report *result, struct error *err)
{
    const char *name = ledger_name(&importing.file);
    if (result->file.totals_differ)
        stderr_say("%s: warning: line %" PRIu64
                   " was left out as the totals line, but is not the sum of the rows; check that "
                   "the export is complete",
                   name, result->file.totals_line);
    if (result->foreign_currency)
        stderr_say(
            "%s: warning: the amounts are marked %s, but the consortium counts in %s; they were "
            "not converted",
            name, result->file.notation.currency.codes, home->consortium.charter.currency);

    struct summary summary = summary_start(call);
    summary_flag(&summary, "dry_run", importing.dry_run);
    summarise_ledger(&summary, &result->file);
    summary_rare(&summary, "empty_amounts", result->file.empty_amounts);
    summary_number(&summary, "ids", result->ids);
    summary_number(&summary, "borrowers", result->borrowers);
    summary_text(&summary, "total", money(home, result->total).text);
    summary_number(&summary, "rounded", result->rounded);
    summary_number(&summary, "negative", result->negative);
    summary_number(&summary, "added", result->changes.added);
    summary_number(&summary, "changed", result->changes.changed);
    summary_number(&summary, "cleared", result->changes.cleared);
    summary_number(&summary, "unchanged", result->changes.unchanged);
    if (importing.update || call->json) {
        summary_number(&summary, "book_borrowers", result->book.borrowers);
        summary_text(&summary, "book_total", money(home, result->book.total).text);
    }
    summary_number(&summary, "unregistered", result->book.unregistered);
    summary_number(&summary, "statements_due", result->book.unsent);
    return summary_finish(&summary, err);
}

static bool run_import(struct call *call, struct error *err)
{
    HOME(home);
    struct membership membership;
    TRY(ledger_options_finish(call, err) && open_lender(call, &home, &membership, err));
    importing.file = ledger_options;

    struct import_report result;
    struct error ignored;
    if (import_ledger(&home, membership.directory_key, &importing, &result, err))
        return print_import(call, &home, &result, err);
    if (importing.dry_run && err->fault == FAULT_REFUSED)
        print_import(call, &home, &result, &ignored);
    return false;
}

static bool print_balance(struct call *call, const struct home *home, const char *id,
                          uint64_t balance, struct error *err)
{
    WRITER(line);
    if (call->json) {
        json_open(&line, NULL, '{');
        json_text(&line, "id", id);
        json_text(&line, "balance", money(home, balance).text);
        json_end(&line);
    } else {
        write_escaped(&line, span_of_text(id));
        write_format(&line, "\t%s\n", money(home, balance).text);
    }
    return output_drain(&call->output, &line, err);
}

static void sort_balance(void *sorter, const char *id, uint64_t balance)
{
    SORTER_ADD(sorter, SPAN(id, strlen(id) + 1), SPAN_OF(balance));
}

/* Sorting also frees the home before the first line goes to a reader who may be slow. */
static bool show_all(struct call *call, struct home *home, struct error *err)
{
    SORTER(balances, home->path);
    book_each(&home->db, sort_balance, &balances);
    TRY(db_check(&home->db, err) && sorter_sort(&balances, err));
    for (struct span item; sorter_next(&balances, &item);) {
        uint64_t balance;
        memcpy(&balance, item.data + item.size - sizeof balance, sizeof balance);
        TRY(print_balance(call, home, (const char *)item.data, balance, err));
    }
    return sorter_check(&balances, err);
}

static bool run_show(struct call *call, struct error *err)
{
    HOME(home);
    struct membership membership;
    struct book_account account;
    TRY(open_lender(call, &home, &membership, err));
    if (!call->operand_count)
        return show_all(call, &home, err);
    TRY(lender_find_account(&home, &membership, call->operands[0], false, &account, err));
    uint64_t balance = account.balances[0].amount;
    return !balance || print_balance(call, &home, account.id, balance, err);
}

static bool run_statement(struct call *call, struct error *err)
{
    if (only_changed && !call->operand_count == !call->output.path)
        return fail_privately(
            err, FAULT_USAGE,
            "--changed writes to one folder; name it only once, as --changed DIR");
    if (!only_changed && !call->operand_count)
        return fail_privately(err, FAULT_USAGE, "give an ID, or --changed DIR; see %s --help",
                              call->name);

    HOME(home);
    struct membership membership;
    TRY(open_lender(call, &home, &membership, err));
    if (only_changed) {
        struct outbox outbox =
            file_list_outbox(call, call->operand_count ? call->operands[0] : call->output.path);
        return lender_write_due_statements(&home, &membership, &outbox, err);
    }
    struct book_account account;
    WRITER(frames);
    TRY(lender_find_account(&home, &membership, call->operands[0], true, &account, err));
    lender_write_statements(&home, &membership, &account, &frames);
    return output_drain(&call->output, &frames, err);
}

static bool run_prepare(struct call *call, struct error *err)
{
    HOME(home);
    return cli_open_home(call, ROLE_LENDER, &home, err) && lender_prepare(&home, err);
}

static bool run_restored(struct call *call, struct error *err)
{
    HOME(home);
    return cli_open_home(call, ROLE_LENDER, &home, err) && lender_restored(&home, err);
}

static bool run_status(struct call *call, struct error *err)
{
    HOME(home);
    TRY(cli_open_home(call, ROLE_LENDER, &home, err));
    uint64_t entries = directory_size(&home.db);
    struct book_status book = only_serial ? (struct book_status){0} : book_status(&home.db);
    TRY(db_check(&home.db, err));
    if (only_serial) {
        WRITER(line);
        write_format(&line, "%" PRIu64 "\n", entries);
        return output_drain(&call->output, &line, err);
    }
    struct summary summary = summary_start(call);
    summary_number(&summary, "directory_entries", entries);
    summary_number(&summary, "borrowers", book.borrowers);
    summary_text(&summary, "total", money(&home, book.total).text);
    summary_text(&summary, "currency", home.consortium.charter.currency);
    summary_number(&summary, "unregistered", book.unregistered);
    summary_number(&summary, "statements_due", book.unsent);
    if (book.imported)
        summary_text(&summary, "last_import", clock_format(book.imported).text);
    return summary_finish(&summary, err);
}

static bool flag_decimal_mark(const struct flag *flag, const char *text, struct error *err)
{
    bool point = text_among(text, ".|point|dot|period");
    *(char *)flag->target = point ? '.' : ',';
    return point || text_among(text, ",|comma") ||
           fail_privately(err, FAULT_USAGE, "--decimal-mark takes . or , and not '%s'", text);
}

static const struct flag import_flags[] = {
    {"amount-column", "NAME", "the column of amounts, by name or as @N by position", flag_text,
     &ledger_options.amount_column, .fallback = "balance"},
    {"decimal-mark", "MARK", "the decimal mark, . or , if the amounts do not make it clear",
     flag_decimal_mark, &ledger_options.decimal_mark},
    {"update", NULL, "change only the borrowers listed; without it, all others become zero",
     flag_switch, &importing.update},
    {"dry-run", NULL, "report, and change nothing", flag_switch, &importing.dry_run, 'n'},
    {"force", NULL, "allow an import that sets most borrowers' balances to zero", flag_switch,
     &importing.force},
    {"redate", NULL, "repair a book that was imported while the clock was ahead", flag_switch,
     &importing.redate},
    {0},
};

/* With --changed the frames go to files, and the output is a list that a terminal may show. */
static const struct flag statement_flags[] = {
    {"changed", NULL, "write a statement into DIR for each changed balance, and list them",
     flag_switch, &only_changed, .lifts = WRITES_FRAMES},
    {0},
};

static const struct flag status_flags[] = {
    {"serial", NULL, "print only the number of directory entries, for list --since", flag_switch,
     &only_serial},
    {0},
};

static const struct command commands[] = {
    {"sync", "update this lender's copy of the directory, the exchanger's list of users",
     "octo-enroll list -H ex | octo-book sync -H acme", USES_HOME | READS_FRAMES, .run = run_sync},
    {"import", "bring the book up to date from a ledger in CSV",
     "octo-book import -H acme loans.csv --id-column id --amount-column balance",
     USES_HOME | PRINTS_JSON, "[FILE]", 0, 1, import_flags, ledger_flags, run_import},
    {"show", "list the positive balances, or one borrower's", "octo-book show -H acme A1001",
     USES_HOME | WRITES_TEXT | WRITES_SECRET | PRINTS_JSON, "[ID]", 0, 1, .run = run_show},
    {"statement", "write a borrower's signed statement, or one for each changed balance",
     "octo-book statement -H acme A1001 | octo-wallet add -H alice",
     USES_HOME | WRITES_FRAMES | WRITES_SECRET, "ID | --changed DIR", 0, 1, statement_flags,
     .run = run_statement},
    {"prepare", "precompute after an import, so that inquiries are answered sooner",
     "octo-book prepare -H acme", USES_HOME, .run = run_prepare},
    {"status", "summarize the book and the directory", "octo-book status -H acme",
     USES_HOME | PRINTS_JSON, .flags = status_flags, .run = run_status},
    {"restored", "after restoring a backup: make new statements replace all earlier ones",
     "octo-book restored -H acme", USES_HOME, .run = run_restored},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"octo-book", "keep a lender's book of balances", commands};
    return cli_main(&tool, argc, argv);
}
