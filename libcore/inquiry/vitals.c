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

static struct pass_vitals own_passes(struct db *db)
{
    ARENA(arena);
    struct members_keys held = members_keys_load(db, &arena);
    struct pass_vitals passes = {held.answering ? held.answering->number : 0, held.count};
    for (size_t i = 0; i < held.count; i++) {
        struct point K = point_mul_base(held.list[i].k);
        struct digest hash;
        HASH(&hash, "live/key-mark", SPAN_OF(K));
        passes.keys[i] = (struct key_mark){held.list[i].number, load_uint(hash.bytes, 6)};
    }
    return passes;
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
    vitals->passes = own_passes(db);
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
    write_format(out, " %" PRIu64 " %" PRIu64 " %s %" PRIu64, vitals->entries,
                 vitals->imported / SECOND, vitals->state, vitals->stuck);
    const struct pass_vitals *passes = &vitals->passes;
    if (passes->count)
        write_format(out, " passes %" PRIu64, passes->answering);
    for (size_t i = 0; i < passes->count; i++)
        write_format(out, " %" PRIu64 " %" PRIu64, passes->keys[i].number, passes->keys[i].mark);
    write_format(out, "\n");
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

static struct pass_vitals take_passes(const char *text)
{
    struct pass_vitals passes = {0};
    struct key_mark key;
    char word[sizeof "passes"];
    if (take_word(&text, word, sizeof word) && strcmp(word, "passes") == 0 &&
        take_number(&text, &passes.answering))
        while (passes.count < MAX_MEMBERS_KEYS && take_number(&text, &key.number) &&
               take_number(&text, &key.mark))
            passes.keys[passes.count++] = key;
    return passes.count ? passes : (struct pass_vitals){0};
}

bool vitals_parse(const char *text, struct vitals *vitals)
{
    char mark[sizeof "vitals"];
    TRY(take_word(&text, mark, sizeof mark) && strcmp(mark, "vitals") == 0 &&
        take_word(&text, vitals->release, sizeof vitals->release) &&
        take_time(&text, &vitals->now) && take_digest(&text, &vitals->certificate) &&
        take_number(&text, &vitals->entries) && take_time(&text, &vitals->imported) &&
        take_word(&text, vitals->state, sizeof vitals->state) &&
        take_number(&text, &vitals->stuck));
    vitals->passes = take_passes(text);
    return true;
}
