/* Matching amounts with the sums between the breaks in a table. A break is any row that is no loan,
 * so this one rule covers borrowers, branches, pages and sums carried forward, nested in any way.
 */
#include "ledger/subtotals.h"

enum {
    MAX_STEPS = 200000000, /* of searching, for a whole file */
    MAX_PRECEDENTS = 16
};

struct finder {
    struct journal *journal;
    struct grand_totals totals;
    struct pile breaks; /* struct running */
    uint64_t steps;
    uint64_t precedents[MAX_PRECEDENTS]; /* the cells of rows that add up several loans */
    size_t precedent_count, sparse_matches;
};

static void finder_release(struct finder *finder)
{
    pile_release(&finder->breaks);
}

static tally magnitude(tally value)
{
    return value < 0 ? -value : value;
}

static void add_row(struct running *running, const struct journal *journal, size_t index)
{
    const struct entry *entry = journal_entry(journal, index);
    for (enum amount_role role = 0; role < AMOUNT_ROLES; role++)
        running->sums[role] += journal_value(journal, index, role);
    running->rows += entry->rows;
    running->terms += (entry->flags & HAS_AMOUNT) != 0;
}

struct grand_totals subtotals_of_all(const struct journal *journal)
{
    struct grand_totals totals = {0};
    for (size_t i = 0; i < journal->entries.count; i++) {
        const struct entry *entry = journal_entry(journal, i);
        if (entry->verdict != IS_PERSON)
            continue;
        add_row(&totals.all, journal, i);
        if (!(entry->flags & FILTERED))
            add_row(&totals.kept, journal, i);
        for (enum amount_role role = 0; role < AMOUNT_ROLES; role++) {
            tally value = journal_value(journal, i, role);
            (value < 0 ? totals.credits : totals.debits)[role] += magnitude(value);
        }
    }
    return totals;
}

/* Each rounding is off by at most half of the total's last place. */
bool subtotals_is_near(tally sum, uint64_t terms, tally value, unsigned decimals)
{
    tally place = TALLY_ONE;
    while (decimals--)
        place /= 10;
    return 2 * magnitude(sum - value) < place * (terms + 1);
}

bool subtotals_is_grand(const struct grand_totals *totals, enum amount_role role, tally value,
                        unsigned decimals)
{
    const tally sums[] = {totals->all.sums[role], totals->kept.sums[role], totals->debits[role],
                          totals->debits[role] + totals->credits[role]};
    for (size_t i = 0; i < COUNT_OF(sums); i++)
        if (subtotals_is_near(sums[i], totals->all.terms, value, decimals))
            return true;
    return false;
}

static bool has_label(const struct entry *entry)
{
    return entry->flags & (LABELLED | NAMED_TOTAL | HINTED | ECHOES);
}

/* Whether each amount that the row has is the sum between two places. Without a label, a whole
 * number must be exact. */
static bool adds_up(const struct journal *journal, size_t index, const struct running *from,
                    const struct running *to)
{
    const struct entry *entry = journal_entry(journal, index);
    uint64_t terms = to->terms - from->terms;
    TRY(terms);
    for (enum amount_role role = 0; role < AMOUNT_ROLES; role++) {
        tally value = journal_value(journal, index, role), sum = to->sums[role] - from->sums[role];
        TRY(!value || value == sum ||
            (terms > 1 && (has_label(entry) || entry->decimals[role]) &&
             subtotals_is_near(sum, terms, value, entry->decimals[role])));
    }
    return true;
}

static bool is_grand(const struct finder *finder, size_t index)
{
    const struct entry *entry = journal_entry(finder->journal, index);
    for (enum amount_role role = 0; role < AMOUNT_ROLES; role++) {
        tally value = journal_value(finder->journal, index, role);
        TRY(!value || subtotals_is_grand(&finder->totals, role, value, entry->decimals[role]));
    }
    return true;
}

/* How many loans the row adds up, in one direction from its own break; 0 if it is no sum. */
static uint64_t search(struct finder *finder, size_t index, size_t own, bool forward)
{
    const struct running *here = pile_at(&finder->breaks, own);
    tally value = journal_value(finder->journal, index, BALANCES);
    tally beyond = 2 * magnitude(value) + TALLY_ONE +
                   (value < 0 ? finder->totals.debits : finder->totals.credits)[BALANCES];
    for (size_t at = own;
         (forward ? ++at < finder->breaks.count : at-- > 0) && finder->steps++ < MAX_STEPS;) {
        const struct running *there = pile_at(&finder->breaks, at);
        const struct running *from = forward ? here : there, *to = forward ? there : here;
        if (adds_up(finder->journal, index, from, to))
            return to->terms - from->terms;
        if (value && magnitude(to->sums[BALANCES] - from->sums[BALANCES]) > beyond)
            break;
    }
    return 0;
}

/* A row that equals one loan could be a second loan. It needs a label, or others like it. */
static bool is_credible(struct finder *finder, const struct entry *entry, uint64_t terms,
                        uint64_t loan_cells, bool second_look)
{
    if (entry->flags & LABELLED || (entry->flags & ECHOES && terms))
        return true;
    if (entry->flags & OWN_CODE && !has_label(entry))
        return false;
    for (size_t i = 0; i < finder->precedent_count; i++)
        if (finder->precedents[i] == entry->cells)
            return true;
    if (terms > 1 && finder->precedent_count < MAX_PRECEDENTS)
        finder->precedents[finder->precedent_count++] = entry->cells;
    bool sparse = loan_cells & ~entry->cells;
    finder->sparse_matches += sparse && !second_look;
    return terms > 1 || has_label(entry) || finder->journal->options->totals == TOTALS_GROUPS ||
           (sparse && finder->sparse_matches > 1);
}

static bool is_break(const struct entry *entry)
{
    return entry->verdict != IS_PERSON || entry->flags & NO_AMOUNT;
}

static void list_breaks(struct finder *finder)
{
    struct running running = {0};
    pile_add(&finder->breaks);
    for (size_t i = 0; i < finder->journal->entries.count; i++) {
        const struct entry *entry = journal_entry(finder->journal, i);
        if (is_break(entry))
            *(struct running *)pile_add(&finder->breaks) = running;
        if (entry->verdict == IS_PERSON)
            add_row(&running, finder->journal, i);
    }
    *(struct running *)pile_add(&finder->breaks) = running;
}

static void look(struct finder *finder, bool second_look)
{
    struct journal *journal = finder->journal;
    const struct running start = {0}, *all = &finder->totals.all;
    struct running running = {0}, borrower = {0}; /* before her first row */
    uint64_t loan_cells = UINT64_MAX;
    for (size_t i = 0, own = 0; i < journal->entries.count; i++) {
        struct entry *entry = journal_entry(journal, i);
        own += is_break(entry);
        if (entry->verdict == IS_PERSON) {
            borrower = entry->flags & SAME_ID ? borrower : running;
            loan_cells = entry->cells;
            add_row(&running, journal, i);
        }
        bool outside = running.terms == all->terms;
        if (entry->verdict == IS_SUBTOTAL && outside && !(entry->flags & SAME_ID) &&
            adds_up(journal, i, &start, all))
            entry->verdict = IS_TOTAL;
        if (entry->verdict != IS_OPEN || !(entry->flags & HAS_AMOUNT) ||
            (entry->flags & HAS_ID && entry->shape.kind >= SHAPE_MASKED && !has_label(entry)))
            continue;
        bool grand =
            (outside || (!running.terms && has_label(entry))) && all->terms && is_grand(finder, i);
        uint64_t terms = grand                                      ? all->terms
                         : adds_up(journal, i, &start, &running)    ? running.terms
                         : adds_up(journal, i, &borrower, &running) ? running.terms - borrower.terms
                                                                    : search(finder, i, own, false);
        uint64_t ahead = terms > 1 ? 0 : search(finder, i, own, true);
        terms = ahead > terms ? ahead : terms;
        if (terms && is_credible(finder, entry, terms, loan_cells, second_look))
            entry->verdict = grand ? IS_TOTAL : IS_SUBTOTAL;
    }
}

static bool has_candidates(const struct journal *journal)
{
    for (size_t i = 0; i < journal->entries.count; i++) {
        const struct entry *entry = journal_entry(journal, i);
        if (entry->verdict != IS_PERSON && entry->flags & HAS_AMOUNT)
            return true;
    }
    return false;
}

void subtotals_find(struct journal *journal)
{
    if (journal->options->totals == TOTALS_NONE || !has_candidates(journal))
        return;
    SCOPED(finder_release)
    struct finder finder = {journal, subtotals_of_all(journal), {sizeof(struct running)}};
    list_breaks(&finder);
    look(&finder, false);
    if (finder.precedent_count || finder.sparse_matches > 1)
        look(&finder, true);
}
