/* Failure, as a value. A function that can fail returns false and fills in a `struct error`. */
#ifndef OCTO_BASE_ERROR_H
#define OCTO_BASE_ERROR_H

#include <stdbool.h>

/* The tools' exit codes. */
enum status {
    STATUS_OK = 0,
    STATUS_OVER_LIMIT = 1,
    STATUS_USAGE = 2,
    STATUS_REJECTED = 3,
    STATUS_UNREADABLE = 4,
    STATUS_SYSTEM = 5,
    STATUS_NOT_YET = 75,
};

enum fault {
    FAULT_NONE,
#define FAULT(name, status, code, reason) FAULT_##name,
#include "base/faults.def"
#undef FAULT
};

enum {
    ERROR_TEXT_SIZE = 1024
};

struct error {
    enum fault fault;
    bool shareable;                /* the message may leave this machine in a refusal */
    char message[ERROR_TEXT_SIZE]; /* cause and remedy; may hold paths, ids and raw user text */
};

/* Returns false from the calling function unless `step` succeeds. */
#define TRY(step)         \
    do {                  \
        if (!(step))      \
            return false; \
    } while (0)

/* Each of these records a failure and is false, so that `return fail(...)` reads naturally. */
#define fail_privately(err, ...) (error_set(err, false, __VA_ARGS__), false)
#define fail_publicly(err, ...) (error_set(err, true, __VA_ARGS__), false)
#define fail_publicly_for(err, fault) fail_publicly(err, fault, "%s", fault_reason(fault))

void error_set(struct error *err, bool shareable, enum fault fault, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Puts "<prefix>: " before the message, which then stays on this machine. */
void error_prefix(struct error *err, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* What other parties may be told: the message if it is shareable, else the fault's own reason. */
const char *error_public_reason(const struct error *err);

/* For a failure of the system, deep inside arithmetic that has no way to report one: ends the
 * program through the listener, which must not return. Homes change only in transactions, and lose
 * nothing. */
_Noreturn void error_fatal(const char *message);
void error_listen_for_fatal(void (*listener)(const char *message));

/* The fault with this code, or FAULT_NONE. */
enum fault fault_find(const char *code);

/* A fault for a failure of which only the exit code is known. */
enum fault fault_with_status(enum status status);

enum status fault_status(enum fault fault);
const char *fault_code(enum fault fault);
const char *fault_reason(enum fault fault);

#endif
