/* The ways in which reports put sums under ids that could be people's. Each search marks as SUSPECT
 * the rows that fit its layout, and says how far the file keeps to it. None
 * decides anything. */
#ifndef OCTO_LEDGER_JUDGE_LAYOUTS_H
#define OCTO_LEDGER_JUDGE_LAYOUTS_H

#include "ledger/judge/journal.h"

struct fit {
    size_t sums, rich;          /* the suspects, and those that add up several loans */
    size_t groups;              /* how many there would be if the whole file kept the layout */
    bool uneven;                /* some borrowers of one loan have a sum, and some have none */
    bool every_borrower;        /* each is a group */
    bool strange;               /* each suspect's id is unlike that of the loan beside it */
    uint64_t terms;             /* that the last suspect adds up */
    size_t misfits;             /* rows that are set apart as sums are, and add up nothing */
    size_t named;               /* the suspects and misfits that have a cell like "Total" */
    const struct entry *misfit; /* the first, or one with a sure label */
};

typedef struct fit layout_search(struct journal *journal, unsigned variant);

/* One last row that adds up all the others. */
layout_search layout_of_last_row;

/* Rows of one form, each the sum of the loans since the last. The form is that of the last row (0),
 * of the first (1), where each is the sum of those after it, or of the first that adds up (2). */
layout_search layout_of_groups;

/* A borrower's last row (0), or first (1), that is the sum of her others, and has a word for a
 * total or lacks a cell that they have. 2 and 3 are the same, but need no such sign. */
layout_search layout_of_borrowers;

#endif
