/* Turning a sheet's XML into rows of cells. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "ledger/workbook/merges.h"
#include "ledger/workbook/workbook.h"

enum {
    MAX_CARRIED_SIZE = 1024,
    /* A few bytes of XML can name a far column or a long text, over and over. */
    MAX_CELLS_AND_BYTES_PER_ROW = 8192,
    FREE_ROWS = 4096
};

/* A merged cell, for the rows below its first. */
struct carried {
    uint32_t bottom;
    uint8_t traits;
    struct writer text;
};

struct reader {
    const struct workbook *workbook;
    size_t width;
    record_listener *listener;
    void *context;
    struct arena arena;

    struct writer merges;
    size_t next_merge, carried_count;
    struct carried *carried; /* by column */

    struct record row;
    struct span *cells;
    size_t *starts; /* in `bytes` */
    uint8_t *traits;
    struct writer bytes;
    uint64_t rows, work;

    uint32_t column; /* of this cell, or the next */
    char type;       /* the first letter of its t, but 'f' for a formula's text */
    uint64_t style;
    bool has_formula;
    struct rich_text text;
};

static void reader_release(struct reader *reader)
{
    for (size_t i = 0; i < reader->carried_count; i++)
        writer_release(&reader->carried[i].text);
    writer_release(&reader->merges);
    writer_release(&reader->bytes);
    writer_release(&reader->text.bytes);
    arena_release(&reader->arena);
}

static void widen(struct reader *reader, size_t count)
{
    for (size_t *i = &reader->row.count; *i < count; ++*i) {
        reader->cells[*i].size = reader->starts[*i] = 0;
        reader->traits[*i] = 0;
    }
}

static bool open_row(struct reader *reader, const char **attributes, struct error *err)
{
    const char *number = part_attribute(attributes, "r");
    uint64_t line = *number ? strtoull(number, NULL, 10) : reader->row.line + 1;
    if (line <= reader->row.line || line > UINT32_MAX)
        return workbook_damaged("its rows are out of order", err);
    reader->row = (struct record){
        reader->cells, 0, line, true, reader->traits, part_attribute_is_set(attributes, "hidden")};
    reader->column = 0;
    reader->bytes.size = 0;
    return true;
}

static bool open_cell(struct reader *reader, const char **attributes, struct error *err)
{
    const char *reference = part_attribute(attributes, "r"),
               *type = part_attribute(attributes, "t");
    uint32_t row, column = reader->column;
    if ((*reference && !reference_take(&reference, &row, &column)) || column < reader->column ||
        column >= MAX_SHEET_COLUMNS)
        return workbook_damaged("a row's cells are out of order", err);
    reader->column = column;
    reader->type = (char)(strcmp(type, "str") == 0 ? 'f' : *type ? *type : 'n');
    reader->style = strtoull(part_attribute(attributes, "s"), NULL, 10);
    reader->has_formula = false;
    reader->text.bytes.size = 0;
    return true;
}

static bool close_cell(struct reader *reader, struct error *err)
{
    const struct workbook *workbook = reader->workbook;
    struct writer *bytes = &reader->bytes;
    const char *value = writer_text(&reader->text.bytes);
    size_t start = bytes->size, column = reader->column++;
    unsigned traits = reader->has_formula ? CELL_FORMULA : 0;
    traits |= reader->type == 'e' && *value ? CELL_ERROR : 0;
    if (column >= MAX_SHEET_COLUMNS)
        return workbook_damaged("a row's cells are out of order", err);
    if (!*value && (!traits || reader->type == 'f'))
        return true;
    if (traits && workbook->wants_calculation && strcmp(value, "0") == 0)
        traits |= CELL_UNSURE;
    if (!*value) {
        traits |= CELL_UNCALCULATED;
        write_format(bytes, "=?");
    } else if (reader->type == 's') {
        TRY(shared_strings_get(&workbook->strings, strtoull(value, NULL, 10), bytes, err));
    } else if (reader->type == 'n') {
        traits |=
            number_styles_write(&workbook->styles, reader->style, value, bytes) ? CELL_NUMBER : 0;
    } else if (reader->type == 'b') {
        write_format(bytes, "%s", *value == '0' ? "FALSE" : "TRUE");
    } else if (reader->type == 'd') {
        write_bytes(bytes, SPAN(value, strcspn(value, "T")));
    } else {
        write_bytes(bytes, rich_text_finish(&reader->text));
    }
    widen(reader, column + 1);
    reader->starts[column] = start;
    reader->cells[column].size = bytes->size - start;
    reader->traits[column] = (uint8_t)traits;
    return bytes->size <= MAX_RECORD_SIZE ||
           fail_privately(err, FAULT_TOO_LARGE,
                          "line %" PRIu64 ": the row is past the limit of 16 MiB; export the sheet "
                          "without its long cells",
                          reader->row.line);
}

static void carry_merged_cells(struct reader *reader)
{
    const struct merge *merges = (const struct merge *)reader->merges.data;
    uint64_t line = reader->row.line;
    for (size_t i = 0; i < reader->carried_count; i++) {
        const struct carried *carried = &reader->carried[i];
        if (carried->bottom < line || !carried->text.size)
            continue;
        widen(reader, i + 1);
        reader->cells[i] = writer_span(&carried->text);
        reader->traits[i] = carried->traits | CELL_MERGED;
    }
    for (; reader->next_merge < reader->merges.size / sizeof *merges &&
           merges[reader->next_merge].top <= line;
         reader->next_merge++) {
        const struct merge *merge = &merges[reader->next_merge];
        struct carried *carried = &reader->carried[merge->column];
        if (merge->top < line || merge->column >= reader->row.count || carried->bottom >= line)
            continue;
        carried->bottom = merge->bottom;
        carried->traits = reader->traits[merge->column];
        carried->text.size = 0;
        if (reader->cells[merge->column].size <= MAX_CARRIED_SIZE)
            write_bytes(&carried->text, reader->cells[merge->column]);
        if (merge->column >= reader->carried_count)
            reader->carried_count = merge->column + 1;
    }
}

static bool close_row(struct reader *reader, struct error *err)
{
    const uint8_t *bytes = (const uint8_t *)writer_text(&reader->bytes);
    bool blank = !reader->row.count;
    widen(reader, blank ? 0 : reader->width);
    for (size_t i = 0; i < reader->row.count; i++)
        reader->cells[i].data = bytes + reader->starts[i];
    reader->work += reader->row.count + reader->carried_count + reader->bytes.size;
    if (reader->work / MAX_CELLS_AND_BYTES_PER_ROW > ++reader->rows + FREE_ROWS)
        return fail_privately(err, FAULT_TOO_LARGE,
                              "the sheet's rows average more than 8 KiB; export fewer columns");
    if (blank)
        return true;
    carry_merged_cells(reader);
    bool taken = reader->listener(reader->context, &reader->row, err);
    reader->row.count = 0;
    return taken;
}

static bool on_open(void *context, const char *name, const char **attributes, struct error *err)
{
    struct reader *reader = context;
    if (name[0] == 'c' && !name[1])
        return open_cell(reader, attributes, err);
    if (strcmp(name, "row") == 0)
        return open_row(reader, attributes, err);
    reader->has_formula |= name[0] == 'f' && !name[1];
    rich_text_see(&reader->text, name, true);
    return true;
}

static bool on_close(void *context, const char *name, struct error *err)
{
    struct reader *reader = context;
    if (name[0] == 'c' && !name[1])
        return close_cell(reader, err);
    rich_text_see(&reader->text, name, false);
    return strcmp(name, "row") != 0 || close_row(reader, err);
}

static bool on_text(void *context, struct span text, struct error *err)
{
    return rich_text_add(&((struct reader *)context)->text, text, err);
}

bool sheet_read(const struct workbook *workbook, const struct sheet *sheet, size_t width,
                bool merged, record_listener *listener, void *context, struct error *err)
{
    static const struct part_listener events = {on_open, on_close, on_text};
    SCOPED(reader_release) struct reader reader = {workbook, width, listener, context};
    reader.cells = arena_new(&reader.arena, MAX_SHEET_COLUMNS, sizeof *reader.cells);
    reader.starts = arena_new(&reader.arena, MAX_SHEET_COLUMNS, sizeof *reader.starts);
    reader.traits = arena_new(&reader.arena, MAX_SHEET_COLUMNS, 1);
    reader.row = (struct record){reader.cells, .traits = reader.traits};
    if (merged) {
        reader.carried = arena_new(&reader.arena, MAX_SHEET_COLUMNS, sizeof *reader.carried);
        TRY(merges_read(&reader.merges, workbook->archive, sheet->part, err));
    }
    return part_read(workbook->archive, sheet->part, MAX_SHEET_SIZE, &events, &reader, err);
}
