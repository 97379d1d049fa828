/* Comparing the rows that fall to one person: are they one person's, and each a loan of its own? */
#ifndef OCTO_LEDGER_JUDGE_REPEATS_H
#define OCTO_LEDGER_JUDGE_REPEATS_H

#include "ledger/results.h"
#include "ledger/workbook/workbook.h"

enum {
    /* Each row is compared with so many of its person's, which bounds the work. */
    MAX_SPELLINGS = 8,
    RECENT_ROWS = 32,
    SHEET_NUMBERS = MAX_SHEETS + 1 /* they count from 1 */
};

/* Set the first two fields and zero the rest. */
struct repeats {
    const struct ledger_options *options;
    const struct ledger_summary *summary;

    struct spelling {
        uint64_t line;
        char typed[MAX_ID_SIZE + 1];
    } spellings[MAX_SPELLINGS];
    struct printed {
        uint64_t line;
        struct row_prints prints;
    } recent[RECENT_ROWS], first;
    size_t spelling_count, rows; /* of this person */
    uint32_t sum;                /* of her balances' prints */
    uint64_t second_line;
    bool on_several_sheets;

    uint64_t loans, with_several; /* and people who have more than one */
    struct sheet_people {
        uint64_t all, shared; /* with another sheet, and no loan's number tells the rows apart */
    } sheets[SHEET_NUMBERS];
    struct repeat {
        uint64_t count, lines[2]; /* of the first pair in the file */
    } copies, redated, restated;  /* a whole row, a loan at another date, and one with its amount */
    struct repeat parts, sums;    /* a balance for each guarantor or band, and a borrower's total */
    bool copy_has_number, told_of_ids;
};

void repeats_next_person(struct repeats *repeats);

/* Fails if the id is typed so unlike an earlier row's that they may be two people. It
 * warns if they only differ in one hyphen. */
bool repeats_see_id(struct repeats *repeats, uint64_t line, const char *typed, struct error *err);

/* Adds the spelling under which the person is registered. */
void repeats_see_registered(struct repeats *repeats, const char *typed);

void repeats_see_loan(struct repeats *repeats, uint64_t line, struct row_prints prints);

/* After the last person: warns of loans that seem to be listed twice, or stops. */
bool repeats_finish(struct repeats *repeats, struct error *err);

#endif
