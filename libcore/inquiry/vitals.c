/* Making, writing and parsing vitals. */
#include "inquiry/vitals.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/clock.h"
#include "base/text.h"
#include "base/words.h"
#include "store/book.h"
#include "store/directory.h"
#include "store/membership.h"

struct vitals vitals_start(void)
{
    return (struct vitals){OCTO_VERSION, clock_now()};
}

bool vitals_of_member(struct home *home, uint64_t max_age, struct vitals *vitals, struct error *err)
{
    struct db *db = &home->db;
    struct membership membership;
    TRY(membership_load(home, &home->arena, &membership, err));
    uint64_t as_of = book_as_of(db, INT64_MAX);
    struct book_facts facts = book_facts(db);
    *vitals = vitals_start();
    vitals->certificate = *frame_hash(&membership.certificate);
    vitals->entries = directory_size(db);
    vitals->imported = as_of;
    snprintf(vitals->state, sizeof vitals->state, "%s",
             book_postdated(db, vitals->now)                     ? BOOK_POSTDATED
             : book_is_behind(&facts)                            ? BOOK_RESTORED
             : max_age && as_of + max_age * SECOND < vitals->now ? BOOK_STALE
                                                                 : BOOK_SOUND);
    return db_check(db, err);
}

void vitals_write(struct writer *out, const struct vitals *vitals)
{
    write_format(out, "vitals %s %" PRIu64 " ", vitals->release, vitals->now / SECOND);
    write_hex(out, SPAN_OF(vitals->certificate));
    write_format(out, " %" PRIu64 " %" PRIu64 " %s %" PRIu64 "\n", vitals->entries,
                 vitals->imported / SECOND, vitals->state, vitals->stuck);
}

static bool take_digest(const char **text, struct digest *digest)
{
    char hex[2 * sizeof *digest + 1];
    size_t size;
    return take_word(text, hex, sizeof hex) &&
           sodium_hex2bin((uint8_t *)digest, sizeof *digest, hex, strlen(hex), NULL, &size, NULL) ==
               0 &&
           size == sizeof *digest;
}

bool vitals_parse(const char *text, struct vitals *vitals)
{
    char mark[sizeof "vitals"];
    return take_word(&text, mark, sizeof mark) && strcmp(mark, "vitals") == 0 &&
           take_word(&text, vitals->release, sizeof vitals->release) &&
           take_time(&text, &vitals->now) && take_digest(&text, &vitals->certificate) &&
           take_number(&text, &vitals->entries) && take_time(&text, &vitals->imported) &&
           take_word(&text, vitals->state, sizeof vitals->state) &&
           take_number(&text, &vitals->stuck);
}
