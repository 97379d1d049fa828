#include "role/outbox.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/progress.h"
#include "base/text.h"
#include "store/file.h"
#include "wire/armour.h"

enum {
    BATCH = 4096, /* files between two waits for the disk */
    FEW = 64, /* this many are synced one by one, and need not wait for other programs' writes */
    MAX_HINT_SIZE = 32
};

/* The tag makes the name unique; the id's letters and digits only help a person to find it. */
static bool path_for(char path[PATH_MAX], const struct outbox *outbox,
                     const struct book_account *account, struct error *err)
{
    WRITER(name);
    for (const char *c = account->id; *c && name.size < MAX_HINT_SIZE; c++)
        if (isascii(*c) && isalnum(*c))
            write_bytes(&name, SPAN(c, 1));
    write_format(&name, "%s", name.size ? "-" : "");
    write_hex(&name, SPAN_OF(account->tag));
    write_format(&name, ".octo");
    return path_join(path, outbox->directory, writer_text(&name), err);
}

static bool cannot_write(const char *path, struct error *err)
{
    return fail(err, FAULT_SYSTEM, "cannot write %s: %s; mend that, and run this again", path,
                strerror(errno));
}

/* The file appears whole. Unless `durably`, sync_files() must follow: for a large book, syncing
 * each file alone would take hours. */
static bool write_file(const struct home *home, const struct membership *membership,
                       const struct outbox *outbox, const struct book_account *account,
                       bool durably, struct error *err)
{
    WRITER(frames);
    WRITER(text);
    lender_write_statements(home, membership, account, &frames);
    if (outbox->armoured) {
        struct armour_writer armour = {0};
        armour_write(&armour, &text, writer_span(&frames));
        armour_finish(&armour, &text);
    }
    char path[PATH_MAX];
    DRAFT(draft);
    TRY(path_for(path, outbox, account, err) && draft_open(&draft, path, 0600, err));
    TRY(draft_write(&draft, writer_span(outbox->armoured ? &text : &frames), err));
    if (durably)
        return draft_publish(&draft, true, err);
    return rename(draft.hidden, path) == 0 || cannot_write(path, err);
}

static bool sync_files(const char *directory, struct error *err)
{
    int descriptor = open(directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0)
        return cannot_write(directory, err);
    bool synced = syncfs(descriptor) == 0 || cannot_write(directory, err);
    close(descriptor);
    return synced;
}

/* Writes the next batch under the write lock, so that no import and no second run can put an older
 * statement over a newer one. */
static bool write_batch(struct home *home, const struct membership *membership,
                        const struct outbox *outbox, struct arena *arena, const struct tag *after,
                        struct book_account *accounts, size_t *count, struct error *err)
{
    struct tag *tags = arena_new(arena, BATCH, sizeof *tags);
    TRANSACTION(&home->db);
    *count = book_unsent(&home->db, after, BATCH, tags);
    for (size_t i = 0; i < *count; i++)
        if (book_account(&home->db, arena, &tags[i], home->consortium.lifetime, &accounts[i]))
            TRY(write_file(home, membership, outbox, &accounts[i], *count <= FEW, err));
    return db_check(&home->db, err);
}

static bool finish_batch(struct db *db, const struct outbox *outbox,
                         const struct book_account *accounts, size_t count, struct error *err)
{
    TRY(count <= FEW || sync_files(outbox->directory, err));
    for (size_t i = 0; i < count; i++) {
        char path[PATH_MAX];
        TRY(path_for(path, outbox, &accounts[i], err));
        TRY(outbox->announce(outbox->context, accounts[i].id, path, i == count - 1, err));
    }
    TRANSACTION(db);
    for (size_t i = 0; i < count; i++)
        book_mark_sent(db, &accounts[i]);
    return db_commit(db, err);
}

bool outbox_fill(struct home *home, const struct membership *membership,
                 const struct outbox *outbox, struct error *err)
{
    TRY(directory_create(outbox->directory, err));
    uint64_t total = book_status(&home->db).unsent;
    struct tag last;
    for (uint64_t done = 0;;) {
        ARENA(arena);
        struct book_account *accounts = arena_new(&arena, BATCH, sizeof *accounts);
        size_t count;
        TRY(write_batch(home, membership, outbox, &arena, done ? &last : NULL, accounts, &count,
                        err));
        if (count == 0)
            return true;
        TRY(finish_batch(&home->db, outbox, accounts, count, err));
        last = accounts[count - 1].tag;
        done += count;
        progress_report("writing statements", done, total > done ? total : done);
    }
}
