/* The tables that each role's home has. Each module defines its own, beside the code that uses
 * them.
 *
 * To change them, edit the definition, give any new column a DEFAULT, and raise SCHEMA_VERSION.
 * An older home then gains the new tables, and has the changed ones rebuilt, column by name. If its
 * data must move between columns or tables, add a row to store/moves.c too. */
#ifndef OCTO_STORE_SCHEMA_H
#define OCTO_STORE_SCHEMA_H

#include "store/db.h"

enum {
    SCHEMA_VERSION = 2,
    APPLICATION_ID = 0x4f43544f /* "OCTO" */
};

/* Makes the tables in an empty database. */
bool schema_create(struct db *db, unsigned roles, struct error *err);

/* Refuses a database that is not a home's, or is from a later release, and migrates an older one in
 * one transaction. If that cannot be written, the changed tables are made in memory and `db`
 * refuses every write, so the home can still be read. */
bool schema_open(struct db *db, unsigned roles, const char *home, struct error *err);

#endif
