/* Opening and verifying the passes that come with the items. */
#include "role/borrower/claim_pass.h"

#include "inquiry/pass.h"
#include "wire/columns.h"

bool passes_find(struct step *step, const struct frame **frame)
{
    *frame = NULL;
    return !inquiry_has(&step->inquiry, FRAME_PASS) ||
           inquiry_only(&step->inquiry, FRAME_PASS, frame, step->err);
}

bool passes_verify(struct step *step, const struct opened *opened, const struct frame *frame,
                   const struct key *link, struct passes *passes)
{
    struct pass_message message;
    passes->count = 0;
    if (!frame)
        return true;
    TRY(message_open(step->arena, frame, step->consortium, (struct opener){.tau_o = link},
                     MESSAGE(pass, &message), step->err));
    TRY(record_names_ctx(step, opened, frame, &message.ctx));
    size_t count = message.passes.K.size / POINT_SIZE;
    if (!count || !COLUMNS_DIVIDE(&message.passes, count))
        return fail_publicly_for(step->err, FAULT_INVALID_PASS);

    struct point P = pass_base(&step->consortium->id, &home_newest_keys(step->home)->card.tag);
    for (size_t i = 0; i < count; i++) {
        WIPED(struct point, pass);
        struct proven_pass proven;
        COLUMNS_PICK(&proven, &message.passes, i, count);
        if (!pass_verify(STEP_SCOPE(step, NULL, opened->ctx), &proven, P, &passes->under[i].K,
                         &pass))
            return fail_publicly_for(step->err, FAULT_INVALID_PASS);
        pass_secret(&passes->under[i].tau, &passes->under[i].K, &pass);
    }
    passes->count = count;
    return true;
}
