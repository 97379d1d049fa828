/* Events: importing a ledger, as it was at any time, in any way that the flags allow. */
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "role/lender/import.h"
#include "sim/world.h"
#include "store/membership.h"

enum {
    EVERYONE = (1 << BORROWERS) - 1
};

/* In the order of their sights. */
enum medium {
    FROM_FILE,
    FROM_COPY,
    FROM_PIPE
};

struct export
{
    struct bank *bank;
    uint64_t time;
    unsigned listed;   /* the set of borrowers */
    bool lists_repaid; /* as rows of zero */
    enum medium medium;

    bool misspelt, outdated; /* set by write_ledger() */
};

/* Duty: an update lists all the loans of each borrower that it lists. */
static void write_ledger(struct export *export, struct writer *out)
{
    unsigned unlisted = export->listed;
    write_format(out, "id,balance,inquiry\nV9,7,\n");
    for (const struct dossier *loan = world.dossiers; loan < world.dossiers + world.dossier_count;
         loan++) {
        const struct deal *deal = loan->deal;
        if (deal->bank != bank_index(export->bank) || !deal->paid ||
            !(export->listed >> deal->borrower & 1))
            continue;
        bool entered = loan->entered <= export->time;
        bool repaid = deal->repaid && deal->repaid <= export->time;
        bool misspelt = loan->misspelt_from <= export->time && export->time < loan->misspelt_until;
        export->outdated |= !entered;
        if (!entered || (repaid && !export->lists_repaid))
            continue;
        write_format(out, "%s%u,%" PRIu64 ",%.*s\n", misspelt ? "W" : "U", deal->borrower,
                     repaid ? 0 : deal->amount, loan->digits, loan->inquiry);
        export->misspelt |= misspelt;
        unlisted &= ~((unsigned)!misspelt << deal->borrower);
    }
    for (unsigned i = 0; i < BORROWERS && export->listed != EVERYONE; i++)
        if (unlisted >> i & 1)
            write_format(out, "U%u,0,\n", i);
}

/* Returns the name under which the ledger can be read, once. */
static const char *deliver(const struct export *export, struct span ledger)
{
    static char path[2 * PATH_MAX];
    if (export->medium == FROM_PIPE) {
        int ends[2];
        must(pipe(ends) == 0 && descriptor_write(ends[1], ledger) && close(ends[1]) == 0 &&
                 dup2(ends[0], STDIN_FILENO) == STDIN_FILENO && close(ends[0]) == 0,
             "fill a pipe");
        return "-";
    }
    uint64_t time = export->medium == FROM_FILE ? export->time : true_time;
    struct timespec written = {(time_t)(time / SECOND), (long)(time % SECOND * 1000)};
    snprintf(path, sizeof path, "%s/ledger.csv", export->bank->machine.path);
    SCOPED(descriptor_close) int file = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    must(descriptor_write(file, ledger) &&
             futimens(file, (struct timespec[]){written, written}) == 0,
         "write a ledger");
    return path;
}

static void count_import(const struct export *export, const struct import_options *options,
                         const struct import_report *report)
{
    seen[options->update ? SEEN_UPDATE : SEEN_WHOLE_IMPORT]++;
    seen[options->as_of ? SEEN_DATED_IMPORT : SEEN_UNDATED_IMPORT]++;
    seen[SEEN_FILE_IMPORT + export->medium]++;
    seen[SEEN_NAMING_IMPORT] += options->file.inquiry_column != NULL;
    seen[SEEN_OUTDATED_IMPORT] += export->outdated;
    seen[SEEN_MISSPELT_IMPORT] += export->misspelt;
    seen[SEEN_BOOKING] += report->holds_ended > 0;
    seen[SEEN_REDATE] += options->redate;
}

static enum ending import(struct export export, uint64_t as_of, bool redate)
{
    static const char *const media[] = {"file", "copy", "pipe"};
    ARENA(arena);
    WRITER(ledger);
    WRITER(flags);
    struct machine *machine = &export.bank->machine;
    struct membership membership;
    struct import_report report;
    if (!has_home(export.bank) ||
        !membership_load_as(&machine->home, &arena, ROLE_LENDER, &membership, &command.err))
        return REFUSED;
    write_ledger(&export, &ledger);
    /* Duty: the clock is corrected before --redate. */
    if (redate)
        machine_set_clock(machine, 0);
    /* Duty: a loan under a wrong id has its inquiry named. */
    bool naming = export.misspelt || one_in(world.naming_one_in);
    struct import_options options = {{deliver(&export, writer_span(&ledger)),
                                      "id",
                                      {[FIGURE_SUM] = "balance"},
                                      .inquiry_column = naming ? "inquiry" : NULL},
                                     .update = export.listed != EVERYONE,
                                     .force = true,
                                     .redate = redate,
                                     .as_of = as_of,
                                     .booking_delay = world.booking_delay / SECOND};

    write_format(&flags, "%s%s%s%s%s", as_of ? " --as-of " : "",
                 as_of ? moment_text(as_of).text : "", naming ? " --inquiry-column" : "",
                 redate ? " --redate" : "", options.update ? " --update of" : "");
    for (unsigned i = 0; i < BORROWERS && options.update; i++)
        if (export.listed >> i & 1)
            write_format(&flags, " U%u", i);
    enum ending ending = RUN(
        machine,
        import_ledger(&machine->home, membership.directory_key, &options, &report, &command.err), 0,
        "import a %s of %s%s", media[export.medium], moment_text(export.time).text,
        writer_text(&flags));
    if (ending == DONE)
        count_import(&export, &options, &report);
    return ending;
}

bool bank_import_afresh(struct bank *bank, bool redate)
{
    enum ending ending = CRASHED;
    while (ending == CRASHED)
        ending = import((struct export){bank, true_time, EVERYONE}, true_time, redate);
    return ending == DONE;
}

void event_import(void)
{
    /* Duty: no ledger is older than prune's --keep, less the booking delay. */
    uint64_t oldest = world.keep - world.booking_delay, since_dawn = true_time - DAWN;
    uint64_t age = one_in(3) ? 0 : any_up_to(oldest < since_dawn ? oldest : since_dawn) - 1;
    struct export export = {any_bank(), true_time - age, EVERYONE};
    export.listed = one_in(3) ? (unsigned)any_below(EVERYONE) : EVERYONE;
    export.lists_repaid = one_in(2);
    export.medium = (enum medium)any_below(3);
    /* Duty: --as-of is never later than the export. */
    uint64_t as_of = export.time - (one_in(8) ? any_below(export.time - DAWN + 1) : 0);
    import(export, one_in(world.dated_one_in) ? as_of : 0, one_in(60));
}
