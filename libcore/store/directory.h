/* A lender's copy of the directory: every user's tag, in serial order.
 *
 * It is stored as runs of tags and has no index. It is searched for many tags at once, in one pass.
 * As everywhere on store/db.h, a failure sticks in `db`: check it before acting on a result. */
#ifndef OCTO_STORE_DIRECTORY_H
#define OCTO_STORE_DIRECTORY_H

#include "crypto/hash.h"
#include "store/db.h"

extern const struct db_table directory_tables[];

/* How many entries are held, which is the serial of the first one lacking. */
uint64_t directory_size(struct db *db);

/* Takes a run of whole tags that starts at serial `first`. Where it overlaps what is held, the two
 * must agree (FAULT_CONFLICT); a gap before it is FAULT_NEEDS_SYNC. Append any number of runs in
 * rising order inside one transaction, then call book_place() before committing. */
bool directory_append(struct db *db, uint64_t first, struct span tags, struct error *err);

/* Looks for `count` distinct tags, fewer than 2^32, among the entries from serial `first` on, and
 * calls `found` for each in serial order, with its index in `tags`. */
typedef void directory_listener(void *context, size_t index, uint64_t serial);
void directory_search(struct db *db, uint64_t first, const struct tag *tags, size_t count,
                      directory_listener *found, void *context);

/* The same for one tag. It takes as long. */
bool directory_holds(struct db *db, const struct tag *tag);

/* The tag's first serial if that is below `end`, and else UINT64_MAX. Neither the tag nor its place
 * steers a branch or an address. */
uint64_t directory_serial_of(struct db *db, const struct tag *tag, uint64_t end);

#endif
