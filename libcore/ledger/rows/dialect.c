/* Cutting lines that are wholly quoted, or of fixed width, into cells. */
#include "ledger/rows/dialect.h"

#include <inttypes.h>
#include <string.h>

#include "ledger/words/text.h"

static bool take_widths(struct dialect *dialect, struct span line)
{
    *dialect = (struct dialect){FIXED_WIDTH};
    for (size_t i = 0; i < line.size; i++) {
        TRY(line.data[i] == '-' || line.data[i] == '=' || line.data[i] == ' ');
        if (line.data[i] == ' ' || (i && line.data[i - 1] != ' '))
            continue;
        TRY(dialect->columns < MAX_FIXED_COLUMNS);
        dialect->starts[dialect->columns++] = i;
    }
    return dialect->columns >= 2;
}

bool dialect_find_widths(struct dialect *dialect, struct span text)
{
    for (size_t start = 0, end = 0; end < text.size; end++)
        if (text.data[end] == '\n' || text.data[end] == '\r') {
            if (take_widths(dialect, SPAN(text.data + start, end - start)))
                return true;
            start = end + 1;
        }
    return false;
}

/* A line that does not keep to the columns is one cell, if it is not a row that has slipped. */
static bool cut_by_width(void *context, const struct record *record, struct error *err)
{
    const struct splitter *splitter = context;
    const struct dialect *dialect = splitter->dialect;
    struct span line = record->cells[0], cells[MAX_FIXED_COLUMNS] = {line};
    struct record row = *record;
    size_t column = 1;
    bool fits = true;
    for (size_t at = 0, place = 0; at < line.size && column < dialect->columns; at++) {
        if ((line.data[at] & 0xC0) == 0x80 || place++ < dialect->starts[column])
            continue;
        fits &= line.data[at - 1] == ' ';
        cells[column - 1].size -= line.size - at;
        cells[column++] = SPAN(line.data + at, line.size - at);
    }
    struct span text = text_trim(line);
    if (!fits && text.size && is_digit(text.data[0]) && is_digit(text.data[text.size - 1]) &&
        column == dialect->columns)
        return fail_privately(err, FAULT_INPUT,
                              "line %" PRIu64 ": the file has columns of fixed width, and this row "
                              "does not keep to them; export it as CSV",
                              record->line);
    if (fits) {
        for (; column < dialect->columns; column++)
            cells[column] = SPAN("", 0);
        row.cells = cells;
        row.count = dialect->columns;
    }
    return splitter->listener(splitter->context, &row, err);
}

static bool take_inner(void *context, const struct record *record, struct error *err)
{
    const struct splitter *splitter = context;
    struct record row = *record;
    row.terminated |= splitter->outer->terminated;
    return splitter->listener(splitter->context, &row, err);
}

static bool unquote(void *context, const struct record *record, struct error *err)
{
    struct splitter *splitter = context;
    if (record_filled(record) != 1 || !record_cell(record, 0).size)
        return splitter->listener(splitter->context, record, err);
    SCOPED(records_release) struct records inner;
    records_start(&inner, splitter->dialect->delimiter, record->line, take_inner, splitter, err);
    csv_set_blk_size(&inner.parser, record->cells[0].size + 1);
    splitter->outer = record;
    return records_feed(&inner, record->cells[0]) && records_finish(&inner);
}

static int is_never_space(unsigned char c)
{
    (void)c;
    return 0;
}

void splitter_start(struct splitter *splitter, const struct dialect *dialect, uint64_t first_line,
                    record_listener *listener, void *context, struct error *err)
{
    struct records *records = &splitter->records;
    *splitter = (struct splitter){.dialect = dialect, .listener = listener, .context = context};
    if (dialect->form == DELIMITED) {
        records_start(records, dialect->delimiter, first_line, listener, context, err);
    } else if (dialect->form == WHOLLY_QUOTED) {
        records_start(records, dialect->delimiter, first_line, unquote, splitter, err);
    } else {
        /* Neither byte occurs in UTF-8, so each line is one cell, spaces and all. */
        records_start(records, (char)0xFF, first_line, cut_by_width, splitter, err);
        csv_set_quote(&records->parser, 0xFE);
        csv_set_space_func(&records->parser, is_never_space);
    }
}

void splitter_release(struct splitter *splitter)
{
    records_release(&splitter->records);
}
