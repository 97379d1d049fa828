/* Telling people's rows from totals and notes. */
#include "ledger/ledger.h"

#include <inttypes.h>
#include <string.h>

#include "ledger/column.h"
#include "ledger/label.h"
#include "ledger/table.h"

/* A row's wanted cells, kept until it is known what follows them. */
struct held {
    uint64_t line; /* 0 if there is none */
    struct writer cells[COLUMN_ROLES];
    bool labelled; /* as a total */
};

struct reader {
    const struct ledger_options *options;
    ledger_listener *listener;
    void *context;
    struct ledger_summary *summary;
    struct header header;
    struct column amounts[AMOUNT_ROLES];
    struct ledger_row row;

    struct held person;  /* the latest row with an id: if it is the last, it may be the totals */
    struct held totals;  /* a row that cannot be a person's, and so must be the totals */
    struct witness note; /* a line of prose, which must be below the table */
    struct witness thousands[2];   /* ids like 12.000, and like 1234.000 */
    uint64_t last_line;            /* of the latest row of any kind */
    uint64_t numbered, unnumbered; /* how many ids have a digit, and how many have none */
    bool any_short;                /* some row has fewer cells than the header */
};

static void reader_release(struct reader *reader)
{
    for (size_t role = 0; role < COLUMN_ROLES; role++) {
        writer_release(&reader->person.cells[role]);
        writer_release(&reader->totals.cells[role]);
    }
    for (size_t role = 0; role < AMOUNT_ROLES; role++)
        column_release(&reader->amounts[role]);
}

static enum column_role column_of(enum amount_role role)
{
    return AMOUNT_COLUMN + role;
}

static bool is_wanted(const struct reader *reader, enum column_role role)
{
    return reader->header.columns[role] != NO_COLUMN;
}

#define fail_at(reader, line, role, err, ...)         \
    (error_set(err, false, FAULT_INPUT, __VA_ARGS__), \
     header_locate(&(reader)->header, line, role, err))

/* People's rows. */

static bool has_digit(struct span cell)
{
    for (size_t i = 0; i < cell.size; i++)
        if (is_digit(cell.data[i]))
            return true;
    return false;
}

/* `id` stands for the id's cell. */
static void hold(struct held *held, const struct header *header, const struct record *record,
                 struct span id, bool labelled)
{
    held->line = record->line;
    held->labelled = labelled;
    for (size_t role = 0; role < COLUMN_ROLES; role++) {
        held->cells[role].size = 0;
        if (header->columns[role] != NO_COLUMN)
            write_bytes(&held->cells[role],
                        role == ID_COLUMN ? id : record_cell(record, header->columns[role]));
    }
}

/* The id rule reads 12.000 as 12000. In a column that also has 1234.000, it is probably 12. */
static bool check_three_zeros(struct reader *reader, struct error *err)
{
    const char *id = reader->row.id.typed;
    size_t whole = strspn(id, "0123456789");
    if (strcmp(id + whole, ".000") != 0 && strcmp(id + whole, ",000") != 0)
        return true;
    struct witness *seen = reader->thousands;
    witness_keep(&seen[whole > 3], reader->row.line, span_of_text(id));
    return !seen[0].line || !seen[1].line ||
           fail_at(reader, seen[0].line, ID_COLUMN, err,
                   "the id %s may have thousands, or three decimals like %s on line %" PRIu64
                   "; export again, with this column formatted as text",
                   seen[0].cell.text, seen[1].cell.text, seen[1].line);
}

static bool read_inquiry(struct reader *reader, struct error *err)
{
    struct ledger_row *row = &reader->row;
    struct span cell = writer_span(&reader->person.cells[INQUIRY_COLUMN]);
    char folded[MAX_FOLDED_SIZE] = "?";
    const char *digits = text_fold(folded, cell) ? text_unwrap(folded) : "?";
    size_t count = strspn(digits, "0123456789abcdef");
    row->inquiry[0] = 0;
    if (!digits[count] && count >= LEAST_INQUIRY_DIGITS && count < sizeof row->inquiry)
        memcpy(row->inquiry, digits, count + 1);
    return row->inquiry[0] || label_is_no_id(cell) ||
           column_is_nothing(&reader->amounts[BALANCES], cell) ||
           fail_at(reader, row->line, INQUIRY_COLUMN, err,
                   "%s is not an inquiry's id; export the whole id or at least its first %d "
                   "digits, as text, or leave the cell empty",
                   text_quote(cell).text, LEAST_INQUIRY_DIGITS);
}

/* Gives the held person to the listener. */
static bool release_person(struct reader *reader, struct error *err)
{
    struct ledger_row *row = &reader->row;
    row->line = reader->person.line;
    reader->person.line = 0;
    if (!row->line)
        return true;
    if (!id_parse_stored(&row->id, writer_span(&reader->person.cells[ID_COLUMN]),
                         reader->options->stored_ids, err))
        return header_locate(&reader->header, row->line, ID_COLUMN, err);
    TRY(check_three_zeros(reader, err));
    struct number *numbers[AMOUNT_ROLES] = {&row->amount, &row->instalment, &row->arrears};
    for (enum amount_role role = 0; role < AMOUNT_ROLES && is_wanted(reader, AMOUNT_COLUMN);
         role++) {
        if (!is_wanted(reader, column_of(role)))
            continue;
        if (!column_add(&reader->amounts[role], row->line,
                        writer_span(&reader->person.cells[column_of(role)]), numbers[role], err))
            return header_locate(&reader->header, row->line, column_of(role), err);
        *(role == BALANCES ? &reader->summary->empty_amounts
                           : &reader->summary->others[role].empty_amounts) +=
            !numbers[role]->digits[0];
    }
    TRY(!is_wanted(reader, INQUIRY_COLUMN) || read_inquiry(reader, err));
    reader->summary->rows++;
    return reader->listener(reader->context, row, err);
}

static bool check_complete(struct reader *reader, const struct record *record, struct error *err)
{
    const struct header *header = &reader->header;
    if (record->count >= header->width || reader->options->ragged)
        return true;
    enum column_role last = ID_COLUMN;
    for (enum column_role role = AMOUNT_COLUMN; role < COLUMN_ROLES; role++)
        if (is_wanted(reader, role) && header->columns[role] > header->columns[last])
            last = role;
    bool cut_off = !record->terminated && !reader->any_short;
    reader->any_short = true;
    if (record->count > header->columns[last] && !cut_off)
        return true;
    return fail_at(reader, record->line, last, err,
                   "the row has only %zu of the table's %zu cells, so it may be broken or cut "
                   "short; export again, or give --ragged to read missing cells as empty",
                   record->count, header->width);
}

/* Rows that belong below the table: totals and notes. */

static bool amount_has_no_id(const struct reader *reader, uint64_t line, struct span amount,
                             const char *remedy, struct error *err)
{
    return fail_at(reader, line, ID_COLUMN, err, "the amount %s has no id; fill it in, or %s",
                   text_quote(amount).text, remedy);
}

/* More of the table has come, so what looked like its end was not. */
static bool check_still_open(const struct reader *reader, struct error *err)
{
    const struct held *totals = &reader->totals;
    if (totals->line && !totals->labelled)
        return amount_has_no_id(reader, totals->line, writer_span(&totals->cells[AMOUNT_COLUMN]),
                                "remove the row", err);
    if (totals->line)
        return fail_at(reader, totals->line, ID_COLUMN, err,
                       "this looks like a totals line, but more rows follow; export without "
                       "subtotals, or give --totals none if the row is a person");
    if (reader->note.line)
        return fail_at(reader, reader->note.line, ID_COLUMN, err,
                       "%s stands alone in the middle of the table; remove it, or give --ragged "
                       "if it is a row whose other cells are empty",
                       reader->note.cell.text);
    return true;
}

static struct span first_filled(const struct record *record)
{
    struct span cell = {0};
    for (size_t i = 0; i < record->count && !cell.size; i++)
        cell = record_cell(record, i);
    return cell;
}

/* Among ids that all have a digit, words stand out. */
static bool all_numbered(const struct reader *reader)
{
    return reader->numbered && !reader->unnumbered;
}

static bool is_labelled(const struct reader *reader, const struct record *record, struct span id)
{
    if (reader->options->totals == TOTALS_NONE)
        return false;
    if (id.size) {
        enum total_label label = label_of_total(id);
        return label == CLEAR_LABEL || (label == POSSIBLE_LABEL && all_numbered(reader));
    }
    for (size_t i = 0; i < record->count; i++)
        if (label_of_total(record_cell(record, i)) == CLEAR_LABEL)
            return true;
    return false;
}

/* Prose alone on its line, and set apart from the table in some way. */
static bool is_note(const struct reader *reader, const struct record *record)
{
    struct span first = record_cell(record, 0);
    bool below = reader->totals.line || reader->note.line;
    bool narrow = record->count < reader->header.width;
    bool after_gap = all_numbered(reader) && record->line > reader->last_line + 1;
    bool bracketed = first.size && first.data[0] == '(';
    return (below || bracketed || ((narrow || after_gap) && !reader->options->ragged)) &&
           record_filled(record) == 1 && label_is_prose(first);
}

static bool take_totals(struct reader *reader, const struct record *record, struct span id,
                        struct span amount, bool labelled, struct error *err)
{
    struct held *totals = &reader->totals;
    /* A subtotal may come just before the total. An amount with no id may come nowhere else. */
    if (totals->line && !totals->labelled)
        return check_still_open(reader, err);
    if (!labelled && (totals->line || reader->options->totals == TOTALS_NONE))
        return amount_has_no_id(reader, record->line, amount, "remove the row", err);
    hold(totals, &reader->header, record, id, labelled);
    return true;
}

/* Whether any column of amounts has one that is not zero; `*amount` is then the first. */
static bool has_amount(const struct reader *reader, const struct record *record,
                       struct span *amount)
{
    for (enum amount_role role = 0; role < AMOUNT_ROLES; role++) {
        *amount = record_cell(record, reader->header.columns[column_of(role)]);
        if (!label_is_no_id(*amount) && !column_is_nothing(&reader->amounts[role], *amount))
            return true;
    }
    return false;
}

static bool take_row(struct reader *reader, const struct record *record, struct error *err)
{
    const size_t *columns = reader->header.columns;
    struct span id = record_cell(record, columns[ID_COLUMN]);
    struct span amount = record_cell(record, columns[AMOUNT_COLUMN]);

    if (label_is_no_id(id))
        id.size = 0;

    if (is_labelled(reader, record, id))
        return take_totals(reader, record, id, amount, true, err);
    if (is_note(reader, record)) {
        witness_keep(&reader->note, record->line, record_cell(record, 0));
        reader->summary->skipped++;
        return true;
    }
    bool is_rule = !id.size && record_filled(record) == 1 && label_is_no_id(first_filled(record));
    TRY(is_rule || check_complete(reader, record, err));
    if (!id.size && !has_amount(reader, record, &amount)) {
        reader->summary->skipped++;
        return true;
    }
    if (!id.size)
        return take_totals(reader, record, id, amount, false, err);

    TRY(release_person(reader, err) && check_still_open(reader, err));
    hold(&reader->person, &reader->header, record, id,
         label_of_total(first_filled(record)) != NO_LABEL);
    ++*(has_digit(id) ? &reader->numbered : &reader->unnumbered);
    return true;
}

static bool take_record(void *context, const struct record *record, struct error *err)
{
    struct reader *reader = context;
    struct error earlier;
    if (!take_row(reader, record, err)) {
        /* Of two faults, report the one that comes first in the file. */
        if (!release_person(reader, &earlier))
            *err = earlier;
        return false;
    }
    reader->last_line = record->line;
    return true;
}

/* The end of the table. */

/* The last row has an id. It is the totals all the same if it holds their sum, and either begins
 * with a label or alone has no digit in its id: a label in a language that label.c lacks. */
static bool decide_last_row(struct reader *reader, bool *is_totals, struct error *err)
{
    struct held *last = &reader->person;
    *is_totals = reader->options->totals == TOTALS_LAST;
    if (reader->options->totals != TOTALS_AUTO)
        return true;
    if (!reader->options->amount_column)
        return !last->labelled ||
               fail_at(reader, last->line, ID_COLUMN, err,
                       "the last row may be a totals line; give --totals last to leave it out, or "
                       "--totals none if the row is a person");
    bool stands_out = reader->numbered >= 2 && reader->unnumbered == 1 &&
                      !has_digit(writer_span(&last->cells[ID_COLUMN]));
    *is_totals =
        (last->labelled || stands_out) && reader->summary->rows &&
        column_is_sum(&reader->amounts[BALANCES], writer_span(&last->cells[AMOUNT_COLUMN]));
    return true;
}

/* A column that never shows its decimal mark has that of another in the same file. */
static bool settle_notation(struct reader *reader, enum amount_role role, struct notation *notation,
                            struct error *err)
{
    struct column *column = &reader->amounts[role];
    for (size_t other = 0; other < AMOUNT_ROLES && !column->notation.decimal_mark; other++)
        column->notation.decimal_mark = reader->amounts[other].notation.decimal_mark;
    *notation = column->notation;
    return column_check_decided(column, err) ||
           header_locate(&reader->header, column->undecided.line, column_of(role), err);
}

static bool finish(struct reader *reader, struct error *err)
{
    struct ledger_summary *summary = reader->summary;
    struct held *totals = &reader->totals, *last = &reader->person;
    bool last_is_totals = false;
    TRY(totals->line || !last->line || decide_last_row(reader, &last_is_totals, err));
    if (last_is_totals)
        totals = last;
    else
        TRY(release_person(reader, err));

    summary->totals_line = totals->line;
    for (enum amount_role role = 0; role < AMOUNT_ROLES; role++) {
        struct span total = writer_span(&totals->cells[column_of(role)]);
        bool differ = !column_is_nothing(&reader->amounts[role], total) &&
                      !column_is_sum(&reader->amounts[role], total);
        if (differ && !totals->labelled && reader->options->totals != TOTALS_LAST)
            return amount_has_no_id(reader, totals->line, total,
                                    "give --totals last if it is a totals line, even though it is "
                                    "not the sum of the rows",
                                    err);
        *(role == BALANCES ? &summary->totals_differ : &summary->others[role].totals_differ) =
            differ;
        TRY(settle_notation(reader, role,
                            role == BALANCES ? &summary->notation : &summary->others[role].notation,
                            err));
    }
    return true;
}

bool ledger_read(const struct ledger_options *options, const char *currency,
                 ledger_listener *listener, void *context, struct ledger_summary *summary,
                 struct error *err)
{
    SCOPED(reader_release)
    struct reader reader = {
        .options = options, .listener = listener, .context = context, .summary = summary};
    for (size_t role = 0; role < AMOUNT_ROLES; role++)
        column_init(&reader.amounts[role], currency, options->decimal_mark);
    *summary = (struct ledger_summary){0};
    if (table_read(options, &reader.header, take_record, &reader, err) && finish(&reader, err))
        return true;
    error_prefix(err, "%s", ledger_name(options));
    return false;
}
