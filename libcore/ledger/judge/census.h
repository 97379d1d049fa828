/* Rule 1: which ids could be people's. Any code or address could, whatever its shape, and so could
 * any id that the home knows. Words could in a column of names, or where nothing else explains
 * them. */
#ifndef OCTO_LEDGER_JUDGE_CENSUS_H
#define OCTO_LEDGER_JUDGE_CENSUS_H

#include "ledger/judge/journal.h"

struct census {
    bool usual[SHAPE_KINDS]; /* the kinds that are people's */
    bool of_names;           /* words are the commonest of those */
    struct shape code;       /* the commonest among the codes, */
    uint64_t codes, like;    /* how many there are, and how many have its letters or its length */
    uint64_t lengths[SHAPE_LENGTHS];
};

/* Changes IS_OPEN to IS_PERSON for each such row. */
void census_take(struct census *census, struct journal *journal);

/* Asks the home about the SUSPECT rows' ids, and marks them VOUCHED or LISTED. */
void census_ask(struct journal *journal);

/* In doubt, a row counts: takes those with words for an id, and that are no sums, for people's.
 * False if there is none. */
bool census_widen(struct journal *journal);

/* Fails with the reason why an open row's id is nobody's. */
bool census_refuse(const struct journal *journal, const struct entry *entry, struct error *err);

/* Warns of ids that were in doubt. In a list, which has no sums, a last row may also stop it. */
bool census_check(const struct census *census, struct journal *journal, struct error *err);

#endif
