/* A directory that takes a secret file for each of many people, a batch at a time. */
#ifndef OCTO_STORE_OUTBOX_H
#define OCTO_STORE_OUTBOX_H

#include "base/limits.h"
#include "crypto/hash.h"
#include "store/file.h"

enum {
    OUTBOX_BATCH = 4096 /* files between two waits for the disk */
};

struct addressee {
    struct tag tag;
    char id[MAX_ID_SIZE + 1];
};

struct outbox {
    const char *directory; /* must exist */
    bool armoured;
    /* Hears of each file once it is on disk; `last` marks the end of a batch. */
    bool (*announce)(void *context, const char *id, const char *path, bool last, struct error *err);
    void *context;
    bool text; /* the files hold no frames, and end in .txt */
};

/* Writes one of a batch of `count` files. It appears whole, and replaces that person's last one. */
bool outbox_write(const struct outbox *outbox, const struct addressee *person, struct span frames,
                  size_t count, struct error *err);

/* Makes the batch durable, and announces it. Only then may it count as sent. */
bool outbox_finish(const struct outbox *outbox, const struct addressee *people, size_t count,
                   struct error *err);

#endif
