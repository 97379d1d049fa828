/* Reading a roster, and any closure, from an inquiry's record. */
#include <string.h>

#include "inquiry/roster.h"

bool roster_full(struct step *step, const struct opened *opened, struct roster *roster)
{
    const struct frame *frame;
    struct roster_message message;
    roster->hash = opened->challenge.roster;
    return inquiry_cited(&step->inquiry, FRAME_ROSTER, &roster->hash, &frame, step->err) &&
           message_read(frame, step->consortium, MESSAGE(roster, &message), step->err) &&
           roster_decode(step->arena, message.lenders, roster, step->err);
}

static bool apply_closure(struct step *step, const struct opened *opened, struct roster *roster)
{
    struct closure_message closure;
    struct roster answered;
    TRY(record_from_exchanger(step, opened, MESSAGE(closure, &closure), &roster->hash));
    TRY(roster_decode(step->arena, closure.lenders, &answered, step->err));
    roster->covered = 0;
    for (struct roster_entry *entry = roster->entries; entry < roster->entries + roster->total;
         entry++) {
        const struct roster_entry *listed = roster_find(&answered, entry->name);
        entry->covered = listed && memcmp(&listed->key, &entry->key, sizeof entry->key) == 0;
        roster->covered += entry->covered;
    }
    return roster->covered == answered.total ||
           fail_publicly(step->err, FAULT_BAD_VALUE,
                         "the closure names a lender that is not on the roster; tell the "
                         "exchanger's operator");
}

bool roster_latest(struct step *step, const struct opened *opened, struct roster *roster)
{
    return roster_full(step, opened, roster) &&
           (!inquiry_has(&step->inquiry, FRAME_CLOSURE) || apply_closure(step, opened, roster));
}

bool roster_cited(struct step *step, const struct opened *opened, const struct digest *hash,
                  struct roster *roster)
{
    TRY(roster_full(step, opened, roster));
    return digest_equal(hash, &roster->hash) ||
           (apply_closure(step, opened, roster) &&
            record_link(step, FRAME_CONSENT, hash, FRAME_CLOSURE, &roster->hash));
}
