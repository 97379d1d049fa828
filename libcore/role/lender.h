/* A lender's part: following the directory, giving statements, and responding to inquiries. */
#ifndef OCTO_ROLE_LENDER_H
#define OCTO_ROLE_LENDER_H

#include "ledger/id.h"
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

/* For a home that has been put back from a backup: see book_restored(). */
bool lender_restored(struct home *home, struct error *err);

/* The ids in the directory and in the book. The result points to both arguments. */
struct stored_ids lender_stored_ids(struct home *home, const struct key *directory_key);

/* The account of the person with this id. With `or_empty`, anyone who is registered has one. */
bool lender_find_account(struct home *home, const struct membership *membership, const char *id,
                         bool or_empty, struct book_account *account, struct error *err);

struct respond_options {
    uint64_t max_age; /* of the last import, in seconds; 0 accepts any book */
    bool warned;      /* set by the step, so that a batch warns once of a book with no import */
};

/* Step 4. */
extern const struct step_kind step_respond;

#endif
