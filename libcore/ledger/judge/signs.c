/* Comparing a row with the loan above it. */
#include "ledger/judge/signs.h"

#include <stdlib.h>
#include <string.h>

#include "ledger/cells/label.h"
#include "ledger/words/words.h"

enum {
    /* Looking up words is slow. Past so many rows, no pattern can hold by chance, so a row that is
     * built like the one above and has another id is not searched. */
    SEARCHED_ROWS = 1000
};

/* A subtotal may have "3" or "3 loans" there: few digits, where numbers have many. */
static bool is_loan_number(const struct cell_outline *cell, const struct cell_outline *above,
                           struct span text)
{
    bool is_count = cell->size <= 2 && cell->digits == cell->size && above->size >= 4;
    return cell->digits && !is_count &&
           (!memchr(text.data, ' ', text.size) ||
            (!label_of_total(text) && 2 * cell->digits > cell->size) ||
            cell->size - cell->digits == above->size - above->digits);
}

uint32_t signs_of_loan(const struct neighbours *rows, const struct journal *journal,
                       const struct record *record)
{
    uint32_t flags = 0;
    for (size_t i = 0; i < rows->row.count; i++) {
        static const struct cell_outline none;
        const struct cell_outline *a = &rows->row.columns[i];
        const struct cell_outline *b = i < rows->above.count ? &rows->above.columns[i] : &none;
        bool numbered = i == journal->companions.named_loan_column &&
                        is_loan_number(a, b, record_cell(record, i));
        flags |= numbered ? NUMBERED : 0U;
        if (!a->size || a->hash == b->hash)
            continue;
        if (numbered || (a->is_date && b->is_date) ||
            (a->is_code && b->is_code && a->size - a->digits == b->size - b->digits))
            flags |= OWN_CODE;
        flags |= a->digits ? 0U : OWN_TEXT;
    }
    return flags;
}

/* A word for a total beside the id above, as in "Ana Total", names nobody else. */
static uint32_t label_flags(struct span cell, const char *above)
{
    static const uint32_t flags[] = {[MENTIONS_TOTAL] = HINTED,
                                     [WORD_FOR_TOTAL] = HINTED | NAMED,
                                     [SURE_LABEL] = HINTED | NAMED | SURE};
    enum total_label label = label_of_total(cell);
    size_t size = strlen(above), rest = cell.size - size - 1;
    if (label == MENTIONS_TOTAL && size && cell.size > size + 1 &&
        ((!memcmp(cell.data, above, size) && cell.data[size] == ' ' &&
          label_of_total(SPAN(cell.data + size + 1, rest)) >= WORD_FOR_TOTAL) ||
         (!memcmp(cell.data + rest + 1, above, size) && cell.data[rest] == ' ' &&
          is_digit(above[size - 1]) && label_of_total(SPAN(cell.data, rest)) >= WORD_FOR_TOTAL)))
        label = SURE_LABEL;
    return flags[label] | (label_is_carry(cell) ? CARRIED | HINTED : 0U);
}

/* Ids that count up one by one are no count of the rows. */
static bool counts_rows(const struct neighbours *rows, struct span id, const struct id *above)
{
    uint64_t number = 0, place = 1;
    for (size_t i = id.size; i-- > 0 && is_digit(id.data[i]) && place < UINT64_MAX / 100;
         place *= 10)
        number += place * (uint64_t)(id.data[i] - '0');
    TRY(number && number == rows->ids);
    uint64_t last = strtoull(above->normal + strcspn(above->normal, "0123456789"), NULL, 10);
    return (last != number && last + 1 != number) ||
           is_digit(id.data[0]) != is_digit(above->normal[0]);
}

/* A totals line may count the loans in their numbers' column. */
static bool may_be_count(const struct neighbours *rows, struct span cell)
{
    uint64_t number = 0;
    for (size_t i = 0; i < cell.size && number <= rows->ids; i++) {
        if (!is_digit(cell.data[i]) && !i)
            return false;
        number = is_digit(cell.data[i]) ? 10 * number + (uint64_t)(cell.data[i] - '0') : number;
    }
    return number <= rows->ids;
}

void signs_of_sum(struct entry *entry, struct neighbours *rows, const struct journal *journal,
                  const struct record *record, struct span id, const struct id *above)
{
    const struct outline *row = &rows->row;
    if (journal->options->totals == TOTALS_NONE)
        return;
    if (record_traits(record, journal->header.columns.of[AMOUNT_COLUMN + FIGURE_SUM]) & CELL_SUMS)
        entry->flags |= FORMULA;
    entry->flags |= counts_rows(rows, id, above) ? COUNTS : 0U;
    if (id.size && entry->shape.kind != SHAPE_CODE) {
        size_t size = strlen(above->typed);
        entry->flags |= label_flags(id, above->typed);
        if (entry->flags & (NAMED | CARRIED) ||
            (entry->flags & HINTED && text_mentions(id, SUBTOTAL_WORDS)))
            entry->flags |=
                LABELLED | (entry->flags & CARRIED && memchr(id.data, ' ', id.size) ? SURE : 0U);
        if (size && id.size > size + 2 && memmem(id.data, id.size, above->typed, size))
            entry->flags |= HINTED;
    }
    bool own_number = entry->flags & NUMBERED && entry->flags & OWN_CODE;
    if (own_number && !(entry->flags & SURE) &&
        !may_be_count(rows, record_cell(record, journal->companions.named_loan_column)))
        entry->flags &= ~(uint32_t)(LABELLED | HINTED | NAMED | CARRIED);
    char first[MAX_FOLDED_SIZE];
    if (rows->ids && !rows->kinds_differ && (id.size || row->columns[0].size) &&
        (rows->kinds_differ = row->columns[0].hash != rows->above.columns[0].hash) &&
        text_fold(first, record_cell(record, 0)) && text_among(first, TRAILER_WORDS))
        entry->flags |= TRAILER;

    bool alike = id.size && row->cells == rows->above.cells &&
                 !shapes_differ(entry->shape, rows->shape_above);
    if (id.size && rows->ids > SEARCHED_ROWS && alike &&
        (entry->flags & OWN_CODE || !(entry->flags & SAME_ID)))
        return;
    for (size_t i = 0; i < row->count; i++)
        if (row->columns[i].digits < row->columns[i].size &&
            (i >= rows->above.count || row->columns[i].hash != rows->above.columns[i].hash ||
             !(entry->flags & SAME_ID)))
            entry->flags |= label_flags(record_cell(record, i), above->typed);
    /* A sum may show its latest date, but it has no loan's number. */
    bool numberless =
        journal->companions.named_loan_column != NO_COLUMN && !(entry->flags & NUMBERED);
    if (!own_number && entry->flags & (SURE | (numberless ? NAMED | CARRIED : 0U)))
        entry->flags &= ~(uint32_t)OWN_CODE;
    if (!id.size && entry->flags & NAMED && !(entry->flags & OWN_CODE))
        entry->flags |= LABELLED;
}
