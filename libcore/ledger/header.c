/* Finding the delimiter, the header and the columns. */
#include "ledger/header.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "ledger/records.h"

enum {
    MAX_TITLE_ROWS = 100,
    MAX_LISTING_SIZE = 640 /* leaves room in a message for the rest */
};

static const char *const flags[COLUMN_ROLES] = {"--id-column", "--amount-column",
                                                "--instalment-column", "--arrears-column",
                                                "--inquiry-column"};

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

    char delimiter; /* the one on trial */
    size_t rows, widest;

    struct record best;
    char best_delimiter;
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

static void keep_as_best(struct search *search, const struct record *record)
{
    arena_release(&search->arena);
    struct span *cells = arena_new(&search->arena, record->count, sizeof *cells);
    for (size_t i = 0; i < record->count; i++)
        cells[i] = span_copy(&search->arena, record->cells[i]);
    search->best = *record;
    search->best.cells = cells;
    search->best_delimiter = search->delimiter;
}

static bool try_record(void *context, const struct record *record, struct error *err)
{
    struct search *search = context;
    size_t filled = record_filled(record), names = 0, column;
    (void)err;
    if (filled == 0)
        return true;
    for (size_t role = 0; role < HEADER_ROLES; role++)
        names += find_name(record, &search->wanted[role], &column) > 0;
    /* Data can hold a wanted name by chance, as a list of countries holds ID. */
    if (filled <= search->widest && has_number(record) && names < HEADER_ROLES)
        names = 0;
    if (filled > search->widest)
        search->widest = filled;

    if (names > search->best_names ||
        (names == search->best_names && filled > search->best_filled)) {
        keep_as_best(search, record);
        search->best_names = names;
        search->best_filled = filled;
    }
    bool complete =
        names == HEADER_ROLES || (names && !search->wanted[AMOUNT_COLUMN].text && filled > 1);
    return !search->headerless && !complete && ++search->rows <= MAX_TITLE_ROWS;
}

static void try_delimiter(struct search *search, char delimiter, struct span text, bool whole,
                          uint64_t first_line)
{
    struct error ignored; /* the wrong delimiter makes nonsense of quotes */
    SCOPED(records_release) struct records records;
    search->delimiter = delimiter;
    search->rows = search->widest = 0;
    records_start(&records, delimiter, first_line, try_record, search, &ignored);
    if (records_feed(&records, text) && whole)
        records_finish(&records);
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

static bool resolve(struct header *header, const struct search *search, enum column_role role,
                    struct error *err)
{
    const struct wanted *wanted = &search->wanted[role];
    size_t *column = &header->columns[role];
    *column = wanted->position ? wanted->position - 1 : NO_COLUMN;
    if (!wanted->text)
        return true;

    size_t found =
        wanted->position ? *column < header->width : find_name(&search->best, wanted, column);
    if (found != 1) {
        WRITER(problem);
        WRITER(remedy);
        write_format(&problem, "%s is called %s", found ? "more than one column" : "no column",
                     text_quote(span_of_text(wanted->text)).text);
        write_format(&remedy,
                     found ? "give %s the position of one, like @1"
                           : "give %s one of them, or check --delimiter and --no-header",
                     flags[role]);
        return list_columns(&search->best, writer_text(&problem), writer_text(&remedy), err);
    }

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

bool header_find(struct header *header, struct span *text, bool whole,
                 const struct ledger_options *options, struct error *err)
{
    ARENA(arena);
    struct search *search = arena_new(&arena, 1, sizeof *search);
    const char *columns[COLUMN_ROLES] = {options->id_column, options->amount_column,
                                         options->instalment_column, options->arrears_column,
                                         options->inquiry_column};
    search->headerless = options->no_header;
    for (size_t role = 0; role < COLUMN_ROLES; role++)
        TRY(read_wanted(&search->wanted[role], columns[role], flags[role], options->no_header,
                        err));

    char declared = take_separator_line(text);
    char given[] = {options->delimiter, 0};
    if (!given[0])
        given[0] = declared;
    *header = (struct header){.first_line = declared ? 2 : 1};
    /* The first wins a tie. A comma is the likeliest to be a part of the data. */
    for (const char *delimiter = given[0] ? given : "\t;|,"; *delimiter; delimiter++)
        try_delimiter(search, *delimiter, *text, whole, header->first_line);
    SCOPED(arena_release) __attribute__((unused)) struct arena cells = search->arena;
    if (search->best_filled == 0 && text_trim(*text).size == 0)
        return fail_privately(err, FAULT_EMPTY, "the file is empty; check the export that made it");
    if (search->best_filled == 0)
        return fail_privately(err, FAULT_INPUT,
                              "no header was found; look for a quote that is never closed");

    header->delimiter = search->best_delimiter;
    if (search->best.count == 1 && !given[0])
        header->delimiter = ',';
    header->line = options->no_header ? 0 : search->best.line;
    header->width = search->best.count;
    for (enum column_role role = 0; role < COLUMN_ROLES; role++) {
        TRY(resolve(header, search, role, err));
        for (size_t other = 0; columns[role] && other < role; other++)
            if (header->columns[other] == header->columns[role])
                return fail_privately(err, FAULT_USAGE, "%s and %s name the same column",
                                      flags[other], flags[role]);
    }
    return true;
}

bool header_locate(const struct header *header, uint64_t line, enum column_role role,
                   struct error *err)
{
    const char *name = header->names[role].text;
    error_prefix(err, "line %" PRIu64 ", column %zu%s%s", line, header->columns[role] + 1,
                 *name ? " " : "", name);
    return false;
}
