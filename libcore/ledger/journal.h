/* What is remembered of each row, so that it can be judged once the whole file has been seen. */
#ifndef OCTO_LEDGER_JOURNAL_H
#define OCTO_LEDGER_JOURNAL_H

#include "base/pile.h"
#include "ledger/companions.h"
#include "ledger/header.h"
#include "ledger/shape.h"

/* An amount in units of 10^-8. It serves as evidence only; stored sums are exact (ledger/sum.h). */
typedef __int128 tally;
#define TALLY_ONE ((tally)100000000)

enum verdict {
    IS_OPEN, /* no person's, and not yet explained */
    IS_PERSON,
    IS_EXCLUDED,
    IS_SUBTOTAL,
    IS_TOTAL,
    IS_COUNT,
    IS_HEADING,
    IS_STAMP,
    IS_NOTE,
    IS_EMPTY,
    /* The rest are certain as soon as the row is read. */
    IS_TITLE,
    IS_HEADER,
    IS_REPEAT,
    IS_COMMENT,
    IS_RULE,
    IS_SKIPPED,
    VERDICTS
};

enum entry_flag {
    HAS_ID = 1 << 0,
    HAS_AMOUNT = 1 << 1, /* that is not zero, in some column */
    OFFERED = 1 << 2,    /* to the listener */
    FILTERED = 1 << 3,   /* --where leaves it out */
    FAULTY = 1 << 4,     /* it cannot be read as a person's row */
    GARBLED = 1 << 5,    /* since a cell holds something else than an amount */
    HIDDEN = 1 << 6,
    NARROW = 1 << 7, /* it has fewer cells than the header */
    ALONE = 1 << 8,  /* only one cell is filled */
    PROSE = 1 << 9,  /* and it is set apart, as a note is */

    LABELLED = 1 << 10,    /* a word for a total stands for its id */
    NAMED_TOTAL = 1 << 11, /* such a word is all of another cell */
    HINTED = 1 << 12,      /* such a word is among others */
    ECHOES = 1 << 13,      /* its text quotes the id above */
    COUNTS = 1 << 14,      /* its id is the number of rows above */

    SAME_ID = 1 << 15,    /* as the row above */
    FILLED_IN = 1 << 16,  /* by --fill-down */
    OWN_CODE = 1 << 17,   /* it has a code or date like the one above, but its own, as a loan has */
    OWN_NUMBER = 1 << 18, /* or such a number */

    FITS = 1 << 19,    /* its id matches --id-pattern */
    LISTED = 1 << 20,  /* its id is in the book */
    VOUCHED = 1 << 21, /* its id is a person's, whatever its shape */

    CARRIED = 1 << 22,   /* a cell says that a sum is carried or brought forward */
    OWN_LABEL = 1 << 23, /* it is NAMED_TOTAL, by a cell that the row above does not share */

    NO_AMOUNT = 1 << 24 /* this and the next two, by enum amount_role: the cell is empty */
};

struct entry {
    uint64_t line;
    uint64_t cells; /* of the first 32 columns, two bits each: it is filled, and it has a digit */
    uint32_t flags;
    uint32_t rows; /* 1, but in a list of users it stands for a run of ordinary rows */
    uint32_t text; /* from 1, in `texts`; 0 for an ordinary row */
    struct shape shape;
    uint8_t verdict;
    char undecided[AMOUNT_ROLES];
    uint8_t decimals[AMOUNT_ROLES];
};

struct entry_text {
    const char *id, *row; /* the row's filled cells, with tabs between them */
    const char *fault;    /* why it is FAULTY */
};

struct journal {
    const struct ledger_options *options;
    const char *currency;
    struct ledger_summary *summary;
    struct header header;
    struct column amounts[AMOUNT_ROLES];
    struct companions companions;
    struct shape_counts shapes;

    struct pile entries, values[AMOUNT_ROLES], texts;
    struct arena arena;
    char totals_marks[AMOUNT_ROLES];      /* the decimal mark that a line of totals shows */
    struct writer captions[AMOUNT_ROLES]; /* all that the header's rows say above each column */
};

void journal_init(struct journal *journal, const struct ledger_options *options,
                  const char *currency, struct ledger_summary *summary);
void journal_release(struct journal *journal);

/* `text` is NULL for an ordinary row, and is copied. */
void journal_add(struct journal *journal, const struct entry *entry,
                 const tally values[AMOUNT_ROLES], const struct entry_text *text);

static inline struct entry *journal_entry(const struct journal *journal, size_t index)
{
    return pile_at(&journal->entries, index);
}

static inline bool journal_has(const struct journal *journal, enum amount_role role)
{
    return journal->header.columns[AMOUNT_COLUMN + role] != NO_COLUMN;
}

static inline bool journal_has_phones(const struct journal *journal)
{
    return journal->options->stored_ids && journal->options->stored_ids->rule.kind == IDS_PHONE;
}

static inline tally journal_value(const struct journal *journal, size_t index,
                                  enum amount_role role)
{
    return journal->values[role].count ? *(tally *)pile_at(&journal->values[role], index) : 0;
}

/* Its members are empty for an ordinary row. */
struct entry_text journal_text(const struct journal *journal, const struct entry *entry);
struct quoted journal_quote(const struct journal *journal, const struct entry *entry);

/* One past the last entry that is a person's. */
size_t journal_table_end(const struct journal *journal);

/* An undecided number counts as if its mark grouped thousands. */
tally tally_of(const struct number *number);
struct quoted tally_format(tally value);

#define fail_at(journal, line, role, err, ...)        \
    (error_set(err, false, FAULT_INPUT, __VA_ARGS__), \
     header_locate(&(journal)->header, line, role, err))

#endif
