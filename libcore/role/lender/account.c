/* Finding a borrower in a lender's home by her id. */
#include "role/lender/book.h"
#include "store/directory.h"

static void note_registered(void *presence, size_t index, uint64_t serial)
{
    (void)serial;
    ((enum id_presence *)presence)[index] = ID_REGISTERED;
}

static void presence_of(void *db, const struct tag *tags, size_t count, enum id_presence *presence)
{
    for (size_t i = 0; i < count; i++)
        presence[i] = book_lists(db, &tags[i]) ? ID_LISTED : ID_ABSENT;
    directory_search(db, 0, tags, count, note_registered, presence);
}

struct stored_ids lender_stored_ids(struct home *home, const struct key *directory_key)
{
    return (struct stored_ids){directory_key, presence_of, &home->db, home->consortium.ids};
}

bool lender_find_account(struct home *home, const struct membership *membership, const char *text,
                         bool or_empty, struct book_account *account, struct error *err)
{
    struct db *db = &home->db;
    struct stored_ids stored = lender_stored_ids(home, membership->directory_key);
    struct id id;
    struct tag tag;
    TRY(id_parse_stored(&id, span_of_text(text), &stored, err));
    id_tag(&tag, membership->directory_key, &id);
    /* First, so that an import in between cannot give the zero the date of a real balance. */
    struct book_account empty = book_empty_account(db, &home->arena, &tag);
    if (book_account(db, &home->arena, &tag, home->consortium.lifetime, account))
        return db_check(db, err);
    *account = empty;
    bool found = or_empty && directory_holds(db, &tag);
    TRY(db_check(db, err));
    return found || fail_privately(
                        err, FAULT_INPUT, "no import has listed '%s', %s", id.typed,
                        or_empty ? "and the directory does not have that id either; check it, or "
                                   "run octo-book sync"
                                 : "so the book has no balance for that id; check it, or import a "
                                   "ledger that lists it");
}
