/* Looking up holds' tags in the directory, and correcting their serials. */
#include "store/holds_places.h"

#include "store/directory.h"

#define ASIDE (UINT64_C(1) << 62) /* beyond any directory */

struct search {
    struct db *db;
    const struct tag *tags;
};

static void place(void *context, size_t index, uint64_t serial)
{
    const struct search *search = context;
    db_run(search->db, "UPDATE holds SET serial = ? WHERE tag = ? AND serial = ?",
           VALUES(INT_VALUE(serial), OBJECT_VALUE(search->tags[index]), INT_VALUE(ASIDE)));
}

void holds_place_waiting(struct db *db)
{
    WRITER(tags);
    ROWS(rows, db, "SELECT DISTINCT tag FROM holds WHERE serial = ?", VALUES(INT_VALUE(ASIDE)));
    while (rows_next(&rows))
        rows_object(&rows, "tag", write_space(&tags, TAG_SIZE), TAG_SIZE);
    struct search search = {db, (const struct tag *)tags.data};
    directory_search(db, 0, search.tags, tags.size / TAG_SIZE, place, &search);
}

void holds_follow_directory(struct db *db)
{
    db_run(db, "UPDATE holds SET serial = ?", VALUES(INT_VALUE(ASIDE)));
    holds_place_waiting(db);
}
