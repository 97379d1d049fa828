/* A command's output: standard output, or a file that appears whole when the command succeeds. */
#ifndef OCTO_CLI_OUTPUT_H
#define OCTO_CLI_OUTPUT_H

#include "store/file.h"
#include "wire/armour.h"

/* Zero-initialise it, then set the options. It opens with the first write. */
struct output {
    const char *path; /* NULL or "-" for standard output */
    bool armoured, secret, binary;

    bool opened;
    int descriptor;
    struct draft draft;
    struct armour_writer armour;
    struct writer buffer;
};

bool output_is_standard(const struct output *output);

/* Refuses, before any work is done, a terminal for binary and a home's own files. */
bool output_check(const struct output *output, struct error *err);

/* Writes are buffered. */
bool output_write(struct output *output, struct span bytes, struct error *err);
bool output_flush(struct output *output, struct error *err);

/* Writes what `text` holds, and empties it. */
bool output_drain(struct output *output, struct writer *text, struct error *err);

bool output_finish(struct output *output, struct error *err);
void output_release(struct output *output);

/* Whether the descriptor leads to another program. */
bool descriptor_is_pipe(int descriptor);

#endif
