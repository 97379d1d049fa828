/* Listing a sheet's merged cells. */
#include "ledger/workbook/merges.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_MERGES = 2 * 1024 * 1024
};

bool reference_take(const char **text, uint32_t *row, uint32_t *column)
{
    uint32_t letters = 0;
    char *end;
    for (; **text >= 'A' && **text <= 'Z' && letters <= MAX_SHEET_COLUMNS; ++*text)
        letters = 26 * letters + (uint32_t)(**text - 'A' + 1);
    unsigned long number = strtoul(*text, &end, 10);
    *text = end;
    *row = (uint32_t)number;
    *column = letters - 1;
    return letters && letters <= MAX_SHEET_COLUMNS && number && number <= UINT32_MAX;
}

static bool on_open(void *context, const char *name, const char **attributes, struct error *err)
{
    struct writer *merges = context;
    struct merge merge;
    uint32_t right;
    if (strcmp(name, "mergeCell") != 0)
        return true;
    const char *range = part_attribute(attributes, "ref");
    if (reference_take(&range, &merge.top, &merge.column) && *range++ == ':' &&
        reference_take(&range, &merge.bottom, &right) && merge.bottom > merge.top)
        write_bytes(merges, SPAN_OF(merge));
    return merges->size <= MAX_MERGES * sizeof merge ||
           fail_privately(err, FAULT_TOO_LARGE,
                          "the sheet has more than %d merged cells; export it as a plain list",
                          MAX_MERGES);
}

static int compare_tops(const void *first, const void *second)
{
    const struct merge *a = first, *b = second;
    return (a->top > b->top) - (a->top < b->top);
}

bool merges_read(struct writer *merges, zip_t *archive, const char *part, struct error *err)
{
    bool any;
    TRY(part_contains(archive, part, MAX_SHEET_SIZE, "mergeCell", &any, err));
    TRY(!any ||
        part_read(archive, part, MAX_SHEET_SIZE, &(struct part_listener){on_open}, merges, err));
    if (merges->size)
        qsort(merges->data, merges->size / sizeof(struct merge), sizeof(struct merge),
              compare_tops);
    return true;
}
