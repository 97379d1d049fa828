/* What a script that carries frames between parties must know of them. No signature is checked. */
#ifndef OCTO_INQUIRY_CARRYING_H
#define OCTO_INQUIRY_CARRYING_H

#include "inquiry/inquiry.h"

/* The id of the one application that the stream must hold. */
bool carrying_application(const struct stream *stream, struct digest *id, struct error *err);

/* Requires that each response in `reply` is that lender's, and its only one to an inquiry in
 * `request`. */
bool carrying_check_reply(const struct stream *request, const struct stream *reply,
                          const char *lender, struct error *err);

#endif
