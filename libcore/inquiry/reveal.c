/* Decrypting a frame with whichever of a home's keys fits. */
#include "inquiry/reveal.h"

#include "inquiry/derive.h"
#include "store/applications.h"
#include "store/live_applications.h"
#include "store/own_inquiries.h"

bool reveal(struct arena *arena, struct home *home, const struct frame *frame,
            struct message_parts *parts, struct span *plaintext)
{
    WIPED(struct application, application);
    WIPED(struct own_inquiry, own);
    WIPED(struct live_application, live);
    unsigned roles = home_newest_keys(home)->roles;
    struct opener opener = {0};
    struct error ignored;
    if (roles == ROLE_BORROWER && applications_find(&home->db, frame_inquiry(frame), &application))
        opener.tau_o = &application.tau_o;
    if ((roles & ROLE_ORIGINATOR) && own_inquiries_find(&home->db, frame_inquiry(frame), &own))
        opener.tau_o = &own.tau_o;
    if (roles == ROLE_BORROWER && live_applications_find(&home->db, frame_inquiry(frame), &live)) {
        own.link = live.link;
        derive_live_tau_o(&own.tau_o, &live.link);
        opener.tau_o = &own.tau_o;
    }
    if (opener.tau_o && layout_of(frame_type(frame))->under_app_key)
        opener.tau_o = &own.link;
    for (size_t i = home->key_count; i-- > 0;) {
        opener.recipient = home->keys[i]->identity;
        if (message_uncover(arena, frame, &home->consortium, opener, parts, plaintext, &ignored))
            return true;
    }
    return false;
}
