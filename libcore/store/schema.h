/* The tables that each role's home has, and their version. Each module describes its own. */
#ifndef OCTO_STORE_SCHEMA_H
#define OCTO_STORE_SCHEMA_H

#include "store/db.h"

bool schema_create(struct db *db, unsigned roles, struct error *err);

/* Refuses a database that is not a home's, or is from a later release. */
bool schema_check(struct db *db, const char *home, struct error *err);

#endif
