/* Reading one row's id, amounts, side, currency, period and inquiry. */
#include "ledger/judge/loan.h"

#include <string.h>

#include "ledger/cells/label.h"

enum {
    LINE_SIZE = 8
};

static const char uncalculated[] = "the formula has no saved value; open the workbook in a "
                                   "spreadsheet, recalculate it, and save it";

static const char *const oddities[ODDITIES] = {
    [JOINT_AMOUNT] = "the amount is merged over the rows of several borrowers, and was counted in "
                     "full for each; unmerge it, and write what each one owes",
    [ID_IN_UNITS] = "the cell's format shows more than the number that it holds, and only that was "
                    "taken for the id; export the ids as text",
    [AMOUNT_IN_UNITS] = "the cell's format shows a percentage or another unit, but it was read as "
                        "money; check the column",
    [INSTALMENT_NOT_OWED] = "nothing is owed on this loan, so its instalment was not counted, nor "
                            "was that of any other such loan; --where can leave closed loans out",
    [INSTALMENT_OF_CREDIT] = "the instalment was counted, though the loan has no balance or is in "
                             "credit; --where can leave closed loans out",
    [UNKNOWN_PERIOD] = "this is no period that octo-ledger(5) lists, so --instalment-every was "
                       "used for it, and for any other such loan",
};

static void place_first(struct cell_place *place, uint64_t line, size_t column)
{
    if (!place->line)
        *place = (struct cell_place){line, column};
}

static struct span cell_of(const struct journal *journal, const struct record *record,
                           enum column_role role)
{
    return record_cell(record, journal->header.columns.of[role]);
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
                   "the id %s may have thousands, or three decimals like %s on %s; export again, "
                   "with this column formatted as text",
                   seen[0].cell.text, seen[1].cell.text, LINE(seen[1].line));
}

static bool read_inquiry(struct ledger_row *row, const struct journal *journal, struct span cell,
                         struct error *err)
{
    char folded[MAX_FOLDED_SIZE] = "?", mark;
    const char *digits = text_fold(folded, cell) ? text_unwrap(folded) : "?";
    size_t count = strspn(digits, "0123456789abcdef");
    struct number number;
    row->inquiry[0] = 0;
    if (!digits[count] && count >= LEAST_INQUIRY_DIGITS && count < sizeof row->inquiry)
        memcpy(row->inquiry, digits, count + 1);
    /* A look-up that finds no inquiry gives #N/A, and that only leaves a hold standing. */
    return row->inquiry[0] || label_is_no_id(cell) ||
           (*digits == '#' && label_is_no_id(SPAN(digits + 1, strlen(digits + 1)))) ||
           (column_peek(&journal->amounts[FIGURE_SUM], (struct amount_cell){cell}, &number,
                        &mark) &&
            number_is_zero(&number)) ||
           fail_at(journal, row->line, INQUIRY_COLUMN, err,
                   "%s is not an inquiry's id; export the whole id or at least its first %d "
                   "digits, as text, or leave the cell empty",
                   text_quote(cell).text, LEAST_INQUIRY_DIGITS);
}

static bool check_formula(struct loan_reader *reader, const struct journal *journal,
                          const struct record *record, size_t column, struct error *err)
{
    unsigned traits = record_traits(record, column);
    if (traits & CELL_UNSURE)
        place_first(&reader->unsure, record->line, column);
    return !(traits & CELL_UNCALCULATED) ||
           fail_in(journal, record->line, column, err, "%s", uncalculated);
}

/* Notes an amount that has been read. One that is merged over several rows is owed once by each
 * borrower, and the file's totals count it once in all. */
static void take_amount(struct loan_reader *reader, const struct journal *journal,
                        const struct record *record, size_t index, bool is_joint)
{
    struct ledger_amount *amount = &reader->row.amounts[index];
    size_t column = journal->header.columns.amounts[index].column;
    bool merged = record_traits(record, column) & CELL_MERGED;
    amount->figure = journal->header.columns.amounts[index].figure;
    amount->times = !merged || is_joint;
    amount->number.negative |=
        amount->figure == FIGURE_SUM && label_side(cell_of(journal, record, SIDE_COLUMN)) == CREDIT;
    if (!merged)
        reader->values[amount->figure] += tally_of(&amount->number);
    else if (!is_joint)
        memset(&amount->number, 0, offsetof(struct number, digits) + 1);
    else if (!number_is_zero(&amount->number))
        place_first(&reader->oddities[JOINT_AMOUNT], record->line, column);
}

static bool read_amounts(struct loan_reader *reader, struct journal *journal,
                         const struct record *record, struct error *err)
{
    const struct columns *columns = &journal->header.columns;
    bool is_new = strcmp(reader->row.id.normal, reader->above.normal) != 0;
    memset(reader->values, 0, sizeof reader->values);
    for (size_t i = 0; i < columns->amount_count; i++) {
        size_t column = columns->amounts[i].column;
        unsigned traits = record_traits(record, column);
        struct amount_cell cell = {record_cell(record, column), traits & CELL_NUMBER};
        TRY(check_formula(reader, journal, record, column, err));
        if (!column_add(&journal->amounts[columns->amounts[i].figure], record->line, cell,
                        &reader->row.amounts[i].number, err))
            return header_locate(&journal->header, record->line, column, err);
        if (traits & CELL_UNIT)
            place_first(&reader->oddities[AMOUNT_IN_UNITS], record->line, column);
        take_amount(reader, journal, record, i, is_new);
    }
    return true;
}

static void count_times(struct ledger_row *row, enum figure figure, unsigned times)
{
    for (size_t i = 0; i < row->amount_count; i++)
        row->amounts[i].times *= row->amounts[i].figure == figure ? times : 1;
}

static tally owed(const struct loan_reader *reader, const struct journal *journal,
                  enum figure figure)
{
    return journal->options->negative[figure] ? -reader->values[figure] : reader->values[figure];
}

/* An instalment counts by the month, and only while something is owed on its loan. */
static bool weigh_instalment(struct loan_reader *reader, const struct journal *journal,
                             const struct record *record, struct error *err)
{
    const struct ledger_options *options = journal->options;
    const size_t *columns = journal->header.columns.of;
    struct ledger_row *row = &reader->row;
    const struct ledger_amount *balance = &row->amounts[0];
    size_t column = columns[AMOUNT_COLUMN + FIGURE_INSTALMENT];
    bool is_due = owed(reader, journal, FIGURE_INSTALMENT) > 0;
    if (is_due && !reader->values[FIGURE_SUM] && balance->number.digits[0] &&
        owed(reader, journal, FIGURE_ARREARS) <= 0 &&
        !(record_traits(record, columns[AMOUNT_COLUMN + FIGURE_SUM]) & CELL_MERGED)) {
        place_first(&reader->oddities[INSTALMENT_NOT_OWED], row->line, column);
        count_times(row, FIGURE_INSTALMENT, 0);
        return true;
    }
    if (is_due && owed(reader, journal, FIGURE_SUM) <= 0 && balance->times &&
        owed(reader, journal, FIGURE_ARREARS) <= 0 && !options->side_column)
        place_first(&reader->oddities[INSTALMENT_OF_CREDIT], row->line, column);
    if (!options->frequency_column && !options->payments)
        return true;
    struct span cell = cell_of(journal, record, FREQUENCY_COLUMN);
    unsigned payments = cell.size ? label_payments(cell) : 0;
    if (!payments && !options->payments && is_due)
        return fail_at(journal, row->line, FREQUENCY_COLUMN, err,
                       "%s is no period that octo-ledger(5) lists; write one like weekly, or give "
                       "--instalment-every for such loans",
                       text_quote(cell).text);
    if (!payments && cell.size && is_due)
        place_first(&reader->oddities[UNKNOWN_PERIOD], row->line, columns[FREQUENCY_COLUMN]);
    count_times(row, FIGURE_INSTALMENT, payments ? payments : ledger_payments(options));
    return true;
}

static bool check_side_and_currency(const struct loan_reader *reader, const struct journal *journal,
                                    const struct record *record, struct error *err)
{
    struct span side = cell_of(journal, record, SIDE_COLUMN);
    struct span cell = cell_of(journal, record, CURRENCY_COLUMN);
    struct currency currency;
    if (journal->options->side_column && reader->values[FIGURE_SUM] && !label_side(side))
        return fail_at(journal, record->line, SIDE_COLUMN, err,
                       "%s is neither a debit nor a credit; write D or C, or check --side-column",
                       text_quote(side).text);
    FOR_EACH_FIGURE (figure, journal->options->currency_column ? journal->figures : 0)
        if (reader->values[figure] && (!currency_of_cell(&currency, cell, journal->currency) ||
                                       strcmp(currency.codes, journal->currency) != 0))
            return fail_at(journal, record->line, CURRENCY_COLUMN, err,
                           "the loan is in %s, but the consortium counts in %s; convert it, or "
                           "leave it out with --where",
                           text_quote(cell).text, journal->currency);
    return true;
}

bool loan_read(struct loan_reader *reader, struct journal *journal, const struct record *record,
               struct span id, struct error *err)
{
    const struct ledger_options *options = journal->options;
    size_t ids = journal->header.columns.of[ID_COLUMN];
    struct ledger_row *row = &reader->row;
    row->line = record->line;
    row->amount_count = journal->header.columns.amount_count;
    for (size_t i = 0; record->traits && i < record->count && !reader->any_calculated; i++)
        reader->any_calculated =
            (record->traits[i] & (CELL_FORMULA | CELL_UNSURE | CELL_UNCALCULATED)) == CELL_FORMULA;
    TRY(check_formula(reader, journal, record, ids, err));
    if (!id_parse_stored(&row->id, id, options->stored_ids, err))
        return header_locate(&journal->header, row->line, ids, err);
    if (record_traits(record, ids) & CELL_UNIT)
        place_first(&reader->oddities[ID_IN_UNITS], row->line, ids);
    TRY(check_three_zeros(reader, journal, err) && read_amounts(reader, journal, record, err) &&
        check_side_and_currency(reader, journal, record, err));
    TRY(!options->amount_columns[FIGURE_INSTALMENT] ||
        weigh_instalment(reader, journal, record, err));
    /* A loan that is paid ahead does not make up for another's arrears. A credit note does. */
    if (owed(reader, journal, FIGURE_ARREARS) < 0 && owed(reader, journal, FIGURE_SUM) >= 0)
        count_times(row, FIGURE_ARREARS, 0);

    struct span number = cell_of(journal, record, LOAN_COLUMN);
    if (reader->values[FIGURE_SUM] && !label_is_no_id(number) &&
        (is_digit(number.data[number.size - 1]) || !label_of_total(number)))
        SORTER_ADD(&reader->numbers, text_front(number, MAX_FOLDED_SIZE), SPAN("", 1),
                   UINT_FIELD(record->line));
    return !options->inquiry_column ||
           read_inquiry(row, journal, cell_of(journal, record, INQUIRY_COLUMN), err);
}

bool loan_peek(struct loan_reader *reader, const struct journal *journal,
               const struct record *record, char marks[FIGURES])
{
    const struct columns *columns = &journal->header.columns;
    bool readable = true;
    memset(reader->values, 0, sizeof reader->values);
    reader->row.amount_count = columns->amount_count;
    for (size_t i = 0; i < columns->amount_count; i++) {
        struct amount_column place = columns->amounts[i];
        struct amount_cell cell = {record_cell(record, place.column),
                                   record_traits(record, place.column) & CELL_NUMBER};
        char mark;
        cell.text.size = label_is_no_id(cell.text) ? 0 : cell.text.size;
        readable &= column_peek(&journal->amounts[place.figure], cell,
                                &reader->row.amounts[i].number, &mark);
        if (marks && mark)
            marks[place.figure] = mark;
        take_amount(reader, journal, record, i, false);
    }
    return readable;
}

bool loan_check_width(struct loan_reader *reader, const struct journal *journal,
                      const struct record *record, struct error *err)
{
    const struct header *header = &journal->header;
    if (record->count >= header->row.count || journal->options->ragged)
        return true;
    size_t last = header->row.count - 1;
    while (!columns_want(&header->columns, last))
        last--;
    bool cut_off = !record->terminated && !reader->any_short;
    if (record->count > last && !cut_off)
        return reader->any_short = true;
    return fail_in(journal, record->line, last, err,
                   "the row has only %zu of the table's %zu cells, so it may be broken or cut "
                   "short; export again, or give --ragged to read missing cells as empty",
                   record->count, header->row.count);
}

static bool check_numbers(struct sorter *numbers, const struct journal *journal, struct error *err)
{
    WRITER(last);
    uint64_t last_line = 0;
    struct span item;
    TRY(sorter_sort(numbers, err));
    while (sorter_next(numbers, &item)) {
        struct span number = SPAN(item.data, item.size - 1 - LINE_SIZE);
        uint64_t line = load_uint(item.data + item.size - LINE_SIZE, LINE_SIZE);
        if (span_equal_var(number, writer_span(&last)))
            return fail_at(journal, line, LOAN_COLUMN, err,
                           "the loan %s is listed twice, here and on %s; export each loan once, or "
                           "pick one row of each with --where",
                           text_quote(number).text, LINE(last_line));
        last.size = 0;
        write_bytes(&last, number);
        last_line = line;
    }
    return sorter_check(numbers, err);
}

bool loan_finish(struct loan_reader *reader, const struct journal *journal, struct error *err)
{
    /* Some programs cannot calculate, and save 0 for every formula. */
    if (reader->unsure.line && !reader->any_calculated)
        return fail_in(journal, reader->unsure.line, reader->unsure.column, err, "%s",
                       uncalculated);
    TRY(!reader->numbers.count || check_numbers(&reader->numbers, journal, err));
    for (const struct cell_place *at = reader->oddities; at < reader->oddities + ODDITIES; at++)
        if (at->line)
            ledger_warn(journal->options, at->line, "in column %s, %s",
                        companions_name(&journal->companions, at->column).text,
                        oddities[at - reader->oddities]);
    return true;
}
