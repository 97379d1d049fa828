/* What the text in a cell of ids looks like. */
#ifndef OCTO_LEDGER_CELLS_SHAPE_H
#define OCTO_LEDGER_CELLS_SHAPE_H

#include "base/bytes.h"

enum shape_kind {
    SHAPE_CODE,        /* digits, perhaps with letters: 1001, AB 12-34 */
    SHAPE_ADDRESS,     /* an e-mail address */
    SHAPE_WORD,        /* one word, with no digit */
    SHAPE_NAME,        /* several */
    SHAPE_SENTENCE,    /* words beside numbers, or before a colon: Page 1, North (2), ERROR: */
    SHAPE_DATE,        /* 30/11/2026 */
    SHAPE_PLACEHOLDER, /* 0, 999999999 */
    SHAPE_MASKED,      /* ****1234 */
    SHAPE_JOINT,       /* 1001 & 1002 */
    SHAPE_KINDS
};

enum {
    SHAPE_LENGTHS = 64,
    MIXED_LETTERS = 8 /* more than seven letters before the digits, or some among them */
};

struct shape {
    uint8_t kind;
    uint8_t length;  /* in letters and digits, below SHAPE_LENGTHS */
    uint8_t letters; /* before a code's first digit, or MIXED_LETTERS */
    uint8_t part;    /* if a code is several parts of one length, as 1007 1008 is: that length */
};

struct shape shape_of(struct span id);

/* From a phone number's normal form, however it was typed. A foreign one has MIXED_LETTERS. */
struct shape shape_of_phone(const char *normal, const char *calling_code);

/* Whether two ids seem to be of different series. Counting up adds only a digit at a time. */
static inline bool shapes_differ(struct shape a, struct shape b)
{
    return a.kind != b.kind ||
           (a.kind == SHAPE_CODE &&
            (a.letters != b.letters || a.length > b.length + 1 || b.length > a.length + 1));
}

/* The shapes of a whole column. */
struct shape_counts {
    uint64_t kinds[SHAPE_KINDS];
    uint64_t codes[MIXED_LETTERS + 1][SHAPE_LENGTHS];
    bool counts_from_zero, counts_to_nines; /* it has the id next to each placeholder */
    bool nears_repeats[10];                 /* it has one close to 11111111, and so on */
    uint64_t long_numbers, zeroed; /* of more than 15 digits; those with only zeros after that */
    uint64_t zeroed_line;
};

/* `normal` is the id's normal form. Returns how many ids have had this shape. */
uint64_t shape_count(struct shape_counts *counts, struct shape shape, const char *normal,
                     uint64_t line);

#endif
