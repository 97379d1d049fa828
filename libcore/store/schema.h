/* The tables that each role's home has, and their version. Each module describes its own. */
#ifndef OCTO_STORE_SCHEMA_H
#define OCTO_STORE_SCHEMA_H

#include "store/db.h"

/* A release that changes a table raises the version, and migrates older homes in schema_check(). */
enum {
    SCHEMA_VERSION = 1,
    APPLICATION_ID = 0x4f43544f /* "OCTO" */
};

bool schema_create(struct db *db, unsigned roles, struct error *err);

/* Refuses a database that is not a home's, or is from a later release. */
bool schema_check(struct db *db, const char *home, struct error *err);

#endif
