/* The normal forms of the kinds of id that a charter can declare. Like the default rule, they are
 * part of the stored format: octo-ledger(5) states them, and tests/unit/id.c pins them. */
#ifndef OCTO_LEDGER_ID_KINDS_H
#define OCTO_LEDGER_ID_KINDS_H

#include <stdbool.h>

/* Each rewrites, in place, folded text that has no spaces. */
void id_keep_plain(char *text);
void id_trim_segments(char *text);

/* The text needs room for four more bytes. False if it is no phone number. */
bool id_make_international(char *text, const char *calling_code);

#endif
