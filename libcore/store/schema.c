/* Creating a new home's tables. */
#include "store/schema.h"

#include "store/applications.h"
#include "store/book.h"
#include "store/directory.h"
#include "store/inquiries.h"
#include "store/members.h"
#include "store/membership.h"
#include "store/outputs.h"
#include "store/own_inquiries.h"
#include "store/pool.h"
#include "store/prepared.h"
#include "store/statements.h"
#include "store/users.h"

static const struct {
    unsigned roles;
    const char *sql;
} parts[] = {
    {ROLE_ANY, outputs_schema},         {ROLE_EXCHANGER, members_schema},
    {ROLE_EXCHANGER, users_schema},     {ROLE_EXCHANGER, inquiries_schema},
    {ROLE_EXCHANGER, pool_schema},      {ROLE_MEMBER, membership_schema},
    {ROLE_MEMBER, directory_schema},    {ROLE_MEMBER, book_schema},
    {ROLE_MEMBER, prepared_schema},     {ROLE_MEMBER, own_inquiries_schema},
    {ROLE_BORROWER, statements_schema}, {ROLE_BORROWER, applications_schema},
};

bool schema_create(struct db *db, unsigned roles, struct error *err)
{
    WRITER(stamp);
    schema_write_additions(db, roles, &stamp);
    write_format(&stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d", APPLICATION_ID,
                 SCHEMA_VERSION);
    TRANSACTION(db);
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (parts[i].roles & roles)
            db_script(db, parts[i].sql);
    db_script(db, writer_text(&stamp));
    return db_commit(db, err);
}
