/* A lender's tables of instalments and arrears. */
#include "store/book_figures.h"

struct book_facts book_facts(struct db *db)
{
    ROWS(rows, db,
         "SELECT book_state.imported, book_facts.imported, figures, as_of, last_given, restored, "
         "behind"
         " FROM book_state LEFT JOIN book_facts",
         NULL);
    if (!rows_next(&rows))
        return (struct book_facts){0};
    struct book_facts facts = {rows_int(&rows, 2), rows_int(&rows, 3), rows_int(&rows, 4),
                               rows_int(&rows, 5), rows_int(&rows, 6)};
    if (rows_int(&rows, 0) != rows_int(&rows, 1)) {
        facts.figures = BALANCE_FIGURES;
        facts.as_of = rows_int(&rows, 0);
    }
    return facts;
}

void book_keep_facts(struct db *db, const struct book_facts *facts)
{
    db_run(db, "REPLACE INTO book_facts SELECT 0, imported, ?, ?, ?, ?, ? FROM book_state",
           VALUES(INT_VALUE(facts->figures), INT_VALUE(facts->as_of), INT_VALUE(facts->last_given),
                  INT_VALUE(facts->restored), INT_VALUE(facts->behind)));
}

struct figure_values book_figures_of(struct db *db, const struct tag *tag)
{
    ROWS(rows, db, "SELECT instalment, arrears FROM book_figures WHERE tag = ?",
         VALUES(OBJECT_VALUE(*tag)));
    return rows_next(&rows) ? (struct figure_values){{0, 0, rows_int(&rows, 0), rows_int(&rows, 1)}}
                            : (struct figure_values){0};
}

bool book_figures_empty(struct db *db)
{
    return !db_int(
        db,
        "SELECT EXISTS (SELECT 1 FROM book_figures) OR EXISTS (SELECT 1 FROM book_figures_history)",
        NULL);
}

struct bulk book_figures_start(struct db *db)
{
    return bulk_start(db, "book_figures_staged", 3);
}

void book_figures_stage(struct bulk *staged, const struct tag *tag, struct figure_values debt)
{
    bulk_add(staged, VALUES(OBJECT_VALUE(*tag), INT_VALUE(debt.of[FIGURE_INSTALMENT]),
                            INT_VALUE(debt.of[FIGURE_ARREARS])));
}

/* SQLite reads FIGURE_UNCHANGED as -1. */
#define FILL_IN(column)                                                                   \
    "UPDATE OR FAIL book_figures_staged AS new SET " column " = coalesce((SELECT " column \
    " FROM book_figures WHERE tag = new.tag), 0) WHERE " column " < 0;"

void book_figures_apply(struct db *db, bool replace, uint64_t horizon)
{
    db_run(db, "DELETE FROM book_figures_history WHERE until <= ?", VALUES(INT_VALUE(horizon)));
    db_script(db, FILL_IN("instalment") FILL_IN("arrears"));
    db_run(
        db,
        "INSERT OR FAIL INTO book_figures_history SELECT tag, since, imported, old.instalment, "
        "old.arrears"
        " FROM book_state CROSS JOIN book_figures old LEFT JOIN book_figures_staged new USING (tag)"
        " WHERE coalesce(new.instalment != old.instalment OR new.arrears != old.arrears, ?)",
        VALUES(INT_VALUE(replace)));
    /* Someone with no balance needs a statement too, or her wallet could not read her item. */
    db_script(db, "DELETE FROM book_figures AS old WHERE EXISTS (SELECT 1 FROM "
                  "book_figures_history WHERE tag = old.tag AND since = old.since);"
                  "INSERT OR IGNORE INTO book_figures SELECT tag, imported, instalment, arrears "
                  "FROM book_state CROSS JOIN book_figures_staged WHERE instalment OR arrears;"
                  "UPDATE OR FAIL book SET unsent = 1 WHERE NOT balance AND EXISTS (SELECT 1 FROM "
                  "book_figures new, book_state WHERE new.tag = book.tag AND new.since = imported);"
                  "DELETE FROM book_figures_staged");
}
