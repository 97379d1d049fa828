/* Rule 2: when a row under an id that could be a person's is a sum all the same. */
#ifndef OCTO_LEDGER_JUDGE_PATTERNS_H
#define OCTO_LEDGER_JUDGE_PATTERNS_H

#include "ledger/judge/journal.h"

/* Zero-initialise it. */
struct patterns {
    unsigned used; /* the layouts that have been found, a bit for each */
    struct doubt {
        uint64_t line;  /* of a row that may be a sum, and was left a loan; 0 if there is none */
        bool grave;     /* enough to stop for */
        bool disagrees; /* it is marked as a sum, and is none */
    } doubt;
};

/* Takes from the people a row that says that it carries a sum across a page's edge, and two equal
 * rows that stand across one and lack what loans have. Like any other sum, they must then add up.
 */
void patterns_open_carried(struct journal *journal);

/* Leaves out the sums of the first layout that is proven, and says so. If there is none, it returns
 * false and sets the doubt. `stated` is a total that does not agree with the rows, or 0. */
bool patterns_find(struct patterns *patterns, struct journal *journal, tally stated);

#endif
