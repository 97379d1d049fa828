/* octo-verify result: printing each inquiry's result, and writing its evidence. */
#include "verify/result.h"

#include "cli/stage.h"
#include "cli/stderr.h"
#include "role/auditor/audit.h"
#include "verify/show_result.h"

struct results {
    struct call *call;
    struct result_options options;
    struct output evidence;
    size_t shown;
    bool any_evidence;
};

/* A result needs fewer frames than its audit, by when the others may be gone. */
static void warn_of_gaps(const struct step *step)
{
    struct error flaw = audit_record_flaw(step);
    if (flaw.fault)
        stderr_say(
            "warning: the evidence for inquiry %s will not pass an audit by itself, so run this "
            "again on the inquiry's whole stream: %s",
            short_id(&step->inquiry.id).text, flaw.message);
}

static bool listen(void *listener, const struct step *step, enum outcome outcome, struct error *err)
{
    struct results *results = listener;
    struct call *call = results->call;
    struct result result = {.charter = &step->consortium->charter,
                            .inquiry = &step->inquiry.id,
                            .checked = results->options.checked,
                            .failure = outcome == OUTCOME_DONE ? NULL : step->err,
                            .inconsistent = outcome == OUTCOME_FAILED &&
                                            step->err->fault == FAULT_INCONSISTENT};
    results->options.checked = NULL;

    WRITER(text);
    if (!digest_is_zero(result.inquiry)) {
        result.borrower = result_borrower(step);
        result.hold_state = result_hold_state(step);
        if (results->shown++ && !call->json)
            write_format(&text, "\n");
        show_result(&text, &result, call->json);
    }
    TRY(output_drain(&call->output, &text, err) && output_flush(&call->output, err));
    stage_report(call, step, outcome);
    if (result.failure)
        return true;
    if (result.checked->finding.over)
        cli_raise_status(call, STATUS_OVER_LIMIT);
    if (!results->options.evidence)
        return true;
    warn_of_gaps(step);
    results->any_evidence = true;
    return output_drain(&results->evidence, step->out, err) &&
           output_flush(&results->evidence, err);
}

bool results_run(struct call *call, const struct result_options *options, const char *evidence_path,
                 struct error *err)
{
    HOME(home);
    STREAM(stream);
    struct results results = {call, *options, {evidence_path, .secret = true, .binary = true}};
    results.options.evidence = evidence_path;
    struct filter filter = {&step_result, &results.options, call->name, listen, &results};
    if (evidence_path && output_is_standard(&results.evidence))
        return fail_privately(
            err, FAULT_USAGE,
            "--evidence needs a file name, because the result is printed on standard output");
    bool ok = (!evidence_path || output_check(&results.evidence, err)) &&
              input_read_with_home(call, ROLE_ORIGINATOR, &home, &stream, err) &&
              filter_run(&filter, &home, &stream, err) &&
              (!results.any_evidence || output_finish(&results.evidence, err));
    if (ok && evidence_path && !results.any_evidence)
        stderr_say("no inquiry was verified, so %s was not written", evidence_path);
    output_release(&results.evidence);
    return ok;
}
