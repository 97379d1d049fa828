/* How a worker reaches the exchanger: by ssh or over the bus, to its octo-shell. */
#ifndef OCTO_DESK_EXCHANGER_H
#define OCTO_DESK_EXCHANGER_H

#include "role/originator/desk.h"

/* A desk_worker's `call`. */
enum status exchanger_call(const struct desk *desk, const char *request, struct span frames,
                           struct writer *bytes, struct writer *trouble);

#endif
