/* Running a step as a filter between standard input and standard output. */
#include "cli/stage.h"

#include <unistd.h>

#include "cli/stderr.h"

bool stage_pass_on(struct call *call, const struct stream *stream, struct error *err)
{
    for (size_t i = 0; i < stream->count && !call->only_new; i++) {
        const struct layout *layout = layout_of(frame_type(stream->frames[i]));
        if (!layout || !layout->confidential)
            TRY(output_write(&call->output, stream->frames[i]->bytes, err));
    }
    return true;
}

bool stage_write(struct call *call, const struct stream *stream, struct span frames,
                 struct error *err)
{
    for (struct frame frame; frames.size;) {
        if (!frame_take(&frames, &frame))
            return fail_privately(err, FAULT_SYSTEM,
                                  "a stored frame is damaged; restore the home from a backup");
        if (call->only_new || !stream_find(stream, frame_hash(&frame)))
            TRY(output_write(&call->output, frame.bytes, err));
    }
    return true;
}

/* Between two pipes, a stage leaves another's refusal for the last one to tell. */
static bool in_the_middle(const struct call *call)
{
    return call->output.binary && !call->only_new && !call->operand_count &&
           output_is_standard(&call->output) && descriptor_is_pipe(STDIN_FILENO) &&
           descriptor_is_pipe(STDOUT_FILENO);
}

void stage_report(struct call *call, const struct step *step, enum outcome outcome)
{
    if (outcome == OUTCOME_DONE)
        return;
    cli_raise_status(call, fault_status(step->err->fault));
    if (outcome != OUTCOME_FAILED && in_the_middle(call))
        return;
    if (digest_is_zero(&step->inquiry.id))
        stderr_say("%s", step->err->message);
    else
        stderr_say("inquiry %s: %s", short_id(&step->inquiry.id).text, step->err->message);
}

struct stage {
    struct call *call;
    const struct stream *stream;
    struct writer *held;
    bool passed_on;
};

static bool listen(void *listener, const struct step *step, enum outcome outcome, struct error *err)
{
    struct stage *stage = listener;
    stage_report(stage->call, step, outcome);
    if (!stage->passed_on)
        TRY(stage_pass_on(stage->call, stage->stream, err));
    stage->passed_on = true;
    /* With --new the refusal that stopped the inquiry is all there is to say downstream. */
    if (outcome == OUTCOME_RELAYED && stage->call->only_new)
        FOR_EACH_FRAME (refusal, &step->inquiry, FRAME_REFUSAL)
            write_bytes(step->out, refusal->bytes);
    if (!stage->held)
        return stage_write(stage->call, stage->stream, writer_span(step->out), err);
    write_bytes(stage->held, writer_span(step->out));
    return true;
}

bool stage_filter(struct call *call, struct home *home, const struct stream *stream,
                  const struct step_kind *kind, void *options, struct writer *held,
                  struct error *err)
{
    struct stage stage = {call, stream, held, false};
    return filter_run(&(struct filter){kind, options, call->name, listen, &stage}, home, stream,
                      err);
}

bool stage_run(struct call *call, const struct step_kind *kind, void *options, struct error *err)
{
    HOME(home);
    STREAM(stream);
    return input_read_with_home(call, kind->role, &home, &stream, err) &&
           stage_filter(call, &home, &stream, kind, options, NULL, err);
}
