/* Writing out the statements that imports have changed, one file for each borrower. */
#ifndef OCTO_ROLE_OUTBOX_H
#define OCTO_ROLE_OUTBOX_H

#include "role/lender.h"
#include "store/outbox.h"

/* After a failure or a crash, the next run writes again whatever was not yet counted as sent. */
bool lender_write_due_statements(struct home *home, const struct membership *membership,
                                 const struct outbox *outbox, struct error *err);

#endif
