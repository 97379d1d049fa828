/* Printing a health report. */
#ifndef OCTO_VITALS_SHOW_H
#define OCTO_VITALS_SHOW_H

#include "inquiry/health.h"

/* The checks at `least` or a higher level, a line each. */
void show_health(struct writer *out, const struct health *health, enum level least, bool json);

/* In Prometheus's text format. */
void show_health_metrics(struct writer *out, const struct health *health);

#endif
