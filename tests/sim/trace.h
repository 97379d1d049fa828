/* The true time, the story of one world, and the counts of what all worlds have seen. */
#ifndef OCTO_TESTS_SIM_TRACE_H
#define OCTO_TESTS_SIM_TRACE_H

#include <stdbool.h>
#include <stdint.h>

#include "base/clock.h"

#define HOUR (60 * MINUTE)
#define DAWN (20000 * DAY) /* when each world begins */

/* What a correct clock shows. */
extern uint64_t true_time;

enum sight {
#define SIGHT(name, least, text) SEEN_##name,
#include "sim/sights.def"
#undef SIGHT
    SIGHTS
};

extern uint64_t seen[SIGHTS], steps_taken;

/* Starts a new story, at dawn. */
void trace_start(void);

/* Adds a line, which is one step, and moves the time on a little. `deal` is the number of the
 * application that it belongs to, or 0. */
void trace_step(unsigned deal, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Prints the lines of the story that are wanted, or with NULL all of them. */
void trace_print(bool (*wanted)(unsigned deal, const char *text));

/* Prints the counts, and says whether each is high enough. */
bool trace_shows_life(void);

/* Like 2d03:15:09 for a length of time, and for a moment the same since dawn. */
struct time_text duration_text(uint64_t duration);
struct time_text moment_text(uint64_t time);

#endif
