/* How far an inquiry has come, by the frames that a stream has of it. Nothing is verified. */
#ifndef OCTO_INQUIRY_STATUS_H
#define OCTO_INQUIRY_STATUS_H

#include "inquiry/roster.h"

struct inquiry_status {
    const char *stage;   /* the last thing done, in a word */
    const char *turn;    /* who must act: a role, or "nobody" */
    const char *command; /* what they run, or NULL */
    const char *reason;  /* why it stopped, or NULL */
    bool live;
    uint64_t expires; /* 0 if the stream has no challenge */

    /* Covers the lenders whose response is there or is not needed. No entries without a roster. */
    struct roster responded;
    bool awaits_responses; /* lenders that it does not cover should be asked now */
};

struct inquiry_status inquiry_status(struct arena *arena, const struct inquiry *inquiry,
                                     uint64_t now);

#endif
