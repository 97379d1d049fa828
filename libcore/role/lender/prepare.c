/* The costly part of each commitment: for an inquiry, or ahead of any with octo-book prepare. */
#include "role/lender/prepare.h"

#include "base/progress.h"
#include "crypto/commitment.h"
#include "role/lender/book.h"
#include "role/lender/passes.h"
#include "store/book_peaks.h"
#include "store/directory.h"

enum {
    SERIALS_AT_A_TIME = 10000
};

void prepared_points(struct db *db, bool live, const struct prepared_entry *entries, size_t count,
                     struct point *points)
{
    ARENA(arena);
    size_t *lacking = arena_new(&arena, count, sizeof *lacking);
    size_t lacks = count ? prepared_find(db, live, entries, count, points, lacking) : 0;
    struct figure_values *debts = arena_new(&arena, lacks, sizeof *debts);
    struct point *fresh = arena_new(&arena, lacks, sizeof *fresh);
    for (size_t i = 0; i < lacks; i++)
        debts[i] = entries[lacking[i]].debt;
    commitments_prepare(fresh, live, debts, lacks);
    for (size_t i = 0; i < lacks; i++) {
        points[lacking[i]] = fresh[i];
        prepared_keep(db, live, &entries[lacking[i]], &fresh[i]);
    }
}

static void prepare_for_statements(struct db *db, uint64_t first)
{
    ARENA(arena);
    struct book_entry *entries;
    size_t count = book_entries(db, &arena, first, SERIALS_AT_A_TIME, INT64_MAX, &entries);
    struct prepared_entry *amounts = arena_new(&arena, count, sizeof *amounts);
    for (size_t i = 0; i < count; i++)
        amounts[i] = (struct prepared_entry){entries[i].serial, {{entries[i].balance}}};
    prepared_points(db, false, amounts, count, arena_new(&arena, count, sizeof(struct point)));
}

static void prepare_for_live(struct home *home, uint64_t first)
{
    ARENA(arena);
    struct db *db = &home->db;
    const struct members_key *key = members_keys_load(db, &arena).answering;
    struct book_peak *peaks;
    size_t count = book_peaks(db, &arena, first, SERIALS_AT_A_TIME, INT64_MAX - 1, &peaks);
    struct prepared_entry *amounts = arena_new(&arena, count, sizeof *amounts);
    for (size_t i = 0; i < count; i++)
        amounts[i] = (struct prepared_entry){peaks[i].serial, peaks[i].debt};
    prepared_points(db, true, amounts, count, arena_new(&arena, count, sizeof(struct point)));
    if (key)
        lender_pass_secrets(home, &arena, key, peaks, count);
}

bool lender_prepare(struct home *home, struct error *err)
{
    uint64_t serials = directory_size(&home->db);
    for (uint64_t first = 0; first < serials; first += SERIALS_AT_A_TIME) {
        TRANSACTION(&home->db);
        prepare_for_statements(&home->db, first);
        prepare_for_live(home, first);
        TRY(db_commit(&home->db, err));
        progress_report("preparing commitments", first, serials);
    }
    return db_check(&home->db, err);
}
