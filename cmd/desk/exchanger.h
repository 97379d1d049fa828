/* How a worker reaches the exchanger: by ssh to its octo-shell, as share/lib/remote.sh does. */
#ifndef OCTO_DESK_EXCHANGER_H
#define OCTO_DESK_EXCHANGER_H

#include "role/originator/desk.h"

/* A desk_worker's `call`. The arguments of ssh hold only the request; the frames are its input. */
enum status exchanger_call(const struct desk *desk, const char *request, struct span frames,
                           struct writer *reply, struct writer *trouble);

#endif
