/* Ending the paid holds whose loans a ledger shows. */
#include "role/lender/import_holds.h"

#include <string.h>

#include "store/book.h"
#include "store/own_inquiries.h"

struct paid_holds paid_holds_load(struct db *db, struct arena *arena, uint64_t shown_before)
{
    struct paid_holds holds = {.shown_before = shown_before};
    holds.count = holds_list_paid(db, arena, &holds.list);
    holds.booked = arena_new(arena, holds.count, sizeof *holds.booked);
    return holds;
}

/* A borrower can search for two applications whose ids begin alike, so that one loan's row would
 * end the next one's hold too. */
static bool names(struct db *db, const char *digits, const struct hold *hold)
{
    return *digits && digest_begins_with(&hold->inquiry, digits) &&
           (strlen(digits) == 2 * DIGEST_SIZE || own_inquiries_count_like(db, digits) == 1);
}

void paid_holds_see_row(struct paid_holds *holds, struct db *db, const struct tag *tag,
                        const char *inquiry)
{
    while (holds->next < holds->count && memcmp(&holds->list[holds->next].tag, tag, TAG_SIZE) < 0)
        holds->next++;
    for (size_t i = holds->next;
         i < holds->count && memcmp(&holds->list[i].tag, tag, TAG_SIZE) == 0; i++)
        holds->booked[i] |=
            holds->list[i].paid < holds->shown_before || names(db, inquiry, &holds->list[i]);
}

size_t paid_holds_finish(struct paid_holds *holds, struct db *db, bool whole)
{
    uint64_t imported = book_imported_by(db, INT64_MAX);
    size_t before = holds->count;
    holds->count = 0;
    for (size_t i = 0; i < before; i++)
        if (holds->booked[i] || (whole && holds->list[i].paid < holds->shown_before))
            holds_book(db, &holds->list[i].inquiry, imported);
        else
            holds->list[holds->count++] = holds->list[i];
    return before - holds->count;
}
