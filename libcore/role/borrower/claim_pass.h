/* The wallet's passes in one inquiry. They last as long as the step, and are never stored. */
#ifndef OCTO_ROLE_BORROWER_CLAIM_PASS_H
#define OCTO_ROLE_BORROWER_CLAIM_PASS_H

#include "inquiry/record.h"

struct passes {
    size_t count;
    struct {
        struct point K;
        struct key tau;
    } under[MAX_MEMBERS_KEYS];
};

/* The inquiry's one pass frame, or NULL if it has none. */
bool passes_find(struct step *step, const struct frame **frame);

/* Opens that frame, if there is one, and requires that each pass is proved to be for her own tag.
 * The outcome depends on nothing that the originator does not know. */
bool passes_verify(struct step *step, const struct opened *opened, const struct frame *frame,
                   const struct key *link, struct passes *passes);

#endif
