/* A lender's statements: one borrower's, or a file for each that is due. */
#ifndef OCTO_ROLE_LENDER_STATEMENT_H
#define OCTO_ROLE_LENDER_STATEMENT_H

#include "inquiry/statement.h"
#include "role/lender/book.h"
#include "store/outbox.h"

/* After a failure or a crash, the next run writes again whatever was not yet counted as sent. */
bool lender_write_due_statements(struct home *home, const struct membership *membership,
                                 const struct outbox *outbox, struct error *err);

#endif
