/* Inserting many rows with one statement. */
#include "store/bulk.h"

enum {
    ROWS_AT_ONCE = 128
};

struct bulk bulk_start(struct db *db, const char *table, const char *names)
{
    size_t columns = 1;
    for (const char *at = names; *at; at++)
        columns += *at == ',';
    /* OR FAIL needs no journal for the statement, which SQLite might keep outside the home. The
     * limit lets the last statement have fewer rows. */
    WRITER(sql);
    write_format(&sql, "INSERT OR FAIL INTO %s (%s) SELECT * FROM (VALUES", table, names);
    for (size_t i = 0; i < ROWS_AT_ONCE * columns; i++)
        write_format(&sql, "%s?%zu", i % columns ? "," : i ? "),(" : "(", i + 2);
    write_format(&sql, ")) LIMIT ?1");
    struct bulk bulk = {.insert = db_query(db, writer_text(&sql), NULL), .columns = columns};
    write_space(&bulk.values, (ROWS_AT_ONCE * columns + 2) * sizeof(struct db_value));
    return bulk;
}

static void flush(struct bulk *bulk)
{
    struct db_value *values = (struct db_value *)bulk->values.data;
    struct span bytes = writer_span(&bulk->bytes);
    size_t count = bulk->rows * bulk->columns;
    values[0] = INT_VALUE(bulk->rows);
    for (size_t i = 1; i <= count; i++)
        read_bytes(&bytes, values[i].bytes.size, &values[i].bytes);
    values[count + 1].kind = DB_END;
    rows_restart(&bulk->insert, values);
    rows_next(&bulk->insert);
    bulk->rows = bulk->bytes.size = 0;
}

void bulk_add(struct bulk *bulk, const struct db_value *values)
{
    struct db_value *row = (struct db_value *)bulk->values.data + 1 + bulk->rows * bulk->columns;
    for (size_t i = 0; i < bulk->columns; i++) {
        row[i] = values[i];
        write_bytes(&bulk->bytes, values[i].bytes);
    }
    if (++bulk->rows == ROWS_AT_ONCE)
        flush(bulk);
}

void bulk_finish(struct bulk *bulk)
{
    if (bulk->rows)
        flush(bulk);
    rows_close(&bulk->insert);
    writer_release(&bulk->values);
    writer_release(&bulk->bytes);
}
