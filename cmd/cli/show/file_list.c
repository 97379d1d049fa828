/* Listing the files that an outbox has taken. */
#include "cli/show/file_list.h"

#include "base/text.h"
#include "cli/stderr.h"

static bool print_file(void *output, const char *id, const char *path, bool last, struct error *err)
{
    WRITER(line);
    write_escaped(&line, span_of_text(id));
    write_format(&line, "\t%s\n", path);
    stderr_clear_progress();
    return output_drain(output, &line, err) && (!last || output_flush(output, err));
}

struct outbox file_list_outbox(struct call *call, const char *directory)
{
    struct outbox outbox = {directory, call->output.armoured, print_file, &call->output};
    call->output = (struct output){0};
    return outbox;
}
