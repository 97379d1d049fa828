/* octo-verify: the exchanger's three checks, the originator's result, and anyone's audit. */
#include "cli/stage.h"
#include "inquiry/roster.h"
#include "role/exchanger/steps.h"
#include "role/originator/steps.h"
#include "verify/audit.h"
#include "verify/result.h"

static struct result_options result;
static struct open_options opening;
static const char *evidence_path;
static struct audit_options audit;

static bool run_query(struct call *call, struct error *err)
{
    return stage_run(call, &step_open, &opening, err);
}

static bool run_consent(struct call *call, struct error *err)
{
    return stage_run(call, &step_lock_consent, NULL, err);
}

static bool run_match(struct call *call, struct error *err)
{
    return stage_run(call, &step_authorize, NULL, err);
}

static bool run_bundle(struct call *call, struct error *err)
{
    return stage_run(call, &step_items, NULL, err);
}

static bool run_result(struct call *call, struct error *err)
{
    return results_run(call, &result, evidence_path, err);
}

static bool run_audit(struct call *call, struct error *err)
{
    return audits_run(call, &audit, err);
}

static const struct flag query_flags[] = {
    {"from", "NAME", "refuse a query that was made by any other member", flag_text, &opening.from},
    {0},
};

static const struct flag result_flags[] = {
    {"id", "ID", "refuse an inquiry that is not about this person", flag_person, &result.applicant},
    {"inquiry", "ID", "refuse any other inquiry; the id's first digits are enough", flag_inquiry,
     &result.inquiry},
    {"opened-within", "AGE", "refuse an inquiry that is older than this, like 30m or 24h",
     flag_duration, &result.opened_within, .least = 1},
    {"min-coverage", "SHARE", "the smallest share of lenders, 0 to 1, to go on with", flag_decimal,
     &result.min_coverage, .fallback = "1", .most = FULL_COVERAGE, .decimals = COVERAGE_DECIMALS},
    {"max-age", "AGE", "for a live inquiry: a lender whose book is older counts as silent",
     flag_duration, &result.max_age, .fallback = "7d", .least = 1},
    {"keep-hold", NULL, "for a live inquiry: keep its hold open even if she is over a limit",
     flag_switch, &result.keep_hold},
    {"evidence", "FILE", "also write what an auditor needs to check the result", flag_text,
     &evidence_path},
    {0},
};

static const struct flag audit_flags[] = {
    {"charter", "FILE", "the consortium's charter, from a source that you trust", flag_text,
     &audit.charter_path, .required = true},
    {"evidence", "FILE", "check the result too, from the originator's evidence", flag_text,
     &audit.evidence_path},
    {"explain", NULL, "print each proof's statement, hashed bytes and equations", flag_switch,
     &audit.explain},
    {"gp", NULL, "write the Paillier equations as a PARI/GP script", flag_switch, &audit.gp},
    {"proof", "NAME", "limit --explain or --gp to one proof", flag_text, &audit.proof},
    {0},
};

static const struct command commands[] = {
    {"query", "the exchanger: check a query, and open its inquiry",
     "octo-verify query -H ex < query.octo > opened.octo", FILTER, .flags = query_flags,
     .run = run_query},
    {"consent", "the exchanger: accept the one consent, and publish the table",
     "octo-verify consent -H ex < consented.octo > table.octo", FILTER, .run = run_consent},
    {"match", "the exchanger: check the match proof, and authorize the inquiry",
     "octo-verify match -H ex < match.octo > authorized.octo", FILTER, .run = run_match},
    {"bundle", "the originator, in a live inquiry: decrypt the responses for the borrower",
     "octo-verify bundle -H bank < bundle.octo > items.octo", FILTER, .run = run_bundle},
    {"result", "the originator: check her claim against the lenders', and print the answer",
     "octo-verify result -H bank --id A1001 --opened-within 1h --json < bundle.octo",
     USES_HOME | READS_FRAMES | WRITES_TEXT | PRINTS_JSON, .flags = result_flags,
     .run = run_result},
    {"audit", "anyone: check a stream again, with no home and no secret",
     "octo-verify audit --charter charter.octo bundle.octo",
     READS_FRAMES | WRITES_TEXT | PRINTS_JSON, .flags = audit_flags, .run = run_audit},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"octo-verify", "check an inquiry's proofs", commands};
    return cli_main(&tool, argc, argv);
}
