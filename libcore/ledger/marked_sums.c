/* Checking a marked row against the loans above it. A balance that is brought forward from an
 * earlier period has none above it, and is a debt. */
#include "ledger/marked_sums.h"

#include "ledger/subtotals.h"

#define FILLED_CELLS UINT64_C(0x5555555555555555) /* in an entry's `cells` */

/* The loans above a row: its borrower's, those since the last break, and all. */
struct above {
    struct stretch {
        tally sum;
        uint64_t terms;
    } borrower, recent, all;
    uint64_t cells; /* of the last one */
};

static void pass(struct above *above, const struct journal *journal, size_t index)
{
    const struct entry *entry = journal_entry(journal, index);
    if (entry->verdict != IS_PERSON) {
        above->recent = (struct stretch){0};
        return;
    }
    if (!(entry->flags & SAME_ID))
        above->borrower = (struct stretch){0};
    struct stretch *stretches[] = {&above->borrower, &above->recent, &above->all};
    for (size_t i = 0; i < COUNT_OF(stretches); i++) {
        stretches[i]->sum += journal_value(journal, index, BALANCES);
        stretches[i]->terms++;
    }
    above->cells = entry->cells;
}

static bool is_sum(const struct above *above, const struct journal *journal, size_t index)
{
    const struct stretch stretches[] = {above->borrower, above->recent, above->all};
    for (size_t i = 0; i < COUNT_OF(stretches); i++)
        if (stretches[i].terms &&
            subtotals_is_near(stretches[i].sum, stretches[i].terms,
                              journal_value(journal, index, BALANCES),
                              journal_entry(journal, index)->decimals[BALANCES]))
            return true;
    return false;
}

/* The first row of the next page that has an amount, if this row ends its page; else 0. */
static size_t across_page(const struct journal *journal, size_t index)
{
    bool turned = false;
    while (++index < journal->entries.count) {
        const struct entry *entry = journal_entry(journal, index);
        if (entry->flags & HAS_AMOUNT || entry->verdict == IS_PERSON)
            return turned ? index : 0;
        turned |= entry->verdict == IS_REPEAT;
    }
    return 0;
}

struct doubt marked_sums_find_carried(struct journal *journal)
{
    struct above above = {0};
    struct doubt doubt = {0};
    for (size_t i = 0; i < journal->entries.count; pass(&above, journal, i++)) {
        struct entry *entry = journal_entry(journal, i);
        if (entry->verdict != IS_PERSON || !(entry->flags & HAS_AMOUNT) ||
            !(entry->flags & SAME_ID) || entry->flags & OWN_CODE || !above.all.terms)
            continue;
        size_t next = across_page(journal, i);
        struct entry *twin = journal_entry(journal, next);
        bool paired = next && !(twin->flags & OWN_CODE) &&
                      journal_value(journal, next, BALANCES) == journal_value(journal, i, BALANCES);
        bool worded = entry->flags & CARRIED;
        uint64_t lacking = above.cells & ~entry->cells & ~twin->cells;
        /* Equal loans may leave a note empty, but have no words in place of a number. */
        bool may_be_loans =
            !(lacking >> 1 & entry->cells & FILLED_CELLS) &&
            journal_value(journal, i - 1, BALANCES) == journal_value(journal, i, BALANCES);
        if (!worded && (!paired || !lacking || may_be_loans))
            continue;
        if (!is_sum(&above, journal, i)) {
            if (worded && !doubt.grave)
                doubt = (struct doubt){entry->line, next != 0, true};
        } else if (worded || journal->options->totals == TOTALS_GROUPS) {
            entry->verdict = IS_SUBTOTAL;
            if (paired && twin->verdict == IS_PERSON &&
                (twin->flags & CARRIED || above.cells & ~twin->cells ||
                 (twin->flags & SAME_ID && twin->cells == entry->cells)))
                twin->verdict = IS_SUBTOTAL;
        } else if (!doubt.grave) {
            doubt = (struct doubt){entry->line, true};
        }
    }
    return doubt;
}

struct doubt marked_sums_find_labelled(struct journal *journal)
{
    const uint32_t signs = HAS_AMOUNT | SAME_ID | OWN_LABEL;
    struct above above = {0};
    for (size_t i = 0; i < journal->entries.count; pass(&above, journal, i++)) {
        struct entry *entry = journal_entry(journal, i);
        if (entry->verdict != IS_PERSON ||
            (entry->flags & (signs | OWN_CODE | OWN_NUMBER)) != signs)
            continue;
        if (!is_sum(&above, journal, i))
            return (struct doubt){entry->line, true, true};
        entry->verdict = IS_SUBTOTAL;
    }
    return (struct doubt){0};
}
