/* Keeping the rows' entries, amounts and texts. */
#include "ledger/judge/journal.h"

#include <stdio.h>
#include <string.h>

#include "ledger/amount.h"
#include "ledger/words/words.h"

enum {
    MAX_TALLY_DIGITS = 27 /* so that billions of them can be added */
};

void journal_init(struct journal *journal, const struct ledger_options *options,
                  const char *currency, struct ledger_summary *summary)
{
    *journal = (struct journal){.options = options,
                                .currency = currency,
                                .summary = summary,
                                .figures = ledger_figures(options),
                                .undecided = {sizeof(struct undecided)},
                                .entries = {sizeof(struct entry)},
                                .texts = {sizeof(struct entry_text)}};
    FOR_EACH_FIGURE (figure, AMOUNT_FIGURES) {
        journal->values[figure].item_size = sizeof(tally);
        column_init(&journal->amounts[figure], currency, options->decimal_mark);
        journal->amounts[figure].cr = options->cr;
    }
}

void journal_release(struct journal *journal)
{
    FOR_EACH_FIGURE (figure, AMOUNT_FIGURES) {
        pile_release(&journal->values[figure]);
        writer_release(&journal->captions[figure]);
    }
    pile_release(&journal->entries);
    pile_release(&journal->texts);
    pile_release(&journal->undecided);
    arena_release(&journal->arena);
    companions_release(&journal->companions);
    header_release(&journal->header);
}

static const char *keep(struct journal *journal, const char *text)
{
    return *text ? arena_copy(&journal->arena, SPAN(text, strlen(text) + 1)) : "";
}

void journal_add(struct journal *journal, const struct entry *entry, const tally values[FIGURES],
                 const struct entry_text *text)
{
    size_t count = journal->entries.count;
    struct entry *last = count ? journal_entry(journal, count - 1) : NULL;
    if (!journal->figures && !text && last && !last->text && last->rows < UINT32_MAX &&
        !((last->flags ^ entry->flags) & (OFFERED | FILTERED | HIDDEN))) {
        last->rows++;
        return;
    }
    struct entry *added = pile_add(&journal->entries);
    *added = *entry;
    FOR_EACH_FIGURE (figure, journal->figures)
        *(tally *)pile_add(&journal->values[figure]) = values[figure];
    if (!text)
        return;
    *(struct entry_text *)pile_add(&journal->texts) = (struct entry_text){
        keep(journal, text->id), keep(journal, text->row), keep(journal, text->fault)};
    added->text = (uint32_t)journal->texts.count;
}

struct entry_text journal_text(const struct journal *journal, const struct entry *entry)
{
    return entry->text ? *(struct entry_text *)pile_at(&journal->texts, entry->text - 1)
                       : (struct entry_text){"", "", ""};
}

struct quoted journal_quote_cells(struct span cells)
{
    struct quoted quoted = text_quote(cells);
    for (char *tab; (tab = strchr(quoted.text, '\t'));)
        *tab = ' ';
    return quoted;
}

struct quoted journal_quote(const struct journal *journal, const struct entry *entry)
{
    struct quoted name = journal_quote_cells(span_of_text(journal_text(journal, entry).row));
    struct quoted quoted = name;
    if (entry->verdict == IS_SHEET_NAME)
        snprintf(quoted.text, sizeof quoted.text, "sheet %.56s", name.text);
    return entry->text ? quoted : (struct quoted){"the row"};
}

bool journal_mentions(const struct journal *journal, const struct entry *entry, const char *list)
{
    return text_mentions(span_of_text(journal_text(journal, entry).row), list);
}

size_t journal_table_end(const struct journal *journal)
{
    size_t end = journal->entries.count;
    while (end && journal_entry(journal, end - 1)->verdict != IS_PERSON)
        end--;
    return end;
}

bool journal_adds_up(const struct journal *journal, size_t index, const struct running *from,
                     const struct running *to)
{
    const struct entry *entry = journal_entry(journal, index);
    uint64_t terms = to->terms - (from ? from->terms : 0);
    TRY(terms && entry->flags & HAS_AMOUNT);
    FOR_EACH_FIGURE (figure, journal->figures) {
        tally value = journal_value(journal, index, figure);
        tally sum = to->sums[figure] - (from ? from->sums[figure] : 0);
        TRY(!value || value == sum ||
            (terms > 1 && (entry->flags & HINTED || entry->decimals[figure]) &&
             tally_is_near(sum, terms, value, entry->decimals[figure])));
    }
    return true;
}

/* Each rounding is off by at most half of the total's last place. */
bool tally_is_near(tally sum, uint64_t terms, tally value, unsigned decimals)
{
    tally place = TALLY_ONE;
    while (decimals--)
        place /= 10;
    return 2 * (sum < value ? value - sum : sum - value) < place * (terms + 1);
}

tally tally_of(const struct number *number)
{
    const char *digits = number->digits + strspn(number->digits, "0");
    long size = (long)strlen(digits), kept = size + number->exponent + TALLY_DECIMALS;
    tally value = 0;
    for (long i = 0; size && i < kept && i < MAX_TALLY_DIGITS; i++)
        value = 10 * value + (i < size ? digits[i] - '0' : 0);
    value += kept >= 0 && kept < size && digits[kept] >= '5';
    return number->negative ? -value : value;
}

struct quoted tally_format(tally value)
{
    struct quoted out;
    int size = snprintf(
        out.text, sizeof out.text, "%s%s", value < 0 ? "-" : "",
        amount_format((unsigned __int128)(value < 0 ? -value : value), TALLY_DECIMALS).text);
    for (int i = 2; i < TALLY_DECIMALS && out.text[size - 1] == '0'; i++)
        out.text[--size] = 0;
    return out;
}
