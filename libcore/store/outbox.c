/* Writing a file for each person, and making a batch of them durable. */
#include "store/outbox.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "wire/armour.h"

enum {
    FEW = 64, /* this many are synced one by one, and need not wait for other programs' writes */
    MAX_HINT_SIZE = 32
};

/* The tag makes the name unique; the id's letters and digits only help a person to find it. */
static bool path_for(char path[PATH_MAX], const struct outbox *outbox,
                     const struct addressee *person, struct error *err)
{
    WRITER(name);
    for (const char *c = person->id; *c && name.size < MAX_HINT_SIZE; c++)
        if (isascii(*c) && isalnum(*c))
            write_bytes(&name, SPAN(c, 1));
    write_format(&name, "%s", name.size ? "-" : "");
    write_hex(&name, SPAN_OF(person->tag));
    write_format(&name, "%s", outbox->text ? ".txt" : ".octo");
    return path_join(path, outbox->directory, writer_text(&name), err);
}

static bool cannot_write(const char *path, struct error *err)
{
    return fail_privately(err, FAULT_SYSTEM,
                          "cannot write %s: %s; fix that error, and run this again", path,
                          strerror(errno));
}

/* For a large batch, syncing each file alone would take hours. */
bool outbox_write(const struct outbox *outbox, const struct addressee *person, struct span frames,
                  size_t count, struct error *err)
{
    WRITER(text);
    if (outbox->armoured) {
        struct armour_writer armour = {0};
        armour_write(&armour, &text, frames);
        armour_finish(&armour, &text);
        frames = writer_span(&text);
    }
    char path[PATH_MAX];
    DRAFT(draft);
    TRY(path_for(path, outbox, person, err) && draft_open(&draft, path, 0600, err));
    TRY(draft_write(&draft, frames, err));
    if (count <= FEW)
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

bool outbox_finish(const struct outbox *outbox, const struct addressee *people, size_t count,
                   struct error *err)
{
    TRY(count <= FEW || sync_files(outbox->directory, err));
    for (size_t i = 0; i < count; i++) {
        char path[PATH_MAX];
        TRY(path_for(path, outbox, &people[i], err));
        TRY(outbox->announce(outbox->context, people[i].id, path, i == count - 1, err));
    }
    return true;
}
