/* Standard error: messages, and progress on a terminal. */
#ifndef OCTO_CLI_STDERR_H
#define OCTO_CLI_STDERR_H

#include "crypto/hash.h"

/* `name` begins every message, and must last. */
void stderr_start(const char *name);

/* One line. Whatever could steer a terminal is escaped. */
void stderr_say(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Takes the progress line off the terminal. */
void stderr_clear_progress(void);

/* The first digits of an inquiry's id, as messages show it. */
struct short_id {
    char text[13];
};
struct short_id short_id(const struct digest *inquiry);

#endif
