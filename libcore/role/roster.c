#include "role/roster.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool roster_decode(struct arena *arena, struct lenders lenders, struct roster *roster,
                   struct error *err)
{
    size_t count = lenders.names.size / MAX_NAME_SIZE;
    bool valid = count > 0 && count == lenders.keys.size / PUBLIC_KEY_SIZE;
    roster->entries = arena_new(arena, count, sizeof *roster->entries);
    roster->total = roster->covered = count;
    for (size_t i = 0; valid && i < count; i++) {
        struct roster_entry *entry = &roster->entries[i];
        struct span padded = span_item(lenders.names, i, MAX_NAME_SIZE);
        memcpy(entry->name, padded.data, strnlen((const char *)padded.data, padded.size));
        memcpy(&entry->key, span_item(lenders.keys, i, PUBLIC_KEY_SIZE).data, PUBLIC_KEY_SIZE);
        entry->covered = true;
        valid = name_valid(entry->name) && span_equal_var(padded, SPAN(entry->name, padded.size)) &&
                (i == 0 || strcmp(entry[-1].name, entry->name) < 0);
    }
    return valid || fail_openly(err, FAULT_BAD_VALUE, "the list of lenders is malformed");
}

bool roster_full(struct step *step, const struct opened *opened, struct roster *roster)
{
    const struct frame *frame;
    struct roster_message message;
    roster->hash = opened->challenge.roster;
    return inquiry_cited(&step->inquiry, FRAME_ROSTER, &roster->hash, &frame, step->err) &&
           message_read(frame, step->consortium, MESSAGE(roster, &message), step->err) &&
           roster_decode(step->arena, message.lenders, roster, step->err);
}

static bool apply_closure(struct step *step, const struct opened *opened, struct roster *roster)
{
    struct closure_message closure;
    struct roster answered;
    TRY(record_from_exchanger(step, opened, MESSAGE(closure, &closure), &roster->hash));
    TRY(roster_decode(step->arena, closure.lenders, &answered, step->err));
    roster->covered = 0;
    for (struct roster_entry *entry = roster->entries; entry < roster->entries + roster->total;
         entry++) {
        const struct roster_entry *listed = roster_find(&answered, entry->name);
        entry->covered = listed && memcmp(&listed->key, &entry->key, sizeof entry->key) == 0;
        roster->covered += entry->covered;
    }
    return roster->covered == answered.total ||
           fail_openly(step->err, FAULT_BAD_VALUE,
                       "the closure names a lender that the roster lacks");
}

bool roster_latest(struct step *step, const struct opened *opened, struct roster *roster)
{
    return roster_full(step, opened, roster) &&
           (!inquiry_has(&step->inquiry, FRAME_CLOSURE) || apply_closure(step, opened, roster));
}

bool roster_cited(struct step *step, const struct opened *opened, const struct digest *hash,
                  struct roster *roster)
{
    TRY(roster_full(step, opened, roster));
    return digest_equal(hash, &roster->hash) ||
           (apply_closure(step, opened, roster) &&
            record_link(step, FRAME_CONSENT, hash, FRAME_CLOSURE, &roster->hash));
}

static int by_name(const void *name, const void *entry)
{
    return strcmp(name, ((const struct roster_entry *)entry)->name);
}

struct roster_entry *roster_find(const struct roster *roster, const char *name)
{
    return bsearch(name, roster->entries, roster->total, sizeof *roster->entries, by_name);
}

struct lenders roster_encode(struct arena *arena, const struct roster *roster)
{
    char *names = arena_new(arena, roster->total, MAX_NAME_SIZE);
    struct public_key *keys = arena_new(arena, roster->total, sizeof *keys);
    size_t count = 0;
    for (size_t i = 0; i < roster->total; i++)
        if (roster->entries[i].covered) {
            memcpy(names + count * MAX_NAME_SIZE, roster->entries[i].name,
                   strlen(roster->entries[i].name));
            keys[count++] = roster->entries[i].key;
        }
    return (struct lenders){SPAN(names, count * MAX_NAME_SIZE), SPAN(keys, count * sizeof *keys)};
}

bool roster_check_coverage(const struct roster *roster, uint64_t least, struct error *err)
{
    size_t percent = roster->covered * 100 / roster->total;
    return roster->covered * FULL_COVERAGE >= least * roster->total ||
           fail_openly(err, FAULT_COVERAGE,
                       "the inquiry was closed with %zu of %zu lenders, without %s. A loan there "
                       "goes unseen, and answers over different rosters expose their difference; "
                       "--min-coverage 0.%02zu accepts that risk",
                       roster->covered, roster->total, roster_missing(roster).text, percent);
}

struct name_list roster_missing(const struct roster *roster)
{
    struct name_list list = {""};
    size_t length = 0, unlisted = 0;
    for (size_t i = 0; i < roster->total; i++) {
        if (roster->entries[i].covered)
            continue;
        if (length + MAX_NAME_SIZE + 32 > sizeof list.text)
            unlisted++;
        else
            length += (size_t)snprintf(list.text + length, sizeof list.text - length, "%s%s",
                                       length ? ", " : "", roster->entries[i].name);
    }
    if (unlisted)
        snprintf(list.text + length, sizeof list.text - length, " and %zu more", unlisted);
    return list;
}
