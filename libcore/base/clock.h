/* Times are microseconds since 1970, UTC: fine enough to order an import and an inquiry that one
 * script starts within the same second. */
#ifndef OCTO_BASE_CLOCK_H
#define OCTO_BASE_CLOCK_H

#include <stdint.h>

#define SECOND UINT64_C(1000000)
#define MINUTE (60 * SECOND)
#define DAY (86400 * SECOND)

/* How far ahead another party's clock may be. */
#define CLOCK_SLACK (600 * SECOND)

struct time_text {
    char text[32];
};

uint64_t clock_now(void);

/* When this machine started, by its clock. That changes only if the clock is set, or at a restart.
 */
uint64_t clock_booted(void);

/* The latest that a past `time` can really have been, if the clock may have been slow then, when
 * clock_booted() gave `booted`. */
uint64_t clock_follow(uint64_t time, uint64_t booted, uint64_t now);

/* Like 2026-12-18T09:30:00Z. */
struct time_text clock_format(uint64_t time);

#endif
