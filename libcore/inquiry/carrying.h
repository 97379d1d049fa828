/* What a program that carries frames between parties must know of them. No signature is checked. */
#ifndef OCTO_INQUIRY_CARRYING_H
#define OCTO_INQUIRY_CARRYING_H

#include "inquiry/inquiry.h"

/* The id of the one application that the stream must hold. */
bool carrying_application(const struct stream *stream, struct digest *id, struct error *err);

/* Requires that each response in `reply` is that lender's, and its only one to an inquiry in
 * `request`. */
bool carrying_check_reply(const struct stream *request, const struct stream *reply,
                          const char *lender, struct error *err);

/* Whether a filter that selects by inquiry and by type takes the frame. `inquiry` may be NULL for
 * any. A frame outside all inquiries goes with each, and a confidential one with none. */
bool carrying_takes(const struct frame *frame, const struct digest *inquiry, uint64_t types);

/* The TYPE_BIT of a type and of its live twin. */
uint64_t carrying_types(enum frame_type type);

/* Whether a lender that is asked about the frame's inquiry is sent it. */
bool carrying_for_lender(const struct frame *frame);

/* The reasons of the stream's refusals, on one line. A batch may have hundreds, so it takes three.
 */
void carrying_reasons(const struct stream *stream, struct writer *out);

/* For ssh. Nothing else is allowed, since ssh may hand it to a shell. */
bool destination_valid(const char *destination);
extern const char destination_rule[];

#endif
