/* Writing statements: for a lender, and for an originator that lends. */
#ifndef OCTO_INQUIRY_STATEMENT_H
#define OCTO_INQUIRY_STATEMENT_H

#include "store/book.h"
#include "store/membership.h"

/* The statement of one of the account's balances. */
void statement_write(const struct home *home, const struct keys *keys,
                     const struct digest *certificate, const struct book_account *account,
                     size_t index, struct writer *out);

/* The lender's certificate, a statement for each of the account's balances and, if an unexpired
 * inquiry can count holds of hers, their links. */
void lender_write_statements(struct home *home, const struct membership *membership,
                             const struct book_account *account, struct writer *out);

#endif
