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

/* Like 2026-12-18T09:30:00Z. */
struct time_text clock_format(uint64_t time);

#endif
