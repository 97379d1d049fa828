/* Matching the flags' names with a row's cells. */
#include "ledger/rows/columns.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_LISTING_SIZE = 640 /* leaves room in a message for the rest */
};

struct wanted {
    const char *text, *flag; /* the text is NULL if the column is not wanted */
};

static struct wanted wanted_as(const struct ledger_options *options, enum column_role role)
{
    const struct wanted others[AMOUNT_COLUMN] = {
        {options->id_column, "id-column"},     {options->inquiry_column, "inquiry-column"},
        {options->side_column, "side-column"}, {options->currency_column, "currency-column"},
        {options->loan_column, "loan-column"}, {options->frequency_column, "frequency-column"}};
    return role < AMOUNT_COLUMN ? others[role]
                                : (struct wanted){options->amount_columns[role - AMOUNT_COLUMN],
                                                  figure_words[role - AMOUNT_COLUMN].column_flag};
}

static bool name_key(char key[MAX_FOLDED_SIZE], struct span name)
{
    TRY(text_fold(key, name));
    text_remove(key, " _-");
    return key[0] != 0;
}

static bool is_position(const char *text)
{
    return text[0] == '@' && text[1] >= '1' && !text[strspn(text, "@0123456789+ ")];
}

static bool check_flag(struct wanted wanted, bool headerless, struct error *err)
{
    char key[MAX_FOLDED_SIZE];
    if (!wanted.text || is_position(wanted.text))
        return true;
    if (headerless)
        return fail_privately(err, FAULT_USAGE,
                              "with --no-header, give --%s as a position, like @1", wanted.flag);
    return name_key(key, span_of_text(wanted.text)) ||
           fail_privately(err, FAULT_USAGE,
                          "--%s needs a column's name in UTF-8, or its position, like @1",
                          wanted.flag);
}

bool columns_check_flags(const struct ledger_options *options, struct error *err)
{
    for (enum column_role role = 0; role < COLUMN_ROLES; role++)
        TRY(check_flag(wanted_as(options, role), options->no_header, err));
    return true;
}

size_t columns_called(const struct record *row, struct span name, size_t *column)
{
    char wanted[MAX_FOLDED_SIZE], key[MAX_FOLDED_SIZE];
    size_t found = 0;
    if (!name_key(wanted, name))
        return 0;
    if (is_position(wanted) && !wanted[1 + strspn(wanted + 1, "0123456789")]) {
        *column = strtoul(wanted + 1, NULL, 10) - 1;
        return *column < row->count;
    }
    for (size_t i = 0; i < row->count; i++)
        if (name_key(key, row->cells[i]) && strcmp(key, wanted) == 0) {
            *column = i;
            found++;
        }
    return found;
}

/* Takes the next name off a sum of them: the longest that the row has, since a name like "90+" may
 * itself hold a plus. If the row has none, it is the shortest. */
static size_t take_name(const struct record *row, struct span *rest, bool is_sum, struct span *name,
                        size_t *column)
{
    size_t found;
    const uint8_t *plus;
    for (*name = *rest; !(found = columns_called(row, *name, column)) && is_sum &&
                        (plus = memrchr(name->data, '+', name->size)) && plus > name->data;)
        name->size = (size_t)(plus - name->data);
    size_t taken = name->size + (name->size + 1 < rest->size);
    *rest = SPAN(rest->data + taken, rest->size - taken);
    return found;
}

unsigned columns_named(const struct record *row, const struct ledger_options *options)
{
    unsigned roles = 0;
    for (enum column_role role = 0; role < COLUMN_ROLES; role++) {
        const char *text = wanted_as(options, role).text;
        bool found = text && !is_position(text);
        struct span rest = span_of_text(found ? text : ""), name;
        for (size_t column; row && found && rest.size;)
            found = take_name(row, &rest, role >= AMOUNT_COLUMN, &name, &column);
        roles |= (unsigned)found << role;
    }
    return roles;
}

static bool list_columns(const struct record *header, const char *problem, const char *remedy,
                         struct error *err)
{
    WRITER(list);
    size_t i = 0;
    for (; i < header->count && list.size <= MAX_LISTING_SIZE; i++)
        write_format(&list, "%s@%zu %s", i ? ", " : "", i + 1, text_quote(header->cells[i]).text);
    if (i < header->count)
        write_format(&list, " and %zu more", header->count - i);
    struct span first = record_cell(header, 0);
    if (header->count == 1 && memmem(first.data, first.size, "  ", 2))
        remedy = "the file seems to have columns of fixed width, with no line of dashes to mark "
                 "them; export it as CSV";
    for (i = 0; i < header->count; i++)
        if (!text_is_sound(header->cells[i]))
            remedy = "some are not readable as text, so " ENCODING_REMEDY;
    return fail_privately(err, FAULT_USAGE, "%s: %s; the columns are %s; %s", LINE(header->line),
                          problem, writer_text(&list), remedy);
}

static bool locate(const struct record *header, struct span *rest, bool is_sum, const char *flag,
                   size_t *column, struct error *err)
{
    struct span name;
    size_t found = take_name(header, rest, is_sum, &name, column);
    if (found == 1)
        return true;
    WRITER(problem);
    WRITER(remedy);
    write_format(&problem, "%s is called %s", found ? "more than one column" : "no column",
                 text_quote(name).text);
    write_format(&remedy,
                 found ? "give --%s the position of one, like @1"
                       : "give --%s one of them, or check --delimiter and --no-header",
                 flag);
    return list_columns(header, writer_text(&problem), writer_text(&remedy), err);
}

bool columns_find_one(size_t *column, const struct record *header, const char *text,
                      const char *flag, const struct ledger_options *options, struct error *err)
{
    struct span rest = span_of_text(text);
    return check_flag((struct wanted){text, flag}, options->no_header, err) &&
           locate(header, &rest, false, flag, column, err);
}

/* COLUMN_ROLES if it has none. */
static enum column_role role_of(const struct columns *columns, size_t column)
{
    enum column_role role = 0;
    for (size_t i = 0; i < columns->amount_count; i++)
        if (columns->amounts[i].column == column)
            return AMOUNT_COLUMN + columns->amounts[i].figure;
    while (role < COLUMN_ROLES && columns->of[role] != column)
        role++;
    return role;
}

bool columns_want(const struct columns *columns, size_t column)
{
    return role_of(columns, column) != COLUMN_ROLES;
}

/* A part of one figure may be all of another, as in a balance of "Not due+Overdue". */
static bool add_column(struct columns *columns, enum column_role role, size_t column, bool is_part,
                       const struct ledger_options *options, struct error *err)
{
    enum column_role other = role_of(columns, column);
    bool shared = other >= AMOUNT_COLUMN && other < role &&
                  (is_part || strchr(wanted_as(options, other).text, '+'));
    for (size_t i = 0; i < columns->amount_count; i++)
        shared &= columns->amounts[i].column != column ||
                  AMOUNT_COLUMN + columns->amounts[i].figure != role;
    if (other != COLUMN_ROLES && !shared)
        return fail_privately(err, FAULT_USAGE, "--%s and --%s name the same column",
                              wanted_as(options, other).flag, wanted_as(options, role).flag);
    if (columns->amount_count == MAX_AMOUNT_COLUMNS)
        return fail_privately(err, FAULT_USAGE, "at most %d columns of amounts can be read",
                              MAX_AMOUNT_COLUMNS);
    if (columns->of[role] == NO_COLUMN)
        columns->of[role] = column;
    if (role >= AMOUNT_COLUMN)
        columns->amounts[columns->amount_count++] =
            (struct amount_column){(enum figure)(role - AMOUNT_COLUMN), column};
    return true;
}

bool columns_find(struct columns *columns, const struct record *header,
                  const struct ledger_options *options, struct error *err)
{
    bool unnamed = !options->no_header && !columns_named(header, options);
    *columns = (struct columns){0};
    for (enum column_role role = 0; role < COLUMN_ROLES; role++)
        columns->of[role] = NO_COLUMN;
    for (enum column_role role = 0; role < COLUMN_ROLES; role++) {
        struct wanted wanted = wanted_as(options, role);
        size_t column;
        for (struct span rest = span_of_text(wanted.text ? wanted.text : ""); rest.size;) {
            TRY(locate(header, &rest, role >= AMOUNT_COLUMN, wanted.flag, &column, err) &&
                add_column(columns, role, column, strchr(wanted.text, '+'), options, err));
            /* With no name to go by, a first row of data must not be dropped as the header. */
            if (unnamed && strpbrk(text_quote(header->cells[column]).text, "0123456789"))
                return list_columns(header, "this may be data and not a header",
                                    "give a column by its name, or else --no-header", err);
        }
    }
    return true;
}
