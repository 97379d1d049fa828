/* Whether the applicant is the person whom the originator expects. */
#include <string.h>

#include "ledger/id.h"
#include "role/originator/steps.h"

bool originator_check_applicant(struct step *step, const char *borrower, const struct id *expected)
{
    struct id_rule rule = step->consortium->ids; /* not known when the flag was read */
    struct id applicant, wanted;
    if (!expected)
        return true;
    return (id_parse_registered(&applicant, span_of_text(borrower), rule, step->err) &&
            id_parse_registered(&wanted, span_of_text(expected->typed), rule, step->err) &&
            strcmp(applicant.normal, wanted.normal) == 0) ||
           fail_privately(
               step->err, FAULT_WRONG_PERSON,
               "the application carries the card of %s, not of %s; have the applicant use her "
               "own wallet",
               borrower, expected->typed);
}
