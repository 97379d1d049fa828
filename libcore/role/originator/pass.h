/* Giving the borrower her pass, with which she reads the items of every lender on passes. */
#ifndef OCTO_ROLE_ORIGINATOR_PASS_H
#define OCTO_ROLE_ORIGINATOR_PASS_H

#include "role/originator/steps.h"

/* For a live inquiry, if the home holds a members' key: works out the tag of the person whose
 * identity was checked, requires that the card has it, and sets own->gives_pass. With `checked`
 * NULL there will be no pass, unless an earlier run has set that. */
bool originator_earn_pass(struct step *step, const struct id *checked, struct own_inquiry *own);

/* Writes the pass frame, if she has earned one. */
void originator_write_pass(struct step *step, const struct opened *opened,
                           const struct own_inquiry *own);

#endif
