/* Checking a home's version. */
#include <inttypes.h>

#include "store/schema.h"

bool schema_check(struct db *db, const char *home, struct error *err)
{
    uint64_t application = db_int(db, "PRAGMA application_id", NULL);
    uint64_t version = db_int(db, "PRAGMA user_version", NULL);
    TRY(db_check(db, err));
    if (application != APPLICATION_ID)
        return fail_privately(
            err, FAULT_SYSTEM,
            "%s/state.db is not an Octopus database; restore the home from a backup", home);
    if (version != SCHEMA_VERSION)
        return fail_privately(err, FAULT_VERSION,
                              "the home %s has schema version %" PRIu64
                              ", and this release reads %d; "
                              "upgrade the tools",
                              home, version, SCHEMA_VERSION);
    return true;
}
