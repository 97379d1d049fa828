/* Writing out the statements that imports have changed, one file for each borrower. */
#ifndef OCTO_ROLE_OUTBOX_H
#define OCTO_ROLE_OUTBOX_H

#include "role/lender.h"

struct outbox {
    const char *directory; /* created if need be */
    bool armoured;
    /* Hears of each file once it is on disk; `last` marks the end of a batch. A batch counts as
     * sent only when this has succeeded for all of it. */
    bool (*announce)(void *context, const char *id, const char *path, bool last, struct error *err);
    void *context;
};

/* After a failure or a crash, the next run writes again whatever was not yet counted as sent. */
bool outbox_fill(struct home *home, const struct membership *membership,
                 const struct outbox *outbox, struct error *err);

#endif
