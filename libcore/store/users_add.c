/* Serials follow the file's order and the index follows the tags', so people are sorted three
 * times: by tag to find who is new, by position to number them, and by tag again for the index.
 * SQLite then only ever moves forward through a table. */
#include "store/users_add.h"

#include <string.h>

#include "base/progress.h"
#include "store/bulk.h"

enum {
    NUMBER_SIZE = 8
};

void users_stage(struct sorter *staged, const struct tag *tag, uint64_t position, const char *id)
{
    SORTER_ADD(staged, SPAN_OF(*tag), UINT_FIELD(position), span_of_text(id));
}

/* A walk through the registered tags, for asking about tags in rising order. */
struct walk {
    struct rows *rows;
    bool started, ended;
    struct tag at;
    struct tag sought; /* bound to the statement, so it must not change under it */
};

static void step(struct walk *walk)
{
    walk->started = true;
    walk->ended = !rows_next(walk->rows);
    if (!walk->ended)
        rows_object(walk->rows, "tag", &walk->at, sizeof walk->at);
}

static bool is_behind(const struct walk *walk, const struct tag *tag)
{
    return !walk->started || (!walk->ended && memcmp(&walk->at, tag, TAG_SIZE) < 0);
}

static bool is_registered(struct walk *walk, const struct tag *tag)
{
    /* One step suffices when the same list comes again; a short list needs seeks. */
    if (walk->started && is_behind(walk, tag))
        step(walk);
    if (is_behind(walk, tag)) {
        walk->sought = *tag;
        rows_restart(walk->rows, VALUES(OBJECT_VALUE(walk->sought)));
        step(walk);
    }
    return !walk->ended && memcmp(&walk->at, tag, TAG_SIZE) == 0;
}

/* From tag, position and id, to position, tag and id of each newcomer's first mention. */
static void find_newcomers(struct db *db, struct sorter *staged, user_screen *admit, void *context,
                           struct sorter *newcomers, struct users_added *counts)
{
    ROWS(rows, db, "SELECT tag FROM user_serials WHERE tag >= ? ORDER BY tag", NULL);
    struct walk walk = {.rows = &rows};
    struct tag last = {0}, this;
    char id[MAX_ID_SIZE + 1];
    struct span item, tag, position;
    while (sorter_next(staged, &item) && read_bytes(&item, TAG_SIZE, &tag) &&
           read_bytes(&item, NUMBER_SIZE, &position)) {
        progress_report("finding new users", staged->taken, staged->count);
        memcpy(&this, tag.data, TAG_SIZE);
        *(char *)mempcpy(id, item.data, item.size) = 0;
        struct staged_user row = {&this, load_uint(position.data, NUMBER_SIZE), id,
                                  !(counts->known + newcomers->count) ||
                                      !span_equal_var(tag, SPAN_OF(last)),
                                  is_registered(&walk, &this)};
        if ((admit && !admit(context, &row)) || !row.is_first)
            continue;
        last = this;
        if (row.is_registered)
            counts->known++;
        else
            SORTER_ADD(newcomers, position, tag, item);
    }
    counts->added = newcomers->count;
}

/* From position, tag and id, to tag and serial. */
static void number_newcomers(struct db *db, struct sorter *newcomers, struct sorter *index)
{
    BULK(users, db, "users", "serial, tag, id");
    struct span item, tag, position;
    for (uint64_t serial = users_count(db);
         sorter_next(newcomers, &item) && read_bytes(&item, NUMBER_SIZE, &position) &&
         read_bytes(&item, TAG_SIZE, &tag);
         serial++) {
        bulk_add(&users,
                 VALUES(INT_VALUE(serial), BLOB_VALUE(tag), {.kind = DB_TEXT, .bytes = item}));
        SORTER_ADD(index, tag, UINT_FIELD(serial));
        progress_report("numbering users", newcomers->taken, newcomers->count);
    }
}

static void index_newcomers(struct db *db, struct sorter *index)
{
    BULK(serials, db, "user_serials", "tag, serial");
    struct span item, tag;
    uint64_t serial;
    while (sorter_next(index, &item) && read_bytes(&item, TAG_SIZE, &tag) &&
           read_uint(&item, NUMBER_SIZE, &serial)) {
        bulk_add(&serials, VALUES(BLOB_VALUE(tag), INT_VALUE(serial)));
        progress_report("indexing users", index->taken, index->count);
    }
}

/* Checks a sorter that has been emptied, and gives back its memory and disk. */
static bool finish(struct sorter *sorter, struct error *err)
{
    sorter_release(sorter);
    return sorter_check(sorter, err);
}

bool users_add(struct db *db, struct sorter *staged, user_screen *admit, void *context,
               struct users_added *counts, struct error *err)
{
    SORTER(newcomers, staged->folder);
    SORTER(index, staged->folder);
    *counts = (struct users_added){0};
    find_newcomers(db, staged, admit, context, &newcomers, counts);
    TRY(finish(staged, err) && db_check(db, err) && sorter_sort(&newcomers, err));
    number_newcomers(db, &newcomers, &index);
    TRY(finish(&newcomers, err) && db_check(db, err) && sorter_sort(&index, err));
    index_newcomers(db, &index);
    return finish(&index, err) && db_check(db, err);
}
