/* Health checks of the switch to passes. A consortium in which nobody holds a members' key has
 * none.
 */
#ifndef OCTO_INQUIRY_HEALTH_PASSES_H
#define OCTO_INQUIRY_HEALTH_PASSES_H

#include "inquiry/health.h"

struct pass_report {
    const char *member;
    bool lends, asks;
    struct pass_vitals passes; /* known only if it lends, or if this is its own report */
};

/* The exchanger's check of each of these members against the others. */
void health_check_passes(struct health *health, const struct pass_report *reports, size_t count);

void health_check_own_passes(struct health *health, const struct pass_report *own);

#endif
