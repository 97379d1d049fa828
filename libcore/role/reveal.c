#include "role/reveal.h"

#include "store/applications.h"
#include "store/asked.h"

bool reveal(struct arena *arena, struct home *home, const struct frame *frame,
            struct message_parts *parts, struct span *plaintext)
{
    WIPED(struct application, application);
    WIPED(struct asked, asked);
    unsigned roles = home_newest_keys(home)->roles;
    struct opener opener = {0};
    struct error ignored;
    if (roles == ROLE_BORROWER && applications_find(&home->db, frame_inquiry(frame), &application))
        opener.tau_o = &application.tau_o;
    if ((roles & ROLE_ORIGINATOR) && asked_find(&home->db, frame_inquiry(frame), &asked))
        opener.tau_o = &asked.tau_o;
    for (size_t i = home->key_count; i-- > 0;) {
        opener.recipient = home->keys[i]->identity;
        if (message_uncover(arena, frame, &home->consortium, opener, parts, plaintext, &ignored))
            return true;
    }
    return false;
}
