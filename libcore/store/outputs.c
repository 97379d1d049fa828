/* The table of what once-only steps wrote. */
#include "store/outputs.h"

const struct db_table outputs_tables[] = {
    {"outputs",
     "(inquiry BLOB NOT NULL, type INTEGER NOT NULL, cause BLOB NOT NULL,"
     " expires INTEGER NOT NULL, frames BLOB NOT NULL, UNIQUE (inquiry, type))",
     "outputs_by_expiry ON outputs (expires)"},
    {0},
};

bool outputs_exist(struct db *db, const struct digest *inquiry, enum frame_type type)
{
    return db_int(db, "SELECT 1 FROM outputs WHERE inquiry = ? AND type = ?",
                  VALUES(OBJECT_VALUE(*inquiry), INT_VALUE(type)));
}

bool outputs_find(struct db *db, struct arena *arena, const struct digest *inquiry,
                  enum frame_type type, struct stored_output *output)
{
    ROWS(rows, db, "SELECT cause, frames FROM outputs WHERE inquiry = ? AND type = ?",
         VALUES(OBJECT_VALUE(*inquiry), INT_VALUE(type)));
    TRY(rows_next(&rows));
    rows_object(&rows, "cause", &output->cause, sizeof output->cause);
    output->frames = span_copy(arena, rows_blob(&rows, "frames"));
    return true;
}

void outputs_keep(struct db *db, const struct digest *inquiry, enum frame_type type,
                  const struct stored_output *output, uint64_t expires)
{
    db_insert(db, "outputs",
              CELLS({"inquiry", OBJECT_VALUE(*inquiry)}, {"type", INT_VALUE(type)},
                    {"cause", OBJECT_VALUE(output->cause)}, {"expires", INT_VALUE(expires)},
                    {"frames", BLOB_VALUE(output->frames)}));
}

void outputs_forget(struct db *db, const struct digest *inquiry, enum frame_type type)
{
    db_run(db, "DELETE FROM outputs WHERE inquiry = ? AND type = ?",
           VALUES(OBJECT_VALUE(*inquiry), INT_VALUE(type)));
}

void outputs_prune(struct db *db, uint64_t now)
{
    db_run(db, "DELETE FROM outputs WHERE expires < ?", VALUES(INT_VALUE(now)));
}
