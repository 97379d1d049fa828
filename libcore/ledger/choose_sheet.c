/* Trying each sheet for a header. */
#include "ledger/choose_sheet.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_LISTING_SIZE = 640
};

struct source {
    const struct workbook *workbook;
    const struct sheet *sheet;
};

static bool read_rows(void *context, record_listener *listener, void *search, struct error *err)
{
    const struct source *source = context;
    return sheet_read(source->workbook, source->sheet, 0, false, listener, search, err);
}

static bool ask_for_sheet(const struct workbook *workbook, const char *problem, struct error *err)
{
    WRITER(list);
    for (size_t i = 0; i < workbook->sheet_count && list.size < MAX_LISTING_SIZE; i++)
        write_format(&list, "%s@%zu %s%s", i ? ", " : "", i + 1,
                     text_quote(span_of_text(workbook->sheets[i].name)).text,
                     workbook->sheets[i].hidden ? " (hidden)" : "");
    return fail_privately(err, FAULT_USAGE, "%s; the sheets are %s; give --sheet one of them",
                          problem, writer_text(&list));
}

static bool is_named(const struct workbook *workbook, size_t index, const char *wanted)
{
    char a[MAX_FOLDED_SIZE], b[MAX_FOLDED_SIZE], *end;
    if (wanted[0] == '@' && strtoul(wanted + 1, &end, 10) == index + 1 && !*end)
        return true;
    return text_fold(a, span_of_text(wanted)) &&
           text_fold(b, span_of_text(workbook->sheets[index].name)) && strcmp(a, b) == 0;
}

bool choose_sheet(const struct workbook *workbook, const struct ledger_options *options,
                  const struct sheet **sheet, struct header *header, struct error *err)
{
    struct error first = {0};
    *sheet = NULL;
    for (size_t i = 0; i < workbook->sheet_count; i++) {
        struct source source = {workbook, &workbook->sheets[i]};
        if (!source.sheet->part ||
            (options->sheet ? !is_named(workbook, i, options->sheet) : source.sheet->hidden))
            continue;
        SCOPED(header_release) struct header found = {0};
        if (!header_find_in(&found, read_rows, &source, options, err)) {
            error_prefix(err, "sheet %s", text_quote(span_of_text(source.sheet->name)).text);
            TRY(err->fault == FAULT_USAGE || err->fault == FAULT_EMPTY);
            first = first.fault == FAULT_USAGE ? first : *err;
            continue;
        }
        if (*sheet)
            return ask_for_sheet(workbook, "more than one sheet has the wanted columns", err);
        *sheet = source.sheet;
        *header = found;
        header->sheet = text_quote(span_of_text(source.sheet->name));
        found = (struct header){0};
    }
    if (*sheet)
        return true;
    if (!first.fault)
        return ask_for_sheet(
            workbook, options->sheet ? "no sheet has that name" : "no sheet is visible", err);
    *err = first;
    return workbook->sheet_count > 1 && !options->sheet
               ? ask_for_sheet(workbook, first.message, err)
               : false;
}
