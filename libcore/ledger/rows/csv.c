/* Splitting text into rows of cells, with libcsv. */
#include "ledger/rows/csv.h"

#include <inttypes.h>
#include <string.h>

enum {
    LENIENT = CSV_REPALL_NL | CSV_STRICT_FINI,
    STRICT = LENIENT | CSV_STRICT,
    GROWTH = 64 * 1024
};

static void stop(struct records *records, enum fault fault, const char *problem)
{
    if (!records->stopped)
        error_set(records->err, false, fault, "line %" PRIu64 ", column %zu: %s", records->line,
                  records->cells.size / sizeof(struct span) + 1, problem);
    records->stopped = true;
}

static void check_size(struct records *records, size_t pending)
{
    if (records->bytes.size + pending > MAX_RECORD_SIZE ||
        records->cells.size / sizeof(struct span) >= MAX_COLUMNS)
        stop(records, FAULT_TOO_LARGE,
             "the row is past the limit of 16 MiB or 65536 columns; look for a quote that is "
             "never closed");
}

static uint64_t count_line_ends(struct span text)
{
    uint64_t count = 0;
    if (text.size && (memchr(text.data, '\n', text.size) || memchr(text.data, '\r', text.size)))
        for (size_t i = 0; i < text.size; i++)
            count += text.data[i] == '\r' ||
                     (text.data[i] == '\n' && (i == 0 || text.data[i - 1] != '\r'));
    return count;
}

static void take_cell(void *data, size_t size, void *context)
{
    struct records *records = context;
    struct span cell = SPAN(data, size);
    /* A stray quote swallows whole rows, up to the next quote. This is how that shows. */
    if (records->misquoted && count_line_ends(cell))
        stop(records, FAULT_INPUT,
             "a quote opens here and is not closed properly, so it would swallow the next rows; "
             "close it, and double any quote inside the cell");
    records->misquoted = false;
    check_size(records, size);
    if (records->stopped)
        return;
    write_bytes(&records->bytes, cell);
    write_bytes(&records->cells, SPAN_OF(cell));
}

static void take_record(int terminator, void *context)
{
    struct records *records = context;
    struct span *cells = (struct span *)records->cells.data;
    struct record record = {cells, records->cells.size / sizeof *cells, records->line,
                            terminator >= 0};

    /* The bytes have stopped moving, so the cells can point at them. */
    const uint8_t *next = write_space(&records->bytes, 0);
    for (size_t i = record.count; i-- > 0;)
        cells[i].data = next -= cells[i].size;
    if (record.count && !records->stopped)
        records->stopped = !records->listener(records->context, &record, records->err);

    bool ends_pair = terminator == '\n' && records->after_return && record.count == 0;
    records->line += count_line_ends(writer_span(&records->bytes)) + !ends_pair;
    records->after_return = terminator == '\r';
    records->bytes.size = records->cells.size = 0;
}

void records_start(struct records *records, char delimiter, uint64_t first_line,
                   record_listener *listener, void *context, struct error *err)
{
    *records =
        (struct records){.listener = listener, .context = context, .err = err, .line = first_line};
    csv_init(&records->parser, STRICT);
    csv_set_delim(&records->parser, (unsigned char)delimiter);
    csv_set_blk_size(&records->parser, GROWTH);
}

void records_release(struct records *records)
{
    csv_free(&records->parser);
    writer_release(&records->bytes);
    writer_release(&records->cells);
}

/* Returns how many bytes libcsv took. */
static size_t parse(struct records *records, struct span text, unsigned char options)
{
    csv_set_opts(&records->parser, options);
    size_t taken =
        csv_parse(&records->parser, text.data, text.size, take_cell, take_record, records);
    if (csv_error(&records->parser) == CSV_ENOMEM)
        memory_exhausted();
    return taken;
}

bool records_feed(struct records *records, struct span piece)
{
    struct span taken;
    while (piece.size && !records->stopped) {
        read_bytes(&piece, parse(records, piece, STRICT), &taken);
        if (!read_bytes(&piece, 1, &taken))
            break;
        /* A quote out of place, as in 5" disk or "Big" Bob. Like a spreadsheet, take the rest of
         * the cell as plain text; left to itself, libcsv would stay inside the quotes. */
        records->misquoted |= records->parser.quoted != 0;
        records->parser.quoted = 0;
        parse(records, taken, LENIENT);
    }
    check_size(records, records->parser.entry_pos);
    return !records->stopped;
}

bool records_finish(struct records *records)
{
    csv_set_opts(&records->parser, STRICT);
    if (csv_fini(&records->parser, take_cell, take_record, records) != 0)
        stop(records, FAULT_INPUT,
             "a quote opens here and is never closed; the file may be cut short, so export it "
             "again");
    return !records->stopped;
}
