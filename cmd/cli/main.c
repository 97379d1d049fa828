/* A tool's main(): parse, run the command, report a failure, and choose the exit status. */
#include <omp.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/arguments.h"
#include "cli/process.h"
#include "cli/stderr.h"
#include "inquiry/refusal.h"

/* Weak, so that a tool with no parallel work need not link OpenMP. */
#pragma weak omp_set_num_threads

static bool run(struct call *call, int argc, char **argv, struct error *err)
{
    enum request request;
    WRITER(text);
    TRY(arguments_parse(call, argc, argv, &request, err));
    if (request == REQUEST_HELP)
        help_write(&text, call);
    if (request == REQUEST_VERSION)
        write_format(&text, "%s %s (arithmetic: %s)\n", call->tool->name, OCTO_VERSION,
                     batch_engine_name());
    if (request != REQUEST_RUN) {
        call->output = (struct output){0};
        return output_drain(&call->output, &text, err);
    }

    call->output.binary = call->traits & WRITES_FRAMES;
    call->output.secret = call->traits & WRITES_SECRET;
    if (call->output.binary) /* a listing that is piped into head may die quietly; frames may not */
        signal(SIGPIPE, SIG_IGN);
    if (call->threads && omp_set_num_threads)
        omp_set_num_threads((int)call->threads);
    return output_check(&call->output, err) && call->command->run(call, err);
}

/* Tells the next stage why nothing more is coming. A file is left as it is. */
static void pass_on_failure(struct call *call, const struct error *failure)
{
    struct error ignored;
    WRITER(frame);
    if (!(call->traits & WRITES_FRAMES) || !output_is_standard(&call->output) ||
        !descriptor_is_pipe(STDOUT_FILENO))
        return;
    signal(SIGPIPE, SIG_IGN);
    refusal_write(&frame, &(struct envelope){0}, (struct refuser){call->name}, failure);
    if (output_drain(&call->output, &frame, &ignored))
        output_finish(&call->output, &ignored);
}

int cli_main(const struct tool *tool, int argc, char **argv)
{
    static struct call current;
    struct call *call = &current;
    struct error err = {0};
    call->tool = tool;
    snprintf(call->name, sizeof call->name, "%s", tool->name);
    process_prepare(call->name, &call->output.draft);
    stderr_start(call->name);
    if (!run(call, argc, argv, &err) || !output_finish(&call->output, &err)) {
        stderr_say("%s", err.message);
        pass_on_failure(call, &err);
        cli_raise_status(call, fault_status(err.fault));
    }
    stderr_clear_progress();
    output_release(&call->output);
    process_allow_exit();
    return (int)call->status;
}
