/* octo-book: a lender's book of balances, and its copy of the directory. */
#include <inttypes.h>

#include "base/clock.h"
#include "book/verbs.h"
#include "cli/input.h"
#include "cli/ledger_options.h"
#include "cli/prune.h"
#include "cli/show/file_list.h"
#include "role/lender/statement.h"
#include "store/book.h"
#include "store/directory.h"

static bool only_changed, only_serial;

static bool run_sync(struct call *call, struct error *err)
{
    HOME(home);
    STREAM(stream);
    return input_read_with_home(call, ROLE_LENDER, &home, &stream, err) &&
           input_check_upstream(&stream, err) && lender_sync(&home, &stream, err);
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
    return db_check(&home.db, err) && output_drain(&call->output, &frames, err);
}

static bool run_prepare(struct call *call, struct error *err)
{
    HOME(home);
    return cli_open_home(call, ROLE_LENDER, &home, err) && lender_prepare(&home, err);
}

static bool run_prune(struct call *call, struct error *err)
{
    return cli_prune(call, ROLE_MEMBER, err);
}

static bool run_restored(struct call *call, struct error *err)
{
    HOME(home);
    return cli_open_home(call, ROLE_MEMBER, &home, err) && lender_restored(&home, err);
}

static bool run_status(struct call *call, struct error *err)
{
    HOME(home);
    TRY(cli_open_home(call, ROLE_LENDER, &home, err));
    uint64_t entries = directory_size(&home.db);
    struct book_status book = only_serial ? (struct book_status){0} : book_status(&home.db);
    struct book_facts facts = book_facts(&home.db);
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
    if (facts.as_of) {
        summary_text(&summary, "as_of", clock_format(facts.as_of).text);
        summary_text(&summary, "figures", figures_format(facts.figures, 0).text);
    }
    summary_flag(&summary, "behind_restore", book_is_behind(&facts));
    return summary_finish(&summary, err);
}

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
    {"import", "bring the book up to date from a ledger, in CSV or .xlsx",
     "octo-book import -H acme loans.csv --id-column id --amount-column balance",
     USES_HOME | PRINTS_JSON, "[FILE]", 0, 1, import_flags, ledger_flags, run_import},
    {"show", "list the positive balances, or one borrower's", "octo-book show -H acme A1001",
     USES_HOME | WRITES_TEXT | WRITES_SECRET | PRINTS_JSON, "[ID]", 0, 1, book_show_flags,
     .run = run_book_show},
    {"statement", "write a borrower's signed statement, or one for each changed balance",
     "octo-book statement -H acme A1001 | octo-wallet add -H alice",
     USES_HOME | WRITES_FRAMES | WRITES_SECRET, "ID | --changed DIR", 0, 1, statement_flags,
     .run = run_statement},
    {"pay", "mark an inquiry's hold as paid; pay the loan out only if this exits 0",
     "octo-book pay -H bank 8a0134db5899", USES_HOME, "INQUIRY", 1, 1, .run = run_pay},
    {"release", "end an inquiry's open hold, since the loan will not be made",
     "octo-book release -H bank 8a0134db5899", USES_HOME, "INQUIRY", 1, 1, .run = run_release},
    {"reverse", "end a paid hold, since the money did not go",
     "octo-book reverse -H bank --reason 'account closed' 8a0134db5899", USES_HOME, "INQUIRY", 1, 1,
     reverse_flags, .run = run_reverse},
    {"holds", "list the holds", "octo-book holds -H bank",
     USES_HOME | WRITES_TEXT | WRITES_SECRET | PRINTS_JSON, .run = run_holds},
    {"passes", "answer live inquiries under the members' key, or stop; or show the keys held",
     "octo-book passes -H acme on", USES_HOME | PRINTS_JSON, "[on | off]", 0, 1, .run = run_passes},
    {"prepare", "precompute after an import, so that inquiries are answered sooner",
     "octo-book prepare -H acme", USES_HOME, .run = run_prepare},
    {"status", "summarize the book and the directory", "octo-book status -H acme",
     USES_HOME | PRINTS_JSON, .flags = status_flags, .run = run_status},
    {"prune", "delete old inquiries and ended holds, at a lender or an originator",
     "octo-book prune -H bank --keep 90d", USES_HOME, .flags = prune_flags, .run = run_prune},
    {"restored", "after restoring a backup: make new statements replace all earlier ones",
     "octo-book restored -H acme", USES_HOME, .run = run_restored},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"octo-book", "keep a lender's book of balances", commands};
    return cli_main(&tool, argc, argv);
}
