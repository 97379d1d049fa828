/* The exchanger's users. Serials are consecutive from 0, and nobody is ever removed.
 *
 * As everywhere on store/db.h, a failure sticks in `db`: check it before acting on a result. */
#ifndef OCTO_STORE_USERS_H
#define OCTO_STORE_USERS_H

#include "base/limits.h"
#include "crypto/hash.h"
#include "store/db.h"

extern const struct db_table users_tables[];

struct user {
    uint64_t serial;
    uint64_t generation; /* how often her kit has been reissued */
    struct tag tag;
    char id[MAX_ID_SIZE + 1]; /* as typed when she was registered */
};

uint64_t users_count(struct db *db);

/* False if nobody has this tag. */
bool users_find(struct db *db, const struct tag *tag, struct user *user);

/* Fills `users` from serial `first` on, and returns how many there were, at most `count`. */
size_t users_list(struct db *db, uint64_t first, size_t count, struct user *users);

/* Every user below this serial has had her kit written in bulk. */
uint64_t users_with_kits(struct db *db);
void users_note_kits(struct db *db, uint64_t first, size_t count);

/* Raises a registered user's generation by one, and returns the new one. */
uint64_t users_reissue(struct db *db, uint64_t serial);

/* Sets `generations[i]` to that of serial `first + i`, for each i below `count`. It takes time for
 * the reissued kits only. */
void users_generations(struct db *db, uint64_t first, size_t count, uint64_t *generations);

/* Fills `tags` from serial `first` on, and returns how many there were, at most `count`. */
size_t users_tags(struct db *db, uint64_t first, size_t count, struct tag *tags);

#endif
