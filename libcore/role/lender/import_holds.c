/* Ending the paid holds that a ledger accounts for, and counting the others again. */
#include "role/lender/import_holds.h"

#include <stdlib.h>
#include <string.h>

#include "store/book.h"
#include "store/own_inquiries.h"

static int compare_inquiries(const void *a, const void *b)
{
    return memcmp(&(*(struct hold *const *)a)->inquiry, &(*(struct hold *const *)b)->inquiry,
                  DIGEST_SIZE);
}

struct paid_holds paid_holds_load(struct db *db, struct arena *arena, struct ledger_terms ledger)
{
    struct paid_holds holds = {ledger, .exported_after = ledger.dated ? ledger.time : 0};
    holds.count = holds_list_paid(db, arena, &holds.list);
    holds.seen = arena_new(arena, holds.count, sizeof *holds.seen);
    holds.by_inquiry = arena_new(arena, holds.count, sizeof(struct hold *));
    for (size_t i = 0; i < holds.count; i++)
        holds.by_inquiry[i] = &holds.list[i];
    if (holds.count)
        qsort(holds.by_inquiry, holds.count, sizeof(struct hold *), compare_inquiries);
    return holds;
}

/* Where in `by_inquiry` those that begin with these digits would start. */
static size_t first_like(const struct paid_holds *holds, const char *digits)
{
    struct digest least = digests_beginning_with(digits).first;
    size_t low = 0, high = holds->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (memcmp(&holds->by_inquiry[middle]->inquiry, &least, DIGEST_SIZE) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* A borrower can search for two applications whose ids begin alike, so that one loan's row would
 * end the next one's hold too. */
static bool singles_out(struct db *db, const char *digits)
{
    return strlen(digits) == 2 * DIGEST_SIZE || own_inquiries_count_like(db, digits) == 1;
}

static void note_named(struct paid_holds *holds, const struct hold *hold)
{
    /* By whichever of the two clocks was slower. */
    uint64_t begun = hold->opened < hold->placed ? hold->opened : hold->placed;
    holds->seen[hold - holds->list].named = true;
    if (begun > holds->exported_after)
        holds->exported_after = begun;
}

void paid_holds_see_row(struct paid_holds *holds, struct db *db, const struct tag *tag,
                        const char *inquiry)
{
    for (; holds->next < holds->count; holds->next++) {
        int order = memcmp(&holds->list[holds->next].tag, tag, TAG_SIZE);
        if (order > 0)
            break;
        holds->seen[holds->next].listed = order == 0;
    }
    for (size_t i = *inquiry ? first_like(holds, inquiry) : holds->count;
         i < holds->count && digest_begins_with(&holds->by_inquiry[i]->inquiry, inquiry); i++) {
        const struct hold *hold = holds->by_inquiry[i];
        if (memcmp(&hold->tag, tag, TAG_SIZE) != 0)
            holds->seen[hold - holds->list].misfiled = true;
        else if (singles_out(db, inquiry))
            note_named(holds, hold);
    }
}

static uint64_t less_delay(const struct ledger_terms *ledger, uint64_t time)
{
    return time > ledger->booking_delay ? time - ledger->booking_delay : 0;
}

/* Whether a ledger that does not name the loan must have it in her balance, unless she has repaid.
 * One who gives no --as-of has promised no booking delay, so a date that comes from other rows
 * serves only for a loan that has already reached the ledger. */
static bool accounts_for(const struct paid_holds *holds, const struct hold *hold)
{
    const struct ledger_terms *ledger = &holds->ledger;
    return !hold->misfiled && ((ledger->dated && hold->paid < less_delay(ledger, ledger->time)) ||
                               (hold->shown && hold->paid < holds->shows_before));
}

/* Gives the state that the hold should have. A wrong id is remembered, since the next ledger may
 * have it too, and no column to show it. */
static enum hold_state judge_hold(const struct paid_holds *holds, struct db *db, struct hold *hold,
                                  struct sighting seen)
{
    const struct ledger_terms *ledger = &holds->ledger;
    bool cleared = ledger->whole && ledger->has_inquiries && hold->paid < holds->shows_before;
    bool misfiled = !seen.named && (seen.misfiled || (hold->misfiled && !cleared));
    if (misfiled != hold->misfiled)
        holds_note_misfiled(db, &hold->inquiry, misfiled);
    hold->misfiled = misfiled;
    if (!ledger->whole && !seen.listed && !misfiled)
        return hold->state;
    return seen.named || accounts_for(holds, hold) ? HOLD_BOOKED : HOLD_PAID;
}

size_t paid_holds_finish(struct paid_holds *holds, struct db *db)
{
    uint64_t imported = book_imported_by(db, INT64_MAX);
    size_t loaded = holds->count, ended = 0;
    holds->shows_before = less_delay(&holds->ledger, holds->exported_after);
    holds->count = 0;
    for (size_t i = 0; i < loaded; i++) {
        struct hold *hold = &holds->list[i];
        enum hold_state state = judge_hold(holds, db, hold, holds->seen[i]);
        if (state == HOLD_PAID) {
            holds_unbook(db, &hold->inquiry);
            holds->list[holds->count++] = *hold;
        } else if (hold->state == HOLD_PAID) {
            holds_book(db, &hold->inquiry, imported, holds->ledger.time);
            holds->instalment_ended |= hold->instalment || !hold->instalment_known;
            ended++;
        }
    }
    return ended;
}
