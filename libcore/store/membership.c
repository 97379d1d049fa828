/* A member's table of its own certificates. */
#include "store/membership.h"

const struct db_table membership_tables[] = {
    {"membership",
     "(key_file INTEGER PRIMARY KEY, issued INTEGER NOT NULL, certificate BLOB NOT NULL,"
     " directory_key BLOB NOT NULL)"},
    {0},
};

bool membership_load(struct home *home, struct arena *arena, struct membership *membership,
                     struct error *err)
{
    return membership_load_at(home, arena, INT64_MAX, membership, err);
}

bool membership_load_as(struct home *home, struct arena *arena, unsigned role,
                        struct membership *membership, struct error *err)
{
    TRY(membership_load(home, arena, membership, err));
    return (membership->keys->roles & role) ||
           fail_privately(err, FAULT_HOME,
                          "%s is not enrolled as %s yet; send what octo-keygen rotate wrote to the "
                          "exchanger's octo-enroll member --replace, and give the reply to "
                          "octo-keygen accept",
                          home->path, role_description(role));
}

bool membership_load_at(struct home *home, struct arena *arena, uint64_t time,
                        struct membership *membership, struct error *err)
{
    ROWS(rows, &home->db,
         "SELECT key_file, certificate, directory_key FROM membership"
         " WHERE key_file BETWEEN 1 AND ? ORDER BY issued <= ? DESC, key_file DESC",
         VALUES(INT_VALUE(home->key_count), INT_VALUE(time)));
    if (!rows_next(&rows))
        return db_check(&home->db, err) &&
               fail_privately(
                   err, FAULT_HOME,
                   "%s is not enrolled yet; send what octo-keygen wrote to the exchanger's "
                   "octo-enroll member, and give the reply to octo-keygen accept",
                   home->path);
    struct key *directory_key = arena_new_guarded(arena, sizeof *directory_key);
    struct span certificate = span_copy(arena, rows_blob(&rows, "certificate"));
    membership->key_index = size_from(rows_int(&rows, "key_file") - 1);
    membership->keys = home->keys[membership->key_index];
    membership->directory_key = directory_key;
    rows_object(&rows, "directory_key", directory_key, sizeof *directory_key);
    return db_take_frame(&home->db, &certificate, &membership->certificate, err);
}

bool membership_exists(struct db *db, size_t key_index)
{
    return db_int(db, "SELECT 1 FROM membership WHERE key_file = ?",
                  VALUES(INT_VALUE(key_index + 1)));
}

int membership_newer_than(struct db *db, const struct digest *certificate)
{
    ROWS(rows, db, "SELECT certificate FROM membership ORDER BY key_file DESC", NULL);
    for (int newer = 0; rows_next(&rows); newer++) {
        struct span bytes = rows_blob(&rows, "certificate");
        struct frame frame;
        if (frame_take(&bytes, &frame) && digest_equal(frame_hash(&frame), certificate))
            return newer;
    }
    return -1;
}

void membership_keep(struct db *db, const struct membership *membership, uint64_t issued)
{
    db_keep(db, "membership",
            CELLS({"key_file", INT_VALUE(membership->key_index + 1)}, {"issued", INT_VALUE(issued)},
                  {"certificate", BLOB_VALUE(membership->certificate.bytes)},
                  {"directory_key", OBJECT_VALUE(*membership->directory_key)}));
}
