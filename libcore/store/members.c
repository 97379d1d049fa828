/* The exchanger's table of members. */
#include "store/members.h"

#include <stdio.h>

const char members_schema[] =
    "CREATE TABLE members (id INTEGER PRIMARY KEY, name TEXT NOT NULL COLLATE NOCASE,"
    " roles INTEGER NOT NULL, standing INTEGER NOT NULL, issued INTEGER NOT NULL,"
    " certificate_hash BLOB NOT NULL UNIQUE, request_hash BLOB NOT NULL UNIQUE,"
    " signing_key BLOB NOT NULL, reply BLOB NOT NULL, request BLOB NOT NULL);"
    "CREATE INDEX members_by_name ON members (name);";

#define SELECT_MEMBERS                                                                   \
    "SELECT name, roles, standing, issued, certificate_hash, request_hash, signing_key," \
    " name IN (SELECT name FROM retirements) FROM members "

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
    *member = (struct member){.roles = (unsigned)rows_int(rows, 1),
                              .standing = (enum standing)rows_int(rows, 2),
                              .issued = rows_int(rows, 3)};
    if (member->standing == STANDING_CURRENT && rows_int(rows, 7))
        member->standing = STANDING_RETIRED;
    snprintf(member->name, sizeof member->name, "%s", rows_text(rows, 0));
    rows_object(rows, 4, &member->certificate, sizeof member->certificate);
    rows_object(rows, 5, &member->request, sizeof member->request);
    rows_object(rows, 6, &member->signing_key, sizeof member->signing_key);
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

uint64_t members_count_lenders(struct db *db)
{
    return db_int(db, "SELECT count(*) FROM members WHERE standing = ? AND roles & ?",
                  VALUES(INT_VALUE(STANDING_CURRENT), INT_VALUE(ROLE_LENDER)));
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
    db_run(db, "INSERT INTO members VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
           VALUES(TEXT_VALUE(member->name), INT_VALUE(member->roles), INT_VALUE(member->standing),
                  INT_VALUE(member->issued), OBJECT_VALUE(member->certificate),
                  OBJECT_VALUE(member->request), OBJECT_VALUE(member->signing_key),
                  BLOB_VALUE(reply), BLOB_VALUE(request)));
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
    db_run(db, "REPLACE INTO retirements VALUES (?)", VALUES(TEXT_VALUE(name)));
}

void members_activate(struct db *db, const struct member *member)
{
    db_run(db, "UPDATE members SET standing = ? WHERE certificate_hash = ?",
           VALUES(INT_VALUE(STANDING_CURRENT), OBJECT_VALUE(member->certificate)));
    db_run(db, "DELETE FROM retirements WHERE name = ?", VALUES(TEXT_VALUE(member->name)));
}

bool members_key_revoked(struct db *db, const char *name, const struct public_key *signing_key)
{
    return db_int(
        db, "SELECT 1 FROM members WHERE name = ? AND signing_key = ? AND standing = ?",
        VALUES(TEXT_VALUE(name), OBJECT_VALUE(*signing_key), INT_VALUE(STANDING_REVOKED)));
}
