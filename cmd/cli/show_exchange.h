/* What the exchanger's operator is shown, as text or as JSON. */
#ifndef OCTO_CLI_SHOW_EXCHANGE_H
#define OCTO_CLI_SHOW_EXCHANGE_H

#include "role/survey.h"
#include "store/members.h"

void show_member(struct writer *out, const struct member *member, bool json);
void show_survey(struct writer *out, const struct consortium *consortium,
                 const struct survey *survey, bool json);

#endif
