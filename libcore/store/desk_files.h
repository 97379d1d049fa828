/* The folder desk/ in a home. It holds nothing that a backup needs.
 *
 *     tokens/HASH   an empty file for each token, so that any other is refused with one system call
 *     locks         an empty file, whose bytes the desk's processes lock
 *     log           what the workers report
 *
 * The database has the last word on a token. A lock ends with its process, however that dies. */
#ifndef OCTO_STORE_DESK_FILES_H
#define OCTO_STORE_DESK_FILES_H

#include "store/desk_cases.h"

#define DESK_LOG "desk/log"

enum {
    MAX_WORKERS = 1000,
    /* Calls to the exchanger at a time. By default sshd takes ten that have yet to log in, and ten
     * on one shared connection. */
    DESK_LINES = 8,
};

bool desk_token_listed(const char *home, const struct digest *hash);

/* Call these two inside a write transaction. The second makes the folder agree with the database.
 */
bool desk_token_list(const char *home, const struct digest *hash, struct error *err);
bool desk_tokens_renew(const char *home, struct db *db, struct error *err);

/* The log becomes log.old. */
void desk_log_begin_anew(const char *home);

bool desk_locks_open(const char *home, int *locks, struct error *err);

/* A turn to write to the home. A step holds the database's lock while it computes, and SQLite keeps
 * no queue. So steps go one at a time, and each first lets all the waiting requests by. */
void desk_turn_for_request(int locks);
void desk_turn_for_step(int locks);
void desk_turn_end(int locks);

/* A case's worker holds its lock. Taking it does not wait. */
bool desk_case_lock(int locks, const struct case_id *id);
void desk_case_unlock(int locks, const struct case_id *id);
bool desk_case_is_locked(int locks, const struct case_id *id);

/* One of `count` seats for workers, until the process ends. Taking it does not wait. */
bool desk_seat_take(int locks, size_t count, size_t *seat);
bool desk_seat_is_free(int locks, size_t count);

/* Waits for one of the DESK_LINES. */
void desk_line_take(int locks, size_t seat);
void desk_line_leave(int locks);

#endif
