/* Looking at the first rows of each sheet. */
#include "ledger/rows/sheets.h"

#include <stdlib.h>
#include <string.h>

#include "ledger/cells/number.h"
#include "ledger/cells/shape.h"
#include "ledger/words/words.h"

enum {
    MAX_LISTING_SIZE = 640 /* leaves room in a message for the rest */
};

static bool ask_for_sheet(const struct workbook *workbook, const char *problem, const char *more,
                          struct error *err)
{
    WRITER(list);
    for (size_t i = 0; i < workbook->sheet_count && list.size < MAX_LISTING_SIZE; i++)
        write_format(&list, "%s@%zu %s%s", i ? ", " : "", i + 1,
                     text_quote(span_of_text(workbook->sheets[i].name)).text,
                     workbook->sheets[i].hidden ? " (hidden)" : "");
    return fail_privately(err, FAULT_USAGE, "%s; the sheets are %s; give --sheet one of them%s",
                          problem, writer_text(&list), more);
}

static bool is_named(const struct workbook *workbook, size_t index, const char *wanted)
{
    char a[MAX_FOLDED_SIZE], b[MAX_FOLDED_SIZE], *end;
    if (wanted[0] == '@' && strtoul(wanted + 1, &end, 10) == index + 1 && !*end)
        return true;
    return text_fold(a, span_of_text(wanted)) &&
           text_fold(b, span_of_text(workbook->sheets[index].name)) && strcmp(a, b) == 0;
}

bool sheets_choose(const struct workbook *workbook, const struct ledger_options *options,
                   size_t *index, struct header *header, struct error *err)
{
    struct error first = {0};
    *index = SIZE_MAX;
    for (size_t i = 0; i < workbook->sheet_count; i++) {
        const struct sheet *sheet = &workbook->sheets[i];
        if (!sheet->part || (options->sheet ? !is_named(workbook, i, options->sheet)
                                            : sheet->hidden && !options->all_sheets))
            continue;
        SCOPED(header_release) struct header found = {0};
        if (!header_find_in(&found, workbook, sheet, options, err)) {
            error_prefix(err, "sheet %s", text_quote(span_of_text(sheet->name)).text);
            TRY(err->fault == FAULT_USAGE || err->fault == FAULT_EMPTY);
            first = first.fault == FAULT_USAGE ? first : *err;
            continue;
        }
        if (*index != SIZE_MAX)
            return ask_for_sheet(workbook, "more than one sheet has the wanted columns",
                                 ", or --all-sheets to add them up", err);
        *index = i;
        *header = found;
        found = (struct header){0};
        if (options->all_sheets)
            break;
    }
    if (*index != SIZE_MAX)
        return true;
    if (!first.fault)
        return ask_for_sheet(
            workbook, options->sheet ? "no sheet has that name" : "no sheet is visible", "", err);
    *err = first;
    return workbook->sheet_count > 1 && !options->sheet &&
           ask_for_sheet(workbook, first.message, "", err);
}

struct glance {
    const struct header *chosen;
    struct shape id;
    size_t rows;
    bool names_debts; /* a row above has a word for a balance, or the chosen sheet's name for it */
    enum sheet_likeness likeness;
};

static bool is_like_id(const struct glance *glance, struct span cell)
{
    return cell.size && !shapes_differ(shape_of(cell), glance->id);
}

static bool is_amount(struct span cell)
{
    struct number number;
    struct notation shown;
    struct error ignored;
    return number_parse(&number, &shown, cell, "", &ignored) && number.digits[0];
}

/* A loan is an id and an amount: in the chosen sheet's places, or anywhere under a fitting name. */
static bool glance_at(void *context, const struct record *record, struct error *err)
{
    struct glance *glance = context;
    const size_t *columns = glance->chosen->columns.of;
    size_t amounts = columns[AMOUNT_COLUMN + FIGURE_SUM], ids = 0, numbers = 0, column;
    bool is_list = amounts == NO_COLUMN;
    (void)err;
    if (!record_filled(record))
        return true;
    /* Each branch may have its own series of ids. */
    struct span id = record_cell(record, columns[ID_COLUMN]);
    bool in_place = is_list ? is_like_id(glance, id)
                            : id.size && shape_of(id).kind == glance->id.kind &&
                                  is_amount(record_cell(record, amounts));
    for (size_t i = 0; i < record->count; i++) {
        struct span cell = record_cell(record, i);
        bool is_id = !ids && is_like_id(glance, cell);
        ids += is_id;
        numbers += !is_id && is_amount(cell);
    }
    if (in_place && !glance->rows && record->count <= glance->chosen->row.count)
        glance->likeness = NO_HEADER;
    else if ((in_place && record->count == glance->chosen->row.count) ||
             (ids && numbers && !is_list && (glance->names_debts || !glance->rows)))
        glance->likeness = OTHER_COLUMNS;
    for (size_t i = 0; i < record->count; i++)
        glance->names_debts |= text_mentions(record->cells[i], BALANCE_WORDS);
    glance->names_debts |=
        columns_called(record, header_name(glance->chosen, amounts), &column) > 0;
    return !glance->likeness && ++glance->rows <= MAX_TITLE_ROWS;
}

bool sheets_compare(const struct workbook *workbook, size_t index,
                    const struct ledger_options *options, const struct header *chosen,
                    struct span id, struct header *own, enum sheet_likeness *likeness,
                    struct error *err)
{
    const struct sheet *sheet = &workbook->sheets[index];
    struct glance glance = {chosen, shape_of(id)};
    *likeness = SAME_COLUMNS;
    if (header_find_in(own, workbook, sheet, options, err))
        return true;
    if (err->fault == FAULT_USAGE) {
        err->fault = FAULT_NONE;
        sheet_read(workbook, sheet, 0, false, glance_at, &glance, err);
    }
    /* What cannot be read may hold anything. */
    *likeness = err->fault && err->fault != FAULT_EMPTY ? OTHER_COLUMNS : glance.likeness;
    return err->fault != FAULT_TOO_LARGE && err->fault != FAULT_SYSTEM;
}
