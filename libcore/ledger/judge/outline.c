/* Outlining a row. */
#include "ledger/judge/outline.h"

#include "ledger/words/words.h"

enum {
    LEAST_WORDING = 4 /* letters, as in "Page"; fewer may be an id's prefix */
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

struct cell_outline outline_cell(struct span cell)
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
    struct cell_outline out = {hash, (uint32_t)cell.size, digits};
    out.is_date = out.digits >= 4 && out.digits < out.size && is_digit(cell.data[0]) &&
                  (text_is_date(cell) || is_month(cell));
    out.is_code = digits && digits < cell.size && !marks && !out.is_date && cell.data[0] != '-';
    return out;
}

void outline_of(struct outline *outline, const struct record *record, uint32_t hidden)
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
        cell = hidden >> i & 1 ? (struct cell_outline){0} : cell;
        outline->columns[i] = cell;
        outline->cells |= (uint64_t)(cell.size > 0) << i | (cell.digits ? DIGIT_BIT(i) : 0);
    }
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
