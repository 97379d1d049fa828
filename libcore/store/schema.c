/* Making a home's tables match their definitions, whether it is new or from an older release. */
#include "store/schema.h"

#include <inttypes.h>
#include <string.h>

#include "store/applications.h"
#include "store/book.h"
#include "store/desk_cases.h"
#include "store/directory.h"
#include "store/holds.h"
#include "store/inquiries.h"
#include "store/invitations.h"
#include "store/live_applications.h"
#include "store/members.h"
#include "store/members_keys.h"
#include "store/membership.h"
#include "store/moves.h"
#include "store/outputs.h"
#include "store/own_inquiries.h"
#include "store/pass_secrets.h"
#include "store/pool.h"
#include "store/prepared.h"
#include "store/statements.h"
#include "store/usage.h"
#include "store/users.h"

static const struct {
    unsigned roles;
    const struct db_table *tables;
} modules[] = {
    /* The order does not matter. */
    {ROLE_ANY, outputs_tables},           {ROLE_EXCHANGER, members_tables},
    {ROLE_EXCHANGER, users_tables},       {ROLE_EXCHANGER, inquiries_tables},
    {ROLE_EXCHANGER, pool_tables},        {ROLE_EXCHANGER, usage_tables},
    {ROLE_MEMBER, membership_tables},     {ROLE_MEMBER, directory_tables},
    {ROLE_MEMBER, book_tables},           {ROLE_MEMBER, holds_tables},
    {ROLE_MEMBER, prepared_tables},       {ROLE_MEMBER, members_keys_tables},
    {ROLE_MEMBER, pass_secrets_tables},   {ROLE_MEMBER, own_inquiries_tables},
    {ROLE_MEMBER, desk_tables},           {ROLE_BORROWER, statements_tables},
    {ROLE_BORROWER, applications_tables}, {ROLE_BORROWER, live_applications_tables},
    {ROLE_BORROWER, invitations_tables},
};

struct migration {
    struct db *db;
    unsigned roles;
    uint64_t version; /* that the database has; 0 if it is empty */
    bool in_memory;   /* as temporary tables, which hide the stored ones of the same name */
};

static void for_each_table(const struct migration *migration,
                           void (*act)(const struct migration *, const struct db_table *))
{
    for (size_t i = 0; i < COUNT_OF(modules); i++)
        if (modules[i].roles & migration->roles)
            for (const struct db_table *table = modules[i].tables; table->name; table++)
                act(migration, table);
}

static bool is_stored(struct db *db, const char *table)
{
    return db_int(db, "SELECT 1 FROM main.sqlite_schema WHERE name = ?", VALUES(TEXT_VALUE(table)));
}

static bool applies(const struct migration *migration, const struct move *move)
{
    return migration->version && migration->version < move->version &&
           (!move->from || is_stored(migration->db, move->from));
}

static bool can_stay(const struct migration *migration, const struct db_table *table)
{
    for (const struct move *move = moves; move->version; move++)
        if (move->into && strcmp(move->into, table->name) == 0 && applies(migration, move))
            return false;
    return db_int(migration->db,
                  "SELECT sql = 'CREATE TABLE ' || name || ' ' || ? FROM main.sqlite_schema"
                  " WHERE name = ?",
                  VALUES(TEXT_VALUE(table->definition), TEXT_VALUE(table->name)));
}

static void copy_shared_columns(struct db *db, const char *table)
{
    ARENA(arena);
    struct span names = db_blob(db, &arena,
                                "SELECT group_concat(name) FROM pragma_table_info(?1) WHERE name IN"
                                " (SELECT name FROM pragma_table_info('old_' || ?1))",
                                VALUES(TEXT_VALUE(table)));
    db_format(db, "INSERT OR FAIL INTO %s (%.*s) SELECT %.*s FROM old_%s", table, (int)names.size,
              (const char *)names.data, (int)names.size, (const char *)names.data, table);
}

/* Leaves what the table held before under the name old_NAME. */
static void rebuild(const struct migration *migration, const struct db_table *table)
{
    struct db *db = migration->db;
    const char *name = table->name;
    bool stored = is_stored(db, name);
    if (stored && can_stay(migration, table))
        return;
    if (stored && migration->in_memory)
        db_format(db, "CREATE TEMP VIEW old_%s AS SELECT * FROM main.%s", name, name);
    else if (stored)
        db_format(db, "ALTER TABLE %s RENAME TO old_%s", name, name);
    db_format(db, "CREATE %sTABLE %s %s", migration->in_memory ? "TEMP " : "", name,
              table->definition);
    if (stored)
        copy_shared_columns(db, name);
    else if (table->one_row)
        db_format(db, "INSERT INTO %s DEFAULT VALUES", name);
}

static void tidy(const struct migration *migration, const struct db_table *table)
{
    db_format(migration->db, "DROP TABLE IF EXISTS old_%s", table->name);
    if (table->index)
        db_format(migration->db, "CREATE INDEX IF NOT EXISTS %s", table->index);
}

/* Inside a transaction, since another process may have migrated the home meanwhile. */
static void migrate(struct db *db, unsigned roles, bool in_memory)
{
    struct migration migration = {db, roles, db_int(db, "PRAGMA user_version", NULL), in_memory};
    if (migration.version >= SCHEMA_VERSION)
        return;
    for_each_table(&migration, rebuild);
    for (const struct move *move = moves; move->version; move++)
        if (move->sql && (move->roles & roles) && applies(&migration, move))
            db_script(db, move->sql);
    if (in_memory)
        return;
    for (const struct move *move = moves; move->version; move++)
        if (move->from && applies(&migration, move))
            db_format(db, "DROP TABLE %s", move->from);
    for_each_table(&migration, tidy);
    db_format(db, "PRAGMA application_id = %d; PRAGMA user_version = %d", APPLICATION_ID,
              SCHEMA_VERSION);
}

bool schema_create(struct db *db, unsigned roles, struct error *err)
{
    TRANSACTION(db);
    migrate(db, roles, false);
    return db_commit(db, err);
}

static bool migrate_in_memory(struct db *db, unsigned roles, struct error *err)
{
    db_give_up_writing(db);
    TRANSACTION(db);
    db_script(db, "PRAGMA query_only = OFF");
    migrate(db, roles, true);
    db_script(db, "PRAGMA query_only = ON");
    return db_commit(db, err);
}

static bool check_version(struct db *db, const char *home, uint64_t *version, struct error *err)
{
    uint64_t application = db_int(db, "PRAGMA application_id", NULL);
    *version = db_int(db, "PRAGMA user_version", NULL);
    TRY(db_check(db, err));
    if (application != APPLICATION_ID || *version == 0)
        return fail_privately(
            err, FAULT_SYSTEM,
            "%s/state.db is not an Octopus database; restore the home from a backup", home);
    return *version <= SCHEMA_VERSION ||
           fail_privately(err, FAULT_VERSION,
                          "the home %s has schema version %" PRIu64
                          ", and this release reads up to %d; upgrade the tools",
                          home, *version, SCHEMA_VERSION);
}

bool schema_open(struct db *db, unsigned roles, const char *home, struct error *err)
{
    uint64_t version;
    TRY(check_version(db, home, &version, err));
    if (version == SCHEMA_VERSION)
        return true;
    TRY(schema_create(db, roles, err) ||
        (err->fault == FAULT_SYSTEM && migrate_in_memory(db, roles, err)));
    return check_version(db, home, &version, err);
}
