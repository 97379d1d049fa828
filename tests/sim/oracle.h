/* The true history of the money, and the three promises that are checked against it:
 *
 *     1. A paid loan is never counted zero times.
 *     2. No hold is paid twice.
 *     3. Of two paid loans, one counted the other.
 *
 * The oracle calls nothing in libcore, and knows no state of a hold. Each of a borrower's loans is
 * for another power of 4, so the digits of a result's total say how often it counted each. */
#ifndef OCTO_TESTS_SIM_ORACLE_H
#define OCTO_TESTS_SIM_ORACLE_H

#include <stdbool.h>
#include <stdint.h>

enum {
    BANKS = 4,
    MAX_DEALS = 256,
    LOANS_EACH = 24 /* digits in a balance */
};

/* What an accepted result says: her total, and each bank's part in it. */
struct result {
    uint64_t total;
    enum loan_part {
        UNLISTED,
        MISSING,
        ANSWERED
    } parts[BANKS];
};

/* One application. Times are true ones, or 0 for what has not happened. */
struct deal {
    unsigned number; /* from 1 */
    unsigned bank, borrower;
    bool pay_succeeded; /* even if the money then failed to go */
    uint64_t amount;    /* 0 if the bank only asks */
    uint64_t opened, decided, paid, repaid;
    struct result result;
    uint64_t revoked[BANKS]; /* the last time during its inquiry that each was known to be out */
};

/* The first promise that was broken. The text is empty if none was. */
struct violation {
    char text[200];
    const struct deal *deal, *other;
};

extern struct violation violation;

void oracle_start(void);

/* How many more loans she can apply for. */
unsigned oracle_loans_left(unsigned borrower);

/* What has happened just now. There may be MAX_DEALS applications. */
struct deal *oracle_applied(unsigned bank, unsigned borrower, bool for_loan);
void oracle_opened(struct deal *deal);
void oracle_result(struct deal *deal, struct result result);
void oracle_pay_succeeded(struct deal *deal);
void oracle_money_went(struct deal *deal);
void oracle_repaid(struct deal *deal);
void oracle_revoked(unsigned bank);
void oracle_readmitted(unsigned bank);

#endif
