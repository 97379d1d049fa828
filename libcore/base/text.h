/* Writing bytes and other people's text so that they stay text. */
#ifndef OCTO_BASE_TEXT_H
#define OCTO_BASE_TEXT_H

#include "base/bytes.h"

void write_hex(struct writer *out, struct span bytes);

/* For a terminal or a line of a table: control characters, characters that reorder a line, and
 * bytes that are not UTF-8 come out as \xNN. */
void write_escaped(struct writer *out, struct span text);

/* A JSON string, with its quotes. Bytes that are not UTF-8 become U+FFFD. */
void write_json_string(struct writer *out, struct span text);

#endif
