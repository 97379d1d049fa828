/* Waiting for whichever comes first: input on a descriptor, the end of a child, or a time.
 *
 * A loop says what it wants with events_watch() and events_until(), calls events_wait(), and then
 * looks at everything that it has in hand. One thread does all that. */
#ifndef OCTO_CARRY_EVENTS_H
#define OCTO_CARRY_EVENTS_H

#include "base/clock.h"
#include "base/error.h"

/* Call it before starting a child or a thread. It may be called again. */
void events_start(void);

/* Microseconds, by a clock that is never set. */
uint64_t events_now(void);

/* These hold for the next wait. A negative descriptor is ignored. */
void events_watch(int descriptor);
void events_until(uint64_t time);

void events_wait(void);

/* Whether the last wait found that a read would not block. */
bool events_ready(int descriptor);

/* Ends the wait. Any thread or signal handler may call it. */
void events_wake(void);

#endif
