/* Finding the delimiter, the header and the columns. */
#include "ledger/header.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MAX_TITLE_ROWS = 100,
    MAX_LISTING_SIZE = 640 /* leaves room in a message for the rest */
};

static const char *const flags[COLUMN_ROLES] = {"--id-column", "--amount-column",
                                                "--instalment-column", "--arrears-column",
                                                "--inquiry-column", "--side-column", "--currency-column", "--loan-column"};

/* A column as the user gave it: by name, or as @N by position. */
struct wanted {
    const char *text; /* NULL if it is not wanted */
    size_t position;  /* from 1; 0 for a name */
    char key[MAX_FOLDED_SIZE];
};

/* Each of the first rows is tried with each delimiter. The header is the one with the most wanted
 * names and then the most cells. If it lacks a name, it still tells what columns there are. */
struct search {
    struct wanted wanted[COLUMN_ROLES];
    bool headerless;
    struct arena arena;

    struct dialect dialect; /* the one on trial */
    bool stacked;           /* so is each row joined with the one above it */
    bool last_resort;       /* only a row with all the wanted names will do */
    size_t rows, widest;
    struct record above;
    struct arena above_arena;

    struct record best;
    struct dialect best_dialect;
    uint64_t best_last_line;
    size_t best_names, best_filled;
};

static bool name_key(char key[MAX_FOLDED_SIZE], struct span name)
{
    TRY(text_fold(key, name));
    text_remove(key, " _-");
    return key[0] != 0;
}

static bool read_wanted(struct wanted *wanted, const char *text, const char *flag, bool headerless,
                        struct error *err)
{
    wanted->text = text;
    if (!text)
        return true;
    if (text[0] == '@' && text[1] >= '1' && !text[1 + strspn(text + 1, "0123456789")]) {
        wanted->position = strtoul(text + 1, NULL, 10);
        return true;
    }
    if (headerless)
        return fail_privately(err, FAULT_USAGE, "with --no-header, give %s as a position, like @1",
                              flag);
    return name_key(wanted->key, span_of_text(text)) ||
           fail_privately(err, FAULT_USAGE,
                          "%s needs a column's name in UTF-8, or its position, like @1", flag);
}

/* How many cells have the wanted name; `*column` is set to one of them. */
static size_t find_name(const struct record *record, const struct wanted *wanted, size_t *column)
{
    char key[MAX_FOLDED_SIZE];
    size_t found = 0;
    for (size_t i = 0; wanted->key[0] && i < record->count; i++)
        if (name_key(key, record->cells[i]) && strcmp(key, wanted->key) == 0) {
            *column = i;
            found++;
        }
    return found;
}

static bool starts_with_digit(struct span cell)
{
    return cell.size && is_digit(cell.data[0]);
}

static bool has_number(const struct record *record)
{
    for (size_t i = 0; i < record->count; i++)
        if (starts_with_digit(record_cell(record, i)))
            return true;
    return false;
}

static void copy_record(struct record *copy, struct arena *arena, const struct record *record)
{
    arena_release(arena);
    struct span *cells = arena_new(arena, record->count, sizeof *cells);
    for (size_t i = 0; i < record->count; i++)
        cells[i] = span_copy(arena, record->cells[i]);
    *copy = (struct record){cells, record->count, record->line};
}

static size_t names_wanted(const struct search *search)
{
    return (size_t)(search->wanted[ID_COLUMN].key[0] != 0) + (search->wanted[AMOUNT_COLUMN].key[0] != 0);
}

/* Returns whether the search is over. */
static bool consider(struct search *search, const struct record *record, uint64_t last_line)
{
    size_t filled = record_filled(record), names = 0, column;
    for (size_t role = 0; role < HEADER_ROLES; role++)
        names += find_name(record, &search->wanted[role], &column) > 0;
    /* Data can hold a wanted name by chance, as a list of countries holds ID. */
    if (filled <= search->widest && has_number(record) && names < HEADER_ROLES)
        names = 0;
    if (filled > search->widest)
        search->widest = filled;
    if (search->last_resort && names < names_wanted(search))
        return false;

    if (names > search->best_names ||
        (names == search->best_names && filled > search->best_filled)) {
        copy_record(&search->best, &search->arena, record);
        search->best_dialect = search->dialect;
        search->best_last_line = last_line;
        search->best_names = names;
        search->best_filled = filled;
    }
    return names == HEADER_ROLES || (names && !search->wanted[AMOUNT_COLUMN].text && filled > 1);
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
                                 : search->rows && !has_number(record) &&
                                       (consider_stacked(search, record, false) ||
                                        consider_stacked(search, record, true));
    if (search->stacked)
        copy_record(&search->above, &search->above_arena, record);
    return !search->headerless && !over && ++search->rows <= MAX_TITLE_ROWS;
}

/* The start of a text file. */
struct sample {
    struct span text;
    bool whole;
    uint64_t first_line;
    const char *delimiters;
};

static void try_dialect(struct search *search, const struct sample *sample)
{
    struct error ignored; /* the wrong delimiter makes nonsense of quotes */
    SCOPED(splitter_release) struct splitter splitter;
    search->rows = search->widest = 0;
    splitter_start(&splitter, &search->dialect, sample->first_line, try_record, search, &ignored);
    if (records_feed(&splitter.records, sample->text) && sample->whole)
        records_finish(&splitter.records);
}

static void try_delimiters(struct search *search, const struct sample *sample)
{
    for (const char *delimiter = sample->delimiters; *delimiter; delimiter++) {
        search->dialect.delimiter = *delimiter;
        try_dialect(search, sample);
    }
}

static bool lacks_names(const struct search *search)
{
    return search->best_names < names_wanted(search);
}

static void try_text(struct search *search, const struct sample *sample)
{
    try_delimiters(search, sample);
    search->last_resort = search->stacked = true;
    if (lacks_names(search))
        try_delimiters(search, sample);
    search->stacked = false;
    search->dialect.form = WHOLLY_QUOTED;
    if (lacks_names(search))
        try_delimiters(search, sample);
    if (lacks_names(search) && dialect_find_widths(&search->dialect, sample->text))
        try_dialect(search, sample);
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

static bool list_columns(const struct record *header, const char *problem, const char *remedy,
                         struct error *err)
{
    WRITER(list);
    for (size_t i = 0; i < header->count; i++) {
        if (list.size > MAX_LISTING_SIZE) {
            write_format(&list, " and %zu more", header->count - i);
            break;
        }
        write_format(&list, "%s@%zu %s", i ? ", " : "", i + 1, text_quote(header->cells[i]).text);
    }
    for (size_t i = 0; i < header->count; i++)
        if (!text_is_sound(header->cells[i]))
            remedy = "some are not readable as text, so " ENCODING_REMEDY;
    return fail_privately(err, FAULT_USAGE, "line %" PRIu64 ": %s; the columns are %s; %s",
                          header->line, problem, writer_text(&list), remedy);
}

/* Whether the names all stand in one cell, with runs of spaces between them. */
static bool is_spaced_out(const struct record *row)
{
    struct span first = record_cell(row, 0);
    return row->count == 1 && memmem(first.data, first.size, "  ", 2);
}

static bool locate(const struct record *row, const struct wanted *wanted, const char *flag,
                   size_t *column, struct error *err)
{
    *column = wanted->position ? wanted->position - 1 : NO_COLUMN;
    size_t found = wanted->position ? *column < row->count : find_name(row, wanted, column);
    if (found == 1)
        return true;
    WRITER(problem);
    WRITER(remedy);
    write_format(&problem, "%s is called %s", found ? "more than one column" : "no column",
                 text_quote(span_of_text(wanted->text)).text);
    if (is_spaced_out(row))
        write_format(&remedy, "the file seems to have columns of fixed width, with no line of "
                              "dashes to mark them; export it as CSV");
    else
        write_format(&remedy,
                     found ? "give %s the position of one, like @1"
                           : "give %s one of them, or check --delimiter and --no-header",
                     flag);
    return list_columns(row, writer_text(&problem), writer_text(&remedy), err);
}

bool header_column(const struct header *header, const char *text, const char *flag, size_t *column,
                   struct error *err)
{
    struct wanted wanted = {0};
    return read_wanted(&wanted, text, flag, !header->line, err) &&
           locate(&header->row, &wanted, flag, column, err);
}

static bool resolve(struct header *header, const struct search *search, enum column_role role,
                    struct error *err)
{
    const struct wanted *wanted = &search->wanted[role];
    size_t *column = &header->columns[role];
    *column = NO_COLUMN;
    if (!wanted->text)
        return true;
    TRY(locate(&search->best, wanted, flags[role], column, err));
    for (size_t other = 0; other < role; other++)
        if (header->columns[other] == *column)
            return fail_privately(err, FAULT_USAGE, "%s and %s name the same column", flags[other],
                                  flags[role]);

    struct span name = record_cell(&search->best, *column);
    if (search->headerless)
        return true;
    header->names[role] = text_quote(name);
    /* With no name to go by, a first row of data must not be dropped as if it were the header. */
    for (size_t i = 0; !search->best_names && wanted->position && i < name.size; i++)
        if (is_digit(name.data[i]))
            return list_columns(&search->best, "this may be data and not a header",
                                "give a column by its name, or else --no-header", err);
    return true;
}

static bool search_start(struct search *search, const struct ledger_options *options,
                         struct error *err)
{
    const char *columns[COLUMN_ROLES] = {
        options->id_column,      options->amount_column, options->instalment_column,
        options->arrears_column, options->inquiry_column, options->side_column,
        options->currency_column, options->loan_column};
    search->headerless = options->no_header;
    for (size_t role = 0; role < COLUMN_ROLES; role++)
        TRY(read_wanted(&search->wanted[role], columns[role], flags[role], options->no_header,
                        err));
    return true;
}

static void search_release(struct search *search)
{
    arena_release(&search->arena);
    arena_release(&search->above_arena);
}

static bool take_best(struct header *header, const struct search *search, struct error *err)
{
    header->dialect = search->best_dialect;
    header->line = search->headerless ? 0 : search->best.line;
    header->last_line = search->headerless ? 0 : search->best_last_line;
    header->width = search->best.count;
    copy_record(&header->row, &header->arena, &search->best);
    for (enum column_role role = 0; role < COLUMN_ROLES; role++)
        TRY(resolve(header, search, role, err));
    return true;
}

bool header_find(struct header *header, struct span *text, bool whole,
                 const struct ledger_options *options, struct error *err)
{
    SCOPED(search_release) struct search search = {0};
    TRY(search_start(&search, options, err));
    char declared = take_separator_line(text);
    char given[] = {options->delimiter, 0};
    if (!given[0])
        given[0] = declared;
    header->first_line = declared ? 2 : 1;
    /* The first wins a tie. A comma is the likeliest to be a part of the data. */
    try_text(&search, &(struct sample){*text, whole, header->first_line, given[0] ? given : "\t;|,"});
    if (search.best_filled == 0 && text_trim(*text).size == 0)
        return fail_privately(err, FAULT_EMPTY, "the file is empty; check the export that made it");
    if (search.best_filled == 0)
        return fail_privately(err, FAULT_INPUT,
                              "no header was found; look for a quote that is never closed");
    if (search.best.count == 1 && !given[0])
        search.best_dialect.delimiter = ',';
    TRY(take_best(header, &search, err));
    if (header->dialect.form != DELIMITED)
        ledger_warn(options, header->line, "%s; an export as plain CSV is safer",
                    header->dialect.form == FIXED_WIDTH
                        ? "the file has columns of fixed width, and was cut where its line of dashes has gaps"
                        : "each line is wholly quoted, as one cell, and was read without those quotes");
    return true;
}

bool header_find_in(struct header *header, row_source *source, void *context,
                    const struct ledger_options *options, struct error *err)
{
    SCOPED(search_release) struct search search = {0};
    TRY(search_start(&search, options, err));
    for (size_t round = 0; round < (lacks_names(&search) ? 2 : 1); round++) {
        search.last_resort = search.stacked = round;
        search.rows = search.widest = 0;
        err->fault = FAULT_NONE;
        TRY(source(context, try_record, &search, err) || err->fault == FAULT_NONE);
    }
    if (search.best_filled == 0)
        return fail_privately(err, FAULT_EMPTY, "it is empty; check the export that made it");
    return take_best(header, &search, err);
}

void header_release(struct header *header)
{
    arena_release(&header->arena);
}

bool header_locate(const struct header *header, uint64_t line, enum column_role role,
                   struct error *err)
{
    const char *name = header->names[role].text;
    error_prefix(err, "line %" PRIu64 ", column %zu%s%s", line, header->columns[role] + 1,
                 *name ? " " : "", name);
    return false;
}
