/* Lists of lenders: encoding, searching, and how many are covered. */
#include "inquiry/roster.h"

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
    return valid ||
           fail_publicly(err, FAULT_BAD_VALUE,
                         "the list of lenders is malformed; tell the exchanger's operator");
}

static int by_name(const void *name, const void *entry)
{
    return strcmp(name, ((const struct roster_entry *)entry)->name);
}

struct roster_entry *roster_find(const struct roster *roster, const char *name)
{
    return bsearch(name, roster->entries, roster->total, sizeof *roster->entries, by_name);
}

struct roster roster_copy(struct arena *arena, const struct roster *roster)
{
    struct roster copy = *roster;
    copy.entries =
        arena_copy(arena, SPAN(roster->entries, roster->total * sizeof *roster->entries));
    return copy;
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

bool roster_reaches(const struct roster *roster, uint64_t least)
{
    return roster->covered * FULL_COVERAGE >= least * roster->total;
}

bool roster_check_coverage(const struct roster *roster, uint64_t least, struct error *err)
{
    size_t percent = roster->covered * 100 / roster->total;
    return roster_reaches(roster, least) ||
           fail_publicly(
               err, FAULT_COVERAGE,
               "the inquiry was closed with %zu of %zu lenders, without %s. Loans from the missing "
               "lenders are not counted, and comparing this answer with one that includes them "
               "would show what the borrower owes them; --min-coverage 0.%02zu accepts that risk",
               roster->covered, roster->total, roster_missing(roster).text, percent);
}

void name_list_add(struct name_list *list, const char *name)
{
    char *end = list->text + list->length;
    size_t room = sizeof list->text - list->length;
    list->count++;
    if (room < MAX_NAME_SIZE + 56)
        snprintf(end, room, " and %zu more", ++list->unlisted);
    else
        list->length += (size_t)snprintf(end, room, "%s%s", list->length ? ", " : "", name);
}

struct name_list roster_missing(const struct roster *roster)
{
    struct name_list list = {0};
    for (size_t i = 0; i < roster->total; i++)
        if (!roster->entries[i].covered)
            name_list_add(&list, roster->entries[i].name);
    return list;
}
