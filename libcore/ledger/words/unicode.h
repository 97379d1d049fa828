/* The characters that an id may hold: those of Unicode 15.0, whichever utf8proc is installed.
 * Unicode promises never to change how an assigned character is normalised or case-folded. */
#ifndef OCTO_LEDGER_WORDS_UNICODE_H
#define OCTO_LEDGER_WORDS_UNICODE_H

#include <stdbool.h>
#include <stdint.h>

enum unicode {
    UNICODE_15,        /* the id rule */
    UNICODE_INSTALLED, /* what the first release did under a newer utf8proc */
};

bool unicode_15_has(int32_t character);

#endif
