/* Reads a text file as UTF-8, a piece at a time.
 *
 * A byte-order mark decides the encoding, then the look of UTF-16, then the caller. Bytes that do
 * not decode are no error here, since they may lie in a column that nobody reads: UTF-8 passes as
 * it is, and in other encodings they become U+FFFD. */
#ifndef OCTO_LEDGER_ROWS_DECODER_H
#define OCTO_LEDGER_ROWS_DECODER_H

#include <iconv.h>

#include "base/bytes.h"
#include "base/error.h"

/* Zero-initialise it. */
struct decoder {
    int fd;
    struct arena arena;
    uint8_t *raw, *text;
    struct span waiting; /* the part of `raw` not yet decoded */
    bool converts;
    iconv_t conversion;
    size_t unit;         /* bytes to skip where decoding fails */
    uint64_t done, size; /* for progress; the size of a pipe is 0 */
    bool is_archive;     /* and no text: `waiting` is its start, and there is nothing to decode */
    bool ended;          /* the file has no more, though `waiting` may */
};

/* `encoding` is a name that iconv knows, or NULL for UTF-8. Fails for a PDF and its like. */
bool decoder_open(struct decoder *decoder, int fd, const char *encoding, struct error *err);
void decoder_close(struct decoder *decoder);

/* The piece lasts until the next call, and is empty at the end. The first is the whole file or at
 * least 256 KiB of it. */
bool decoder_next(struct decoder *decoder, struct span *piece, struct error *err);

#endif
