/* The files of a wallet's site, each named for its hash, gathered in memory and then written. */
#ifndef OCTO_WALLET_SITE_FILES_H
#define OCTO_WALLET_SITE_FILES_H

#include "store/file.h"

enum {
    MAX_SITE_FILES = 256
};

struct site_file {
    const char *source, *name; /* like "main.js" and "main.0123456789abcdef.js" */
    struct span bytes;
};

struct site {
    struct arena *arena;
    char templates[PATH_MAX]; /* the folder that make wallet fills */
    struct site_file files[MAX_SITE_FILES];
    size_t count;
};

/* Finds the templates, beside this program's own folder. */
bool site_open(struct site *site, struct arena *arena, struct error *err);

/* Adds a file under a hashed name. */
bool site_add(struct site *site, const char *source, struct span bytes,
              const struct site_file **file, struct error *err);

/* Adds a template, unless the site has it. Each "./NAME" in a page or a script, with those quotes,
 * brings that file in too and becomes its hashed name. So index.html fixes every other file. */
bool site_take(struct site *site, const char *source, const struct site_file **file,
               struct error *err);

/* Writes those files, then _headers, index.html and SHA256SUMS. The folder must be new, empty or
 * such a site already, whose files stay for the pages that are open. */
bool site_write(struct site *site, const char *folder, struct error *err);

#endif
