/* Opening a file, and checking the width of each row. */
#include "ledger/table.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "ledger/decoder.h"

struct table {
    const struct ledger_options *options;
    const struct header *header;
    record_listener *listener;
    void *context;
    struct writer names;  /* the header's cells, each ended by a NUL */
    uint64_t padded_line; /* the first row that is full and has empty cells beyond */
    bool any_unpadded;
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

static bool take_record(void *context, const struct record *record, struct error *err)
{
    struct table *table = context;
    const struct header *header = table->header;
    for (size_t i = 0; record->line == header->line && i < record->count; i++) {
        write_bytes(&table->names, record_cell(record, i));
        write_uint(&table->names, 1, 0);
    }
    if (record->line <= header->line || repeats_header(table, record))
        return true;
    if (!record_cell(record, header->columns[ID_COLUMN]).size && !record_filled(record))
        return true;
    if (record->count == 1 && is_comment(record))
        return true;
    TRY(table->options->ragged || check_width(table, record, err));
    return table->listener(table->context, record, err);
}

static bool read_file(int fd, struct table *table, struct header *header, struct error *err)
{
    SCOPED(decoder_close) struct decoder decoder = {0};
    struct span piece;
    TRY(decoder_open(&decoder, fd, table->options->encoding, err));
    TRY(decoder_next(&decoder, &piece, err));
    TRY(header_find(header, &piece, decoder.ended, table->options, err));

    SCOPED(records_release) struct records records;
    records_start(&records, header->delimiter, header->first_line, take_record, table, err);
    while (piece.size)
        TRY(records_feed(&records, piece) && decoder_next(&decoder, &piece, err));
    return records_finish(&records);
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
                record_listener *listener, void *context, struct error *err)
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
