/* The members' keys that a member has adopted, and the one under which it answers as a lender. */
#ifndef OCTO_STORE_MEMBERS_KEYS_H
#define OCTO_STORE_MEMBERS_KEYS_H

#include "proof/pass.h"
#include "store/db.h"

extern const struct db_table members_keys_tables[];

struct members_key {
    uint64_t number; /* from 1 */
    struct scalar k;
    struct key directory_key;
    struct digest fingerprint;
};

struct members_keys {
    const struct members_key *list; /* in rising order of number, in guarded memory */
    size_t count;
    const struct members_key *answering; /* NULL unless this is a lender on passes */
};

struct members_keys members_keys_load(struct db *db, struct arena *arena);

/* NULL if that number is not held. */
const struct members_key *members_keys_find(const struct members_keys *keys, uint64_t number);

/* The highest number that was ever adopted here, or 0. */
uint64_t members_keys_highest(struct db *db);

void members_keys_add(struct db *db, const struct members_key *key);
void members_keys_drop(struct db *db, uint64_t number);

/* 0 takes the lender off passes. */
void members_keys_answer_under(struct db *db, uint64_t number);

#endif
