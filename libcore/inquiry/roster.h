/* Which lenders an inquiry covers: all on its roster, or the fewer on its closure. */
#ifndef OCTO_INQUIRY_ROSTER_H
#define OCTO_INQUIRY_ROSTER_H

#include "inquiry/record.h"

enum {
    COVERAGE_DECIMALS = 6,
    FULL_COVERAGE = 1000000
};

struct roster_entry {
    char name[MAX_NAME_SIZE + 1];
    struct public_key key;
    bool covered;
    uint64_t figures,
        as_of; /* from a live bundle: what its book has, and the time that is good for */
};

struct roster {
    struct digest hash;           /* of the frame that says who is covered */
    struct roster_entry *entries; /* the whole roster, in rising order of name */
    size_t total, covered;
};

/* The roster that the challenge names, with everyone covered. */
bool roster_full(struct step *step, const struct opened *opened, struct roster *roster);

/* The same, shortened by the closure if the inquiry has one. */
bool roster_latest(struct step *step, const struct opened *opened, struct roster *roster);

/* Whichever of the two has this hash. */
bool roster_cited(struct step *step, const struct opened *opened, const struct digest *hash,
                  struct roster *roster);

/* A copy, whose entries can be changed. */
struct roster roster_copy(struct arena *arena, const struct roster *roster);

/* NULL if no lender has this name. */
struct roster_entry *roster_find(const struct roster *roster, const char *name);

/* From a frame's list, with everyone covered. It does not set the hash. */
bool roster_decode(struct arena *arena, struct lenders lenders, struct roster *roster,
                   struct error *err);

/* The covered entries, as a frame holds them. */
struct lenders roster_encode(struct arena *arena, const struct roster *roster);

/* Whether at least this share is covered, in millionths; and the same as a check. */
bool roster_reaches(const struct roster *roster, uint64_t least);
bool roster_check_coverage(const struct roster *roster, uint64_t least, struct error *err);

/* Like "acme, zenith and 12 more", for a message. Zero-initialise it. */
struct name_list {
    char text[ERROR_TEXT_SIZE - 300];
    size_t count, length, unlisted;
};
void name_list_add(struct name_list *list, const char *name);

/* Those who are not covered. */
struct name_list roster_missing(const struct roster *roster);

#endif
