/* octo-wallet: a borrower's statements and applications. */
#include "cli/input.h"
#include "role/borrower/wallet.h"
#include "wallet/show.h"

static const char *certificate_path;
static uint64_t allowed;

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

static bool run_apply(struct call *call, struct error *err)
{
    HOME(home);
    STREAM(to);
    WRITER(application);
    return cli_open_home(call, ROLE_BORROWER, &home, err) && read_certificate(&to, err) &&
           wallet_apply(&home, &to, allowed, &application, err) &&
           output_drain(&call->output, &application, err);
}

static bool run_check(struct call *call, struct error *err)
{
    HOME(home);
    STREAM(to);
    STREAM(made);
    return input_read_with_home(call, ROLE_BORROWER, &home, &made, err) &&
           read_certificate(&to, err) && wallet_check(&home, &made, &to, allowed, err);
}

static const struct flag check_flags[] = {
    {"to", "FILE", "the originator's certificate", flag_text, &certificate_path, .required = true},
    {"allow", "QUESTIONS", "fail if it allows more than these, of limit,sum,count,variance",
     flag_questions, &allowed, .most = ASK_FIGURES | ASK_LIMIT},
    {0},
};

static const struct flag apply_flags[] = {
    {"to", "FILE", "the originator's certificate", flag_text, &certificate_path, .required = true},
    {"allow", "QUESTIONS", "the questions allowed: any of limit,sum,count,variance", flag_questions,
     &allowed, .fallback = "limit", .most = ASK_FIGURES | ASK_LIMIT},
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
     USES_HOME | WRITES_FRAMES, .flags = apply_flags, .run = run_apply},
    {"check", "make sure that an application is hers, and to this originator",
     "octo-wallet check -H alice --to bank.cert application.octo", USES_HOME | READS_FRAMES,
     .flags = check_flags, .run = run_check},
    {"forget", "delete her balance with a lender, so that its next statement is accepted",
     "octo-wallet forget -H alice acme", USES_HOME, "LENDER", 1, 1, .run = run_forget},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"octo-wallet", "keep a borrower's statements and applications",
                                     commands};
    return cli_main(&tool, argc, argv);
}
