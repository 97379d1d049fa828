/* What a member has been given by the exchanger: a certificate for its keys and, if it is a lender,
 * the directory's key. */
#ifndef OCTO_STORE_MEMBERSHIP_H
#define OCTO_STORE_MEMBERSHIP_H

#include "store/home.h"

extern const struct db_table membership_tables[];

struct membership {
    size_t key_index; /* in the home's list */
    const struct keys *keys;
    struct frame certificate;
    const struct key *directory_key; /* in guarded memory; zero unless it is a lender */
};

/* The newest keys that have a certificate. Fails with FAULT_HOME if none have. */
bool membership_load(struct home *home, struct arena *arena, struct membership *membership,
                     struct error *err);

/* The same, and they must have `role`. A home has a new role as soon as it has the keys for it, but
 * cannot act in it without their certificate. */
bool membership_load_as(struct home *home, struct arena *arena, unsigned role,
                        struct membership *membership, struct error *err);

/* The keys that were current at a time by the exchanger's clock, if any were. */
bool membership_load_at(struct home *home, struct arena *arena, uint64_t time,
                        struct membership *membership, struct error *err);

bool membership_exists(struct db *db, size_t key_index);

/* How many certificates are newer than the one with this hash, or -1 if the home lacks that. */
int membership_newer_than(struct db *db, const struct digest *certificate);

void membership_keep(struct db *db, const struct membership *membership, uint64_t issued);

#endif
