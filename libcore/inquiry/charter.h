/* Finding the charter among the frames that a party was given. */
#ifndef OCTO_INQUIRY_CHARTER_H
#define OCTO_INQUIRY_CHARTER_H

#include "wire/consortium.h"
#include "wire/stream.h"

/* Loads the one charter that a stream holds, with its proof if that is there. */
bool charter_find(const struct stream *stream, struct consortium *consortium, struct error *err);

#endif
