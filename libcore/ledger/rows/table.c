/* Opening a file, and telling each row's place in its table. */
#include "ledger/rows/table.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/warning.h"
#include "ledger/cells/format_marks.h"
#include "ledger/cells/label.h"
#include "ledger/cells/number.h"
#include "ledger/rows/decoder.h"
#include "ledger/rows/sheets.h"

struct table {
    const struct ledger_options *options;
    const struct header *first, *header; /* the first sheet's, and this one's */
    table_listener *listener;
    void *context;
    struct record names; /* the header's first row, as it stands */
    struct span id;      /* one of the table's, for comparing other sheets with */
    struct arena names_arena, arena;
    uint64_t sheet_bits;
    size_t *sources; /* where this sheet has each of the first's columns; NULL in the first */
    struct span *cells;
    uint8_t *traits;
    uint64_t padded_line; /* the first row that is full and has empty cells beyond */
    bool any_unpadded, in_body, id_has_digit;
};

static void table_release(struct table *table)
{
    arena_release(&table->names_arena);
    arena_release(&table->arena);
}

/* Exports that were joined, or printed in pages, repeat their header. */
static bool repeats_header(const struct table *table, const struct record *record)
{
    TRY(record->count == table->names.count);
    for (size_t i = 0; i < record->count; i++)
        TRY(span_equal_var(record_cell(record, i), record_cell(&table->names, i)));
    return true;
}

static bool check_width(struct table *table, const struct record *record, struct error *err)
{
    size_t width = table->header->row.count;
    uint64_t line = 0;
    for (size_t i = width; i < record->count; i++)
        line = record_cell(record, i).size ? record->line : line;

    /* Some programs end every row but the header with a delimiter. Where only some rows do, it is
     * an empty last cell that was pushed out, as by the comma in 1,234. */
    if (record->count == width)
        table->any_unpadded = true;
    else if (record->count > width && width > 1 && !table->padded_line &&
             record_cell(record, width - 1).size)
        table->padded_line = record->line;
    line = line || !table->any_unpadded ? line : table->padded_line;
    return !line ||
           fail_privately(err, FAULT_INPUT,
                          "%s, column %zu: the row has more cells than the table's %zu, so a "
                          "delimiter inside a cell may have split it; put that cell in quotes, or "
                          "give --ragged to ignore the extra cells",
                          LINE(line), width + 1, width);
}

static bool is_caption(const struct record *record, size_t column)
{
    struct span name = record_cell(record, column);
    struct number number;
    struct notation shown;
    struct error ignored;
    TRY(!(record_traits(record, column) & (CELL_UNCALCULATED | CELL_ERROR)));
    return !number_parse(&number, &shown, name, "", &ignored) || !number.digits[0] ||
           (number_is_zero(&number) && strlen(number.digits) == 3 && !number.exponent &&
            !is_digit(name.data[0])); /* KES '000 */
}

/* A row right under the header, with no id and no amount, carries on the names. */
static bool is_subheader(const struct table *table, const struct record *record)
{
    const struct header *header = table->header;
    size_t ids = header->columns.of[ID_COLUMN], names = 0;
    struct span id = record_cell(record, ids);
    TRY(header->line && !table->in_body);
    TRY(!id.size || record_traits(record, ids) & CELL_MERGED ||
        span_equal_var(id, record_cell(&header->row, ids)));
    for (size_t i = 0; i < header->columns.amount_count; i++) {
        TRY(is_caption(record, header->columns.amounts[i].column));
        names += !label_is_no_id(record_cell(record, header->columns.amounts[i].column));
    }
    return names;
}

/* A name that spans several columns stands over the first, which may not be the whole figure. */
static bool check_subheader(const struct table *table, const struct record *record,
                            struct error *err)
{
    const struct header *header = table->header;
    FOR_EACH_FIGURE (figure, ledger_figures(table->options)) {
        size_t column = header->columns.of[AMOUNT_COLUMN + figure];
        struct span name = record_cell(record, column), next = record_cell(record, column + 1);
        if (record_cell(&header->row, column + 1).size || !next.size || !name.size ||
            label_side(name) == DEBIT || table->options->amount_columns[figure][0] == '@')
            continue;
        error_set(err, false, FAULT_INPUT,
                  "the name stands over both %s and %s; give --%s the one that is meant, or "
                  "several with + between them",
                  text_quote(name).text, text_quote(next).text, figure_words[figure].column_flag);
        return header_locate(header, record->line | table->sheet_bits, column, err);
    }
    return true;
}

static enum place place_of(const struct table *table, const struct record *record)
{
    if (record->line <= table->header->last_line)
        return record->line < table->header->line ? ABOVE_HEADER
               : table->sources                   ? REPEATED_HEADER
                                                  : IN_HEADER;
    if (repeats_header(table, record))
        return REPEATED_HEADER;
    if (record->count == 1 && record->cells[0].size >= 2 && !memcmp(record->cells[0].data, "# ", 2))
        return IN_COMMENT;
    return is_subheader(table, record) ? IN_HEADER : IN_BODY;
}

static void rearrange(const struct table *table, struct record *record)
{
    size_t width = table->first->row.count;
    for (size_t i = 0; i < width; i++) {
        table->cells[i] = record_cell(record, table->sources[i]);
        table->traits[i] = (uint8_t)record_traits(record, table->sources[i]);
    }
    record->cells = table->cells;
    record->traits = table->traits;
    record->count = width;
}

static bool take_record(void *context, const struct record *record, struct error *err)
{
    struct table *table = context;
    if (record->line == table->header->line)
        record_copy(&table->names, &table->names_arena, record);
    if (!record_first(record).size)
        return true;
    enum place place = place_of(table, record);
    if (place == IN_HEADER && record->line > table->header->last_line)
        TRY(check_subheader(table, record, err));
    table->in_body |= place == IN_BODY;
    /* No delimiter can split a workbook's cell. */
    if (!record->traits)
        return (place != IN_BODY || table->options->ragged || check_width(table, record, err)) &&
               table->listener(table->context, record, place, err);

    struct record row = *record;
    row.line |= table->sheet_bits;
    if (table->sources && place != ABOVE_HEADER)
        rearrange(table, &row);
    struct span id = record_cell(&row, table->first->columns.of[ID_COLUMN]);
    if (place == IN_BODY && !table->id_has_digit && id.size && id.size <= MAX_ID_SIZE) {
        table->id_has_digit = is_digit(id.data[id.size - 1]);
        table->id =
            table->id.size && !table->id_has_digit ? table->id : span_copy(&table->arena, id);
    }
    return !record_first(&row).size || table->listener(table->context, &row, place, err);
}

static bool read_sheet(struct table *table, const struct workbook *workbook, size_t index,
                       struct error *err)
{
    const struct sheet *sheet = &workbook->sheets[index];
    struct span name = span_of_text(sheet->name);
    table->sheet_bits = table->options->all_sheets ? (uint64_t)(index + 1) << SHEET_SHIFT : 0;
    table->in_body = false;
    if (sheet->hidden && table->options->all_sheets)
        warn_user("%s: sheet %s is hidden, and was read like any other",
                  ledger_name(table->options), text_quote(name).text);
    return table->listener(table->context, &(struct record){&name, 1, table->sheet_bits | 1},
                           SHEET_NAME, err) &&
           sheet_read(workbook, sheet, table->header->row.count, true, take_record, table, err);
}

/* Columns are matched by their names; those that were given by position, and all in a sheet with no
 * header, keep their places. */
static bool read_later_sheet(struct table *table, const struct workbook *workbook, size_t index,
                             const struct header *own, struct error *err)
{
    ARENA(arena);
    const struct header *first = table->first;
    const struct ledger_options *options = table->options;
    size_t width = first->row.count, *sources = arena_new(&arena, width, sizeof *sources);
    for (size_t i = 0; i < width; i++) {
        struct span name = header_name(first, i);
        sources[i] = i;
        if (!own->line || span_equal_var(name, header_name(own, i)) ||
            columns_called(&own->row, name, &sources[i]) == 1)
            continue;
        sources[i] = NO_COLUMN;
        if (name.size && options->where.count + options->where_not.count)
            warn_user("%s: sheet @%zu has no column %s, so --where finds it empty there",
                      ledger_name(options), index + 1, text_quote(name).text);
    }
    for (enum column_role role = 0; role < AMOUNT_COLUMN; role++)
        if (first->columns.of[role] != NO_COLUMN)
            sources[first->columns.of[role]] = own->columns.of[role];
    if (own->columns.amount_count != first->columns.amount_count)
        return fail_privately(err, FAULT_INPUT,
                              "sheet @%zu splits its amounts into other columns; name them alike",
                              index + 1);
    for (size_t i = 0; i < first->columns.amount_count; i++)
        sources[first->columns.amounts[i].column] = own->columns.amounts[i].column;
    table->header = own;
    table->sources = sources;
    table->cells = arena_new(&arena, width, sizeof *table->cells);
    table->traits = arena_new(&arena, width, sizeof *table->traits);
    bool done = read_sheet(table, workbook, index, err);
    table->header = first;
    table->sources = NULL;
    table->cells = NULL;
    table->traits = NULL;
    return done;
}

static bool take_other_sheet(struct table *table, const struct workbook *workbook, size_t index,
                             bool is_later, struct error *err)
{
    const struct ledger_options *options = table->options;
    struct quoted name = text_quote(span_of_text(workbook->sheets[index].name));
    SCOPED(header_release) struct header own = {0};
    enum sheet_likeness likeness;
    TRY(sheets_compare(workbook, index, options, table->first, table->id, &own, &likeness, err));
    if (!options->all_sheets || !is_later || likeness < NO_HEADER) {
        if (likeness)
            warn_user("%s: sheet %s seems to hold %s too, and was not read; %s",
                      ledger_name(options), name.text, ledger_figures(options) ? "loans" : "users",
                      likeness == OTHER_COLUMNS || options->all_sheets
                          ? "if it does, give it the same header, and give --all-sheets"
                          : "--all-sheets reads every sheet that has the columns");
        return true;
    }
    if (likeness == NO_HEADER) {
        warn_user("%s: sheet %s has no header, and was read with the first sheet's",
                  ledger_name(options), name.text);
        own.line = own.last_line = 0;
        own.columns = table->first->columns;
    }
    return read_later_sheet(table, workbook, index, &own, err);
}

static bool read_workbook(const struct decoder *decoder, struct table *table, struct header *header,
                          struct error *err)
{
    SCOPED(workbook_close) struct workbook workbook = {0};
    size_t chosen;
    TRY(workbook_open(&workbook, decoder->fd, decoder->waiting, table->options->folder,
                      format_marks_of, err) &&
        sheets_choose(&workbook, table->options, &chosen, header, err) &&
        read_sheet(table, &workbook, chosen, err));
    for (size_t i = 0; i < workbook.sheet_count; i++)
        TRY(i == chosen || !workbook.sheets[i].part ||
            take_other_sheet(table, &workbook, i, i > chosen, err));
    return true;
}

static bool read_file(int fd, struct table *table, struct header *header, struct error *err)
{
    SCOPED(decoder_close) struct decoder decoder = {0};
    struct span piece;
    TRY(decoder_open(&decoder, fd, table->options->encoding, err));
    if (decoder.is_archive)
        return read_workbook(&decoder, table, header, err);
    if (table->options->sheet)
        return fail_privately(err, FAULT_USAGE, "this is text, and no workbook; leave out --sheet");
    TRY(decoder_next(&decoder, &piece, err));
    TRY(header_find(header, &piece, decoder.ended, table->options, err));

    SCOPED(splitter_release) struct splitter splitter;
    splitter_start(&splitter, &header->dialect, header->first_line, take_record, table, err);
    while (piece.size)
        TRY(records_feed(&splitter.records, piece) && decoder_next(&decoder, &piece, err));
    return records_finish(&splitter.records);
}

bool table_read(const struct ledger_options *options, struct header *header,
                table_listener *listener, void *context, struct error *err)
{
    SCOPED(table_release)
    struct table table = {options, header, header, listener, context, .id = SPAN("", 0)};
    TRY(columns_check_flags(options, err));
    if (ledger_is_standard_input(options))
        return read_file(STDIN_FILENO, &table, header, err);
    SCOPED(descriptor_close) int fd = open(options->path, O_RDONLY | O_CLOEXEC);
    return fd >= 0 ? read_file(fd, &table, header, err)
                   : fail_privately(err, errno == ENOENT ? FAULT_INPUT : FAULT_SYSTEM, "%s",
                                    strerror(errno));
}
