/* octo-cmp: whether the borrower's total is within a limit. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "cli/stage.h"
#include "ledger/amount.h"
#include "role/borrower/steps.h"
#include "role/originator/steps.h"

static const char *limit_text, *limit_path;
static bool public;

struct limit_file {
    char text[128];
};

/* Reads the amount, less the byte-order mark that an editor may have put first. */
static bool read_limit_file(struct limit_file *file, struct error *err)
{
    ARENA(arena);
    struct span text, mark;
    int descriptor = open(limit_path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_privately(err, FAULT_USAGE,
                              "cannot open %s: %s; --limit-file takes a file with one amount",
                              limit_path, strerror(errno));
    struct source source = source_of_file(&arena, &descriptor);
    bool ok = source_peek(&source, sizeof file->text, &text, err);
    close(descriptor);
    if (!ok || text.size >= sizeof file->text || memchr(text.data, 0, text.size))
        return fail_privately(err, FAULT_USAGE,
                              "%s must hold one amount, like 50000.00, as plain text", limit_path);
    if (text.size >= 3 && memcmp(text.data, "\xef\xbb\xbf", 3) == 0)
        read_bytes(&text, 3, &mark);
    memcpy(file->text, text.data, text.size);
    return true;
}

static bool run_ask(struct call *call, struct error *err)
{
    HOME(home);
    STREAM(stream);
    WIPED(struct limit_file, file);
    WIPED(struct ask_options, options);
    if (!limit_text == !limit_path)
        return fail_privately(err, FAULT_USAGE, "give either --limit AMOUNT or --limit-file FILE");
    TRY(!limit_path || read_limit_file(&file, err));
    TRY(input_read_with_home(call, ROLE_ORIGINATOR, &home, &stream, err));
    if (!amount_parse(&options.limit, limit_path ? file.text : limit_text,
                      (unsigned)home.consortium.charter.decimals, err)) {
        error_prefix(err, "%s", limit_path ? limit_path : "--limit");
        return false;
    }
    options.asks = public ? ASK_PUBLIC_LIMIT : ASK_PRIVATE_LIMIT;
    return stage_filter(call, &home, &stream, &step_ask, &options, NULL, err);
}

static bool run_answer(struct call *call, struct error *err)
{
    return stage_run(call, &step_answer, NULL, err);
}

static const struct flag ask_flags[] = {
    {"limit", "AMOUNT", "the limit, like 50000 or 1250.50", flag_text, &limit_text},
    {"limit-file", "FILE", "read the limit from FILE, out of sight of the process list", flag_text,
     &limit_path},
    {"public", NULL, "let the borrower see the limit, for a smaller and faster answer", flag_switch,
     &public},
    {0},
};

static const struct command commands[] = {
    {"ask", "the originator: ask whether her total is within a limit",
     "octo-query -H bank < application.octo | octo-cmp ask -H bank --limit 50000 > query.octo",
     FILTER, .flags = ask_flags, .run = run_ask},
    {"answer", "the borrower: answer the question about the limit, after consenting",
     "octo-prove consent -H alice < opened.octo | octo-cmp answer -H alice > consented.octo",
     FILTER, .run = run_answer},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"octo-cmp", "compare a borrower's total debt with a limit",
                                     commands};
    return cli_main(&tool, argc, argv);
}
