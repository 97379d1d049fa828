/* A lender's part: following the directory, giving statements, and responding to inquiries. */
#ifndef OCTO_ROLE_LENDER_H
#define OCTO_ROLE_LENDER_H

#include "role/step.h"
#include "store/book.h"
#include "store/membership.h"

/* Takes all the directory frames in a stream, in any order, or none of them. */
bool lender_sync(struct home *home, const struct stream *stream, struct error *err);

/* Writes the lender's certificate, and a statement for each of the account's balances. */
void lender_write_statements(const struct home *home, const struct membership *membership,
                             const struct book_account *account, struct writer *out);

/* Does ahead, for the whole book, the work that the first inquiry in each group would have to. It
 * holds the home's lock for only a moment at a time. */
bool lender_prepare(struct home *home, struct error *err);

/* Step 4. It takes no options. */
extern const struct step_kind step_respond;

#endif
