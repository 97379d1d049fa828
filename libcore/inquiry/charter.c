/* Finding a stream's charter, in either of its layouts. */
#include "inquiry/charter.h"

#include "inquiry/refusal.h"

bool charter_find(const struct stream *stream, struct consortium *consortium, struct error *err)
{
    ARENA(arena);
    struct inquiry outside = inquiries_of(&arena, stream).outside;
    const struct frame *charter, *proof;
    bool with_ids = inquiry_has(&outside, FRAME_IDS_CHARTER);
    if (with_ids && inquiry_has(&outside, FRAME_CHARTER))
        return fail_publicly_for(err, FAULT_CONFLICT);
    TRY(!refusal_is_final(&outside, err) &&
        inquiry_only(&outside, with_ids ? FRAME_IDS_CHARTER : FRAME_CHARTER, &charter, err) &&
        consortium_load(consortium, charter, err));
    if (inquiry_has(&outside, FRAME_CHARTER_PROOF)) {
        TRY(inquiry_only(&outside, FRAME_CHARTER_PROOF, &proof, err));
        consortium->proof = proof->bytes;
    }
    return true;
}
