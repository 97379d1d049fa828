/* Taking cells from a row. */
#include "ledger/records.h"

#include "ledger/words/text.h"

struct span record_cell(const struct record *record, size_t column)
{
    return column < record->count ? text_trim(record->cells[column]) : SPAN("", 0);
}

size_t record_filled(const struct record *record)
{
    size_t filled = 0;
    for (size_t i = 0; i < record->count; i++)
        filled += record_cell(record, i).size > 0;
    return filled;
}

struct span record_first(const struct record *record)
{
    struct span cell = SPAN("", 0);
    for (size_t i = 0; i < record->count && !cell.size; i++)
        cell = record_cell(record, i);
    return cell;
}

unsigned record_traits(const struct record *record, size_t column)
{
    return record->traits && column < record->count ? record->traits[column] : 0;
}

void record_copy(struct record *copy, struct arena *arena, const struct record *record)
{
    arena_release(arena);
    struct span *cells = arena_new(arena, record->count, sizeof *cells);
    for (size_t i = 0; i < record->count; i++)
        cells[i] = span_copy(arena, record->cells[i]);
    *copy = (struct record){cells, record->count, record->line};
}
