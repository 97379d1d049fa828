/* A row that equals the sum of its neighbours may still be a loan: two equal loans are common. So
 * it takes more: a label, cells left empty that loans fill, or a total that agrees only without it.
 */
#include "ledger/lookalikes.h"

#include <stdlib.h>

#include "ledger/marked_sums.h"
#include "ledger/subtotals.h"

static bool is_loan(const struct journal *journal, size_t index)
{
    return journal_entry(journal, index)->verdict == IS_PERSON;
}

/* One borrower's consecutive rows. */
struct run {
    size_t ends[2]; /* the first and the last */
    size_t rows, terms;
    tally sum;
};

static bool next_run(const struct journal *journal, size_t *at, struct run *run)
{
    *run = (struct run){0};
    for (; *at < journal->entries.count; ++*at) {
        const struct entry *entry = journal_entry(journal, *at);
        if (!is_loan(journal, *at) || entry->flags & NO_AMOUNT)
            continue;
        if (run->rows && (!(entry->flags & SAME_ID) ||
                          (is_loan(journal, *at - 1) && (journal_entry(journal, *at - 1)->flags &
                                                         (NO_AMOUNT | SAME_ID)) == NO_AMOUNT)))
            break;
        run->ends[0] = run->rows++ ? run->ends[0] : *at;
        run->ends[1] = *at;
        run->sum += journal_value(journal, *at, BALANCES);
        run->terms += journal_value(journal, *at, BALANCES) != 0;
    }
    return run->rows;
}

enum likeness {
    NO_SUM,
    FALSE_SUM,   /* the row is set apart as a sum is, but has another amount */
    BARE_SUM,    /* the row is the sum of the run's others */
    SPARSE_SUM,  /* and lacks something that all of them have */
    STRANGE_SUM, /* and has an id of another shape */
    LABELLED_SUM,
};

static enum likeness likeness_of(const struct journal *journal, const struct run *run, size_t end)
{
    size_t index = run->ends[end];
    const struct entry *entry = journal_entry(journal, index);
    tally value = journal_value(journal, index, BALANCES);
    bool exact = 2 * value == run->sum;
    if (run->rows < 2 || !value || (!exact && (!end || entry->flags & (OWN_CODE | OWN_NUMBER))))
        return NO_SUM;
    uint64_t common = UINT64_MAX;
    uint32_t hinted = HINTED;
    for (size_t i = run->ends[0]; i <= run->ends[1]; i++)
        if (i != index && is_loan(journal, i)) {
            common &= journal_entry(journal, i)->cells;
            hinted &= ~journal_entry(journal, i)->flags;
        }
    bool sparse = common & ~entry->cells;
    if (!exact && !sparse)
        return NO_SUM;
    if (!exact &&
        !(run->terms > 2 && (entry->decimals[BALANCES] || entry->flags & NAMED_TOTAL) &&
          subtotals_is_near(run->sum - value, run->terms - 1, value, entry->decimals[BALANCES])))
        return FALSE_SUM;
    if (end && (entry->flags & NAMED_TOTAL || (entry->flags & hinted && sparse)))
        return LABELLED_SUM;
    const struct entry *later = end ? entry : journal_entry(journal, index + 1);
    if (later->flags & OWN_CODE && (end || !sparse))
        return NO_SUM;
    return sparse ? SPARSE_SUM : later->flags & OWN_NUMBER ? NO_SUM : BARE_SUM;
}

/* What speaks for subtotals at one end of each run. */
struct evidence {
    size_t sums, sparse, labelled;
    size_t rich, sparse_rich; /* of two loans or more */
    tally amount;
    uint64_t line;
    size_t false_sums;
    const struct entry *false_sum; /* the first */
    uint64_t cells;                /* of the last sparse sum of two loans or more */
};

struct survey {
    size_t runs, long_runs;
    tally sum;
    struct evidence ends[2];
};

static struct survey survey_runs(const struct journal *journal)
{
    struct survey survey = {0};
    struct run run;
    for (size_t at = 0; next_run(journal, &at, &run);) {
        survey.runs += run.terms > 0;
        survey.long_runs += run.terms > 1;
        survey.sum += run.sum;
        for (size_t end = 0; end < 2; end++) {
            struct evidence *evidence = &survey.ends[end];
            enum likeness likeness = likeness_of(journal, &run, end);
            const struct entry *entry = journal_entry(journal, run.ends[end]);
            if (likeness == FALSE_SUM && !evidence->false_sums++)
                evidence->false_sum = entry;
            if (likeness < BARE_SUM)
                continue;
            if (run.terms > 2 && likeness >= SPARSE_SUM)
                evidence->cells = entry->cells;
            evidence->sums++;
            evidence->sparse += likeness >= SPARSE_SUM;
            evidence->labelled += likeness == LABELLED_SUM;
            evidence->rich += run.terms > 2;
            evidence->sparse_rich += run.terms > 2 && likeness >= SPARSE_SUM;
            evidence->amount += journal_value(journal, run.ends[end], BALANCES);
            if (!evidence->line)
                evidence->line = entry->line;
        }
    }
    return survey;
}

static void withdraw(struct journal *journal, size_t end, enum likeness least)
{
    struct run run;
    for (size_t at = 0; next_run(journal, &at, &run);)
        if (likeness_of(journal, &run, end) >= least)
            journal_entry(journal, run.ends[end])->verdict = IS_SUBTOTAL;
}

/* Whether a row below the table has this amount. */
static bool is_stated(const struct journal *journal, tally amount)
{
    for (size_t i = journal_table_end(journal); amount && i < journal->entries.count; i++)
        if (journal_value(journal, i, BALANCES) == amount)
            return true;
    return false;
}

/* Whether the other borrowers' rows show that one which does not add up is meant as a subtotal. */
static bool has_false_sum(const struct journal *journal, const struct survey *survey)
{
    const struct evidence *last = &survey->ends[1];
    TRY(last->false_sums && last->sparse_rich && last->false_sums <= last->sparse &&
        last->false_sum->cells == last->cells);
    return journal->options->totals == TOTALS_GROUPS ||
           (last->sparse + last->false_sums == survey->long_runs &&
            (last->cells || last->sparse_rich >= 2));
}

static struct doubt find_in_runs(struct journal *journal, struct survey survey)
{
    const struct evidence *ends = survey.ends;
    size_t end = ends[1].rich + ends[1].sparse >= ends[0].rich + ends[0].sparse;
    const struct evidence *seen = &ends[end];
    if (!seen->sums || is_stated(journal, survey.sum))
        return (struct doubt){0};
    if (has_false_sum(journal, &survey))
        return (struct doubt){ends[1].false_sum->line, true, true};
    bool every_group = seen->sums == survey.long_runs, every_borrower = seen->sums == survey.runs;
    if (is_stated(journal, survey.sum - seen->amount) ||
        (every_group && seen->sparse == seen->sums && seen->rich && seen->sums >= 2))
        withdraw(journal, end, BARE_SUM);
    else if (journal->options->totals == TOTALS_GROUPS)
        withdraw(journal, end, seen->sparse ? SPARSE_SUM : BARE_SUM);
    else if (seen->labelled)
        withdraw(journal, end, LABELLED_SUM);
    else if ((every_group && seen->sparse_rich) ||
             (every_borrower && survey.runs >= 2 && (seen->rich || seen->sparse == seen->sums)) ||
             (seen->sparse_rich >= 2 && 2 * seen->sparse > survey.long_runs))
        return (struct doubt){seen->line, true};
    else if ((seen->sparse || seen->rich) && 2 * seen->sums > survey.long_runs)
        return (struct doubt){seen->line};
    return (struct doubt){0};
}

/* The loans since the last row that was none. */
struct group {
    tally sum;
    size_t terms, borrowers;
    uint64_t common;
    struct shape last;
    bool alike; /* in the shapes of their ids */
};

static bool is_unlike(const struct group *group, const struct entry *entry)
{
    struct shape shape = entry->shape, last = group->last;
    return shape.kind != last.kind ||
           (shape.kind == SHAPE_CODE &&
            (shape.letters != last.letters || abs(shape.length - last.length) > 1));
}

static void join(struct group *group, const struct entry *entry, tally value)
{
    group->common = group->terms ? group->common & entry->cells : entry->cells;
    group->alike = !group->terms || (group->alike && !is_unlike(group, entry));
    group->sum += value;
    group->terms += value != 0;
    group->borrowers += !(entry->flags & SAME_ID);
    group->last = entry->shape;
}

/* A last row with a strange id, whose amount is the sum or the number of all the others. */
static bool is_trailer(const struct group *all, const struct entry *entry, tally value)
{
    return all->terms > 2 && all->alike && is_unlike(all, entry) &&
           !(entry->flags & (VOUCHED | OWN_CODE | SAME_ID)) &&
           (value == all->sum || (value == all->terms * TALLY_ONE && !entry->decimals[BALANCES]));
}

/* For a row with another id than its neighbours', whose amount is their sum. */
static enum likeness likeness_after(const struct group *group, const struct entry *entry,
                                    bool is_last, bool has_precedent)
{
    bool sparse = group->common & ~entry->cells;
    bool unlike = is_unlike(group, entry);
    bool hinted_id = entry->flags & HINTED && entry->shape.kind != SHAPE_CODE;
    if (entry->flags & (VOUCHED | OWN_CODE) && !(entry->flags & LISTED))
        return NO_SUM;
    if (entry->flags & ECHOES && (entry->flags & HINTED || sparse || group->terms > 1))
        return LABELLED_SUM;
    if (is_last && entry->flags & NAMED_TOTAL)
        return LABELLED_SUM;
    if (group->terms < 2 && !has_precedent)
        return NO_SUM;
    if (hinted_id || entry->flags & COUNTS || (entry->flags & FILLED_IN && (sparse || is_last)) ||
        (unlike && entry->flags & (NAMED_TOTAL | HINTED)))
        return LABELLED_SUM;
    if (entry->flags & SAME_ID)
        return NO_SUM;
    if (group->alike && group->borrowers > 1 && shape_is_stub(entry->shape, group->last) &&
        !(entry->flags & LISTED))
        return STRANGE_SUM;
    if (sparse)
        return unlike ? STRANGE_SUM : SPARSE_SUM;
    return (unlike && group->terms > 2) || entry->flags & (NAMED_TOTAL | HINTED) ||
                   (is_last && group->terms > 2)
               ? BARE_SUM
               : NO_SUM;
}

static struct doubt find_after_groups(struct journal *journal)
{
    struct group groups[3] = {0}, *recent = &groups[0], *run = &groups[1], *all = &groups[2];
    struct doubt doubt = {0};
    size_t end = journal_table_end(journal), sparse = 0;
    bool found = false, told = journal->options->totals == TOTALS_GROUPS;
    for (size_t i = 0; i < end; i++) {
        struct entry *entry = journal_entry(journal, i);
        tally value = journal_value(journal, i, BALANCES);
        if (!is_loan(journal, i) || entry->flags & NO_AMOUNT) {
            *recent = (struct group){0};
            continue;
        }
        enum likeness likeness =
            i + 1 == end && is_trailer(all, entry, value) ? LABELLED_SUM : NO_SUM;
        for (size_t g = 0; value && !likeness && g < COUNT_OF(groups); g++)
            if (groups[g].sum == value && (&groups[g] != run || entry->flags & (HINTED | ECHOES)))
                likeness = likeness_after(&groups[g], entry, i + 1 == end, found || told);
        if (likeness >= SPARSE_SUM)
            *recent = (struct group){0};
        if (likeness == LABELLED_SUM || (likeness && told)) {
            entry->verdict = IS_SUBTOTAL;
            *recent = *run = (struct group){0};
            found = true;
            continue;
        }
        sparse += likeness == STRANGE_SUM ? 2 : likeness == SPARSE_SUM;
        doubt = (struct doubt){doubt.line || !likeness ? doubt.line : entry->line, sparse >= 2};
        if (!(entry->flags & SAME_ID))
            *run = (struct group){0};
        for (size_t g = likeness >= SPARSE_SUM; g < COUNT_OF(groups); g++)
            join(&groups[g], entry, value);
    }
    return is_stated(journal, all->sum) ? (struct doubt){0} : doubt;
}

static struct doubt graver(struct doubt first, struct doubt second)
{
    return first.grave || !second.line ? first : second;
}

struct doubt lookalikes_find(struct journal *journal)
{
    if (journal->options->totals == TOTALS_NONE || !journal_has(journal, BALANCES))
        return (struct doubt){0};
    struct doubt carried = marked_sums_find_carried(journal);
    struct survey survey = survey_runs(journal);
    struct doubt own = find_in_runs(journal, survey), other = find_after_groups(journal);
    if (!is_stated(journal, survey.sum))
        other = graver(other, marked_sums_find_labelled(journal));
    return graver(graver(own, other), carried);
}
