/* What is remembered of each row, so that it can be judged once the whole file has been seen.
 *
 * These rules decide a row's fate. A guess may warn or stop; it never changes a number.
 *   1. A row under an id that could be a person's is a loan (census).
 *   2. It is a sum all the same only if the file's structure shows it: a formula, a total that
 *      agrees only without it, or a pattern that the whole file keeps. The user is told (patterns).
 *   3. Any other row with an amount must add up the loans around it, or count them (subtotals).
 *   4. What is left is text. It must not be a broken loan, or a sign of a cut file (leftovers).
 *   5. Words in titles and in other columns may say that the amounts mean something else. Then a
 *      flag must settle it (statements, companions). */
#ifndef OCTO_LEDGER_JUDGE_JOURNAL_H
#define OCTO_LEDGER_JUDGE_JOURNAL_H

#include "base/pile.h"
#include "ledger/cells/column.h"
#include "ledger/cells/shape.h"
#include "ledger/judge/companions.h"

/* An amount in units of 10^-8. It serves as evidence only; stored sums are exact (cells/sum.h). */
typedef __int128 tally;
#define TALLY_DECIMALS 8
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
    IS_SHEET_NAME,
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
    NO_BALANCE = 1 << 2, /* that cell is empty */
    OFFERED = 1 << 3,    /* to the listener */
    FILTERED = 1 << 4,   /* --where leaves it out */
    FAULTY = 1 << 5,     /* it cannot be read as a person's row */
    GARBLED = 1 << 6,    /* since a cell holds something else than an amount */
    HIDDEN = 1 << 7,
    NARROW = 1 << 8, /* it has fewer cells than the header */
    ALONE = 1 << 9,  /* only one cell is filled */
    PROSE = 1 << 10, /* and it is set apart, as a note is */

    /* Signs of a sum. Only cells that differ from those above count. */
    HINTED = 1 << 11,   /* a cell has a word for a total, or its id quotes the id above */
    NAMED = 1 << 12,    /* that word is all of the cell */
    SURE = 1 << 13,     /* and is nobody's name */
    LABELLED = 1 << 14, /* such a cell stands for its id */
    CARRIED = 1 << 15,  /* a cell says that a sum is carried or brought forward */
    COUNTS = 1 << 16,   /* its id is the number of rows above */
    TRAILER = 1 << 17,  /* it begins with a code like T, and no row above does */
    FORMULA = 1 << 18,  /* its balance is a formula that adds up its own column */

    /* Signs of a loan. */
    NUMBERED = 1 << 19, /* it has a loan's number */
    OWN_CODE = 1 << 20, /* it has such a number, a code or a date, and not the one above */
    OWN_TEXT = 1 << 21, /* or other text */

    SAME_ID = 1 << 22,   /* as the row above */
    FILLED_IN = 1 << 23, /* by --fill-down */
    FITS = 1 << 24,      /* its id matches --id-pattern */
    LISTED = 1 << 25,    /* its id is in the book */
    VOUCHED = 1 << 26,   /* its id is a person's, whatever its shape */
    DOUBTFUL = 1 << 27,  /* its id is unlike the others, but the rest is like a loan */
    ASSUMED = 1 << 28,   /* and it was taken for one, since nothing else explains it */
    SUSPECT = 1 << 29,   /* the rule at work has picked it */
    SETTLED = 1 << 30    /* a pattern or a flag has made it a sum, for good */
};

struct entry {
    uint64_t line;
    uint64_t cells; /* as in struct outline */
    uint32_t flags;
    uint32_t rows; /* 1, but in a list of users it stands for a run of ordinary rows */
    uint32_t text; /* from 1, in `texts`; 0 for an ordinary row */
    struct shape shape;
    uint8_t verdict;
    uint8_t empty; /* the set of figures whose cells are */
    uint8_t decimals[FIGURES];
};

struct entry_text {
    const char *id, *row; /* the row's filled cells, with tabs between them */
    const char *fault;    /* why it is FAULTY */
};

/* A cell like 1.234, which counts as 1234 in its entry until the column's decimal mark is known. */
struct undecided {
    size_t entry;
    int32_t whole;
    uint8_t figure;
    char mark;
};

struct journal {
    const struct ledger_options *options;
    const char *currency;
    struct ledger_summary *summary;
    uint64_t figures; /* those that have a column; none in a list of users */
    struct header header;
    struct column amounts[FIGURES];
    struct companions companions;
    struct shape_counts shapes;

    struct pile entries, values[FIGURES], texts, undecided;
    struct arena arena;
    char totals_marks[FIGURES];      /* the decimal mark that a line of totals shows */
    struct writer captions[FIGURES]; /* all that the header's rows say above each one's columns */
};

void journal_init(struct journal *journal, const struct ledger_options *options,
                  const char *currency, struct ledger_summary *summary);
void journal_release(struct journal *journal);

/* `text` is NULL for an ordinary row, and is copied. */
void journal_add(struct journal *journal, const struct entry *entry, const tally values[FIGURES],
                 const struct entry_text *text);

static inline struct entry *journal_entry(const struct journal *journal, size_t index)
{
    return pile_at(&journal->entries, index);
}

static inline tally journal_value(const struct journal *journal, size_t index, enum figure figure)
{
    return journal->values[figure].count ? *(tally *)pile_at(&journal->values[figure], index) : 0;
}

/* Its members are empty for an ordinary row. */
struct entry_text journal_text(const struct journal *journal, const struct entry *entry);
struct quoted journal_quote(const struct journal *journal, const struct entry *entry);
struct quoted journal_quote_cells(struct span cells); /* with tabs between them */
bool journal_mentions(const struct journal *journal, const struct entry *entry, const char *list);

/* One past the last entry that is a person's. */
size_t journal_table_end(const struct journal *journal);

/* The sums of some loans. */
struct running {
    tally sums[FIGURES];
    uint64_t rows, terms; /* terms are rows with an amount */
};

static inline void running_add(struct running *running, const struct journal *journal, size_t index)
{
    const struct entry *entry = journal_entry(journal, index);
    for (uint64_t left = journal->figures; left; left &= left - 1) {
        int figure = __builtin_ctzll(left);
        running->sums[figure] += *(tally *)pile_at(&journal->values[figure], index);
    }
    running->rows += entry->rows;
    running->terms += (entry->flags & HAS_AMOUNT) != 0;
}

/* Whether each amount that an entry has is the sum of the loans in `to` that are not in `from`,
 * which may be NULL. Without a word for a total, a whole number must be exact. */
bool journal_adds_up(const struct journal *journal, size_t index, const struct running *from,
                     const struct running *to);

/* Whether `value` is that sum of so many terms, given that each may have been rounded. */
bool tally_is_near(tally sum, uint64_t terms, tally value, unsigned decimals);

/* An undecided number counts as if its mark grouped thousands. */
tally tally_of(const struct number *number);
struct quoted tally_format(tally value);

#define fail_in(journal, line, column, err, ...)      \
    (error_set(err, false, FAULT_INPUT, __VA_ARGS__), \
     header_locate(&(journal)->header, line, column, err))
#define fail_at(journal, line, role, ...) \
    fail_in(journal, line, (journal)->header.columns.of[role], __VA_ARGS__)

#endif
