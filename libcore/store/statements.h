/* A wallet's statements. Replaced ones are kept too, so the order in which they arrive does not
 * matter. */
#ifndef OCTO_STORE_STATEMENTS_H
#define OCTO_STORE_STATEMENTS_H

#include "store/db.h"
#include "wire/messages.h"

extern const struct db_table statements_tables[];

struct loan {
    char lender[MAX_NAME_SIZE + 1];
    uint64_t epoch, since, balance;
    struct key tau_i;
};

void statements_keep(struct db *db, const struct loan *loan);

/* Each lender's statement that held at `time`, in rising order of name; a later epoch overrides an
 * earlier. Returns how many. */
size_t statements_at(struct db *db, struct arena *arena, uint64_t time, struct loan **loans);

/* Drops a lender's statements, but keeps each tau_i. False if the wallet has never had one. */
bool statements_forget(struct db *db, const char *lender);

/* Drops those that had been replaced by `horizon`, but keeps each tau_i. */
void statements_prune(struct db *db, uint64_t horizon);

/* A secret that she shares with a lender: a tau_i, or the link of a hold. None is ever forgotten.
 */
struct lender_secret {
    char lender[MAX_NAME_SIZE + 1];
    struct key tau;
};

void statements_keep_secret(struct db *db, const char *lender, const struct key *secret);

/* All of them, in rising order of name. Returns how many. */
size_t statements_secrets(struct db *db, struct arena *arena, struct lender_secret **secrets);

#endif
