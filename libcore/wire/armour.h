/* ASCII armour: a stream as base64 between two marker lines.
 *
 * The reader forgives what mail does. It ignores white space and ">" anywhere, in the markers too,
 * and passes over text before and after. */
#ifndef OCTO_WIRE_ARMOUR_H
#define OCTO_WIRE_ARMOUR_H

#include "wire/source.h"

enum {
    ARMOUR_LINE_BYTES = 48,
    MAX_ARMOUR_FILLER = 1 << 20, /* of text around the armour, or of white space in one run */
};

/* Zero-initialise it, write any number of times, then finish. */
struct armour_writer {
    bool begun;
    uint8_t held[ARMOUR_LINE_BYTES];
    size_t held_size;
};

void armour_write(struct armour_writer *armour, struct writer *out, struct span bytes);
void armour_finish(struct armour_writer *armour, struct writer *out);

/* Passes over text, through the next opening marker if there is one. It stops without finding one
 * at the end, at a binary frame, at a zero byte, or after MAX_ARMOUR_FILLER bytes. */
bool armour_find(struct source *text, bool *found, struct error *err);

/* After armour_find(): the bytes inside. The source ends with the closing marker. */
struct source armour_contents(struct arena *arena, struct source *text);

/* `text` in UTF-16, little-endian, which is how PowerShell saves it, as one byte a character. */
struct source armour_narrow(struct arena *arena, struct source *text);

#endif
