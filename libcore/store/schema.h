/* The tables that each role's home has, and their version. Each module describes its own. */
#ifndef OCTO_STORE_SCHEMA_H
#define OCTO_STORE_SCHEMA_H

#include "store/db.h"

/* The version rises only with a change that makes a home unsafe for earlier releases. A table that
 * they can ignore is added by schema_extend(), so that a party can go back to the tools it had. */
enum {
    SCHEMA_VERSION = 1,
    APPLICATION_ID = 0x4f43544f /* "OCTO" */
};

bool schema_create(struct db *db, unsigned roles, struct error *err);

/* Refuses a database that is not a home's, or is from a later release. */
bool schema_check(struct db *db, const char *home, struct error *err);

/* Adds the tables that a home from an earlier release lacks. A home that cannot be written gets
 * empty ones in memory, and so can still be read. */
bool schema_extend(struct db *db, unsigned roles, struct error *err);

/* The statements that do that. */
void schema_write_additions(struct db *db, unsigned roles, struct writer *sql);

#endif
