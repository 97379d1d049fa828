/* Opening a file, and checking the width of each row. */
#include "ledger/table.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "ledger/choose_sheet.h"
#include "ledger/decoder.h"
#include "ledger/format_marks.h"
#include "ledger/label.h"

struct table {
    const struct ledger_options *options;
    const struct header *header;
    table_listener *listener;
    void *context;
    struct writer names;  /* the header's cells, each ended by a NUL */
    uint64_t padded_line; /* the first row that is full and has empty cells beyond */
    bool any_unpadded;
    bool in_body;
};

static void table_release(struct table *table)
{
    writer_release(&table->names);
}

/* Exports that were joined, or printed in pages, repeat their header. */
static bool repeats_header(const struct table *table, const struct record *record)
{
    struct span rest = writer_span(&table->names), name;
    for (size_t i = 0; i < record->count; i++) {
        struct span cell = record_cell(record, i);
        TRY(read_bytes(&rest, cell.size + 1, &name) && name.data[cell.size] == 0);
        TRY(span_equal_var(cell, SPAN(name.data, cell.size)));
    }
    return rest.size == 0;
}

static bool too_wide(const struct header *header, uint64_t line, struct error *err)
{
    return fail_privately(
        err, FAULT_INPUT,
        "line %" PRIu64 ", column %zu: the row has more cells than the table's %zu, so a "
        "delimiter inside a cell may have split it; put that cell in quotes, or give "
        "--ragged to ignore the extra cells",
        line, header->width + 1, header->width);
}

static bool check_width(struct table *table, const struct record *record, struct error *err)
{
    size_t width = table->header->width;
    for (size_t i = width; i < record->count; i++)
        if (record_cell(record, i).size)
            return too_wide(table->header, record->line, err);

    /* Some programs end every row but the header with a delimiter. Where only some rows do, it is
     * an empty last cell that was pushed out, as by the comma in 1,234. */
    if (record->count == width)
        table->any_unpadded = true;
    else if (record->count > width && width > 1 && !table->padded_line &&
             record_cell(record, width - 1).size)
        table->padded_line = record->line;
    return !(table->padded_line && table->any_unpadded) ||
           too_wide(table->header, table->padded_line, err);
}

static bool is_comment(const struct record *record)
{
    struct span first = record->cells[0];
    return first.size >= 2 && first.data[0] == '#' && first.data[1] == ' ';
}

/* A row of words right under the header, with none for the id, carries on the names. */
static bool is_subheader(const struct table *table, const struct record *record)
{
    const struct header *header = table->header;
    size_t ids = header->columns[ID_COLUMN], amounts = header->columns[AMOUNT_COLUMN];
    struct span id = record_cell(record, ids), name = record_cell(record, amounts);
    struct number number;
    struct notation shown;
    struct error ignored;
    TRY(header->line && !table->in_body && !label_is_no_id(name));
    TRY(!id.size || record_traits(record, ids) & CELL_MERGED ||
        span_equal_var(id, record_cell(&header->row, ids)));
    for (size_t i = 0; i < record->count; i++)
        TRY(i == amounts || !record_cell(record, i).size ||
            !is_digit(record_cell(record, i).data[0]));
    bool is_unit = name.size > 3 && memmem(name.data, name.size, "000", 3) &&
                   !is_digit(name.data[0]) && !strpbrk(text_quote(name).text, "123456789.,");
    return is_unit ||
           (!(record_traits(record, amounts) & CELL_UNCALCULATED) && !is_digit(name.data[0]) &&
            (!number_parse(&number, &shown, name, "", &ignored) || !number.digits[0]));
}

/* A name that spans several columns stands over the first, which may not be the debt. */
static bool check_subheader(const struct table *table, const struct record *record,
                            struct error *err)
{
    const struct header *header = table->header;
    size_t column = header->columns[AMOUNT_COLUMN];
    struct span name = record_cell(record, column);
    if (record_cell(&header->row, column + 1).size || !record_cell(record, column + 1).size ||
        label_side(name) == DEBIT || table->options->amount_column[0] == '@')
        return true;
    error_set(err, false, FAULT_INPUT,
              "the name stands over both %s and %s; give --amount-column the one that is the debt",
              text_quote(name).text, text_quote(record_cell(record, column + 1)).text);
    return header_locate(header, record->line, AMOUNT_COLUMN, err);
}

static enum place place_of(const struct table *table, const struct record *record)
{
    if (record->line <= table->header->last_line)
        return record->line < table->header->line ? ABOVE_HEADER : IN_HEADER;
    if (repeats_header(table, record))
        return REPEATED_HEADER;
    if (record->count == 1 && is_comment(record))
        return IN_COMMENT;
    return is_subheader(table, record) ? IN_HEADER : IN_BODY;
}

static bool take_record(void *context, const struct record *record, struct error *err)
{
    struct table *table = context;
    const struct header *header = table->header;
    for (size_t i = 0; record->line == header->line && i < record->count; i++) {
        write_bytes(&table->names, record_cell(record, i));
        write_uint(&table->names, 1, 0);
    }
    if (!record_first(record).size)
        return true;
    enum place place = place_of(table, record);
    if (place == IN_HEADER && record->line > header->last_line)
        TRY(check_subheader(table, record, err));
    table->in_body |= place == IN_BODY;
    /* No delimiter can split a workbook's cell. */
    TRY(place != IN_BODY || table->options->ragged || record->traits ||
        check_width(table, record, err));
    return table->listener(table->context, record, place, err);
}

static bool read_workbook(const struct decoder *decoder, struct table *table, struct header *header,
                          struct error *err)
{
    SCOPED(workbook_close) struct workbook workbook = {0};
    const struct sheet *sheet;
    return workbook_open(&workbook, decoder->fd, decoder->waiting, table->options->folder,
                         format_marks_of, err) &&
           choose_sheet(&workbook, table->options, &sheet, header, err) &&
           sheet_read(&workbook, sheet, header->width, true, take_record, table, err);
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

static bool is_standard_input(const struct ledger_options *options)
{
    return !options->path || strcmp(options->path, "-") == 0;
}

const char *ledger_name(const struct ledger_options *options)
{
    return is_standard_input(options) ? "standard input" : options->path;
}

bool table_read(const struct ledger_options *options, struct header *header,
                table_listener *listener, void *context, struct error *err)
{
    SCOPED(table_release)
    struct table table = {
        .options = options, .header = header, .listener = listener, .context = context};
    if (is_standard_input(options))
        return read_file(STDIN_FILENO, &table, header, err);
    int fd = open(options->path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return fail_privately(err, errno == ENOENT ? FAULT_INPUT : FAULT_SYSTEM, "%s",
                              strerror(errno));
    bool done = read_file(fd, &table, header, err);
    close(fd);
    return done;
}
