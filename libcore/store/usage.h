/* What each member has asked and answered, as totals for each day. They are kept for good, so
 * nothing here names an inquiry, a group or a borrower. */
#ifndef OCTO_STORE_USAGE_H
#define OCTO_STORE_USAGE_H

#include "base/limits.h"
#include "store/db.h"

extern const struct db_table usage_tables[];

struct usage {
    uint64_t asked, completed; /* its own inquiries: those opened, and of them those bundled */
    uint64_t due, answered;    /* those that needed its response, and of them those that got it */
    uint64_t waited, longest;  /* for those responses, in microseconds: in all, and at most */
};

/* Adds to the member's totals for the day, in UTC, of `time`. */
void usage_add(struct db *db, const char *member, uint64_t time, struct usage usage);

/* Days since 1970, both included. */
struct period {
    uint64_t first, last;
};

struct member_usage {
    char name[MAX_NAME_SIZE + 1];
    struct usage usage;
};

/* In rising order of name: each member that is not revoked, and any other that did something in the
 * period. Returns how many. */
size_t usage_list(struct db *db, struct arena *arena, struct period period,
                  struct member_usage **list);

#endif
