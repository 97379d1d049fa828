/* The flags that octo-shell, octo-fanout and octo-bus have in common, as entries for their tables.
 */
#ifndef OCTO_CARRY_FLAGS_H
#define OCTO_CARRY_FLAGS_H

#include "carry/remote.h"

#define MOST_PATIENCE 999999999

#define PATIENCE_FLAG(name, value, help, target, otherwise)                         \
    {                                                                               \
        name, value, help, flag_count, target, .fallback = (otherwise), .least = 1, \
                                               .most = MOST_PATIENCE                \
    }

/* How long the exchanger tries to reach the lenders. */
#define DEADLINE_FLAG(target, note, otherwise)                                                \
    PATIENCE_FLAG("deadline", "SECONDS", "stop calling lenders after this long" note, target, \
                  otherwise)
#define TIMEOUT_FLAG(target, note, otherwise)                                                \
    PATIENCE_FLAG("timeout", "SECONDS", "give up one call to a lender after this long" note, \
                  target, otherwise)
#define TRIES_FLAG(target) PATIENCE_FLAG("tries", "N", "call a lender at most N times", target, "3")
#define CLOSE_AFTER_FLAG(target, otherwise)                                                       \
    {                                                                                             \
        "close-after", "SECONDS", "wait this long before leaving out silent lenders", flag_count, \
            target, .fallback = (otherwise), .most = MOST_PATIENCE                                \
    }

/* For a lender's octo-pir. A delay is in milliseconds. */
#define MAX_AGE_FLAG(target)                                                             \
    {                                                                                    \
        "max-age", "AGE", "refuse unless the last ledger is at most this old, like 36h", \
            flag_duration, target, .least = 1                                            \
    }
#define DELAY_FLAG(name, help, target)                                               \
    {                                                                                \
        name, "SECONDS", help, flag_decimal, target, .most = 86400000, .decimals = 3 \
    }

/* For whoever makes a call. */
#define CALL_TIMEOUT_FLAG(target)                                                   \
    PATIENCE_FLAG("timeout", "SECONDS", "give up one call after this long", target, \
                  FALLBACK(DIRECTORY_SECONDS))
#define REPLY_LIMIT_FLAG(target)                                                   \
    PATIENCE_FLAG("size-limit", "MIB", "the most that the reply may have", target, \
                  FALLBACK(REPLY_MIB))
#define SSH_CONFIG_FLAG(target)                                                               \
    {                                                                                         \
        "ssh-config", "FILE",                                                                 \
            "ssh's configuration (default: ssh_config in the home, or ssh's own)", flag_text, \
            target                                                                            \
    }

#endif
