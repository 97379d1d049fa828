/* Reading and printing the time. */
#include "base/clock.h"

#include <time.h>

static uint64_t read_clock(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (uint64_t)now.tv_sec * SECOND + (uint64_t)now.tv_nsec / 1000;
}

uint64_t clock_now(void)
{
    return read_clock(CLOCK_REALTIME);
}

uint64_t clock_booted(void)
{
    uint64_t running = read_clock(CLOCK_BOOTTIME), now = clock_now();
    return now > running ? now - running : 0;
}

uint64_t clock_follow(uint64_t time, uint64_t booted, uint64_t now)
{
    uint64_t latest = clock_booted();
    /* Two readings differ a little even if the clock is left alone. */
    if (latest <= booted + SECOND || time >= now)
        return time;
    return latest - booted < now - time ? time + (latest - booted) : now;
}

struct time_text clock_format(uint64_t time)
{
    struct time_text out = {"?"};
    time_t seconds = (time_t)(time / SECOND);
    struct tm parts;
    if (gmtime_r(&seconds, &parts))
        strftime(out.text, sizeof out.text, "%Y-%m-%dT%H:%M:%SZ", &parts);
    return out;
}
