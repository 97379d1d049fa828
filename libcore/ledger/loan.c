/* Reading one row's id, amounts, side, currency and inquiry. */
#include "ledger/loan.h"

#include <inttypes.h>
#include <string.h>

#include "ledger/label.h"

static const char uncalculated[] = "the formula has no saved value; open the workbook in a "
                                   "spreadsheet, recalculate it, and save it";

struct number *loan_number(struct loan_reader *reader, enum amount_role role)
{
    struct ledger_row *row = &reader->row;
    return role == BALANCES ? &row->amount : role == INSTALMENTS ? &row->instalment : &row->arrears;
}

static struct span cell_of(const struct journal *journal, const struct record *record,
                           enum column_role role)
{
    return record_cell(record, journal->header.columns[role]);
}

/* An amount that is merged over several rows is owed once. */
static struct amount_cell amount_cell(const struct journal *journal, const struct record *record,
                                      enum amount_role role)
{
    size_t column = journal->header.columns[AMOUNT_COLUMN + role];
    unsigned traits = record_traits(record, column);
    return (struct amount_cell){traits & CELL_MERGED ? SPAN("", 0) : record_cell(record, column),
                                traits & CELL_NUMBER};
}

/* The id rule reads 12.000 as 12000. In a column that also has 1234.000, it is probably 12. */
static bool check_three_zeros(struct loan_reader *reader, const struct journal *journal,
                              struct error *err)
{
    const char *id = reader->row.id.typed;
    size_t whole = strspn(id, "0123456789");
    if (strcmp(id + whole, ".000") != 0 && strcmp(id + whole, ",000") != 0)
        return true;
    struct cited_cell *seen = reader->thousands;
    cite_first(&seen[whole > 3], reader->row.line, span_of_text(id));
    return !seen[0].line || !seen[1].line ||
           fail_at(journal, seen[0].line, ID_COLUMN, err,
                   "the id %s may have thousands, or three decimals like %s on line %" PRIu64
                   "; export again, with this column formatted as text",
                   seen[0].cell.text, seen[1].cell.text, seen[1].line);
}

static bool read_inquiry(struct ledger_row *row, const struct journal *journal, struct span cell,
                         struct error *err)
{
    char folded[MAX_FOLDED_SIZE] = "?";
    const char *digits = text_fold(folded, cell) ? text_unwrap(folded) : "?";
    size_t count = strspn(digits, "0123456789abcdef");
    row->inquiry[0] = 0;
    if (!digits[count] && count >= LEAST_INQUIRY_DIGITS && count < sizeof row->inquiry)
        memcpy(row->inquiry, digits, count + 1);
    return row->inquiry[0] || label_is_no_id(cell) ||
           column_is_nothing(&journal->amounts[BALANCES], cell) ||
           fail_at(journal, row->line, INQUIRY_COLUMN, err,
                   "%s is not an inquiry's id; export the whole id or at least its first %d "
                   "digits, as text, or leave the cell empty",
                   text_quote(cell).text, LEAST_INQUIRY_DIGITS);
}

static bool read_side(struct ledger_row *row, const struct journal *journal, struct span cell,
                      struct error *err)
{
    enum side side = label_side(cell);
    if (number_is_zero(&row->amount))
        return true;
    if (side == NO_SIDE)
        return fail_at(journal, row->line, SIDE_COLUMN, err,
                       "%s is neither a debit nor a credit; write D or C, or check --side-column",
                       text_quote(cell).text);
    row->amount.negative |= side == CREDIT;
    return true;
}

static bool check_currency(const struct ledger_row *row, const struct journal *journal,
                           struct span cell, struct error *err)
{
    struct currency currency;
    return (number_is_zero(&row->amount) && number_is_zero(&row->instalment) &&
            number_is_zero(&row->arrears)) ||
           (currency_of_cell(&currency, cell, journal->currency) &&
            strcmp(currency.codes, journal->currency) == 0) ||
           fail_at(journal, row->line, CURRENCY_COLUMN, err,
                   "the loan is in %s, but the consortium counts in %s; convert it, or leave it "
                   "out with --where",
                   text_quote(cell).text, journal->currency);
}

static bool read_amount(struct loan_reader *reader, struct journal *journal,
                        const struct record *record, enum amount_role role, struct error *err)
{
    enum column_role column = AMOUNT_COLUMN + role;
    unsigned traits = record_traits(record, journal->header.columns[column]);
    if (traits & CELL_UNCALCULATED)
        return fail_at(journal, record->line, column, err, "%s", uncalculated);
    if (traits & CELL_UNSURE)
        cite_first(&reader->unsure, record->line, cell_of(journal, record, column));
    else
        reader->any_calculated |= (traits & CELL_FORMULA) != 0;
    return column_add(&journal->amounts[role], record->line, amount_cell(journal, record, role),
                      loan_number(reader, role), err) ||
           header_locate(&journal->header, record->line, column, err);
}

bool loan_read(struct loan_reader *reader, struct journal *journal, const struct record *record,
               struct span id, struct error *err)
{
    const size_t *columns = journal->header.columns;
    struct ledger_row *row = &reader->row;
    row->line = record->line;
    if (record_traits(record, columns[ID_COLUMN]) & CELL_UNCALCULATED)
        return fail_at(journal, row->line, ID_COLUMN, err, "%s", uncalculated);
    if (!id_parse_stored(&row->id, id, journal->options->stored_ids, err))
        return header_locate(&journal->header, row->line, ID_COLUMN, err);
    TRY(check_three_zeros(reader, journal, err));
    for (enum amount_role role = 0; role < AMOUNT_ROLES; role++)
        TRY(!journal_has(journal, role) || read_amount(reader, journal, record, role, err));
    return (columns[SIDE_COLUMN] == NO_COLUMN ||
            read_side(row, journal, cell_of(journal, record, SIDE_COLUMN), err)) &&
           (columns[CURRENCY_COLUMN] == NO_COLUMN ||
            check_currency(row, journal, cell_of(journal, record, CURRENCY_COLUMN), err)) &&
           (columns[INQUIRY_COLUMN] == NO_COLUMN ||
            read_inquiry(row, journal, cell_of(journal, record, INQUIRY_COLUMN), err));
}

bool loan_peek(struct loan_reader *reader, const struct journal *journal,
               const struct record *record, char marks[AMOUNT_ROLES])
{
    bool readable = true;
    for (enum amount_role role = 0; role < AMOUNT_ROLES; role++) {
        struct amount_cell cell = amount_cell(journal, record, role);
        if (label_is_no_id(cell.text))
            cell.text.size = 0;
        readable &=
            column_peek(&journal->amounts[role], cell, loan_number(reader, role), &marks[role]);
    }
    reader->row.amount.negative |= label_side(cell_of(journal, record, SIDE_COLUMN)) == CREDIT;
    return readable;
}

bool loan_check_width(struct loan_reader *reader, const struct journal *journal,
                      const struct record *record, struct error *err)
{
    const struct header *header = &journal->header;
    if (record->count >= header->width || journal->options->ragged)
        return true;
    enum column_role last = ID_COLUMN;
    for (enum column_role role = AMOUNT_COLUMN; role < COLUMN_ROLES; role++)
        if (header->columns[role] != NO_COLUMN && header->columns[role] > header->columns[last])
            last = role;
    bool cut_off = !record->terminated && !reader->any_short;
    if (record->count > header->columns[last] && !cut_off)
        return reader->any_short = true;
    return fail_at(journal, record->line, last, err,
                   "the row has only %zu of the table's %zu cells, so it may be broken or cut "
                   "short; export again, or give --ragged to read missing cells as empty",
                   record->count, header->width);
}

/* Some programs cannot calculate, and save 0 for every formula. */
bool loan_finish(const struct loan_reader *reader, const struct journal *journal, struct error *err)
{
    return !reader->unsure.line || reader->any_calculated ||
           fail_at(journal, reader->unsure.line, AMOUNT_COLUMN, err, "%s", uncalculated);
}
