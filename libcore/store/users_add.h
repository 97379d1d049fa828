/* Registering users, by the million and in bounded memory. */
#ifndef OCTO_STORE_USERS_ADD_H
#define OCTO_STORE_USERS_ADD_H

#include "base/sorter.h"
#include "store/users.h"

/* Lists someone for users_add(). `position` rises from each to the next. */
void users_stage(struct sorter *staged, const struct tag *tag, uint64_t position, const char *id);

/* Counts of distinct people. */
struct users_added {
    uint64_t added;
    uint64_t known; /* were registered already */
};

struct staged_user {
    const struct tag *tag;
    uint64_t position;
    const char *id;
    bool is_first; /* no row with this tag has been admitted yet */
    bool is_registered;
};

/* It is shown every row, in the order of the tags, and says whether the row counts. */
typedef bool user_screen(void *context, const struct staged_user *row);

/* Gives each new person the next serial, in the order in which they were first staged. `staged`
 * must be sorted. Call it inside a write transaction. `admit` may be NULL. */
bool users_add(struct db *db, struct sorter *staged, user_screen *admit, void *context,
               struct users_added *counts, struct error *err);

#endif
