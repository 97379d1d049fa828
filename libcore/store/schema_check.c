/* Checking a home's version, and adding the tables that an older one lacks. */
#include <inttypes.h>

#include "store/schema.h"
#include "wire/messages.h"

static const struct addition {
    unsigned roles;
    const char *name, *columns;
} additions[] = {
    {ROLE_MEMBER, "cases", "(inquiry BLOB PRIMARY KEY, name TEXT NOT NULL) WITHOUT ROWID"},
    {ROLE_MEMBER, "book_imports", "(imported INTEGER PRIMARY KEY)"},
    {ROLE_EXCHANGER, "kits_written", "(serial INTEGER PRIMARY KEY)"},
    {ROLE_BORROWER, "forgotten",
     "(lender TEXT, tau_i BLOB, PRIMARY KEY (lender, tau_i)) WITHOUT ROWID"},
    {ROLE_BORROWER, "rosters",
     "(id INTEGER PRIMARY KEY, inquiry BLOB NOT NULL UNIQUE, names BLOB NOT NULL)"},
};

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

void schema_write_additions(struct db *db, unsigned roles, struct writer *sql)
{
    for (const struct addition *table = additions; table < additions + COUNT_OF(additions); table++)
        if ((table->roles & roles) && !db_int(db, "SELECT 1 FROM sqlite_schema WHERE name = ?",
                                              VALUES(TEXT_VALUE(table->name))))
            write_format(sql, "CREATE %s TABLE IF NOT EXISTS %s %s;",
                         db_is_writable(db) ? "" : "TEMP", table->name, table->columns);
}

bool schema_extend(struct db *db, unsigned roles, struct error *err)
{
    WRITER(sql);
    schema_write_additions(db, roles, &sql);
    if (!sql.size || !db_is_writable(db)) {
        db_script(db, writer_text(&sql));
        return db_check(db, err);
    }
    TRANSACTION(db);
    db_script(db, writer_text(&sql));
    return db_commit(db, err);
}
