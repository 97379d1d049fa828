/* Which ids are people's, judged by the shapes of the whole column. */
#ifndef OCTO_LEDGER_CENSUS_H
#define OCTO_LEDGER_CENSUS_H

#include "ledger/journal.h"

struct census {
    enum shape_kind base;               /* what most of the ids are */
    bool usual[SHAPE_KINDS];            /* the kinds that are people's */
    uint64_t codes;                     /* how many ids are codes */
    unsigned letters, length;           /* the commonest among those, */
    uint64_t with_letters, with_length; /* and how many have each */
    uint64_t lengths[SHAPE_LENGTHS];
};

/* Also asks the home about each id that stands out. */
void census_take(struct census *census, struct journal *journal);

/* Makes each row's verdict IS_PERSON or IS_OPEN, unless it is certain already. */
void census_judge(const struct census *census, struct journal *journal);

/* For rows that stand out and that arithmetic did not explain: accepts their ids if the book has
 * them, or if they are so many that the column is simply mixed. False if that changes nothing. */
bool census_widen(struct census *census, struct journal *journal);

/* Fails with the reason why an open row's id is nobody's. */
bool census_refuse(const struct journal *journal, const struct entry *entry, struct error *err);

/* People whose ids differ only a little from the others' draw a warning. They stop a list, and a
 * ledger if the row has nothing else that loans have. */
bool census_check_people(const struct census *census, const struct journal *journal,
                         struct error *err);

#endif
