/* Weighing the evidence for a layout. Equal loans are common, and so are loans that add up by
 * chance, empty cells, and people called Suma. So no row is judged alone: the whole file must keep
 * the layout, and several independent signs must be true of every one of its sums. */
#include "ledger/judge/patterns.h"

#include "ledger/judge/census.h"
#include "ledger/judge/layouts.h"
#include "ledger/words/words.h"

enum {
    /* Any two signs meet by chance in a small file. A sum under another id than its loans' needs
     * one more, since a mistake would clear that person and not only lower her debt. */
    OWN_ID_SIGNS = 3,
    OTHER_ID_SIGNS = 4,
    /* Sums of several loans that, if three in four groups have one, are too many for chance. */
    MANY_SUMS = 3
};

static const struct layout {
    layout_search *search;
    unsigned variants, signs;
    const char *reason;
} layouts[] = {
    {layout_of_last_row, 1, OTHER_ID_SIGNS, "it is marked as a total, and adds up all the others"},
    {layout_of_borrowers, 4, OWN_ID_SIGNS,
     "each borrower's loans have such a row, which is their sum"},
    {layout_of_groups, 3, OTHER_ID_SIGNS, "each group of loans has such a row, which is their sum"},
};

struct evidence {
    struct fit fit;
    uint32_t all, any; /* the suspects' flags */
    tally rest;        /* the other loans' balances */
    uint64_t line;
    bool worded;     /* each has a word for a total, which no loan has */
    bool lacking;    /* each leaves empty one cell, which every loan fills */
    bool numberless; /* or lacks a loan's number, which most loans have */
    unsigned marks;  /* how many such signs set them apart */
};

static struct evidence weigh(const struct journal *journal, struct fit fit)
{
    struct evidence seen = {fit, UINT32_MAX};
    uint64_t common = UINT64_MAX, filled = 0, loans = 0, numbered = 0;
    uint32_t elsewhere = 0;
    for (size_t i = 0; i < journal->entries.count; i++) {
        const struct entry *entry = journal_entry(journal, i);
        if (entry->verdict != IS_PERSON || !(entry->flags & HAS_AMOUNT))
            continue;
        if (entry->flags & SUSPECT) {
            seen.line = seen.line ? seen.line : entry->line;
            seen.all &= entry->flags;
            seen.any |= entry->flags;
            filled |= entry->cells;
            continue;
        }
        seen.rest += journal_value(journal, i, FIGURE_SUM);
        common &= entry->cells;
        loans++;
        numbered += (entry->flags & NUMBERED) != 0;
        elsewhere |= entry->flags;
    }
    /* A word among others, as in "Total Logistics", counts only if it recurs. */
    bool sure = seen.all & SURE & ~elsewhere, counts = seen.all & COUNTS;
    bool word = sure || (counts && seen.all & NAMED) ||
                (seen.all & (fit.sums > 1 ? HINTED : NAMED) && !(elsewhere & NAMED));
    /* Under --fill-down, an amount alone on its line may well have had no id at all. */
    bool bare = seen.all & FILLED_IN && !filled && fit.groups == 1;
    seen.worded = word || counts || bare;
    seen.numberless = !(seen.any & NUMBERED) && 2 * numbered > loans;
    seen.lacking = seen.numberless || common & ~filled;
    /* A count that agrees is a second coincidence of numbers, and weighs as two signs. */
    seen.marks = (unsigned)(word + sure + 2 * counts + bare * (fit.terms > 2 ? 3 : 2) +
                            seen.lacking + seen.numberless + fit.strange);
    return seen;
}

static bool is_kept(const struct evidence *seen)
{
    const struct fit *fit = &seen->fit;
    return fit->sums == fit->groups &&
           (!fit->uneven || (fit->rich && (seen->worded || seen->numberless)));
}

static unsigned signs_of(const struct evidence *seen)
{
    return seen->marks + (seen->fit.rich > 0) + (seen->fit.sums > 1);
}

static bool is_too_regular(const struct fit *fit)
{
    return fit->rich >= MANY_SUMS && 4 * fit->sums >= 3 * fit->groups;
}

static bool is_proven(const struct evidence *seen, const struct layout *layout)
{
    return is_kept(seen) && signs_of(seen) >= layout->signs && (seen->fit.sums > 1 || seen->worded);
}

/* Counting these would double a real person's debt. */
static struct doubt doubt_under_own_id(const struct evidence *seen, bool sums_others)
{
    const struct fit *fit = &seen->fit;
    bool kept = is_kept(seen);
    bool is_no_loan = seen->numberless && (kept || seen->worded);
    bool doubles_all = fit->every_borrower && fit->sums > 1 && signs_of(seen) > 1;
    bool gives_her_all = sums_others && kept &&
                         ((seen->all & FILLED_IN && fit->groups == 1) ||
                          (seen->lacking && signs_of(seen) >= OWN_ID_SIGNS));
    bool grave = is_no_loan || doubles_all || gives_her_all || is_too_regular(fit);
    bool weak = seen->marks > 1 || (kept && (fit->rich || seen->marks)) ||
                (seen->marks && fit->rich && 2 * fit->sums > fit->groups);
    return (struct doubt){grave || weak ? seen->line : 0, grave};
}

/* Counting these would only give a debt to an id that is nobody's. */
static struct doubt doubt_under_other_id(const struct evidence *seen)
{
    const struct fit *fit = &seen->fit;
    bool recurs = is_kept(seen) && fit->sums > 1;
    bool grave = (recurs && fit->rich && (seen->marks > 1 || (fit->strange && fit->rich > 1))) ||
                 (seen->marks && is_too_regular(fit));
    bool is_total = is_kept(seen) && (seen->worded || (fit->strange && fit->terms > 2));
    bool weak = fit->rich && !(seen->any & LISTED) &&
                (is_total || (seen->marks && (recurs || fit->rich > 1)));
    return (struct doubt){grave || weak ? seen->line : 0, grave};
}

/* Rows that merely happen to add up, here and there, are loans and draw no warning. */
static struct doubt doubt_of(const struct evidence *seen, const struct layout *layout)
{
    bool sums_others = layout->signs == OTHER_ID_SIGNS;
    return sums_others && !(seen->all & SAME_ID) ? doubt_under_other_id(seen)
                                                 : doubt_under_own_id(seen, sums_others);
}

/* A row that does not add up stops the import where the other borrowers' rows like it all do. */
static struct doubt doubt_of_misfit(const struct evidence *seen, const struct journal *journal)
{
    const struct fit *fit = &seen->fit;
    if (!fit->misfits)
        return (struct doubt){0};
    uint32_t flags = fit->misfit->flags;
    bool numberless = journal->companions.named_loan_column != NO_COLUMN && !(flags & NUMBERED);
    bool grave = (flags & SURE && numberless) ||
                 (fit->rich && fit->misfits <= fit->sums &&
                  fit->sums + fit->misfits == fit->groups && (seen->numberless || seen->worded));
    return (struct doubt){grave || flags & SURE ? fit->misfit->line : 0, grave, true};
}

static void keep_graver(struct doubt *kept, struct doubt doubt)
{
    if (doubt.line && (!kept->line || doubt.grave > kept->grave))
        *kept = doubt;
}

static void leave_out(struct journal *journal, const struct evidence *seen,
                      const struct layout *layout, const char *reason)
{
    for (size_t i = 0; i < journal->entries.count; i++) {
        struct entry *entry = journal_entry(journal, i);
        if (entry->verdict != IS_PERSON || !(entry->flags & SUSPECT))
            continue;
        entry->verdict = layout->search == layout_of_last_row ? IS_TOTAL : IS_SUBTOTAL;
        entry->flags |= SETTLED;
    }
    if (journal->options->totals != TOTALS_GROUPS && !(seen->all & FILTERED))
        ledger_warn(journal->options, seen->line,
                    "the row was left out as a sum, 1 of %zu, since %s; give --totals groups "
                    "to confirm that, or --totals none if they are loans",
                    seen->fit.sums, reason);
}

/* With `told`, the user has said that there are such sums, and they need no proof. */
static bool judge_fit(struct patterns *patterns, struct journal *journal, tally stated,
                      const struct layout *layout, struct fit fit, unsigned told)
{
    struct evidence seen = weigh(journal, fit);
    struct doubt misfit = doubt_of_misfit(&seen, journal), doubt = doubt_of(&seen, layout);
    bool agrees = fit.sums && stated && stated == seen.rest;
    bool allowed = told && (told > 1 || fit.sums == fit.groups) && fit.sums &&
                   (layout->signs == OWN_ID_SIGNS || (fit.rich && seen.marks));
    keep_graver(&patterns->doubt, misfit);
    TRY(fit.sums && !misfit.grave && (agrees || allowed || doubt.line || is_proven(&seen, layout)));
    if (layout->signs == OTHER_ID_SIGNS && !(seen.all & SAME_ID)) {
        census_ask(journal);
        seen = weigh(journal, fit);
        doubt = doubt_of(&seen, layout);
        TRY(agrees || !(seen.any & VOUCHED) || seen.any & SAME_ID);
    }
    if (agrees || allowed || is_proven(&seen, layout)) {
        leave_out(journal, &seen, layout,
                  agrees ? "the file's total agrees only without them" : layout->reason);
        return true;
    }
    keep_graver(&patterns->doubt, seen.all & FILTERED ? (struct doubt){0} : doubt);
    return false;
}

static bool try_layout(struct patterns *patterns, struct journal *journal, tally stated,
                       const struct layout *layout, unsigned variant, unsigned told)
{
    struct fit fit = layout->search(journal, variant);
    bool found =
        (fit.sums || fit.misfits) && judge_fit(patterns, journal, stated, layout, fit, told);
    for (size_t i = 0; fit.sums && i < journal->entries.count; i++)
        journal_entry(journal, i)->flags &= ~(uint32_t)SUSPECT;
    return found;
}

bool patterns_find(struct patterns *patterns, struct journal *journal, tally stated)
{
    patterns->doubt = (struct doubt){0};
    /* Even when told, first try for a layout that the whole file keeps. */
    unsigned groups = journal->options->totals == TOTALS_GROUPS;
    for (unsigned told = groups; told <= 2 * groups; told++)
        for (size_t i = 0; i < COUNT_OF(layouts); i++)
            for (unsigned variant = 0; variant < layouts[i].variants && !(patterns->used >> i & 1);
                 variant++)
                if (try_layout(patterns, journal, stated, &layouts[i], variant, told)) {
                    patterns->used |= 1U << i;
                    return true;
                }
    return false;
}

static void open_row(struct entry *entry, bool is_sure)
{
    if (entry->verdict != IS_PERSON)
        return;
    entry->verdict = IS_OPEN;
    entry->flags |= is_sure ? LABELLED | HINTED | SURE : DOUBTFUL;
}

/* `foot` ends a page and `head` begins the next. Either may be NULL, and so may `loan`. */
static void open_edge(const struct journal *journal, const struct entry *loan, struct entry *foot,
                      struct entry *head, bool equal)
{
    struct entry *rows[] = {foot, head};
    bool numbered = loan && loan->flags & NUMBERED;
    if (loan && equal && !((foot->flags | head->flags) & OWN_CODE) &&
        (foot->flags & head->flags & CARRIED ||
         (foot->verdict == IS_PERSON && foot->flags & head->flags & SAME_ID))) {
        bool sure = foot->flags & head->flags & CARRIED ||
                    (numbered && !((foot->flags | head->flags) & NUMBERED));
        for (size_t i = 0;
             i < 2 && (sure || (loan->cells & ~foot->cells & ~head->cells) >> OUTLINE_COLUMNS); i++)
            open_row(rows[i], sure);
    }
    for (size_t i = 0; loan && i < 2; i++) {
        if (!rows[i] || (rows[i]->flags & (CARRIED | SAME_ID | OWN_CODE)) != (CARRIED | SAME_ID))
            continue;
        /* A balance that is brought forward from last year is a debt, and Transporte a purpose. */
        if (journal_mentions(journal, rows[i], CARRY_ALONE_WORDS)
                ? numbered && !(rows[i]->flags & NUMBERED)
            : journal_mentions(journal, rows[i], BROUGHT_WORDS) ? i && loan->cells & ~rows[i]->cells
                                                                : !i)
            open_row(rows[i], true);
    }
}

void patterns_open_carried(struct journal *journal)
{
    struct entry *loan = NULL, *foot = NULL;
    tally carried = 0;
    bool turned = false;
    for (size_t i = 0; i < journal->entries.count; i++) {
        struct entry *entry = journal_entry(journal, i);
        turned |= entry->verdict == IS_REPEAT;
        if (!(entry->flags & HAS_AMOUNT))
            continue;
        bool equal = foot && carried == journal_value(journal, i, FIGURE_SUM);
        if (turned || (equal && foot->flags & entry->flags & CARRIED && foot->flags & SAME_ID &&
                       loan && loan->cells & ~foot->cells))
            open_edge(journal, loan, foot, entry, equal);
        loan = foot && foot->verdict == IS_PERSON ? foot : loan;
        foot = entry;
        carried = journal_value(journal, i, FIGURE_SUM);
        turned = false;
    }
    open_edge(journal, loan, foot, NULL, false);
}
