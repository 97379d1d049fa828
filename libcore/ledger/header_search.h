/* The search for a header. Each of the first rows is tried, cut into cells in each way. The header
 * is the one with the most wanted names and then the most cells. If it lacks a name, it still tells
 * what columns there are. */
#ifndef OCTO_LEDGER_HEADER_SEARCH_H
#define OCTO_LEDGER_HEADER_SEARCH_H

#include "ledger/header.h"

/* A column as the user gave it: by name, or as @N by position. */
struct wanted {
    const char *text; /* NULL if it is not wanted */
    size_t position;  /* from 1; 0 for a name */
    char key[MAX_FOLDED_SIZE];
};

struct search {
    struct wanted wanted[COLUMN_ROLES];
    bool headerless;
    struct arena arena;

    struct dialect dialect; /* the one on trial */
    bool stacked;           /* so is each row joined with the one above it */
    bool last_resort;       /* only a row with all the wanted names will do */
    size_t rows, widest;
    struct record above;
    struct arena above_arena;

    struct record best;
    struct dialect best_dialect;
    uint64_t best_last_line;
    size_t best_names, best_filled;
};

void search_release(struct search *search);

/* `text` may be NULL, for a column that is not wanted. */
bool wanted_read(struct wanted *wanted, const char *text, const char *flag, bool headerless,
                 struct error *err);

/* How many cells have the wanted name; `*column` is set to one of them. */
size_t wanted_find(const struct record *record, const struct wanted *wanted, size_t *column);

/* The start of a text file. */
struct sample {
    struct span text;
    bool whole;
    uint64_t first_line;
    const char *delimiters;
};

void search_text(struct search *search, const struct sample *sample);
bool search_rows(struct search *search, row_source *source, void *context, struct error *err);

#endif
