/* A lender's cache of each borrower's tau under the members' key that it answers under. An inquiry
 * fills it for its own group, and octo-book prepare for all. */
#ifndef OCTO_STORE_PASS_SECRETS_H
#define OCTO_STORE_PASS_SECRETS_H

#include "store/book_peaks.h"

extern const struct db_table pass_secrets_tables[];

/* For at least one borrower, in serial order: fills in each tau that is cached, lists the places of
 * the others in `lacking`, and returns their number. */
size_t pass_secrets_find(struct db *db, const struct book_peak *borrowers, size_t count,
                         struct key *tau, size_t *lacking);

void pass_secrets_keep(struct db *db, const struct book_peak *borrower, const struct key *tau);
void pass_secrets_forget(struct db *db);

#endif
