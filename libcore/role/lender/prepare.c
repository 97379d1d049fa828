/* octo-book prepare: the costly part of each commitment, ahead of any inquiry. */
#include "base/progress.h"
#include "role/lender/book.h"
#include "store/directory.h"
#include "store/prepared.h"

bool lender_prepare(struct home *home, struct error *err)
{
    enum {
        SERIALS_AT_A_TIME = 10000
    };
    uint64_t serials = directory_size(&home->db);
    for (uint64_t first = 0; first < serials; first += SERIALS_AT_A_TIME) {
        ARENA(arena);
        struct book_entry *entries;
        TRANSACTION(&home->db);
        size_t count =
            book_entries(&home->db, &arena, first, SERIALS_AT_A_TIME, INT64_MAX, &entries);
        prepared_points(&home->db, entries, count, arena_new(&arena, count, sizeof(struct point)));
        TRY(db_commit(&home->db, err));
        progress_report("preparing commitments", first, serials);
    }
    return db_check(&home->db, err);
}
