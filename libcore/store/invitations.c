/* A wallet's table of invitations. They are pruned with their applications. */
#include "store/invitations.h"

const struct db_table invitations_tables[] = {
    {"invitations", "(token_hash BLOB PRIMARY KEY, inquiry BLOB NOT NULL UNIQUE,"
                    " frames BLOB NOT NULL, application BLOB NOT NULL, choice INTEGER NOT NULL,"
                    " reply BLOB NOT NULL, finished INTEGER NOT NULL)"},
    {0},
};

static bool find(struct db *db, struct arena *arena, const char *sql, const struct digest *key,
                 struct allowed_invitation *out)
{
    ROWS(rows, db, sql, VALUES(OBJECT_VALUE(*key)));
    TRY(rows_next(&rows));
    rows_object(&rows, "token_hash", &out->token_hash, sizeof out->token_hash);
    rows_object(&rows, "inquiry", &out->inquiry, sizeof out->inquiry);
    out->frames = span_copy(arena, rows_blob(&rows, "frames"));
    out->application = span_copy(arena, rows_blob(&rows, "application"));
    out->choice = (enum choice)rows_int(&rows, "choice");
    out->reply = span_copy(arena, rows_blob(&rows, "reply"));
    out->finished = rows_int(&rows, "finished");
    return true;
}

bool invitations_find(struct db *db, struct arena *arena, const struct digest *token_hash,
                      struct allowed_invitation *invitation)
{
    return find(db, arena, "SELECT * FROM invitations WHERE token_hash = ?", token_hash,
                invitation);
}

bool invitations_find_inquiry(struct db *db, struct arena *arena, const struct digest *inquiry,
                              struct allowed_invitation *invitation)
{
    return find(db, arena, "SELECT * FROM invitations WHERE inquiry = ?", inquiry, invitation);
}

void invitations_keep(struct db *db, const struct allowed_invitation *invitation)
{
    db_keep(db, "invitations",
            CELLS({"token_hash", OBJECT_VALUE(invitation->token_hash)},
                  {"inquiry", OBJECT_VALUE(invitation->inquiry)},
                  {"frames", BLOB_VALUE(invitation->frames)},
                  {"application", BLOB_VALUE(invitation->application)},
                  {"choice", INT_VALUE(invitation->choice)},
                  {"reply", BLOB_VALUE(invitation->reply)},
                  {"finished", INT_VALUE(invitation->finished)}));
}

void invitations_forget(struct db *db, const struct digest *token_hash)
{
    db_run(db, "DELETE FROM invitations WHERE token_hash = ?", VALUES(OBJECT_VALUE(*token_hash)));
}
