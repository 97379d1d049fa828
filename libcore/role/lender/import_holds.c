/* Ending the paid holds whose loans a ledger shows. */
#include "role/lender/import_holds.h"

#include <string.h>

#include "store/book.h"
#include "store/own_inquiries.h"

struct paid_holds paid_holds_load(struct db *db, struct arena *arena, uint64_t time, bool given,
                                  uint64_t booking_delay)
{
    uint64_t before = time > booking_delay ? time - booking_delay : 0;
    struct paid_holds holds = {.time = time, .shown_before = given ? before : 0};
    holds.count = holds_list_paid(db, arena, time, before, &holds.list);
    holds.seen = arena_new(arena, holds.count, sizeof *holds.seen);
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
         i < holds->count && memcmp(&holds->list[i].tag, tag, TAG_SIZE) == 0; i++) {
        holds->seen[i].listed = true;
        holds->seen[i].named |= names(db, inquiry, &holds->list[i]);
    }
}

size_t paid_holds_finish(struct paid_holds *holds, struct db *db, bool whole)
{
    uint64_t imported = book_imported_by(db, INT64_MAX);
    size_t loaded = holds->count, ended = 0;
    holds->count = 0;
    for (size_t i = 0; i < loaded; i++) {
        const struct hold *hold = &holds->list[i];
        bool replaced = whole || holds->seen[i].listed;
        bool shown = holds->seen[i].named || (replaced && hold->paid < holds->shown_before);
        if (hold->state == HOLD_PAID && shown) {
            holds_book(db, &hold->inquiry, imported, holds->time);
            holds->instalment_ended |= hold->instalment != 0;
            ended++;
        } else if (hold->state == HOLD_PAID || (replaced && !shown)) {
            holds_unbook(db, &hold->inquiry);
            holds->list[holds->count++] = *hold;
        }
    }
    return ended;
}
