/* octo-prove: the borrower's consent, and the originator's proof that it is hers. */
#include "cli/stage.h"
#include "inquiry/roster.h"
#include "role/borrower/steps.h"
#include "role/originator/steps.h"

static struct consent_options options;
static struct claim_options claiming;

static bool run_consent(struct call *call, struct error *err)
{
    return stage_run(call, &step_consent, &options, err);
}

static bool run_claim(struct call *call, struct error *err)
{
    return stage_run(call, &step_claim, &claiming, err);
}

static bool run_match(struct call *call, struct error *err)
{
    return stage_run(call, &step_match, NULL, err);
}

static const struct flag consent_flags[] = {
    {"min-coverage", "SHARE", "the smallest share of lenders, 0 to 1, to go on with", flag_decimal,
     &options.min_coverage, .fallback = "1", .most = FULL_COVERAGE, .decimals = COVERAGE_DECIMALS},
    {"min-group", "N", "decline if her group has fewer users than this", flag_count,
     &options.min_group, .fallback = FALLBACK(DEFAULT_MIN_GROUP)},
    {"ignore-repeats", NULL,
     "consent even if this originator has used up its inquiries for the year", flag_switch,
     &options.ignore_repeats},
    {0},
};

static const struct flag claim_flags[] = {
    {"min-coverage", "SHARE",
     "the least share of the lenders that must report each figure asked about", flag_decimal,
     &claiming.min_coverage, .fallback = "1", .most = FULL_COVERAGE, .decimals = COVERAGE_DECIMALS},
    {0},
};

static const struct command commands[] = {
    {"consent", "the borrower: consent to an inquiry, and commit to her debts",
     "octo-prove consent -H alice < opened.octo > consented.octo", FILTER, .flags = consent_flags,
     .run = run_consent},
    {"match", "the originator: prove that the consent is from the person queried",
     "octo-prove match -H bank < table.octo > match.octo", FILTER, .run = run_match},
    {"claim", "the borrower, in a live inquiry: check what the lenders report, and commit to it",
     "octo-prove claim -H alice < items.octo > claimed.octo", FILTER, .flags = claim_flags,
     .run = run_claim},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"octo-prove",
                                     "prove that an inquiry has the borrower's consent", commands};
    return cli_main(&tool, argc, argv);
}
