/* octo-bus serve: staying on the bus, and deciding whose parcels are heard. */
#ifndef OCTO_BUS_SERVICE_H
#define OCTO_BUS_SERVICE_H

#include "bus/jobs.h"

/* It returns only if the home is not fit to begin with. Later faults are logged and waited out. */
bool service_run(const char *home, struct service_options options, struct error *err);

#endif
