/* octo-shell sync: a lender fetches the directory entries that it lacks. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/random.h"
#include "cli/stderr.h"
#include "inquiry/bus_notice.h"
#include "shell/upkeep.h"
#include "store/directory.h"

enum {
    PAUSE_SECONDS = 30
};

/* Runs a program that says for itself what is wrong. */
static bool run(const struct words *words, const struct cargo *input, enum status *status,
                struct error *err)
{
    SCOPED(child_stop) struct child child = {0};
    REPLY(reply, 1);
    int error = child_start(&child, &(struct launch){words, input, .shares_errors = true});
    if (!error)
        child_await(&child, &reply, UINT64_MAX);
    *status = reply.status;
    return (!error && !reply.trouble.size) ||
           fail_privately(err, FAULT_SYSTEM, "%s failed: %s; fix that, and run this again",
                          words->list[0], error ? strerror(error) : writer_text(&reply.trouble));
}

/* Every lender's cron starts in the same second, and sshd drops some of a crowd. With sleep(1), the
 * list of processes shows how long this will wait. */
static bool wait_up_to(uint64_t seconds, struct error *err)
{
    WORDS(words);
    CARGO(nothing);
    enum status status;
    words_add_number(&words, "sleep", random_below(seconds + 1), 0);
    return !seconds || run(&words, &nothing, &status, err);
}

static bool word_request(const struct call *call, bool by_bus, struct writer *request,
                         struct error *err)
{
    HOME(home);
    struct bus_notice_message notice;
    TRY(cli_open_home(call, ROLE_LENDER, &home, err));
    TRY(!by_bus || bus_notice_load(&home, &home.arena, &notice, err));
    write_format(request, "directory %" PRIu64, directory_size(&home.db));
    return db_check(&home.db, err);
}

/* It only tells a login script's chatter from frames; octo-book judges the rest. */
static bool begins_with_frames(const struct cargo *bytes)
{
    WRITER(start);
    struct error ignored;
    return cargo_copy(bytes, 0, FRAME_MAGIC_SIZE, &start, &ignored) &&
           span_equal_var(writer_span(&start), SPAN(FRAME_MAGIC, FRAME_MAGIC_SIZE));
}

bool upkeep_sync(struct call *call, const struct remote *exchanger,
                 const struct sync_options *options, struct error *err)
{
    const char *name = exchanger->destination ? exchanger->destination : "exchanger";
    WORDS(words);
    WRITER(request);
    CARGO(nothing);
    REPLY(reply, REPLY_MIB);
    TRY(word_request(call, !exchanger->destination, &request, err) &&
        wait_up_to(options->spread, err));
    for (uint64_t tries = 1;; tries++) {
        remote_call(exchanger, writer_text(&request), &nothing, options->timeout, &reply);
        if (reply.status != STATUS_NOT_YET || tries == options->tries)
            break;
        if (isatty(STDERR_FILENO))
            stderr_say("%s: %s; waiting to try again", name, writer_text(&reply.trouble));
        reply_release(&reply);
        TRY(wait_up_to(PAUSE_SECONDS * tries, err));
    }
    if (reply.status != STATUS_OK)
        return fail_privately(err, fault_with_status(reply.status), "%s: %s", name,
                              writer_text(&reply.trouble));
    if (!begins_with_frames(&reply.bytes))
        return fail_privately(err, FAULT_INPUT, "%s: %s", name, stray_bytes);
    words_add_tool(&words, "octo-book");
    WORDS_ADD(&words, "sync", "-H", exchanger->home);
    return run(&words, &reply.bytes, &call->status, err);
}
