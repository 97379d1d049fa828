/* Limits that several layers rely on. All are part of the stored formats. */
#ifndef OCTO_BASE_LIMITS_H
#define OCTO_BASE_LIMITS_H

#include <stdint.h>

/* One balance is below 2^48 minor units and there are at most 10,000, so totals fit in 62 bits. */
#define BALANCE_LIMIT (UINT64_C(1) << 48)

enum {
    MAX_LENDERS = 10000,
    MAX_DECIMALS = 8,
    MAX_DIMENSIONS = 4,
    MAX_SLOTS = 1000000,
    MAX_ID_SIZE = 128, /* bytes of UTF-8, as typed */
    MAX_NAME_SIZE = 64,
};

#endif
