/* Noting what each row looks like, and offering those that may be people's. */
#include "ledger/judge/intake.h"

#include <string.h>

#include "ledger/cells/label.h"
#include "ledger/cells/remark.h"
#include "ledger/judge/loan.h"
#include "ledger/judge/signs.h"
#include "ledger/rows/filter.h"
#include "ledger/rows/table.h"

enum {
    MAX_WORDINGS = 128, /* more than a header can have titles */
    MAX_ROW_TEXT = 400, /* enough for a title's statements */
    /* A shape that has come this often is not unusual, so its rows' text is no longer kept. */
    USUAL_CODES = 64,
    USUAL_OTHERS = 65536
};

struct intake {
    struct journal *journal;
    ledger_listener *listener;
    void *context;
    bool started;
    uint32_t read_columns; /* those of the id, the inquiry and the amounts */
    struct filter filter;
    struct loan_reader loan;
    struct neighbours rows;

    uint32_t wordings[MAX_WORDINGS]; /* of the titles and the header */
    size_t wording_count;
    uint32_t previous_flags;
    struct writer text, id_text;
};

static void intake_release(struct intake *intake)
{
    filter_release(&intake->filter);
    sorter_release(&intake->loan.numbers);
    writer_release(&intake->text);
    writer_release(&intake->id_text);
}

static void note_amounts(struct intake *intake, struct entry *entry)
{
    struct journal *journal = intake->journal;
    const struct ledger_row *row = &intake->loan.row;
    entry->empty = (uint8_t)journal->figures;
    for (const struct ledger_amount *at = row->amounts; at < row->amounts + row->amount_count;
         at++) {
        const struct number *number = &at->number;
        int decimals = number->exponent < -TALLY_DECIMALS ? TALLY_DECIMALS : -number->exponent;
        entry->flags |= intake->loan.values[at->figure] ? HAS_AMOUNT : 0U;
        entry->empty &= (uint8_t) ~(number->digits[0] ? FIGURE_BIT(at->figure) : 0);
        if (decimals > entry->decimals[at->figure])
            entry->decimals[at->figure] = (uint8_t)decimals;
        if (number->undecided && intake->loan.values[at->figure])
            *(struct undecided *)pile_add(&journal->undecided) =
                (struct undecided){journal->entries.count, (int32_t)(tally_of(number) / TALLY_ONE),
                                   (uint8_t)at->figure, number->undecided};
    }
    entry->flags |= entry->empty & FIGURE_BIT(FIGURE_SUM) ? NO_BALANCE : 0U;
}

/* `fault` is NULL for an ordinary row, whose text is not kept. */
static bool note(struct intake *intake, struct entry *entry, const struct record *record,
                 struct span id, const char *fault)
{
    struct writer *text = &intake->text;
    if (entry->verdict == IS_OPEN)
        note_amounts(intake, entry);
    else
        memset(intake->loan.values, 0, sizeof intake->loan.values);
    intake->previous_flags = entry->flags;
    if (!fault) {
        journal_add(intake->journal, entry, intake->loan.values, NULL);
        return true;
    }
    intake->id_text.size = text->size = 0;
    write_bytes(&intake->id_text, text_front(id, MAX_ROW_TEXT));
    for (size_t i = 0; i < record->count && text->size < MAX_ROW_TEXT; i++) {
        if (record_cell(record, i).size && text->size)
            write_uint(text, 1, '\t');
        write_bytes(text, text_front(record_cell(record, i), MAX_ROW_TEXT));
    }
    journal_add(intake->journal, entry, intake->loan.values,
                &(struct entry_text){writer_text(&intake->id_text), writer_text(text), fault});
    return true;
}

static bool note_as(struct intake *intake, const struct record *record, enum verdict verdict)
{
    const struct columns *columns = &intake->journal->header.columns;
    if ((verdict == IS_TITLE || verdict == IS_HEADER) && intake->wording_count < MAX_WORDINGS)
        intake->wordings[intake->wording_count++] = outline_wording(record);
    for (size_t i = 0; verdict == IS_HEADER && i < columns->amount_count; i++) {
        struct writer *caption = &intake->journal->captions[columns->amounts[i].figure];
        write_bytes(caption, record_cell(record, columns->amounts[i].column));
        write_uint(caption, 1, '\t');
    }
    struct entry entry = {record->line, .rows = verdict != IS_SHEET_NAME,
                          .verdict = (uint8_t)verdict};
    return note(intake, &entry, record, SPAN("", 0), "");
}

static bool repeats_title(const struct intake *intake, const struct record *record)
{
    uint32_t wording = outline_wording(record);
    for (size_t i = 0; wording && i < intake->wording_count; i++)
        if (intake->wordings[i] == wording)
            return true;
    return false;
}

/* Prose alone on its line, and set apart from the table in some way. */
static bool is_note(const struct intake *intake, const struct entry *entry,
                    const struct record *record)
{
    const struct ledger_options *options = intake->journal->options;
    struct span first = record_cell(record, 0);
    TRY(entry->flags & ALONE && !(entry->flags & FITS) && label_is_prose(first));
    bool below = intake->previous_flags & (LABELLED | PROSE) && !options->fill_down &&
                 intake->journal->header.row.count > 1;
    return below || first.data[0] == '(' || (entry->flags & NARROW && !options->ragged);
}

static bool is_ditto(const struct intake *intake, struct span id)
{
    const struct flag_values *marks = &intake->journal->options->ditto;
    const char *above = intake->loan.above.typed;
    for (size_t i = 0; i < marks->count; i++)
        if (*above && span_equal_var(id, span_of_text(marks->values[i])))
            return true;
    return *above && label_is_ditto(id, strpbrk(above, "0123456789") != NULL);
}

static bool has_balance(struct intake *intake, const struct record *record)
{
    return loan_peek(&intake->loan, intake->journal, record, NULL) &&
           intake->loan.row.amounts[0].number.digits[0];
}

/* A row that is surely nobody's, or that --where leaves out. */
static bool take_other(struct intake *intake, struct entry *entry, const struct record *record,
                       struct span id, struct error *fault)
{
    struct journal *journal = intake->journal;
    if (!loan_peek(&intake->loan, journal, record,
                   entry->flags & (FILTERED | FAULTY) ? NULL : journal->totals_marks))
        entry->flags |= GARBLED;
    bool ordinary =
        entry->flags & FILTERED && entry->flags & HAS_ID && entry->shape.kind == SHAPE_CODE;
    return note(intake, entry, record, id,
                ordinary                ? NULL
                : entry->flags & FAULTY ? fault->message
                                        : "");
}

static bool offer(struct intake *intake, struct entry *entry, const struct record *record,
                  struct span id, bool unusual, struct error *err)
{
    struct ledger_row *row = &intake->loan.row;
    const tally *values = intake->loan.values;
    entry->flags |= OFFERED;
    note(intake, entry, record, id, unusual ? "" : NULL);
    row->prints = (struct row_prints){0};
    if (values[FIGURE_SUM] && (entry->shape.kind == SHAPE_CODE || !(entry->flags & HINTED))) {
        companions_see(&intake->journal->companions, record, &intake->rows.row,
                       (values[FIGURE_SUM] < 0) == intake->journal->options->negative[FIGURE_SUM],
                       &row->prints);
        /* An amount of up to three decimals is a multiple of 32 tallies. */
        FOR_EACH_FIGURE (figure, intake->journal->figures)
            row->prints.amounts[figure] = (uint32_t)(values[figure] / 32);
        companions_see_number(&intake->journal->companions, record, &intake->rows.row, row);
    }
    return intake->listener(intake->context, row, err);
}

static void remember(struct intake *intake, const struct entry *entry)
{
    struct neighbours *rows = &intake->rows;
    const struct id *id = &intake->loan.row.id;
    memcpy(&rows->above, &rows->row,
           offsetof(struct outline, columns) + rows->row.count * sizeof(struct cell_outline));
    rows->shape_above = entry->shape;
    memcpy(intake->loan.above.typed, id->typed, strlen(id->typed) + 1);
    memcpy(intake->loan.above.normal, id->normal, strlen(id->normal) + 1);
}

/* A row with an id. Unless that looks like any other, a fault is kept for later: the row may turn
 * out to be a title or a note. */
static bool take_person(struct intake *intake, struct entry *entry, const struct record *record,
                        struct span id, struct error *err)
{
    struct journal *journal = intake->journal;
    const struct stored_ids *stored = journal->options->stored_ids;
    struct id *read = &intake->loan.row.id;
    bool filtered = entry->flags & FILTERED, patterned = intake->filter.has_id_pattern;
    bool sound = filtered ? id_parse_stored(read, id, stored, err)
                          : loan_check_width(&intake->loan, journal, record, err) &&
                                loan_read(&intake->loan, journal, record, id, err);
    entry->flags |= HAS_ID;
    if (!sound) {
        bool plain = patterned ? entry->flags & FITS
                               : entry->shape.kind == SHAPE_CODE && !(entry->flags & ALONE);
        if (!plain && repeats_title(intake, record))
            return note_as(intake, record, IS_REPEAT);
        TRY(filtered || (!plain && journal->texts.count < USUAL_OTHERS));
        entry->flags |= FAULTY;
        return take_other(intake, entry, record, id, err);
    }
    if (entry->shape.kind == SHAPE_DATE && !filtered && intake->loan.values[FIGURE_SUM])
        entry->shape.kind = SHAPE_CODE;
    if (entry->shape.kind == SHAPE_CODE && stored && stored->rule.kind == IDS_PHONE)
        entry->shape = shape_of_phone(read->normal, stored->rule.calling_code);
    bool is_code = entry->shape.kind == SHAPE_CODE;
    if (!is_code && !(entry->flags & FITS) &&
        (filtered || !intake->loan.row.amounts[0].number.digits[0] ||
         journal->shapes.kinds[SHAPE_CODE] > journal->shapes.kinds[entry->shape.kind]) &&
        !(entry->flags & (LABELLED | OWN_CODE)) && repeats_title(intake, record))
        return note_as(intake, record, IS_REPEAT);

    entry->flags |= strcmp(read->normal, intake->loan.above.normal) == 0 ? SAME_ID : 0U;
    uint64_t seen = entry->flags & LABELLED
                        ? 0
                        : shape_count(&journal->shapes, entry->shape, read->normal, record->line);
    bool unusual =
        seen <= (is_code ? USUAL_CODES : USUAL_OTHERS) || entry->shape.kind >= SHAPE_PLACEHOLDER ||
        entry->flags & (NAMED | CARRIED | COUNTS) || (patterned && !(entry->flags & FITS));
    intake->rows.ids++;
    /* A borrower's rows go on after a page's footer. */
    if (is_code || !((entry->flags & LABELLED && !(entry->flags & OWN_TEXT)) ||
                     (entry->flags & ALONE && journal->figures && remark_is_stamp(id))))
        remember(intake, entry);
    return filtered ? take_other(intake, entry, record, id, err)
                    : offer(intake, entry, record, id, unusual, err);
}

static bool is_rule(const struct record *record)
{
    for (size_t i = 0; i < record->count; i++)
        TRY(label_is_rule(record_cell(record, i)));
    return true;
}

static bool take_body_row(struct intake *intake, const struct record *record, struct error *err)
{
    struct journal *journal = intake->journal;
    struct neighbours *rows = &intake->rows;
    size_t ids = journal->header.columns.of[ID_COLUMN];
    struct span id = record_cell(record, ids), above = span_of_text(intake->loan.above.typed);
    bool no_id = label_is_no_id(id), blank = !id.size;
    if (no_id && is_rule(record))
        return note_as(intake, record, IS_RULE);
    if (filter_skips(&intake->filter, record))
        return note_as(intake, record, IS_SKIPPED);
    if (is_ditto(intake, id))
        id = above;
    else if (no_id && !(record_traits(record, ids) & (CELL_UNCALCULATED | CELL_UNSURE)))
        id.size = 0;

    outline_of(&rows->row, record, intake->read_columns);
    struct entry entry = {record->line, rows->row.cells, .rows = 1};
    bool fills = blank && journal->options->fill_down && above.size && has_balance(intake, record);
    entry.shape = id.size || fills ? shape_of(fills ? above : id) : entry.shape;
    entry.flags = signs_of_loan(rows, journal, record) | (rows->row.filled == 1 ? ALONE : 0U) |
                  (record->count < journal->header.row.count ? NARROW : 0U) |
                  (record->hidden ? HIDDEN : 0U) | (fills ? FILLED_IN : 0U) |
                  (filter_keeps(&intake->filter, record) ? 0U : FILTERED) |
                  (fills || (id.size && span_equal_var(id, above)) ? SAME_ID : 0U);
    signs_of_sum(&entry, rows, journal, record, id, &intake->loan.above);
    id = fills && !(entry.flags & SURE && entry.flags & LABELLED) ? above : id;
    entry.flags |= id.size && filter_fits_id(&intake->filter, id) ? FITS : 0U;
    entry.flags |= is_note(intake, &entry, record) ? PROSE : 0U;

    /* Among names, a lone word for a total may be one more. */
    bool may_be_name =
        !(entry.flags & SURE) &&
        (fills || entry.flags & FITS || 2 * journal->shapes.kinds[SHAPE_CODE] <= rows->ids);
    if (id.size && !(entry.flags & PROSE) && (!(entry.flags & LABELLED) || may_be_name))
        return take_person(intake, &entry, record, id, err);
    if (!(entry.flags & LABELLED) && repeats_title(intake, record) &&
        (entry.flags & ALONE || !has_balance(intake, record)))
        return note_as(intake, record, IS_REPEAT);
    if (!(entry.flags & (LABELLED | PROSE)) &&
        !loan_check_width(&intake->loan, journal, record, err))
        entry.flags |= FAULTY;
    return take_other(intake, &entry, record, id, err);
}

static bool start(struct intake *intake, struct error *err)
{
    struct journal *journal = intake->journal;
    const struct columns *columns = &journal->header.columns;
    intake->started = true;
    for (size_t i = 0; i < OUTLINE_COLUMNS; i++)
        if (columns_want(columns, i) && i != columns->of[LOAN_COLUMN])
            intake->read_columns |= 1U << i;
    return filter_start(&intake->filter, journal->options, &journal->header, err) &&
           companions_start(&journal->companions, &journal->header, journal->options,
                            journal->currency, err);
}

static bool take_row(void *context, const struct record *record, enum place place,
                     struct error *err)
{
    static const enum verdict verdicts[] = {[SHEET_NAME] = IS_SHEET_NAME,
                                            [ABOVE_HEADER] = IS_TITLE,
                                            [IN_HEADER] = IS_HEADER,
                                            [REPEATED_HEADER] = IS_REPEAT,
                                            [IN_COMMENT] = IS_COMMENT};
    struct intake *intake = context;
    TRY(intake->started || start(intake, err));
    if (place == IN_BODY)
        return take_body_row(intake, record, err);
    bool skipped = place != IN_HEADER && filter_skips(&intake->filter, record);
    return (skipped && place == SHEET_NAME) ||
           note_as(intake, record, skipped ? IS_SKIPPED : verdicts[place]);
}

bool intake_read(struct journal *journal, ledger_listener *listener, void *context,
                 struct error *err)
{
    SCOPED(intake_release)
    struct intake intake = {journal, listener, context,
                            .loan.numbers = {journal->options->folder, SORTER_MEMORY / 4}};
    return table_read(journal->options, &journal->header, take_row, &intake, err) &&
           loan_finish(&intake.loan, journal, err);
}
