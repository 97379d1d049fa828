/* Reading a call's frames, and passing on its reply. */
#include "carry/call.h"

#include <unistd.h>

#include "cli/stderr.h"

bool call_read_input(struct cargo *frames, struct error *err)
{
    TRY(isatty(STDIN_FILENO) || cargo_fill(frames, STDIN_FILENO, MAX_STREAM_SIZE, err));
    return frames->size <= MAX_STREAM_SIZE ||
           fail_privately(err, FAULT_TOO_LARGE,
                          "the input is past the limit of 4 GiB; send less at a time");
}

static bool is_plain_text(const struct cargo *bytes)
{
    for (size_t i = 0; i < bytes->memory.size; i++) {
        uint8_t byte = bytes->memory.data[i];
        TRY(byte == '\n' || (byte >= ' ' && byte <= '~'));
    }
    return !bytes->file;
}

bool call_pass_on(struct call *call, struct reply *reply, struct error *err)
{
    if (reply->status != STATUS_OK)
        stderr_say("%s", reply->trouble.size ? writer_text(&reply->trouble)
                                             : "the call failed, and no reason was given");
    cli_raise_status(call, reply->status);
    if (isatty(STDOUT_FILENO) && !is_plain_text(&reply->bytes))
        return reply->status != STATUS_OK ||
               fail_privately(err, FAULT_USAGE,
                              "will not write the reply to a terminal; pipe it on, or redirect it");
    return cargo_write(&reply->bytes, &call->output, err);
}
