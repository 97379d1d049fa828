/* octo-verify audit: reading its input, and printing each verdict. */
#include "verify/audit.h"

#include <unistd.h>

#include "base/text.h"
#include "cli/input.h"
#include "cli/show/json.h"
#include "cli/stderr.h"
#include "inquiry/charter.h"
#include "role/auditor/audit.h"
#include "verify/explain.h"
#include "verify/show_result.h"

struct printer {
    struct call *call;
    const struct audit_options *request;
    const struct charter_message *charter;
    struct writer text;
    struct error first_fault; /* of the current part's gravest verdict */
    enum audit_verdict gravest;
    bool ok;
    struct error *err;
};

static void drain(struct printer *printer)
{
    printer->ok = printer->ok && output_drain(&printer->call->output, &printer->text, printer->err);
    printer->text.size = 0;
}

/* In a script, everything but the equations is a comment. */
static const char *margin(const struct printer *printer)
{
    return printer->request->gp ? "\\\\ " : "";
}

static void json_part(struct writer *out, const struct audit_part *part)
{
    json_open(out, NULL, '{');
    if (part->inquiry)
        json_hex(out, "inquiry", SPAN_OF(*part->inquiry));
    else
        json_text(out, "member", part->member);
}

static void begin(void *reader, const struct audit_part *part)
{
    struct printer *printer = reader;
    printer->gravest = AUDIT_HIDDEN;
    if (printer->call->json)
        return;
    write_format(&printer->text, "%s%s ", margin(printer),
                 part->inquiry ? "Inquiry" : "Request of");
    if (part->inquiry)
        write_hex(&printer->text, SPAN_OF(*part->inquiry));
    else
        write_escaped(&printer->text, span_of_text(part->member));
    write_format(&printer->text, "\n");
}

static void check(void *reader, const struct audit_part *part, const struct audit_check *check)
{
    static const char *const words[] = {[AUDIT_HOLDS] = "holds",
                                        [AUDIT_HIDDEN] = "not checkable",
                                        [AUDIT_LACKING] = "not checkable",
                                        [AUDIT_FAILS] = "fails"};
    struct printer *printer = reader;
    struct writer *out = &printer->text;
    if (check->verdict > printer->gravest) {
        printer->gravest = check->verdict;
        error_set(&printer->first_fault, false, FAULT_REFUSED, "%s", check->detail);
    }
    if (printer->call->json) {
        json_part(out, part);
        json_text(out, "kind", check->kind);
        json_text(out, "subject", check->subject);
        json_text(out, "verdict", words[check->verdict]);
        if (*check->detail)
            json_text(out, "reason", check->detail);
        json_end(out);
    } else {
        write_format(out, "%s  %-13s  %-9s  ", margin(printer), words[check->verdict], check->kind);
        write_escaped(out, span_of_text(check->subject));
        write_format(out, "%s", *check->detail ? ": " : "");
        write_escaped(out, span_of_text(check->detail));
        write_format(out, "\n");
    }
    drain(printer);
}

static void end(void *reader, const struct audit_part *part)
{
    struct printer *printer = reader;
    bool fails = part->verdict == AUDIT_FAILS, lacks = part->verdict == AUDIT_LACKING;
    const char *conclusion = fails ? "unsound" : lacks ? "incomplete" : "sound";
    if (printer->call->json) {
        json_part(&printer->text, part);
        json_text(&printer->text, "conclusion", conclusion);
        json_end(&printer->text);
    } else {
        write_format(&printer->text, "%sConclusion: %s\n", margin(printer), conclusion);
    }
    if (printer->request->gp && (fails || lacks))
        explain_doubt_in_gp(&printer->text, conclusion);
    if (part->checked && !printer->request->gp)
        show_result(&printer->text,
                    &(struct result){printer->charter, part->inquiry, .checked = part->checked},
                    printer->call->json);
    drain(printer);
    if (!fails && !lacks)
        return;
    printer->ok = printer->ok && output_flush(&printer->call->output, printer->err);
    cli_raise_status(printer->call, fails ? STATUS_REJECTED : STATUS_UNREADABLE);
    stderr_say("%s %s is %s: %s", part->inquiry ? "inquiry" : "the request of",
               part->inquiry ? short_id(part->inquiry).text : part->member, conclusion,
               printer->first_fault.message);
}

static void note(void *reader, const struct trace_item *item)
{
    struct printer *printer = reader;
    (printer->request->gp ? explain_in_gp : explain_in_words)(&printer->text, item);
    drain(printer);
}

static bool check_request(const struct call *call, const struct audit_options *request,
                          struct error *err)
{
    if (request->explain + request->gp + call->json > 1)
        return fail_privately(err, FAULT_USAGE, "give only one of --explain, --gp and --json");
    if (request->proof && !request->explain && !request->gp)
        return fail_privately(err, FAULT_USAGE, "--proof goes with --explain or --gp");
    return !request->proof || audit_proof_exists(request->proof) ||
           fail_privately(err, FAULT_USAGE, "--proof takes one of: %s", audit_proof_names);
}

/* Evidence holds its inquiry's frames, so it needs no other input. */
static bool read_input(const struct call *call, const char *evidence, struct stream *stream,
                       struct error *err)
{
    if (evidence) {
        TRY(input_read_file(evidence, stream, err));
        if (!stream_first(stream, FRAME_EVIDENCE) && !stream_first(stream, FRAME_LIVE_EVIDENCE))
            return fail_privately(
                err, FAULT_MISSING,
                "%s holds no evidence; give what octo-verify result --evidence wrote", evidence);
        if (!call->operand_count && isatty(STDIN_FILENO))
            return true;
    }
    return input_read(call, stream, err) && input_check_upstream(stream, err);
}

bool audits_run(struct call *call, const struct audit_options *request, struct error *err)
{
    STREAM(charter);
    STREAM(stream);
    struct consortium consortium;
    TRY(check_request(call, request, err) && input_read_file(request->charter_path, &charter, err));
    if (!charter_find(&charter, &consortium, err)) {
        error_prefix(err, "--charter %s", request->charter_path);
        return false;
    }
    stream.consortium = &consortium;
    TRY(read_input(call, request->evidence_path, &stream, err));
    struct inquiries all = inquiries_of(&stream.arena, &stream);
    TRY(inquiries_check_count(&all, err));

    struct printer printer = {call, request, &consortium.charter, .ok = true, .err = err};
    struct trace trace = {note, &printer};
    struct auditor auditor = {&consortium,
                              request->explain || request->gp ? &trace : NULL,
                              request->proof,
                              &printer,
                              begin,
                              check,
                              end,
                              .wants_results = request->evidence_path};
    if (request->gp)
        explain_begin_gp(&printer.text);
    size_t parts = audit_stream(&auditor, &stream);
    writer_release(&printer.text);
    return printer.ok &&
           (parts || fail_privately(err, FAULT_MISSING,
                                    "the input holds neither an inquiry nor a request to audit"));
}
