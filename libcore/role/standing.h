/* How far an inquiry has come, by the frames that a stream has of it. Nothing is verified. */
#ifndef OCTO_ROLE_STANDING_H
#define OCTO_ROLE_STANDING_H

#include "role/roster.h"

struct inquiry_standing {
    const char *stage;   /* the last thing done, in a word */
    const char *turn;    /* who must act: a role, or "nobody" */
    const char *command; /* what they run, or NULL */
    const char *reason;  /* why it stopped, or NULL */
    uint64_t expires;    /* 0 if the stream has no challenge */

    /* Covers the lenders whose response is there or is not needed. No entries without a roster. */
    struct roster responded;
};

struct inquiry_standing inquiry_standing(struct arena *arena, const struct inquiry *inquiry,
                                         uint64_t now);

#endif
