/* The exchanger's table of members. */
#include "store/members.h"

const struct db_table members_tables[] = {
    {"members",
     "(id INTEGER PRIMARY KEY, name TEXT NOT NULL COLLATE NOCASE, roles INTEGER NOT NULL,"
     " standing INTEGER NOT NULL, issued INTEGER NOT NULL,"
     " certificate_hash BLOB NOT NULL UNIQUE, request_hash BLOB NOT NULL UNIQUE,"
     " signing_key BLOB NOT NULL, reply BLOB NOT NULL, request BLOB NOT NULL,"
     " stays_retired INTEGER NOT NULL DEFAULT 0)",
     "members_by_name ON members (name)"},
    {0},
};

#define SELECT_MEMBERS                                                                        \
    "SELECT roles, standing, issued, name, certificate_hash, request_hash, signing_key FROM " \
    "members "

const char *standing_name(enum standing standing)
{
    return standing == STANDING_CURRENT   ? "current"
           : standing == STANDING_PENDING ? "pending"
           : standing == STANDING_RETIRED ? "retired"
                                          : "revoked";
}

bool member_is_enrolled(const struct member *member)
{
    return member->standing == STANDING_CURRENT || member->standing == STANDING_PENDING ||
           member->standing == STANDING_RETIRED;
}

bool member_is_on_rosters(const struct member *member)
{
    return (member->standing == STANDING_CURRENT || member->standing == STANDING_RETIRED) &&
           (member->roles & ROLE_LENDER);
}

bool member_may_ask(const struct member *member)
{
    return member->standing == STANDING_CURRENT && (member->roles & ROLE_ORIGINATOR);
}

static bool next_member(struct rows *rows, struct member *member)
{
    TRY(rows_next(rows));
    *member = (struct member){.roles = (unsigned)rows_int(rows, "roles"),
                              .standing = (enum standing)rows_int(rows, "standing"),
                              .issued = rows_int(rows, "issued")};
    rows_copy_text(rows, "name", member->name, sizeof member->name);
    rows_object(rows, "certificate_hash", &member->certificate, sizeof member->certificate);
    rows_object(rows, "request_hash", &member->request, sizeof member->request);
    rows_object(rows, "signing_key", &member->signing_key, sizeof member->signing_key);
    return true;
}

bool members_find_name(struct db *db, const char *name, struct member *member)
{
    ROWS(rows, db, SELECT_MEMBERS "WHERE name = ? ORDER BY id DESC", VALUES(TEXT_VALUE(name)));
    return next_member(&rows, member);
}

bool members_find_request(struct db *db, const struct digest *hash, struct member *member)
{
    ROWS(rows, db, SELECT_MEMBERS "WHERE request_hash = ?", VALUES(OBJECT_VALUE(*hash)));
    return next_member(&rows, member);
}

size_t members_list(struct db *db, struct arena *arena, struct member **members)
{
    ROWS(rows, db,
         SELECT_MEMBERS "WHERE id IN (SELECT max(id) FROM members GROUP BY name)"
                        " ORDER BY name COLLATE BINARY",
         NULL);
    WRITER(list);
    for (struct member member; next_member(&rows, &member);)
        write_bytes(&list, SPAN_OF(member));
    *members = arena_copy(arena, writer_span(&list));
    return list.size / sizeof **members;
}

unsigned members_roles_ever(struct db *db, const char *name)
{
    unsigned roles = 0;
    ROWS(rows, db, "SELECT roles FROM members WHERE name = ?", VALUES(TEXT_VALUE(name)));
    while (rows_next(&rows))
        roles |= (unsigned)rows_int(&rows, "roles");
    return roles;
}

uint64_t members_count_lenders(struct db *db)
{
    return db_int(
        db, "SELECT count(*) FROM members WHERE standing IN (?, ?) AND roles & ?",
        VALUES(INT_VALUE(STANDING_CURRENT), INT_VALUE(STANDING_RETIRED), INT_VALUE(ROLE_LENDER)));
}

struct span members_reply(struct db *db, struct arena *arena, const struct digest *certificate)
{
    return db_blob(db, arena, "SELECT reply FROM members WHERE certificate_hash = ?",
                   VALUES(OBJECT_VALUE(*certificate)));
}

struct span members_request(struct db *db, struct arena *arena, const struct digest *certificate)
{
    return db_blob(db, arena, "SELECT request FROM members WHERE certificate_hash = ?",
                   VALUES(OBJECT_VALUE(*certificate)));
}

void members_add(struct db *db, const struct member *member, struct span reply, struct span request)
{
    db_insert(db, "members",
              CELLS({"name", TEXT_VALUE(member->name)}, {"roles", INT_VALUE(member->roles)},
                    {"standing", INT_VALUE(member->standing)},
                    {"issued", INT_VALUE(member->issued)},
                    {"certificate_hash", OBJECT_VALUE(member->certificate)},
                    {"request_hash", OBJECT_VALUE(member->request)},
                    {"signing_key", OBJECT_VALUE(member->signing_key)},
                    {"reply", BLOB_VALUE(reply)}, {"request", BLOB_VALUE(request)}));
    if (db_int(db, "SELECT 1 FROM members WHERE name = ? AND stays_retired",
               VALUES(TEXT_VALUE(member->name))))
        members_retire(db, member->name);
}

void members_replace(struct db *db, const struct member *member)
{
    db_run(db, "UPDATE members SET standing = ? WHERE certificate_hash = ? AND standing != ?",
           VALUES(INT_VALUE(STANDING_REPLACED), OBJECT_VALUE(member->certificate),
                  INT_VALUE(STANDING_REVOKED)));
}

void members_revoke(struct db *db, const char *name)
{
    db_run(db, "UPDATE members SET standing = ? WHERE name = ?",
           VALUES(INT_VALUE(STANDING_REVOKED), TEXT_VALUE(name)));
}

void members_retire(struct db *db, const char *name)
{
    db_run(db,
           "UPDATE members SET stays_retired = 1, standing = iif(standing = ?, ?, standing) WHERE "
           "name = ?",
           VALUES(INT_VALUE(STANDING_CURRENT), INT_VALUE(STANDING_RETIRED), TEXT_VALUE(name)));
}

void members_activate(struct db *db, const struct member *member)
{
    db_run(db, "UPDATE members SET standing = ? WHERE certificate_hash = ?",
           VALUES(INT_VALUE(STANDING_CURRENT), OBJECT_VALUE(member->certificate)));
    db_run(db, "UPDATE members SET stays_retired = 0 WHERE name = ?",
           VALUES(TEXT_VALUE(member->name)));
}

bool members_key_revoked(struct db *db, const char *name, const struct public_key *signing_key)
{
    return db_int(
        db, "SELECT 1 FROM members WHERE name = ? AND signing_key = ? AND standing = ?",
        VALUES(TEXT_VALUE(name), OBJECT_VALUE(*signing_key), INT_VALUE(STANDING_REVOKED)));
}
