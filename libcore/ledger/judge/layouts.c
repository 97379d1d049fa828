/* Finding, by arithmetic and position, the rows that each layout would make sums. */
#include "ledger/judge/layouts.h"

#define NONE SIZE_MAX

enum {
    /* A search that needs no sign gives up after so many groups, unless a quarter have had sums. */
    TRIAL_GROUPS = 1000
};

static bool is_hopeless(const struct journal *journal, const struct fit *fit)
{
    return fit->groups > TRIAL_GROUPS && 4 * fit->sums < fit->groups &&
           journal->options->totals != TOTALS_GROUPS;
}

static bool is_loan(const struct journal *journal, size_t index)
{
    const struct entry *entry = journal_entry(journal, index);
    return entry->verdict == IS_PERSON && !(entry->flags & NO_BALANCE);
}

/* Her first row may be a sum that has been found already. */
static bool begins_borrower(const struct entry *entry)
{
    return (entry->flags & (HAS_ID | SAME_ID)) == HAS_ID &&
           (entry->verdict == IS_PERSON || entry->flags & SETTLED ||
            entry->shape.kind == SHAPE_CODE);
}

static bool is_sum_of(const struct journal *journal, size_t index, const struct running *from,
                      const struct running *to)
{
    return journal_value(journal, index, FIGURE_SUM) && journal_adds_up(journal, index, from, to);
}

static void suspect(struct fit *fit, struct entry *entry, uint64_t terms, bool is_rich)
{
    entry->flags |= SUSPECT;
    fit->sums++;
    fit->named += (entry->flags & NAMED) != 0;
    fit->rich += terms > 1 && is_rich;
    fit->terms = terms;
}

static void misfit(struct fit *fit, const struct entry *entry)
{
    fit->named += (entry->flags & NAMED) != 0;
    if (!fit->misfits++ || (entry->flags & SURE && !(fit->misfit->flags & SURE)))
        fit->misfit = entry;
}

/* Among names, a word for a total in the id is what sets it apart. */
static bool is_strange(const struct entry *entry, const struct entry *loan)
{
    return entry->shape.kind == SHAPE_CODE
               ? shapes_differ(entry->shape, loan->shape)
               : (entry->flags & (HINTED | SAME_ID | OWN_CODE)) == HINTED;
}

struct fit layout_of_last_row(struct journal *journal, unsigned variant)
{
    struct fit fit = {.groups = 1};
    struct running all = {0};
    size_t last = NONE, above = NONE, borrowers = 0;
    (void)variant;
    for (size_t i = 0; i < journal->entries.count; i++) {
        borrowers += begins_borrower(journal_entry(journal, i));
        if (!is_loan(journal, i))
            continue;
        if ((above = last) != NONE)
            running_add(&all, journal, above);
        last = i;
    }
    if (all.terms < 2 || borrowers < 2)
        return fit;
    struct entry *entry = journal_entry(journal, last);
    /* The loans may all have been counted twice, with their subtotals. */
    bool of_half =
        (entry->flags & FILLED_IN || (entry->flags & NAMED && !(entry->flags & SAME_ID))) &&
        all.terms > 3 && 2 * journal_value(journal, last, FIGURE_SUM) == all.sums[FIGURE_SUM];
    if ((!(entry->flags & OWN_CODE) || entry->flags & COUNTS) &&
        (is_sum_of(journal, last, NULL, &all) || of_half))
        suspect(&fit, entry, all.terms, true);
    fit.strange = is_strange(entry, journal_entry(journal, above));
    return fit;
}

static bool has_form_of(const struct entry *entry, const struct entry *model)
{
    return (uint32_t)entry->cells == (uint32_t)model->cells &&
           !shapes_differ(entry->shape, model->shape) &&
           !((entry->flags ^ model->flags) & (HINTED | FILLED_IN | NUMBERED));
}

static const struct entry *model_of_groups(const struct journal *journal, unsigned variant)
{
    struct running since = {0};
    const struct entry *above = NULL;
    size_t count = journal->entries.count;
    for (size_t step = 0; step < count; step++) {
        size_t i = variant ? step : count - 1 - step;
        const struct entry *entry = journal_entry(journal, i);
        if (!is_loan(journal, i))
            continue;
        if (variant < 2 ||
            (since.terms > 1 && is_sum_of(journal, i, NULL, &since) &&
             (entry->flags & HINTED || above->cells & ~entry->cells || is_strange(entry, above))))
            return entry;
        running_add(&since, journal, i);
        above = entry;
    }
    return NULL;
}

struct fit layout_of_groups(struct journal *journal, unsigned variant)
{
    struct fit fit = {.strange = true};
    struct running since = {0};
    const struct entry *model = model_of_groups(journal, variant), *loan = NULL;
    size_t count = journal->entries.count, borrowers = 0;
    for (size_t step = 0; model && step < count && !is_hopeless(journal, &fit); step++) {
        size_t i = variant == 1 ? count - 1 - step : step;
        struct entry *entry = journal_entry(journal, i);
        borrowers += begins_borrower(entry);
        if (!is_loan(journal, i) || !(entry->flags & HAS_AMOUNT))
            continue;
        if (!has_form_of(entry, model) || (entry->flags & NUMBERED && entry->flags & OWN_CODE)) {
            running_add(&since, journal, i);
            loan = entry;
            continue;
        }
        fit.groups++;
        if (loan && is_sum_of(journal, i, NULL, &since)) {
            suspect(&fit, entry, since.terms, borrowers > 1);
            fit.strange &= is_strange(entry, loan);
        }
        since = (struct running){0};
        borrowers = 0;
    }
    fit.groups += since.terms > 0 || fit.groups == 1; /* one row is no pattern */
    return fit;
}

/* One borrower's consecutive rows. */
struct run {
    size_t ends[2];     /* the last and the first */
    uint64_t common[2]; /* the cells that all fill but that one */
    bool varied;        /* the second has a code or a date of its own */
    bool alike;         /* it has the very words of the first, so they are her name and no label */
    struct running sums;
    bool is_strange; /* her id is unlike the one before */
    tally before;    /* the balances since the last id that had one row */
};

static void try_run(struct fit *fit, struct journal *journal, const struct run *run,
                    unsigned variant, size_t *alone, size_t *pairs)
{
    size_t end = variant % 2, index = run->ends[end];
    struct entry *entry = journal_entry(journal, index);
    if (run->sums.rows < 2 || run->sums.terms < 2) {
        /* A branch's subtotal, under its code, is half of the rows before it, and no borrower. */
        *alone +=
            run->sums.terms && !(run->is_strange && 2 * run->sums.sums[FIGURE_SUM] == run->before);
        return;
    }
    fit->groups++;
    uint64_t lacking = run->common[end] & ~entry->cells;
    bool marked = lacking || entry->flags & HINTED;
    if ((end ? entry->flags & NUMBERED ||
                   (marked ? run->alike && (variant < 2 || run->sums.rows == 2) : run->varied)
             : entry->flags & OWN_CODE) ||
        (!marked && variant < 2))
        return;
    struct running own = {0};
    running_add(&own, journal, index);
    if (is_sum_of(journal, index, &own, &run->sums)) {
        suspect(fit, entry, run->sums.terms - 1, true);
        *pairs += run->sums.rows == 2;
    } else if (entry->flags & NAMED || (!end && lacking >> OUTLINE_COLUMNS)) {
        misfit(fit, entry);
    }
}

struct fit layout_of_borrowers(struct journal *journal, unsigned variant)
{
    struct fit fit = {0};
    struct run run = {0};
    size_t alone = 0, pairs = 0;
    bool is_new = true;
    for (size_t i = 0; i < journal->entries.count && !(variant >= 2 && is_hopeless(journal, &fit));
         i++) {
        const struct entry *entry = journal_entry(journal, i);
        is_new |= begins_borrower(entry);
        if (!is_loan(journal, i))
            continue;
        if (is_new) {
            try_run(&fit, journal, &run, variant, &alone, &pairs);
            run = (struct run){
                {i, i},
                {UINT64_MAX, UINT64_MAX},
                .is_strange =
                    shapes_differ(entry->shape, journal_entry(journal, run.ends[0])->shape),
                .before = run.sums.rows > 1 ? run.before + run.sums.sums[FIGURE_SUM] : 0};
        } else {
            run.common[0] &= journal_entry(journal, run.ends[0])->cells;
            run.common[1] &= entry->cells;
            run.varied |= run.sums.rows == 1 && entry->flags & OWN_CODE;
            run.alike |=
                run.sums.rows == 1 && !(entry->flags & OWN_TEXT) && entry->cells == run.common[0];
            run.ends[0] = i;
        }
        running_add(&run.sums, journal, i);
        is_new = false;
    }
    try_run(&fit, journal, &run, variant, &alone, &pairs);
    fit.uneven = alone && pairs;
    fit.every_borrower = !alone;
    return fit;
}
