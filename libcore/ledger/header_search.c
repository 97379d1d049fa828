/* Trying rows for the header. */
#include "ledger/header_search.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_TITLE_ROWS = 100
};

static bool name_key(char key[MAX_FOLDED_SIZE], struct span name)
{
    TRY(text_fold(key, name));
    text_remove(key, " _-");
    return key[0] != 0;
}

bool wanted_read(struct wanted *wanted, const char *text, const char *flag, bool headerless,
                 struct error *err)
{
    wanted->text = text;
    if (!text)
        return true;
    if (text[0] == '@' && text[1] >= '1' && !text[1 + strspn(text + 1, "0123456789")]) {
        wanted->position = strtoul(text + 1, NULL, 10);
        return true;
    }
    if (headerless)
        return fail_privately(err, FAULT_USAGE, "with --no-header, give %s as a position, like @1",
                              flag);
    return name_key(wanted->key, span_of_text(text)) ||
           fail_privately(err, FAULT_USAGE,
                          "%s needs a column's name in UTF-8, or its position, like @1", flag);
}

size_t wanted_find(const struct record *record, const struct wanted *wanted, size_t *column)
{
    char key[MAX_FOLDED_SIZE];
    size_t found = 0;
    for (size_t i = 0; wanted->key[0] && i < record->count; i++)
        if (name_key(key, record->cells[i]) && strcmp(key, wanted->key) == 0) {
            *column = i;
            found++;
        }
    return found;
}

static bool starts_with_digit(struct span cell)
{
    return cell.size && is_digit(cell.data[0]);
}

static bool has_number(const struct record *record)
{
    for (size_t i = 0; i < record->count; i++)
        if (starts_with_digit(record_cell(record, i)))
            return true;
    return false;
}

static size_t names_wanted(const struct search *search)
{
    return (size_t)(search->wanted[ID_COLUMN].key[0] != 0) +
           (search->wanted[AMOUNT_COLUMN].key[0] != 0);
}

/* Returns whether the search is over. */
static bool consider(struct search *search, const struct record *record, uint64_t last_line)
{
    size_t filled = record_filled(record), names = 0, column;
    for (size_t role = 0; role < HEADER_ROLES; role++)
        names += wanted_find(record, &search->wanted[role], &column) > 0;
    /* Data can hold a wanted name by chance, as a list of countries holds ID. */
    if (filled <= search->widest && has_number(record) && names < HEADER_ROLES)
        names = 0;
    if (filled > search->widest)
        search->widest = filled;
    if (search->last_resort && names < names_wanted(search))
        return false;

    if (names > search->best_names ||
        (names == search->best_names && filled > search->best_filled)) {
        record_copy(&search->best, &search->arena, record);
        search->best_dialect = search->dialect;
        search->best_last_line = last_line;
        search->best_names = names;
        search->best_filled = filled;
    }
    return names == HEADER_ROLES || (names && !search->wanted[AMOUNT_COLUMN].text && filled > 1);
}

/* Under "Balance" may stand "Debit" and "Credit". Each is called that, or "Balance Debit". */
static bool consider_stacked(struct search *search, const struct record *lower, bool in_full)
{
    ARENA(arena);
    const struct record *upper = &search->above;
    size_t count = lower->count > upper->count ? lower->count : upper->count;
    struct span *cells = arena_new(&arena, count, sizeof *cells), over = SPAN("", 0);
    for (size_t i = 0; i < count; i++) {
        WRITER(name);
        struct span own = record_cell(lower, i);
        over = record_cell(upper, i).size || !own.size ? record_cell(upper, i) : over;
        write_bytes(&name, text_front(in_full || !own.size ? over : SPAN("", 0), MAX_FOLDED_SIZE));
        write_uint(&name, 1, ' ');
        write_bytes(&name, own);
        cells[i] = span_copy(&arena, writer_span(&name));
    }
    return consider(search, &(struct record){cells, count, upper->line}, lower->line);
}

static bool try_record(void *context, const struct record *record, struct error *err)
{
    struct search *search = context;
    (void)err;
    if (record_filled(record) == 0)
        return true;
    bool over = !search->stacked ? consider(search, record, record->line)
                                 : search->rows && !has_number(record) &&
                                       (consider_stacked(search, record, false) ||
                                        consider_stacked(search, record, true));
    if (search->stacked)
        record_copy(&search->above, &search->above_arena, record);
    return !search->headerless && !over && ++search->rows <= MAX_TITLE_ROWS;
}

static void try_dialect(struct search *search, const struct sample *sample)
{
    struct error ignored; /* the wrong delimiter makes nonsense of quotes */
    SCOPED(splitter_release) struct splitter splitter;
    search->rows = search->widest = 0;
    splitter_start(&splitter, &search->dialect, sample->first_line, try_record, search, &ignored);
    if (records_feed(&splitter.records, sample->text) && sample->whole)
        records_finish(&splitter.records);
}

static void try_delimiters(struct search *search, const struct sample *sample)
{
    for (const char *delimiter = sample->delimiters; *delimiter; delimiter++) {
        search->dialect.delimiter = *delimiter;
        try_dialect(search, sample);
    }
}

static bool lacks_names(const struct search *search)
{
    return search->best_names < names_wanted(search);
}

void search_text(struct search *search, const struct sample *sample)
{
    try_delimiters(search, sample);
    search->last_resort = search->stacked = true;
    if (lacks_names(search))
        try_delimiters(search, sample);
    search->stacked = false;
    search->dialect.form = WHOLLY_QUOTED;
    if (lacks_names(search))
        try_delimiters(search, sample);
    if (lacks_names(search) && dialect_find_widths(&search->dialect, sample->text))
        try_dialect(search, sample);
}

bool search_rows(struct search *search, row_source *source, void *context, struct error *err)
{
    for (size_t round = 0; round < (lacks_names(search) ? 2 : 1); round++) {
        search->last_resort = search->stacked = round;
        search->rows = search->widest = 0;
        err->fault = FAULT_NONE;
        TRY(source(context, try_record, search, err) || err->fault == FAULT_NONE);
    }
    return true;
}

void search_release(struct search *search)
{
    arena_release(&search->arena);
    arena_release(&search->above_arena);
}
