/* Finding the delimiter, the header and the columns. */
#include "ledger/header.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "ledger/header_search.h"

enum {
    MAX_LISTING_SIZE = 640 /* leaves room in a message for the rest */
};

static const char *const flags[COLUMN_ROLES] = {
    "--id-column",      "--amount-column", "--instalment-column", "--arrears-column",
    "--inquiry-column", "--side-column",   "--currency-column",   "--loan-column"};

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
    size_t found = wanted->position ? *column < row->count : wanted_find(row, wanted, column);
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
    return wanted_read(&wanted, text, flag, !header->line, err) &&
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
    const char *columns[COLUMN_ROLES] = {options->id_column,         options->amount_column,
                                         options->instalment_column, options->arrears_column,
                                         options->inquiry_column,    options->side_column,
                                         options->currency_column,   options->loan_column};
    search->headerless = options->no_header;
    for (size_t role = 0; role < COLUMN_ROLES; role++)
        TRY(wanted_read(&search->wanted[role], columns[role], flags[role], options->no_header,
                        err));
    return true;
}

static bool take_best(struct header *header, const struct search *search, struct error *err)
{
    header->dialect = search->best_dialect;
    header->line = search->headerless ? 0 : search->best.line;
    header->last_line = search->headerless ? 0 : search->best_last_line;
    header->width = search->best.count;
    record_copy(&header->row, &header->arena, &search->best);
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
    search_text(&search,
                &(struct sample){*text, whole, header->first_line, given[0] ? given : "\t;|,"});
    if (search.best_filled == 0 && text_trim(*text).size == 0)
        return fail_privately(err, FAULT_EMPTY, "the file is empty; check the export that made it");
    if (search.best_filled == 0)
        return fail_privately(err, FAULT_INPUT,
                              "no header was found; look for a quote that is never closed");
    if (search.best.count == 1 && !given[0])
        search.best_dialect.delimiter = ',';
    TRY(take_best(header, &search, err));
    if (header->dialect.form != DELIMITED)
        ledger_warn(
            options, header->line, "%s; an export as plain CSV is safer",
            header->dialect.form == FIXED_WIDTH
                ? "the file has columns of fixed width, and was cut where its line of dashes has "
                  "gaps"
                : "each line is wholly quoted, as one cell, and was read without those quotes");
    return true;
}

bool header_find_in(struct header *header, row_source *source, void *context,
                    const struct ledger_options *options, struct error *err)
{
    SCOPED(search_release) struct search search = {0};
    TRY(search_start(&search, options, err));
    TRY(search_rows(&search, source, context, err));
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
