/* A lender's step in an inquiry. */
#ifndef OCTO_ROLE_LENDER_PIR_H
#define OCTO_ROLE_LENDER_PIR_H

#include "inquiry/step.h"

struct respond_options {
    uint64_t max_age; /* of the last import, in seconds; 0 accepts any book */
    bool warned;      /* set by the step, so that a batch warns once of a book with no import */
};

/* Step 4. */
extern const struct step_kind step_respond;

#endif
