/* A desk's replies, as JSON. share/desk/openapi.json describes them. */
#ifndef OCTO_DESK_SHOW_H
#define OCTO_DESK_SHOW_H

#include "role/originator/desk.h"

void show_case(struct writer *out, const struct desk *desk);

/* As RFC 9457 has it. With `detail` NULL, it has the problem's own words. */
void show_problem(struct writer *out, enum problem problem, const char *detail);

/* A desk_worker's `show`: the result, less the hold's state, which will change. */
void show_case_result(struct writer *out, const struct step *step,
                      const struct result_check *checked);

#endif
