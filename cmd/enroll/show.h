/* What the exchanger's operator is shown, as text or as JSON. */
#ifndef OCTO_ENROLL_SHOW_H
#define OCTO_ENROLL_SHOW_H

#include "role/exchanger/enroll_status.h"
#include "store/members.h"

void show_member(struct writer *out, const struct member *member, bool json);
void show_exchanger_status(struct writer *out, const struct consortium *consortium,
                           const struct exchanger_status *status, bool json);

#endif
