/* Frames and inquiries as a person reads them, or as one JSON object a line. */
#ifndef OCTO_FRAMES_SHOW_H
#define OCTO_FRAMES_SHOW_H

#include "inquiry/status.h"

/* One line. `file` may be NULL. */
void show_frame_briefly(struct writer *out, const struct frame *frame, const char *file, bool json);

/* Every field, and what is covered too if `home` is given and can open it. If the fields do not fit
 * the type, it shows those that do and fails. */
bool show_frame(struct writer *out, const struct frame *frame, const char *file, struct home *home,
                bool json, struct error *err);

void show_inquiry_status(struct writer *out, const struct digest *inquiry,
                         const struct inquiry_status *status, bool json);

#endif
