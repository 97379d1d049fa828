/* Turning a sheet's XML into rows of cells. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/param.h>

#include "ledger/workbook/numbers.h"
#include "ledger/workbook/workbook.h"

enum {
    MAX_SHEET_COLUMNS = 16384,
    MAX_MERGES = 2 * 1024 * 1024,
    MAX_BLANK_ROWS = 2500000, /* in all: two sheets may be formatted down to Excel's last row */
    MAX_CARRIED_SIZE = 1024,
    MAX_SHARED_FORMULAS = 1024 * 1024,
    /* A few bytes of XML can name a far column or a long text, over and over. */
    MAX_CELLS_AND_BYTES_PER_ROW = 8192,
    FREE_ROWS = 4096
};

struct merge {
    uint32_t top, bottom, column; /* rows count from 1, and columns from 0 */
};

/* A merged cell, for the rows below its first. */
struct carried {
    uint32_t bottom;
    uint8_t traits;
    struct writer text;
};

struct reader {
    const struct workbook *workbook;
    struct part *part;
    size_t width;
    record_listener *listener;
    void *context;
    struct arena arena;

    struct writer merges; /* in the order of their top rows */
    size_t next_merge, carried_count;
    struct carried *carried; /* by column */

    struct record row;
    struct span *cells;
    size_t *starts; /* in `bytes` */
    uint8_t *traits;
    struct writer bytes;
    uint64_t last_line, rows, blank_rows, work;
    uint32_t cells_line; /* the row that its cells' references name, or 0 */
    bool in_row, in_cell;
    struct writer shared_sums; /* for each shared formula, whether it is CELL_SUMS */

    uint32_t column; /* of this cell, or the next */
    char type;       /* the first letter of its t, but 'f' for a formula's text */
    uint64_t style;
    bool has_formula, has_value, has_text; /* <f>, <v> and <is> */
    uint64_t shared;                       /* the number of its shared formula, plus 1 */
    struct writer formula, value, *gathering;
    struct rich_text text;
};

static void reader_release(struct reader *reader)
{
    for (size_t i = 0; i < reader->carried_count; i++)
        writer_release(&reader->carried[i].text);
    writer_release(&reader->merges);
    writer_release(&reader->bytes);
    writer_release(&reader->shared_sums);
    writer_release(&reader->formula);
    writer_release(&reader->value);
    writer_release(&reader->text.bytes);
    arena_release(&reader->arena);
}

/* Takes a reference like AB12 or $ab$12 off the front of the text. */
static bool take_reference(const char **text, uint32_t *row, uint32_t *column)
{
    uint64_t letters = 0, number = 0;
    const char *at = *text + (**text == '$');
    for (; (*at | 32) >= 'a' && (*at | 32) <= 'z' && letters <= MAX_SHEET_COLUMNS; at++)
        letters = 26 * letters + (*at & 31);
    for (at += *at == '$'; *at >= '0' && *at <= '9' && number <= UINT32_MAX; at++)
        number = 10 * number + (*at & 15);
    *text = at;
    *row = (uint32_t)number;
    *column = (uint32_t)letters - 1;
    return letters && letters <= MAX_SHEET_COLUMNS && number && number <= UINT32_MAX;
}

static bool on_merge(void *context, const char *name, const char **attributes, struct error *err)
{
    struct writer *merges = context;
    struct merge merge;
    uint32_t right;
    const char *range = is_name(name, "mergeCell") ? part_attribute(attributes, "ref") : "";
    if (take_reference(&range, &merge.top, &merge.column) && *range++ == ':' &&
        take_reference(&range, &merge.bottom, &right) && merge.bottom > merge.top)
        write_bytes(merges, SPAN_OF(merge));
    return merges->size <= MAX_MERGES * sizeof merge ||
           workbook_too_large("2^21 merged cells in a sheet", err);
}

static int compare_tops(const void *first, const void *second)
{
    const struct merge *a = first, *b = second;
    return (a->top > b->top) - (a->top < b->top);
}

/* A sheet lists them after its last row. */
static bool read_merges(struct writer *merges, struct part *part, struct error *err)
{
    bool any;
    TRY(part_contains(part, "mergeCell", &any, err));
    TRY(!any || part_read(part, &(struct part_listener){on_merge}, merges, err));
    if (merges->size)
        qsort(merges->data, merges->size / sizeof(struct merge), sizeof(struct merge),
              compare_tops);
    return true;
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
    TRY(!reader->in_row || workbook_damaged("a row is inside another", err));
    reader->row = (struct record){reader->cells,
                                  0,
                                  strtoull(part_attribute(attributes, "r"), NULL, 10),
                                  true,
                                  reader->traits,
                                  part_attribute_is_set(attributes, "hidden")};
    reader->bytes.size = reader->column = reader->cells_line = 0;
    return reader->in_row = true;
}

static bool open_cell(struct reader *reader, const char **attributes, struct error *err)
{
    const char *reference = part_attribute(attributes, "r"),
               *type = part_attribute(attributes, "t"), *style = part_attribute(attributes, "s");
    uint32_t line = reader->cells_line;
    if (!reader->in_row || reader->in_cell ||
        (*reference && !take_reference(&reference, &line, &reader->column)) ||
        reader->column >= MAX_SHEET_COLUMNS || (reader->cells_line && line != reader->cells_line))
        return workbook_damaged("a cell lies outside its row", err);
    reader->cells_line = line;
    reader->type = (char)(!*type ? 'n' : *type == 's' && type[1] ? 'f' : *type);
    reader->style = *style ? strtoull(style, NULL, 10) : 0;
    reader->has_formula = reader->has_value = reader->has_text = false;
    reader->formula.size = reader->value.size = reader->text.bytes.size = 0;
    return reader->in_cell = true;
}

static const char *trimmed(struct writer *text)
{
    while (text->size && text->data[text->size - 1] <= ' ')
        text->size--;
    const char *start = writer_text(text);
    while (*start && (uint8_t)*start <= ' ')
        start++;
    return start;
}

/* A program that cannot calculate saves 0 or nothing for a formula, and may ask for it to be
 * calculated on opening. POI saves 0.0 without asking, which no spreadsheet would write. */
static bool may_be_placeholder(const struct reader *reader, const char *value)
{
    const char *rest = value + strspn(value, "+-0.,");
    return (!*rest || (rest > value && (*rest | 32) == 'e')) &&
           (reader->workbook->wants_calculation || (reader->type == 'n' && !is_name(value, "0")));
}

static bool is_sum_of(const char *at, uint32_t own_column)
{
    uint32_t row, column;
    at += strspn(at, "=+ ");
    TRY(strncasecmp(at, "SUM(", 4) == 0 || strncasecmp(at, "SUBTOTAL(", 9) == 0);
    for (at = strpbrk(at, at[3] == '(' ? "(" : ","); at && strspn(at, "(:,");) {
        at += 1 + strspn(at + 1, " ");
        TRY(take_reference(&at, &row, &column) && column == own_column);
    }
    return at && is_name(at, ")");
}

/* A shared formula is written once, and its references move with the cell, unless $ pins them. */
static bool sums_own_column(struct reader *reader)
{
    struct writer *known = &reader->shared_sums;
    const char *formula = writer_text(&reader->formula);
    if (!*formula)
        return reader->shared < known->size && known->data[reader->shared];
    bool sums = is_sum_of(formula, reader->column);
    if (reader->shared && reader->shared <= MAX_SHARED_FORMULAS) {
        while (known->size <= reader->shared)
            write_uint(known, 1, 0);
        known->data[reader->shared] = sums && !strstr(formula, "($");
    }
    return sums;
}

static bool write_cell(struct reader *reader, unsigned *traits, struct error *err)
{
    struct writer *out = &reader->bytes;
    /* Beside an inline string, <v> is a copy or a dummy. */
    bool is_inline = reader->has_text && (reader->type == 'i' || !reader->value.size);
    bool is_text = is_inline || reader->type == 'f' || reader->type == 'i';
    struct writer *text = is_inline ? &reader->text.bytes : &reader->value;
    const char *value = is_text ? writer_text(text) : trimmed(text);
    *traits = !reader->has_formula ? 0 : CELL_FORMULA | (sums_own_column(reader) ? CELL_SUMS : 0);
    /* A formula's text may be empty, but then it has an empty <v>. */
    if (*traits && !is_inline && (is_text ? !reader->has_value : !*value)) {
        *traits |= CELL_UNCALCULATED;
        write_format(out, "=?");
        return true;
    }
    if (*traits && (is_text || reader->type == 'n') && may_be_placeholder(reader, value))
        *traits |= CELL_UNSURE;
    if (is_text) {
        if (!is_inline)
            string_unescape(text, 0);
        write_bytes(out, writer_span(text));
    } else if (reader->type == 'e') {
        *traits |= CELL_ERROR;
        write_format(out, "%s", *value ? value : "#VALUE!");
    } else if (!*value) {
        return true;
    } else if (reader->type == 's') {
        return shared_strings_get(&reader->workbook->strings, value, out, err);
    } else if (reader->type == 'n') {
        *traits |= number_write(&reader->workbook->formats, reader->style, value, out);
    } else if (reader->type == 'b') {
        write_format(out, strchr("0fF", *value) ? "FALSE" : "TRUE");
    } else { /* ISO 8601, of which the date is kept, or else the time */
        value += *value == 'T' && reader->type == 'd';
        write_bytes(out, SPAN(value, strcspn(value, reader->type == 'd' ? "T" : "")));
    }
    return true;
}

static bool close_cell(struct reader *reader, struct error *err)
{
    size_t start = reader->bytes.size, column = reader->column;
    unsigned traits;
    reader->in_cell = false;
    TRY(write_cell(reader, &traits, err));
    reader->column++;
    if (reader->bytes.size == start && !(traits & CELL_UNSURE))
        return true;
    widen(reader, column + 1);
    TRY(!reader->cells[column].size || workbook_damaged("a cell has two values", err));
    reader->starts[column] = start;
    reader->cells[column].size = reader->bytes.size - start;
    reader->traits[column] = (uint8_t)traits;
    return reader->bytes.size <= MAX_RECORD_SIZE || workbook_too_large("16 MiB in a row", err);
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
    struct record *row = &reader->row;
    struct part *part = reader->part;
    reader->in_row = false;
    if (!row->line)
        row->line =
            reader->cells_line > reader->last_line ? reader->cells_line : reader->last_line + 1;
    if (row->line <= reader->last_line || row->line > UINT32_MAX)
        return workbook_damaged("its rows are out of order", err);
    reader->last_line = row->line;
    if (!row->count) {
        bool is_new = ++reader->blank_rows > part->blank_rows;
        part->blank_rows += is_new;
        return (part->archive->blank_rows += is_new) <= MAX_BLANK_ROWS ||
               workbook_too_large("2500000 blank rows", err);
    }
    uint64_t own_work = CELL_WORK * row->count;
    widen(reader, reader->width);
    const uint8_t *bytes = (const uint8_t *)writer_text(&reader->bytes);
    for (size_t i = 0; i < row->count; i++)
        reader->cells[i].data = bytes + reader->starts[i];
    carry_merged_cells(reader);
    size_t size = MAX(row->count, reader->carried_count);
    for (size_t i = 0; i < row->count; i++)
        size += reader->cells[i].size;
    reader->work += size;
    if (reader->work / MAX_CELLS_AND_BYTES_PER_ROW > ++reader->rows + FREE_ROWS)
        return workbook_too_large("8 KiB in an average row", err);
    return part_charge(part, own_work + size, err) && reader->listener(reader->context, row, err);
}

static bool on_open(void *context, const char *name, const char **attributes, struct error *err)
{
    struct reader *reader = context;
    if (is_name(name, "c"))
        return open_cell(reader, attributes, err);
    if (is_name(name, "row"))
        return open_row(reader, attributes, err);
    bool is_value = is_name(name, "v"), is_string = is_name(name, "is");
    if ((is_value && reader->value.size) || (is_string && reader->text.bytes.size))
        return workbook_damaged("a cell has two values", err);
    if (is_name(name, "f")) {
        const char *shared = part_attribute(attributes, "si");
        reader->shared = *shared ? strtoull(shared, NULL, 10) + 1 : 0;
        reader->has_formula = true;
    }
    reader->has_value |= is_value;
    reader->has_text |= is_string || is_name(name, "t");
    rich_text_see(&reader->text, name, true);
    reader->gathering = is_value               ? &reader->value
                        : is_name(name, "f")   ? &reader->formula
                        : reader->text.in_text ? &reader->text.bytes
                                               : NULL;
    return true;
}

static bool on_close(void *context, const char *name, struct error *err)
{
    struct reader *reader = context;
    reader->gathering = NULL;
    rich_text_see(&reader->text, name, false);
    return is_name(name, "c") ? close_cell(reader, err)
                              : !is_name(name, "row") || close_row(reader, err);
}

static bool on_text(void *context, struct span text, struct error *err)
{
    struct reader *reader = context;
    return !reader->gathering || string_add(reader->gathering, text, err);
}

bool sheet_read(const struct workbook *workbook, const struct sheet *sheet, size_t width,
                bool merged, record_listener *listener, void *context, struct error *err)
{
    static const struct part_listener events = {on_open, on_close, on_text};
    SCOPED(reader_release) struct reader reader = {workbook, sheet->part, width, listener, context};
    size_t room = width > MAX_SHEET_COLUMNS ? width : MAX_SHEET_COLUMNS;
    reader.cells = arena_new(&reader.arena, room, sizeof *reader.cells);
    reader.starts = arena_new(&reader.arena, room, sizeof *reader.starts);
    reader.traits = arena_new(&reader.arena, room, 1);
    if (merged) {
        reader.carried = arena_new(&reader.arena, MAX_SHEET_COLUMNS, sizeof *reader.carried);
        TRY(read_merges(&reader.merges, sheet->part, err));
    }
    return part_read(sheet->part, &events, &reader, err);
}
