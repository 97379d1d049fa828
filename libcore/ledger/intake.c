/* Noting what each row looks like, and offering those that may be people's. */
#include "ledger/intake.h"

#include <stdlib.h>
#include <string.h>

#include "ledger/filter.h"
#include "ledger/label.h"
#include "ledger/loan.h"
#include "ledger/loan_numbers.h"
#include "ledger/table.h"

enum {
    MAX_WORDINGS = 128,
    MAX_ROW_TEXT = 400,
    /* A shape that has come this often is not unusual, so its rows' text is no longer kept. */
    USUAL_CODES = 64,
    USUAL_OTHERS = 65536
};

struct intake {
    struct journal *journal;
    ledger_listener *listener;
    void *context;
    bool started;
    struct filter filter;
    struct loan_reader loan;
    struct loan_numbers numbers;

    uint32_t wordings[MAX_WORDINGS]; /* of the titles and the header */
    size_t wording_count;
    struct outline outline, above;
    struct id id_above;
    uint64_t ids; /* how many rows have had one */
    struct entry previous;
    struct writer text, id_text;
};

static void intake_release(struct intake *intake)
{
    filter_release(&intake->filter);
    loan_numbers_release(&intake->numbers);
    writer_release(&intake->text);
    writer_release(&intake->id_text);
}

static const char *row_text(struct writer *text, const struct record *record)
{
    text->size = 0;
    for (size_t i = 0; i < record->count && text->size < MAX_ROW_TEXT; i++) {
        struct span cell = record_cell(record, i);
        if (cell.size && text->size)
            write_uint(text, 1, '\t');
        write_bytes(text, text_front(cell, MAX_ROW_TEXT));
    }
    return writer_text(text);
}

/* `fault` is NULL for an ordinary row, whose text is not kept. */
static void note(struct intake *intake, struct entry *entry, const struct record *record,
                 struct span id, const char *fault)
{
    tally values[AMOUNT_ROLES] = {0};
    for (enum amount_role role = 0; role < AMOUNT_ROLES; role++) {
        const struct number *number = loan_number(&intake->loan, role);
        if (entry->verdict != IS_OPEN || !journal_has(intake->journal, role))
            continue;
        values[role] = tally_of(number);
        entry->flags |= (number_is_zero(number) ? 0U : HAS_AMOUNT) |
                        (number->digits[0] ? 0U : (unsigned)NO_AMOUNT << role);
        entry->undecided[role] = number->undecided;
        entry->decimals[role] = (uint8_t)(number->exponent > 0    ? 0
                                          : number->exponent < -8 ? 8
                                                                  : -number->exponent);
    }
    intake->previous = *entry;
    if (!fault) {
        journal_add(intake->journal, entry, values, NULL);
        return;
    }
    intake->id_text.size = 0;
    write_bytes(&intake->id_text, text_front(id, MAX_ROW_TEXT));
    journal_add(intake->journal, entry, values,
                &(struct entry_text){writer_text(&intake->id_text), row_text(&intake->text, record),
                                     fault});
}

static bool note_as(struct intake *intake, const struct record *record, enum verdict verdict)
{
    struct journal *journal = intake->journal;
    if ((verdict == IS_TITLE || verdict == IS_HEADER) && intake->wording_count < MAX_WORDINGS)
        intake->wordings[intake->wording_count++] = outline_wording(record);
    for (enum amount_role role = 0; verdict == IS_HEADER && role < AMOUNT_ROLES; role++) {
        write_bytes(&journal->captions[role],
                    record_cell(record, journal->header.columns[AMOUNT_COLUMN + role]));
        write_uint(&journal->captions[role], 1, '\t');
    }
    note(intake, &(struct entry){record->line, .rows = 1, .verdict = (uint8_t)verdict}, record,
         SPAN("", 0), "");
    return true;
}

static bool repeats_title(const struct intake *intake, const struct record *record)
{
    uint32_t wording = outline_wording(record);
    for (size_t i = 0; wording && i < intake->wording_count; i++)
        if (intake->wordings[i] == wording)
            return true;
    return false;
}

/* The signs of a total. */
static uint32_t labels_of(const struct intake *intake, const struct entry *entry,
                          const struct record *record, struct span id)
{
    const char *above = intake->id_above.typed;
    bool looks_like_loan = id.size && entry->shape.kind == SHAPE_CODE &&
                           !shape_is_stub(entry->shape, intake->previous.shape) &&
                           entry->cells == intake->previous.cells &&
                           (!(entry->flags & SAME_ID) || entry->flags & OWN_CODE);
    if (intake->journal->options->totals == TOTALS_NONE)
        return 0;
    if (label_of_total(id) == CLEAR_LABEL)
        return LABELLED;
    if (looks_like_loan) {
        enum total_label label = label_of_total(record_first(record));
        return label == CLEAR_LABEL ? NAMED_TOTAL : label == POSSIBLE_LABEL ? HINTED : 0;
    }
    uint32_t flags = 0;
    for (size_t i = 0; i < record->count && i < OUTLINE_COLUMNS; i++) {
        struct span cell = record_cell(record, i);
        bool is_new = !(entry->flags & SAME_ID) ||
                      intake->outline.columns[i].hash != intake->above.columns[i].hash;
        if (label_of_total(cell) == CLEAR_LABEL)
            flags |= id.size ? NAMED_TOTAL | (is_new ? OWN_LABEL : 0U) : LABELLED;
        else if (label_mentions_total(cell))
            flags |= HINTED;
        if (is_new && (flags & HINTED || (cell.size && memchr(cell.data, '/', cell.size))) &&
            label_is_carry(cell))
            flags |= CARRIED;
    }
    if (*above && id.size > strlen(above) + 2 && memmem(id.data, id.size, above, strlen(above)) &&
        entry->shape.kind != SHAPE_CODE)
        flags |= ECHOES;
    return flags;
}

/* Prose alone on its line, and set apart from the table in some way. */
static bool is_note(const struct intake *intake, const struct entry *entry,
                    const struct record *record)
{
    const struct ledger_options *options = intake->journal->options;
    struct span first = record_cell(record, 0);
    TRY(entry->flags & ALONE && !(entry->flags & FITS) && label_is_prose(first));
    bool below = intake->previous.flags & (LABELLED | PROSE) && !options->fill_down &&
                 intake->journal->header.width > 1;
    return below || first.data[0] == '(' || (entry->flags & NARROW && !options->ragged);
}

static bool is_ditto(const struct intake *intake, struct span id)
{
    const struct flag_values *marks = &intake->journal->options->ditto;
    const char *above = intake->id_above.typed;
    for (size_t i = 0; i < marks->count; i++)
        if (*above && span_equal_var(id, span_of_text(marks->values[i])))
            return true;
    return *above && label_is_ditto(id, strpbrk(above, "0123456789") != NULL);
}

/* Ids that count up one by one are no count of the rows. */
static bool counts_rows(const struct intake *intake, const struct id *id)
{
    char *end;
    uint64_t above = strtoull(intake->id_above.normal, NULL, 10);
    return is_digit(id->normal[0]) && strtoull(id->normal, &end, 10) == intake->ids && !*end &&
           above != intake->ids && above + 1 != intake->ids;
}

/* A row that is surely nobody's, or that --where leaves out. */
static bool take_other(struct intake *intake, struct entry *entry, const struct record *record,
                       struct span id, struct error *fault)
{
    struct journal *journal = intake->journal;
    char marks[AMOUNT_ROLES];
    if (!loan_peek(&intake->loan, journal, record, marks))
        entry->flags |= GARBLED;
    for (size_t role = 0; role < AMOUNT_ROLES; role++)
        if (marks[role] && !(entry->flags & (FILTERED | FAULTY)))
            journal->totals_marks[role] = marks[role];
    bool ordinary =
        entry->flags & FILTERED && entry->flags & HAS_ID && entry->shape.kind == SHAPE_CODE;
    note(intake, entry, record, id, ordinary ? NULL : entry->flags & FAULTY ? fault->message : "");
    return true;
}

static bool offer(struct intake *intake, struct entry *entry, const struct record *record,
                  struct span id, bool unusual, struct error *err)
{
    struct journal *journal = intake->journal;
    struct ledger_row *row = &intake->loan.row;
    entry->flags |= OFFERED;
    row->prints = (struct row_prints){0};
    if (journal_has(journal, BALANCES) && !number_is_zero(&row->amount)) {
        if (entry->shape.kind == SHAPE_CODE || !(entry->flags & (HINTED | ECHOES)))
            companions_see(&journal->companions, record, &intake->outline, row);
        loan_numbers_add(&intake->numbers, record);
    }
    note(intake, entry, record, id, unusual ? "" : NULL);
    return intake->listener(intake->context, row, err);
}

/* A row with an id. Unless that looks like any other, a fault is kept for later: the row may turn
 * out to be a title or a note. */
static bool take_person(struct intake *intake, struct entry *entry, const struct record *record,
                        struct span id, struct error *err)
{
    struct journal *journal = intake->journal;
    struct id *read = &intake->loan.row.id;
    bool filtered = entry->flags & FILTERED, patterned = intake->filter.has_id_pattern;
    bool sound = filtered ? id_parse_stored(read, id, journal->options->stored_ids, err)
                          : loan_check_width(&intake->loan, journal, record, err) &&
                                loan_read(&intake->loan, journal, record, id, err);
    if (!sound) {
        bool plain = patterned ? entry->flags & FITS
                               : entry->shape.kind == SHAPE_CODE && !(entry->flags & ALONE);
        if (!plain && repeats_title(intake, record))
            return note_as(intake, record, IS_REPEAT);
        TRY(filtered || (!plain && journal->texts.count < USUAL_OTHERS));
        entry->flags |= FAULTY;
        return take_other(intake, entry, record, id, err);
    }
    if (entry->shape.kind == SHAPE_DATE && !filtered && !number_is_zero(&intake->loan.row.amount))
        entry->shape.kind = SHAPE_CODE;
    if (entry->shape.kind == SHAPE_CODE && journal_has_phones(journal))
        entry->shape =
            shape_of_phone(read->normal, journal->options->stored_ids->rule.calling_code);
    bool is_code = entry->shape.kind == SHAPE_CODE;
    if (!is_code && !(entry->flags & FITS) &&
        (!intake->loan.row.amount.digits[0] ||
         journal->shapes.kinds[SHAPE_CODE] > journal->shapes.kinds[entry->shape.kind]) &&
        repeats_title(intake, record))
        return note_as(intake, record, IS_REPEAT);

    entry->flags |= (strcmp(read->normal, intake->id_above.normal) == 0 ? SAME_ID : 0U) |
                    (counts_rows(intake, read) ? COUNTS : 0U);
    entry->flags |= labels_of(intake, entry, record, id);
    uint64_t seen = shape_count(&journal->shapes, entry->shape, read->normal, record->line);
    bool unusual = seen <= (is_code ? USUAL_CODES : USUAL_OTHERS) ||
                   entry->shape.kind >= SHAPE_PLACEHOLDER ||
                   (!journal_has(journal, BALANCES) && entry->flags & (NAMED_TOTAL | COUNTS)) ||
                   (patterned && !(entry->flags & FITS));
    intake->ids++;
    if (is_code || !(entry->flags & (HINTED | ECHOES))) {
        memcpy(&intake->above, &intake->outline,
               offsetof(struct outline, columns) +
                   intake->outline.count * sizeof(struct cell_outline));
        memcpy(intake->id_above.typed, read->typed, strlen(read->typed) + 1);
        memcpy(intake->id_above.normal, read->normal, strlen(read->normal) + 1);
    }
    return filtered ? take_other(intake, entry, record, id, err)
                    : offer(intake, entry, record, id, unusual, err);
}

static bool is_rule(const struct record *record)
{
    for (size_t i = 0; i < record->count; i++)
        TRY(label_is_rule(record_cell(record, i)));
    return true;
}

static bool fills_down(struct intake *intake, const struct entry *entry,
                       const struct record *record)
{
    char marks[AMOUNT_ROLES];
    return intake->journal->options->fill_down && intake->id_above.typed[0] &&
           !record_cell(record, intake->journal->header.columns[ID_COLUMN]).size &&
           !(entry->flags & (LABELLED | HINTED)) &&
           loan_peek(&intake->loan, intake->journal, record, marks) &&
           intake->loan.row.amount.digits[0];
}

static bool take_body_row(struct intake *intake, const struct record *record, struct error *err)
{
    struct journal *journal = intake->journal;
    size_t id_column = journal->header.columns[ID_COLUMN];
    struct span id = record_cell(record, id_column), above = span_of_text(intake->id_above.typed);
    if (label_is_no_id(id) && is_rule(record))
        return note_as(intake, record, IS_RULE);
    if (filter_skips(&intake->filter, record))
        return note_as(intake, record, IS_SKIPPED);

    outline_of(&intake->outline, &journal->header, record);
    struct entry entry = {record->line, intake->outline.cells, .rows = 1};
    entry.flags = outline_compare(&intake->outline, &intake->above) |
                  (record->count < journal->header.width ? NARROW : 0U) |
                  (intake->outline.filled == 1 ? ALONE : 0U) | (record->hidden ? HIDDEN : 0U) |
                  (filter_keeps(&intake->filter, record) ? 0U : FILTERED);
    if (is_ditto(intake, id))
        id = above;
    else if (label_is_no_id(id) && !(record_traits(record, id_column) & CELL_UNCALCULATED))
        id.size = 0;
    if (!id.size || label_of_total(id) == CLEAR_LABEL)
        entry.flags |= labels_of(intake, &entry, record, id);
    if (!id.size && fills_down(intake, &entry, record)) {
        id = above;
        entry.flags |= FILLED_IN;
    }
    entry.flags |= id.size && filter_fits_id(&intake->filter, id) ? FITS : 0U;
    entry.flags |= is_note(intake, &entry, record) ? PROSE : 0U;

    if (id.size && !(entry.flags & (LABELLED | PROSE))) {
        entry.flags |= HAS_ID;
        entry.shape = shape_of(id);
        return take_person(intake, &entry, record, id, err);
    }
    if (!(entry.flags & LABELLED) && repeats_title(intake, record) &&
        (entry.flags & ALONE ||
         !loan_peek(&intake->loan, journal, record, (char[AMOUNT_ROLES]){0}) ||
         !intake->loan.row.amount.digits[0]))
        return note_as(intake, record, IS_REPEAT);
    if (!(entry.flags & (LABELLED | PROSE)) &&
        !loan_check_width(&intake->loan, journal, record, err))
        entry.flags |= FAULTY;
    return take_other(intake, &entry, record, id, err);
}

static bool start(struct intake *intake, struct error *err)
{
    struct journal *journal = intake->journal;
    intake->started = true;
    loan_numbers_start(&intake->numbers, &journal->header, journal->options->folder);
    return filter_start(&intake->filter, journal->options, &journal->header, err) &&
           companions_start(&journal->companions, &journal->header, journal->options,
                            journal->currency, err);
}

static bool take_row(void *context, const struct record *record, enum place place,
                     struct error *err)
{
    static const enum verdict verdicts[] = {[ABOVE_HEADER] = IS_TITLE,
                                            [IN_HEADER] = IS_HEADER,
                                            [REPEATED_HEADER] = IS_REPEAT,
                                            [IN_COMMENT] = IS_COMMENT};
    struct intake *intake = context;
    TRY(intake->started || start(intake, err));
    if (place == IN_BODY)
        return take_body_row(intake, record, err);
    bool skipped = place != IN_HEADER && filter_skips(&intake->filter, record);
    return note_as(intake, record, skipped ? IS_SKIPPED : verdicts[place]);
}

bool intake_read(struct journal *journal, ledger_listener *listener, void *context,
                 struct error *err)
{
    SCOPED(intake_release)
    struct intake intake = {.journal = journal, .listener = listener, .context = context};
    return table_read(journal->options, &journal->header, take_row, &intake, err) &&
           loan_finish(&intake.loan, journal, err) && loan_numbers_check(&intake.numbers, err);
}
