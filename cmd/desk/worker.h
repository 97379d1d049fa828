/* A case's worker, as a process. */
#ifndef OCTO_DESK_WORKER_H
#define OCTO_DESK_WORKER_H

#include "role/originator/desk.h"

/* Starts `octo-desk work` on the current case, in a session of its own, and does not wait for it. A
 * failure is only a warning, since the next request tries again. */
void worker_start_if_needed(const struct desk *desk);

/* What that process does. */
bool worker_run(struct desk *desk, const char *case_text);

#endif
