/* Whether the applicant is the person whom the originator expects. */
#include <string.h>

#include "ledger/id.h"
#include "role/originator/steps.h"

bool originator_check_applicant(struct step *step, const char *borrower, const struct id *expected)
{
    struct id applicant;
    if (!expected)
        return true;
    return (id_parse_registered(&applicant, span_of_text(borrower), step->err) &&
            strcmp(applicant.normal, expected->normal) == 0) ||
           fail_privately(
               step->err, FAULT_WRONG_PERSON,
               "the application carries the card of %s, not of %s; have the applicant use her "
               "own wallet",
               borrower, expected->typed);
}
