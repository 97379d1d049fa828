/* Refusals carry a failure down the pipe.
 *
 * They are unsigned, since the borrower signs nothing. Forging one achieves no more than dropping
 * the stream would, and no home ever records one. A rejection ends its inquiry in that stream. Any
 * other failure can be mended, so it only explains why a frame is lacking, while it is. */
#ifndef OCTO_INQUIRY_REFUSAL_H
#define OCTO_INQUIRY_REFUSAL_H

#include "inquiry/inquiry.h"

struct refuser {
    const char *step;         /* the command that failed */
    enum frame_type withheld; /* the type that it would have written, or 0 */
    const char *lender;       /* its name, if that is a response; else NULL */
};

void refusal_write(struct writer *out, const struct envelope *envelope, struct refuser refuser,
                   const struct error *failure);

/* Each is true, with the reason in `err`, if the inquiry has such a refusal. Outside an inquiry a
 * refusal stands for a whole stage, and always counts as final. */
bool refusal_is_final(const struct inquiry *inquiry, struct error *err);
bool refusal_is_unresolved(const struct inquiry *inquiry, struct error *err);

/* The same for the standing refusal of a lender other than `except`, which may be NULL. It is the
 * one failure that leaves the next steps all that they need. */
bool refusal_by_lender(const struct inquiry *inquiry, const char *except, struct error *err);

#endif
