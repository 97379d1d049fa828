/* The exchanger's part in health checks. */
#ifndef OCTO_ROLE_EXCHANGER_HEALTH_H
#define OCTO_ROLE_EXCHANGER_HEALTH_H

#include "inquiry/health.h"

/* What it tells a member that has not been revoked. */
bool vitals_of_exchanger(struct home *home, const char *member, struct vitals *vitals,
                         struct error *err);

/* `folder` holds its contacts with the lenders. With a `lender`, the report is of that one alone,
 * and is as strict with a pending one as with any other. */
bool health_of_exchanger(struct health *health, const char *folder, const char *lender,
                         struct error *err);

#endif
