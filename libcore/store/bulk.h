/* Inserts rows many to a statement, which is most of the cost of a small row. */
#ifndef OCTO_STORE_BULK_H
#define OCTO_STORE_BULK_H

#include "store/db.h"

struct bulk {
    struct rows insert;
    size_t columns, rows;
    struct writer values, bytes; /* of the rows that wait */
};

/* Declares one that inserts what still waits at the end of the scope, and is released. `table` and
 * the `names` of its columns, with commas between, are constants. A failure sticks in the database,
 * as always. */
#define BULK(name, db, table, names) \
    SCOPED(bulk_finish) struct bulk name = bulk_start(db, table, names)
struct bulk bulk_start(struct db *db, const char *table, const char *names);
void bulk_finish(struct bulk *bulk);

/* Copies one row's values. */
void bulk_add(struct bulk *bulk, const struct db_value *values);

#endif
