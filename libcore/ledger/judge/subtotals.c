/* Matching amounts with the sums between the breaks in a table. A break is any row that is no loan,
 * so this one rule covers borrowers, branches, pages and sums carried forward, in any nesting. */
#include "ledger/judge/subtotals.h"

enum {
    MAX_STEPS = 50000000 /* of searching a file, which take about a second */
};

struct match {
    struct entry *entry;
    uint64_t terms; /* the loans that it adds up */
    bool grand;     /* they are all the loans */
    bool sparse;    /* it leaves empty a cell that the loan above fills */
};

struct finder {
    struct journal *journal;
    struct grand_totals totals;
    struct pile breaks, matches; /* struct running, and struct match */
    uint64_t steps;
    bool has_total;
    uint64_t parts, rich,
        covered; /* of the others: how many, those of several loans, their terms */
};

static void finder_release(struct finder *finder)
{
    pile_release(&finder->breaks);
    pile_release(&finder->matches);
}

static tally magnitude(tally value)
{
    return value < 0 ? -value : value;
}

struct grand_totals subtotals_of_all(const struct journal *journal)
{
    struct grand_totals totals = {0};
    for (size_t i = 0; i < journal->entries.count; i++) {
        const struct entry *entry = journal_entry(journal, i);
        if (entry->verdict != IS_PERSON)
            continue;
        running_add(&totals.all, journal, i);
        if (!(entry->flags & FILTERED))
            running_add(&totals.kept, journal, i);
        FOR_EACH_FIGURE (figure, journal->figures) {
            tally value = journal_value(journal, i, figure);
            (value < 0 ? totals.credits : totals.debits)[figure] += magnitude(value);
        }
    }
    return totals;
}

bool subtotals_is_grand(const struct grand_totals *totals, enum figure figure, tally value,
                        unsigned decimals)
{
    const tally sums[] = {totals->all.sums[figure], totals->kept.sums[figure],
                          totals->debits[figure], totals->debits[figure] + totals->credits[figure]};
    for (size_t i = 0; i < COUNT_OF(sums); i++)
        if (tally_is_near(sums[i], totals->all.terms, value, decimals))
            return true;
    return false;
}

enum figure subtotals_differ(const struct journal *journal, const struct grand_totals *totals,
                             size_t index)
{
    FOR_EACH_FIGURE (figure, journal->figures) {
        tally value = journal_value(journal, index, figure);
        if (value && !subtotals_is_grand(totals, figure, value,
                                         journal_entry(journal, index)->decimals[figure]))
            return figure;
    }
    return FIGURES;
}

/* How many loans the row adds up, in one direction from its own break; 0 if it is no sum. */
static uint64_t search(struct finder *finder, size_t index, size_t own, bool forward)
{
    const struct running *here = pile_at(&finder->breaks, own);
    tally value = journal_value(finder->journal, index, FIGURE_SUM);
    tally beyond = 2 * magnitude(value) + TALLY_ONE +
                   (value < 0 ? finder->totals.debits : finder->totals.credits)[FIGURE_SUM];
    for (size_t at = own;
         (forward ? ++at < finder->breaks.count : at-- > 0) && finder->steps++ < MAX_STEPS;) {
        const struct running *there = pile_at(&finder->breaks, at);
        const struct running *from = forward ? here : there, *to = forward ? there : here;
        if (journal_adds_up(finder->journal, index, from, to))
            return to->terms - from->terms;
        if (value && magnitude(to->sums[FIGURE_SUM] - from->sums[FIGURE_SUM]) > beyond)
            break;
    }
    return 0;
}

/* The same for the rows of the next borrower, after whom there may be no break. */
static uint64_t search_borrower(struct finder *finder, size_t index)
{
    const struct journal *journal = finder->journal;
    struct running run = {0};
    for (size_t i = index + 1; i < journal->entries.count && finder->steps++ < MAX_STEPS; i++) {
        const struct entry *entry = journal_entry(journal, i);
        if (entry->verdict == IS_PERSON && run.rows && !(entry->flags & SAME_ID))
            break;
        if (entry->verdict == IS_PERSON)
            running_add(&run, journal, i);
    }
    return run.terms > 1 && journal_adds_up(journal, index, NULL, &run) ? run.terms : 0;
}

static bool is_break(const struct entry *entry)
{
    return entry->verdict != IS_PERSON || entry->flags & NO_BALANCE;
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
            running_add(&running, finder->journal, i);
    }
    *(struct running *)pile_add(&finder->breaks) = running;
}

/* A row with a number or a date of its own is a loan that has lost its id. */
static bool may_be_sum(const struct entry *entry)
{
    uint32_t flags = entry->flags;
    return entry->verdict == IS_OPEN && flags & HAS_AMOUNT &&
           (flags & (LABELLED | FORMULA) || (flags & HINTED && !(flags & NUMBERED)) ||
            (!(flags & OWN_CODE) && !(flags & HAS_ID && entry->shape.kind >= SHAPE_MASKED)));
}

static void list_matches(struct finder *finder)
{
    struct journal *journal = finder->journal;
    struct running running = {0}, borrower = {0}; /* before her first row */
    uint64_t all = finder->totals.all.terms, loan_cells = UINT64_MAX;
    for (size_t i = 0, own = 0; i < journal->entries.count; i++) {
        struct entry *entry = journal_entry(journal, i);
        own += is_break(entry);
        if (entry->verdict == IS_PERSON) {
            borrower = entry->flags & SAME_ID ? borrower : running;
            loan_cells = entry->cells;
            running_add(&running, journal, i);
        }
        if (!may_be_sum(entry))
            continue;
        bool grand = (running.terms == all || (!running.terms && entry->flags & HINTED)) && all &&
                     subtotals_differ(journal, &finder->totals, i) == FIGURES;
        uint64_t terms = grand ? all : search(finder, i, own, false);
        if (!terms && journal_adds_up(journal, i, &borrower, &running))
            terms = running.terms - borrower.terms;
        if (!terms && journal_adds_up(journal, i, NULL, &running))
            terms = running.terms;
        uint64_t ahead = terms > 1 ? 0 : search(finder, i, own, true);
        terms = ahead > terms ? ahead : terms;
        terms = terms ? terms : search_borrower(finder, i);
        if (!terms)
            continue;
        *(struct match *)pile_add(&finder->matches) =
            (struct match){entry, terms, grand, loan_cells & ~entry->cells};
        finder->has_total |=
            grand && (entry->flags & (LABELLED | FORMULA) ||
                      (terms > 1 &&
                       !(entry->flags & DOUBTFUL && (entry->cells || entry->flags & FILLED_IN))));
        finder->parts += !grand;
        finder->rich += !grand && terms > 1;
        finder->covered += grand ? 0 : terms;
    }
}

/* One amount that happens to add up is not enough for a row that may be a loan, and nor is being
 * equal to one loan for any row. It takes a label, a total that agrees, or others like it. */
static bool is_credible(const struct finder *finder, const struct match *match)
{
    uint32_t flags = match->entry->flags;
    bool covers = finder->covered >= finder->totals.all.terms && finder->parts > 1;
    if (finder->journal->options->totals == TOTALS_GROUPS ||
        (finder->has_total && (!match->grand || flags & LABELLED || !match->entry->cells)))
        return true;
    if (flags & DOUBTFUL)
        return covers ? finder->rich || flags & HINTED : finder->rich > 1;
    return flags & (LABELLED | FORMULA) || (flags & HINTED && (flags & HAS_ID || match->grand)) ||
           match->terms > 1 ||
           (finder->rich && (match->sparse || covers || !match->entry->cells)) ||
           (covers && (match->sparse || flags & HINTED));
}

/* Its id could be a person's, or it could be a loan that has lost its id. */
static bool is_unproven(const struct finder *finder, const struct match *match)
{
    const struct entry *entry = match->entry;
    if (entry->flags & HAS_ID && !(entry->flags & FILLED_IN))
        return entry->shape.kind <= (entry->flags & HINTED ? SHAPE_ADDRESS : SHAPE_NAME) ||
               entry->flags & SAME_ID ||
               (entry->flags & DOUBTFUL && !(match->grand && (match->sparse || finder->parts)));
    if (entry->flags & (LABELLED | FORMULA))
        return false;
    return match->grand ? !(entry->flags & HINTED) && entry->flags & OWN_TEXT && !match->sparse &&
                              !finder->parts
                        : finder->parts == 1 && !finder->has_total;
}

struct subtotals subtotals_find(struct journal *journal)
{
    struct subtotals found = {0};
    bool any = false;
    for (size_t i = 0; i < journal->entries.count; i++) {
        struct entry *entry = journal_entry(journal, i);
        if ((entry->verdict == IS_SUBTOTAL || entry->verdict == IS_TOTAL) &&
            !(entry->flags & SETTLED))
            entry->verdict = IS_OPEN;
        any |= may_be_sum(entry);
    }
    if (!any || journal->options->totals == TOTALS_NONE)
        return found;
    SCOPED(finder_release)
    struct finder finder = {
        journal, subtotals_of_all(journal), {sizeof(struct running)}, {sizeof(struct match)}};
    list_breaks(&finder);
    list_matches(&finder);
    for (size_t i = 0; i < finder.matches.count; i++) {
        const struct match *match = pile_at(&finder.matches, i);
        if (!is_credible(&finder, match))
            continue;
        match->entry->verdict = match->grand ? IS_TOTAL : IS_SUBTOTAL;
        if (!found.unproven && !(match->entry->flags & FILTERED) && is_unproven(&finder, match))
            found.unproven = match->entry->line;
    }
    found.has_total = finder.has_total;
    size_t end = journal_table_end(journal);
    for (size_t i = 0, people = 0; i < journal->entries.count; i++) {
        people += journal_entry(journal, i)->verdict == IS_PERSON;
        if ((!people || i >= end) && may_be_sum(journal_entry(journal, i)))
            found.stated = journal_value(journal, i, FIGURE_SUM);
    }
    return found;
}
