/* Trying rows for the header. */
#include "ledger/rows/header.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define MAIN_ROLES (1U << ID_COLUMN | 1U << (AMOUNT_COLUMN + FIGURE_SUM))

enum {
    PIECE_SIZE = 4096 /* the parser cannot stop within a piece */
};

struct search {
    const struct ledger_options *options;
    struct header *best;
    size_t best_filled;
    unsigned wanted, best_names; /* sets of roles */

    struct dialect dialect; /* the one on trial */
    bool stacked;           /* so is each row joined with the one above it */
    bool last_resort;       /* only a row with all the wanted names will do */
    size_t rows, widest;
    struct record above;
    struct arena arena;
};

static void search_release(struct search *search)
{
    arena_release(&search->arena);
}

static bool has_number(const struct record *record)
{
    for (size_t i = 0; i < record->count; i++)
        if (record_cell(record, i).size && is_digit(record_cell(record, i).data[0]))
            return true;
    return false;
}

/* The ids and the balances count for more than all the other names. */
static int rank_of(unsigned names)
{
    return COLUMN_ROLES * __builtin_popcount(names & MAIN_ROLES) + __builtin_popcount(names);
}

/* Returns whether the search is over. */
static bool consider(struct search *search, const struct record *record, uint64_t last_line)
{
    size_t filled = record_filled(record);
    unsigned names = columns_named(record, search->options);
    /* Data can hold a wanted name by chance, as a list of countries holds ID. */
    if (filled <= search->widest && has_number(record) && __builtin_popcount(names) < 2)
        names = 0;
    if (filled > search->widest)
        search->widest = filled;
    if (search->last_resort && names != search->wanted)
        return false;

    int lead = rank_of(names) - rank_of(search->best_names);
    if (lead > 0 || (!lead && filled > search->best_filled)) {
        record_copy(&search->best->row, &search->best->arena, record);
        search->best->dialect = search->dialect;
        search->best->last_line = last_line;
        search->best_names = names;
        search->best_filled = filled;
    }
    return names == search->wanted &&
           (ledger_figures(search->options) ? (names & MAIN_ROLES) == MAIN_ROLES
                                            : names && filled > 1);
}

/* Under "Balance" may stand "Debit" and "Credit". Each is called that, or "Balance Debit". */
static bool consider_stacked(struct search *search, const struct record *lower, bool in_full)
{
    ARENA(arena);
    const struct record *upper = &search->above;
    size_t count = lower->count > upper->count ? lower->count : upper->count;
    struct span *cells = arena_new(&arena, count, sizeof *cells), over = SPAN("", 0);
    for (size_t i = 0; i < count; i++) {
        WRITER(name);
        struct span own = record_cell(lower, i);
        over = record_cell(upper, i).size || !own.size ? record_cell(upper, i) : over;
        write_bytes(&name, text_front(in_full || !own.size ? over : SPAN("", 0), MAX_FOLDED_SIZE));
        write_uint(&name, 1, ' ');
        write_bytes(&name, own);
        cells[i] = span_copy(&arena, writer_span(&name));
    }
    return consider(search, &(struct record){cells, count, upper->line}, lower->line);
}

static bool try_record(void *context, const struct record *record, struct error *err)
{
    struct search *search = context;
    (void)err;
    if (record_filled(record) == 0)
        return true;
    bool over = !search->stacked ? consider(search, record, record->line)
                                 : search->rows && (consider_stacked(search, record, false) ||
                                                    consider_stacked(search, record, true));
    if (search->stacked)
        record_copy(&search->above, &search->arena, record);
    return !search->options->no_header && !over && ++search->rows <= MAX_TITLE_ROWS;
}

static bool lacks_names(const struct search *search)
{
    return search->best_names != search->wanted;
}

static void try_delimiters(struct search *search, struct span text, bool whole, const char *list)
{
    for (; *list && (!search->last_resort || lacks_names(search)); list++) {
        struct error ignored; /* the wrong delimiter makes nonsense of quotes */
        SCOPED(splitter_release) struct splitter splitter;
        search->dialect.delimiter = *list;
        search->rows = search->widest = 0;
        splitter_start(&splitter, &search->dialect, search->best->first_line, try_record, search,
                       &ignored);
        struct span rest = text, piece;
        while (read_bytes(&rest, rest.size < PIECE_SIZE ? rest.size : PIECE_SIZE, &piece) &&
               piece.size && records_feed(&splitter.records, piece))
            continue;
        if (!splitter.records.stopped && whole)
            records_finish(&splitter.records);
    }
}

/* Takes a first line like sep=; off the text, and returns its delimiter, or 0. */
static char take_separator_line(struct span *text)
{
    size_t size = 0;
    while (size < text->size && text->data[size] != '\r' && text->data[size] != '\n')
        size++;
    const char *line = (const char *)text->data;
    size_t quote = size && line[0] == '"';
    if (size < quote + 5 || strncasecmp(line + quote, "sep=", 4) != 0 || line[quote + 4] == '"' ||
        !isascii(line[quote + 4]))
        return 0;
    size += size + 1 < text->size && line[size] == '\r' && line[size + 1] == '\n';
    size += size < text->size;
    *text = SPAN(line + size, text->size - size);
    return line[quote + 4];
}

static bool take_best(struct header *header, const struct ledger_options *options,
                      struct error *err)
{
    header->line = options->no_header ? 0 : header->row.line;
    header->last_line = options->no_header ? 0 : header->last_line;
    return columns_find(&header->columns, &header->row, options, err);
}

bool header_find(struct header *header, struct span *text, bool whole,
                 const struct ledger_options *options, struct error *err)
{
    SCOPED(search_release)
    struct search search = {options, header, .wanted = columns_named(NULL, options)};
    char declared = take_separator_line(text);
    char given[] = {(char)(options->delimiter ? options->delimiter : declared), 0};
    /* The first wins a tie. A comma is the likeliest to be a part of the data. */
    const char *delimiters = given[0] ? given : "\t;|,";
    header->first_line = declared ? 2 : 1;
    try_delimiters(&search, *text, whole, delimiters);
    search.last_resort = search.stacked = true;
    try_delimiters(&search, *text, whole, delimiters);
    search.stacked = false;
    search.dialect.form = WHOLLY_QUOTED;
    try_delimiters(&search, *text, whole, delimiters);
    if (lacks_names(&search) && dialect_find_widths(&search.dialect, *text))
        try_delimiters(&search, *text, whole, delimiters + strlen(delimiters) - 1);

    if (search.best_filled == 0 && text_trim(*text).size == 0)
        return fail_privately(err, FAULT_EMPTY, "the file is empty; check the export that made it");
    if (search.best_filled == 0)
        return fail_privately(err, FAULT_INPUT,
                              "no header was found; look for a quote that is never closed");
    if (header->row.count == 1 && !given[0])
        header->dialect.delimiter = ',';
    TRY(take_best(header, options, err));
    return header->dialect.form == DELIMITED ||
           ledger_warn(options, header->line, "%s; an export as plain CSV is safer",
                       header->dialect.form == FIXED_WIDTH
                           ? "the file has columns of fixed width, and was cut where its line of "
                             "dashes has gaps"
                           : "each line is wholly quoted, as one cell, and was read without those "
                             "quotes");
}

bool header_find_in(struct header *header, const struct workbook *workbook,
                    const struct sheet *sheet, const struct ledger_options *options,
                    struct error *err)
{
    SCOPED(search_release)
    struct search search = {options, header, .wanted = columns_named(NULL, options)};
    for (size_t round = 0; round < (lacks_names(&search) ? 2 : 1); round++) {
        search.last_resort = search.stacked = round;
        search.rows = search.widest = 0;
        err->fault = FAULT_NONE;
        TRY(sheet_read(workbook, sheet, 0, false, try_record, &search, err) || !err->fault);
    }
    return search.best_filled
               ? take_best(header, options, err)
               : fail_privately(err, FAULT_EMPTY, "it is empty; check the export that made it");
}

void header_release(struct header *header)
{
    arena_release(&header->arena);
}

struct span header_name(const struct header *header, size_t column)
{
    return header->line ? record_cell(&header->row, column) : SPAN("", 0);
}

bool header_locate(const struct header *header, uint64_t line, size_t column, struct error *err)
{
    error_prefix(err, "%s, column %zu%s%s", LINE(line), column + 1, header->line ? " " : "",
                 header->line ? text_quote(header_name(header, column)).text : "");
    return false;
}
