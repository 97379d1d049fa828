/* octo-wallet: a borrower's statements and applications. */
#include "cli/input.h"
#include "cli/prune.h"
#include "cli/stderr.h"
#include "inquiry/charter.h"
#include "inquiry/roster.h"
#include "wallet/show.h"
#include "wallet/show_live.h"
#include "wallet/site.h"

static const char *certificate_path, *charter_path;
static const char *allow, *max_hold, *max_hold_instalment;
static struct site_options site;
static struct allowing allowed = {.figures.min_group = UINT64_MAX}; /* which means not given */

static bool run_add(struct call *call, struct error *err)
{
    HOME(home);
    STREAM(stream);
    return input_read_with_home(call, ROLE_BORROWER, &home, &stream, err) &&
           input_check_upstream(&stream, err) && wallet_add(&home, &stream, err);
}

static bool run_show(struct call *call, struct error *err)
{
    HOME(home);
    WRITER(text);
    struct wallet_contents contents;
    TRY(cli_open_home(call, ROLE_BORROWER, &home, err) && wallet_read(&home, &contents, err));
    show_wallet(&text, &home.consortium.charter, &contents, call->json);
    return output_drain(&call->output, &text, err);
}

static bool run_prune(struct call *call, struct error *err)
{
    return cli_prune(call, ROLE_BORROWER, err);
}

static bool run_forget(struct call *call, struct error *err)
{
    HOME(home);
    return cli_open_home(call, ROLE_BORROWER, &home, err) &&
           wallet_forget(&home, call->operands[0], err);
}

static bool read_certificate(struct stream *to, struct error *err)
{
    TRY(input_read_file(certificate_path, to, err));
    return stream_first(to, FRAME_CERTIFICATE) ||
           fail_privately(
               err, FAULT_MISSING,
               "%s holds no certificate; --to takes the file that the originator's octo-keygen "
               "accept wrote",
               certificate_path);
}

/* Without --max-hold-instalment, an instalment may be as large as the hold. */
static bool read_allowed(const struct home *home, struct error *err)
{
    struct allowance *figures = &allowed.figures;
    uint64_t decimals = home->consortium.charter.decimals;
    if (!allowed.live && (max_hold || max_hold_instalment || figures->min_group != UINT64_MAX))
        return fail_privately(err, FAULT_USAGE,
                              "--max-hold, --max-hold-instalment and --min-group go with --live");
    if (!allowed.live)
        return !allow ||
               questions_parse("allow", allow, ASK_FIGURES | ASK_LIMIT, &allowed.asks, err);
    return (!allow || figures_parse("allow", allow, &figures->opened, &figures->limits, err)) &&
           amount_flag_parse("max-hold", max_hold, decimals, &figures->hold, err) &&
           amount_flag_parse("max-hold-instalment",
                             max_hold_instalment ? max_hold_instalment : max_hold, decimals,
                             &figures->hold_instalment, err);
}

static bool run_apply(struct call *call, struct error *err)
{
    HOME(home);
    STREAM(to);
    WRITER(application);
    char originator[MAX_NAME_SIZE + 1];
    TRY(cli_open_home(call, ROLE_BORROWER, &home, err) && read_allowed(&home, err) &&
        read_certificate(&to, err));
    if (allowed.figures.min_group == UINT64_MAX)
        allowed.figures.min_group = DEFAULT_MIN_GROUP;
    TRY(wallet_apply(&home, &to, &allowed, originator, &application, err));
    if (allowed.live) {
        WRITER(text);
        describe_allowance(&text, &home.consortium.charter, &allowed.figures);
        stderr_say("by sending this, you allow %s %s", originator, writer_text(&text));
    }
    return output_drain(&call->output, &application, err);
}

/* What no flag restricts may be anything. */
static bool run_check(struct call *call, struct error *err)
{
    HOME(home);
    STREAM(to);
    STREAM(made);
    struct allowance *figures = &allowed.figures;
    TRY(input_read_with_home(call, ROLE_BORROWER, &home, &made, err) && read_allowed(&home, err) &&
        read_certificate(&to, err));
    if (!allow)
        allowed.asks = figures->opened = figures->limits = UINT64_MAX;
    figures->hold = max_hold ? figures->hold : UINT64_MAX;
    figures->hold_instalment = max_hold_instalment ? figures->hold_instalment : UINT64_MAX;
    figures->min_group = figures->min_group == UINT64_MAX ? 0 : figures->min_group;
    return wallet_check(&home, &made, &to, &allowed, err);
}

static bool run_site(struct call *call, struct error *err)
{
    STREAM(stream);
    struct consortium consortium;
    return input_read_file(charter_path, &stream, err) && charter_find(&stream, &consortium, err) &&
           site_make(&consortium, &site, call->operands[0], err);
}

static const struct flag site_flags[] = {
    {"charter", "FILE", "the consortium's charter", flag_text, &charter_path, .required = true},
    {"contacts", "FILE", "JSON: whom she can tell, at each member, that a figure is wrong",
     flag_text, &site.contacts},
    {"min-coverage", "SHARE", "refuse an invitation that would go on with fewer of the lenders",
     flag_decimal, &site.min_coverage, .decimals = COVERAGE_DECIMALS, .fallback = "0",
     .most = FULL_COVERAGE},
    {"min-group", "N", "the fewest registered users she will hide among", flag_count,
     &site.min_group, .fallback = "100", .most = UINT32_MAX},
    {"translations", "DIR", "more languages, or better words: a file for each, like sw.json",
     flag_text, &site.translations},
    {0},
};

static const struct flag live_flags[] = {
    {"live", NULL, "a live inquiry; the application then holds her consent too", flag_switch,
     &allowed.live},
    {"max-hold", "AMOUNT", "with --live: the largest loan that the originator may put on hold",
     flag_text, &max_hold},
    {"max-hold-instalment", "AMOUNT",
     "the largest monthly instalment of that loan; else any up to --max-hold", flag_text,
     &max_hold_instalment},
    {"min-group", "N", "with --live: the fewest registered users she will hide among; else 100",
     flag_count, &allowed.figures.min_group, .most = UINT32_MAX},
    {0},
};

static const struct flag check_flags[] = {
    {"to", "FILE", "the originator's certificate", flag_text, &certificate_path, .required = true},
    {"allow", "QUESTIONS", "the most that it may allow, as for apply", flag_text, &allow},
    {0},
};

static const struct flag apply_flags[] = {
    {"to", "FILE", "the originator's certificate", flag_text, &certificate_path, .required = true},
    {"allow", "QUESTIONS",
     "any of" FIGURE_NAMES " variance limit limit:FIGURE, with commas between", flag_text, &allow,
     .fallback = "limit"},
    {0},
};

static const struct command commands[] = {
    {"add", "store statements from her lenders",
     "octo-book statement -H acme A1001 | octo-wallet add -H alice", USES_HOME | READS_FRAMES,
     .run = run_add},
    {"show", "list her loans, and who has asked what", "octo-wallet show -H alice",
     USES_HOME | WRITES_TEXT | WRITES_SECRET | PRINTS_JSON, .run = run_show},
    {"apply", "begin an inquiry: write her application to an originator",
     "octo-wallet apply -H alice --to bank.cert --allow limit > application.octo",
     USES_HOME | WRITES_FRAMES, .flags = apply_flags, .shared_flags = live_flags, .run = run_apply},
    {"check", "make sure that an application is hers, and to this originator",
     "octo-wallet check -H alice --to bank.cert application.octo", USES_HOME | READS_FRAMES,
     .flags = check_flags, .shared_flags = live_flags, .run = run_check},
    {"forget", "delete her balance with a lender, so that its next statement is accepted",
     "octo-wallet forget -H alice acme", USES_HOME, "LENDER", 1, 1, .run = run_forget},
    {"prune", "delete old applications, and statements that were replaced long ago",
     "octo-wallet prune -H alice --keep 90d", USES_HOME, .flags = prune_flags, .run = run_prune},
    {"site", "write the static files of a wallet that runs in her phone's browser",
     "octo-wallet site --charter charter.octo --contacts contacts.json site", 0, "DIR", 1, 1,
     .flags = site_flags, .run = run_site},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"octo-wallet", "keep a borrower's statements and applications",
                                     commands};
    return cli_main(&tool, argc, argv);
}
