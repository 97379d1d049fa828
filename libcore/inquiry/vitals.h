/* What a lender and the exchanger tell each other about themselves, for a health check:
 *
 *     vitals RELEASE NOW CERTIFICATE ENTRIES IMPORTED STATE STUCK [passes ANSWERING NUMBER MARK...]
 *
 * It is one line, and a later release may add words. It is not signed, and no inquiry rests on it.
 * It must never show a book's size, nor how much noise is left. */
#ifndef OCTO_INQUIRY_VITALS_H
#define OCTO_INQUIRY_VITALS_H

#include "store/home.h"
#include "store/members_keys.h"

/* The states of a book. */
#define BOOK_SOUND "sound"
#define BOOK_STALE "stale"         /* older than the lender's own --max-age */
#define BOOK_RESTORED "restored"   /* see book_is_behind() */
#define BOOK_POSTDATED "postdated" /* see book_postdated() */

/* A member that holds no members' key leaves these out. */
struct pass_vitals {
    uint64_t answering; /* the number of the key that it answers under, or 0 */
    size_t count;
    struct key_mark {
        uint64_t number;
        uint64_t mark; /* a short hash of K, which tells two keys apart; never the fingerprint */
    } keys[MAX_MEMBERS_KEYS];
};

struct vitals {
    char release[33];
    uint64_t now;
    struct digest certificate; /* the member's, as the writer has it */
    uint64_t entries;          /* in the writer's directory */
    uint64_t imported;         /* the date of a lender's last ledger, or 0 */
    char state[17];            /* a lender's book's; from the exchanger, the member's standing */
    uint64_t stuck; /* from the exchanger: the inquiries that have long awaited this member */
    struct pass_vitals passes;
};

/* With this release and the time. */
struct vitals vitals_start(void);

/* `max_age` is in seconds, or 0 for no limit. It takes the same time for any size of book. */
bool vitals_of_member(struct home *home, uint64_t max_age, struct vitals *vitals,
                      struct error *err);

void vitals_write(struct writer *out, const struct vitals *vitals);
bool vitals_parse(const char *text, struct vitals *vitals);

#endif
