/* What a step uses to write frames, and to repeat them on a second run. */
#include "inquiry/step.h"

#include "store/outputs.h"

struct digest step_write(struct step *step, struct envelope keys, struct message message)
{
    keys.consortium = step->consortium;
    keys.inquiry = step->inquiry.id;
    return message_write(step->out, &keys, message);
}

bool step_repeat(struct step *step, enum frame_type product, struct digest *cause)
{
    ARENA(arena);
    struct stored_output output;
    TRY(outputs_find(step->db, &arena, &step->inquiry.id, product, &output));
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
    outputs_keep(step->db, &step->inquiry.id, product, &output, expires);
}

bool step_restore(struct step *step, enum frame_type product)
{
    struct stored_output output;
    struct frame frame;
    if (outputs_find(step->db, step->arena, &step->inquiry.id, product, &output))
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
                                     const struct digest *binding, size_t binding_size)
{
    struct proof_scope scope = {
        .charter = step->consortium->id,
        .inquiry = step->inquiry.id,
        .prover = span_copy(step->arena, SPAN(prover, prover ? sizeof *prover : 0)),
        .binding = span_copy(step->arena, SPAN(binding, binding_size)),
        .trace = step->trace};
    return arena_copy(step->arena, SPAN_OF(scope));
}
