/* What a step uses to write frames, and to repeat them on a second run. */
#include "inquiry/step.h"

#include "inquiry/derive.h"
#include "store/outputs.h"

bool step_run(const struct step_kind *kind, struct step *step)
{
    bool (*run)(struct step *) = step->inquiry.live ? kind->run_live : kind->run;
    if (run)
        return run(step);
    return fail_publicly(
        step->err, FAULT_USAGE,
        "a %s inquiry has no such step; leave it out, and see octo-frames status for the next",
        step->inquiry.live ? "live" : "statement");
}

struct digest step_write(struct step *step, struct envelope keys, struct message message)
{
    keys.consortium = step->consortium;
    keys.inquiry = step->inquiry.id;
    message.type = inquiry_type(&step->inquiry, message.type);
    return message_write(step->out, &keys, message);
}

bool step_done(struct step *step, enum frame_type product)
{
    return outputs_exist(step->db, &step->inquiry.id, inquiry_type(&step->inquiry, product));
}

bool step_repeat(struct step *step, enum frame_type product, struct digest *cause)
{
    ARENA(arena);
    struct stored_output output;
    TRY(outputs_find(step->db, &arena, &step->inquiry.id, inquiry_type(&step->inquiry, product),
                     &output));
    write_bytes(step->out, output.frames);
    if (cause)
        *cause = output.cause;
    return true;
}

void step_remember(struct step *step, enum frame_type product, size_t start,
                   const struct digest *cause, uint64_t expires)
{
    struct stored_output output = {*cause, SPAN(step->out->data + start, step->out->size - start)};
    outputs_prune(step->db, step->now);
    outputs_keep(step->db, &step->inquiry.id, inquiry_type(&step->inquiry, product), &output,
                 expires);
}

bool step_restore(struct step *step, enum frame_type product)
{
    struct stored_output output;
    struct frame frame;
    if (outputs_find(step->db, step->arena, &step->inquiry.id,
                     inquiry_type(&step->inquiry, product), &output))
        while (output.frames.size) {
            TRY(db_take_frame(step->db, &output.frames, &frame, step->err));
            inquiry_add(step->arena, &step->inquiry, &frame);
        }
    return db_check(step->db, step->err);
}

bool step_checkpoint(struct step *step)
{
    return db_commit(step->db, step->err) && db_check(db_begin(step->db), step->err);
}

const struct proof_scope *step_scope(const struct step *step, const struct public_key *prover,
                                     const void *binding, size_t binding_size)
{
    struct proof_scope scope = {
        .charter = step->consortium->id,
        .inquiry = step->inquiry.live ? derive_live_scope(&step->inquiry.id) : step->inquiry.id,
        .prover = span_copy(step->arena, SPAN(prover, prover ? sizeof *prover : 0)),
        .binding = span_copy(step->arena, SPAN(binding, binding_size)),
        .trace = step->trace,
        .live = step->inquiry.live};
    return arena_copy(step->arena, SPAN_OF(scope));
}

const struct proof_scope *step_figure_scope(const struct step *step,
                                            const struct proof_scope *scope, enum figure figure)
{
    struct proof_scope *own = arena_copy(step->arena, SPAN_OF(*scope));
    own->figure = figure;
    if (step->inquiry.live)
        own->inquiry = derive_figure_scope(&step->inquiry.id, figure);
    return own;
}

const struct retrieval *step_retrieval(const struct step *step)
{
    return step->inquiry.live ? &step->consortium->live_retrieval : &step->consortium->retrieval;
}
