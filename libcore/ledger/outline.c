/* Outlining a row. */
#include "ledger/outline.h"

#include "ledger/journal.h"
#include "ledger/words.h"

enum {
    LEAST_REFERENCE_DIGITS = 4,
    LEAST_WORDING = 4
};

/* FNV-1a. A collision can cost a warning, and no more. */
static const uint32_t print_start = 2166136261U;

static uint32_t mix(uint32_t hash, uint32_t value)
{
    return (hash ^ value) * 16777619U;
}

/* Like 2026-11 or 11/2026. */
static bool is_month(struct span cell)
{
    const uint8_t *c = cell.data;
    return cell.size == 7 && ((c[4] == '-' && c[0] == '2' && c[1] == '0' && c[5] <= '1') ||
                              (c[2] == '/' && c[3] == '2' && c[4] == '0' && c[0] <= '1'));
}

static struct cell_outline outline_cell(struct span cell)
{
    uint32_t hash = print_start, digits = 0, marks = 0;
    for (size_t i = 0; i < cell.size; i++) {
        uint8_t c = cell.data[i];
        hash = mix(hash, c);
        if (is_digit(c))
            digits++;
        else
            marks += c == '.' || c == ',' || c == ' ' || c == '$' || c == '%' || c >= 0x80;
    }
    struct cell_outline out = {hash, (uint32_t)cell.size, digits, marks};
    out.is_date = out.digits >= 4 && out.digits < out.size && is_digit(cell.data[0]) &&
                  (text_is_date(cell) || is_month(cell));
    return out;
}

void outline_of(struct outline *outline, const struct header *header, const struct record *record)
{
    outline->cells = outline->filled = 0;
    outline->hash = print_start;
    outline->count = record->count < OUTLINE_COLUMNS ? record->count : OUTLINE_COLUMNS;
    for (size_t i = 0; i < record->count; i++) {
        struct cell_outline cell = outline_cell(record_cell(record, i));
        outline->hash = mix(outline->hash, cell.hash);
        outline->filled += cell.size > 0;
        if (i >= OUTLINE_COLUMNS)
            continue;
        for (enum column_role role = ID_COLUMN; role <= INQUIRY_COLUMN; role++)
            if (header->columns[role] == i)
                cell = (struct cell_outline){0};
        outline->columns[i] = cell;
        outline->cells |= (uint64_t)((cell.size > 0) | (cell.digits > 0) << 1) << 2 * i;
    }
}

static bool is_code(const struct cell_outline *cell)
{
    return cell->is_date || (cell->digits && !cell->marks && cell->digits < cell->size);
}

uint32_t outline_compare(const struct outline *row, const struct outline *above)
{
    uint32_t flags = 0;
    for (size_t i = 0; i < row->count && i < above->count; i++) {
        const struct cell_outline *a = &row->columns[i], *b = &above->columns[i];
        if (a->hash == b->hash || !a->digits || !b->digits)
            continue;
        if (is_code(a) && is_code(b) && a->size - a->digits == b->size - b->digits)
            flags |= OWN_CODE;
        else if (a->size == b->size && a->digits == a->size && b->digits == b->size)
            flags |= OWN_NUMBER;
    }
    return flags;
}

bool outline_is_reference(const struct cell_outline *cell)
{
    return !cell->is_date &&
           (is_code(cell) || (cell->digits == cell->size && cell->size >= LEAST_REFERENCE_DIGITS));
}

uint32_t outline_wording(const struct record *record)
{
    uint32_t hash = mix(print_start, (uint32_t)record_filled(record));
    size_t letters = 0;
    for (size_t i = 0; i < record->count; i++)
        for (size_t at = 0; at < record->cells[i].size; at++)
            if (record->cells[i].data[at] >= 'A') {
                hash = mix(hash, record->cells[i].data[at]);
                letters++;
            }
    return letters >= LEAST_WORDING ? hash : 0;
}
