/* A lender's upkeep of its directory and its book. */
#ifndef OCTO_ROLE_LENDER_BOOK_H
#define OCTO_ROLE_LENDER_BOOK_H

#include "ledger/id.h"
#include "store/book.h"
#include "store/membership.h"
#include "wire/stream.h"

/* Takes all the directory frames in a stream, in any order, or none of them. */
bool lender_sync(struct home *home, const struct stream *stream, struct error *err);

/* Does ahead, for the whole book, the work that the first inquiry in each group would have to. It
 * holds the home's lock for only a moment at a time. */
bool lender_prepare(struct home *home, struct error *err);

/* For any member's home that has been put back from a backup: see book_restored(). */
bool lender_restored(struct home *home, struct error *err);

/* The ids in the directory and in the book. The result points to both arguments. */
struct stored_ids lender_stored_ids(struct home *home, const struct key *directory_key);

/* The account of the person with this id. With `or_empty`, anyone who is registered has one. */
bool lender_find_account(struct home *home, const struct membership *membership, const char *id,
                         bool or_empty, struct book_account *account, struct error *err);

#endif
