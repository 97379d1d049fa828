/* The exchanger registers the users whom a file lists. */
#ifndef OCTO_ROLE_EXCHANGER_ENROLL_USERS_H
#define OCTO_ROLE_EXCHANGER_ENROLL_USERS_H

#include "ledger/ledger.h"
#include "store/db.h"

/* What registering needs of the exchanger's home. */
struct registry {
    struct db *db;
    const char *folder; /* the home, which takes the working files */
    const struct key *directory_key;
    struct id_rule rule;
    bool dry_run; /* report, and register nobody */
};

/* The ids in the users' table. The result points to the first two arguments. */
struct stored_ids registered_ids(struct db *db, const struct key *directory_key,
                                 struct id_rule rule);

struct register_report {
    struct ledger_summary file;
    uint64_t added;
    uint64_t known;    /* people who were registered already */
    uint64_t repeated; /* rows that name someone whom an earlier row names */
    uint64_t users;    /* in all, afterwards */
};

/* Reads the whole file before it takes the write lock, and registers everyone in it or no one.
 * `file` must name no column of amounts. */
bool register_users(const struct registry *registry, const struct ledger_options *file,
                    struct register_report *report, struct error *err);

#endif
