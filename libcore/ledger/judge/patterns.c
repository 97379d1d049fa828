/* Judging a layout. Equal loans are common, and so are loans that add up by chance, empty cells,
 * and people called Suma. So no row is judged alone: the whole file must keep the layout, and all
 * of its sums must be set apart from the loans in one way. */
#include "ledger/judge/patterns.h"

#include "ledger/judge/census.h"
#include "ledger/judge/layouts.h"
#include "ledger/words/words.h"

enum {
    /* Sums of several loans that, if the other groups have one too, are too many for chance. */
    MANY_SUMS = 3,
    /* The same where nothing marks them, and the other groups have none. */
    COUNTLESS_SUMS = 16
};

static const struct layout {
    layout_search *search;
    unsigned variants;
    bool of_others; /* its sums add up several borrowers */
    const char *reason;
} layouts[] = {
    {layout_of_last_row, 1, true, "it is marked as a total, and adds up all the others"},
    {layout_of_borrowers, 4, false, "each borrower's loans have such a row, which is their sum"},
    {layout_of_groups, 3, true, "each group of loans has such a row, which is their sum"},
};

struct evidence {
    struct fit fit;
    uint32_t all, any; /* the suspects' flags */
    tally rest;        /* the other loans' balances */
    uint64_t line;
    bool kept; /* by the whole file */

    /* What sets every one of them apart. */
    bool worded;     /* a word for a total, which no loan has */
    bool sure;       /* and which is nobody's name */
    bool lacking;    /* an empty cell, which every loan fills */
    bool numberless; /* no loan's number, which most loans have */
    bool bare;       /* nothing but an amount */
    bool marked;     /* any of those, or another kind of id */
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
    seen.sure = seen.all & SURE & ~elsewhere;
    /* A word among others, as in "Total Logistics", counts only if it recurs, and if the ids or the
     * loans' lack of such words set it apart. */
    seen.worded =
        seen.sure ||
        (!(elsewhere & NAMED) &&
         (seen.all & NAMED || (seen.all & HINTED && fit.sums > 1 && !(seen.any & CARRIED) &&
                               (fit.strange || !(elsewhere & HINTED)))));
    seen.numberless = !(seen.any & NUMBERED) && 2 * numbered > loans;
    seen.kept = fit.sums == fit.groups && (!fit.uneven || (fit.rich && seen.numberless));
    seen.lacking = seen.numberless || common & ~filled;
    seen.marked = seen.worded || seen.lacking || fit.strange;
    /* Under --fill-down, an amount alone on its line may well have had no id at all. */
    seen.bare = seen.all & FILLED_IN && !filled && (fit.terms > 2 || seen.lacking);
    return seen;
}

/* One row is no pattern. It must add up several loans, and be unlike a loan in two ways. */
static bool is_lone_sum(const struct evidence *seen)
{
    bool counts = seen->all & COUNTS && (seen->marked || seen->all & NAMED);
    return seen->fit.rich && (counts || seen->bare || (seen->worded && seen->numberless) ||
                              (seen->sure && seen->fit.strange));
}

/* The weaker the mark, the more of the rows must add up several loans. Under an id of its own, a
 * mistake would clear a person and not only lower her debt, so a word is not enough there. */
static bool is_proven(const struct evidence *seen, const struct layout *layout)
{
    const struct fit *fit = &seen->fit;
    TRY(seen->kept);
    if (fit->sums == 1)
        return is_lone_sum(seen);
    if (seen->sure || seen->numberless || (seen->bare && fit->rich > 1))
        return fit->rich || !layout->of_others || fit->strange;
    if (layout->of_others)
        return fit->rich &&
               (seen->lacking ? seen->worded || fit->strange : seen->worded && fit->strange);
    return seen->worded ? fit->rich > 0 : seen->lacking && fit->rich >= MANY_SUMS;
}

/* What falls short of proof is counted. It stops the import if it is too regular for chance, or
 * lacks the number that loans have. It warns if the file keeps it, or mostly does and marks it.
 * Rows that merely happen to add up, here and there, draw no warning. */
static struct doubt doubt_of(const struct evidence *seen, const struct layout *layout)
{
    const struct fit *fit = &seen->fit;
    bool regular = fit->rich >= MANY_SUMS && 4 * fit->sums >= 3 * fit->groups;
    bool grave, weak;
    if (layout->of_others && !(seen->all & SAME_ID)) {
        /* Counting these would only give a debt to an id that is nobody's. */
        grave = (regular && seen->marked) || (seen->kept && fit->rich > 1 && fit->strange);
        weak =
            fit->rich && seen->marked && !(seen->any & LISTED) &&
            (fit->rich > 1 ||
             (seen->kept && (fit->sums > 1 || seen->worded || (fit->strange && fit->terms > 2))));
    } else {
        grave = (regular && (seen->kept || seen->worded || fit->rich >= COUNTLESS_SUMS)) ||
                (seen->numberless && (seen->kept || seen->worded)) ||
                (layout->of_others && seen->kept && seen->all & FILLED_IN && fit->groups == 1);
        weak = regular || (seen->worded && seen->lacking) ||
               (seen->kept ? fit->rich || seen->marked
                           : fit->rich && seen->marked && 2 * fit->sums > fit->groups);
    }
    return (struct doubt){grave || weak ? seen->line : 0, grave};
}

/* A row that is marked as a sum and is none stops the import if it has no loan's number, and the
 * label or the other borrowers' rows leave no doubt. It warns if every borrower has such a row. */
static struct doubt doubt_of_misfit(const struct evidence *seen, const struct journal *journal)
{
    const struct fit *fit = &seen->fit;
    if (!fit->misfits)
        return (struct doubt){0};
    uint32_t flags = fit->misfit->flags;
    bool numberless = journal->companions.named_loan_column != NO_COLUMN && !(flags & NUMBERED);
    bool is_last = flags & SAME_ID; /* a word in her first row may be her name */
    bool like_others =
        fit->rich && fit->misfits <= fit->sums && fit->sums + fit->misfits == fit->groups;
    bool all_named = fit->named == fit->groups && fit->groups > 1 &&
                     ((fit->every_borrower && is_last) || like_others);
    bool sure = is_last && flags & SURE,
         grave = numberless && (sure || (like_others && seen->numberless));
    return (struct doubt){
        grave || sure || all_named || (like_others && seen->worded) ? fit->misfit->line : 0, grave,
        true};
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
                   (!layout->of_others || (fit.rich && seen.marked));
    keep_graver(&patterns->doubt, misfit);
    TRY(fit.sums && !misfit.grave && (agrees || allowed || doubt.line || is_proven(&seen, layout)));
    if (layout->of_others && !(seen.all & SAME_ID)) {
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
