/* Which frames octo-frames select passes on. */
#ifndef OCTO_FRAMES_SELECT_H
#define OCTO_FRAMES_SELECT_H

#include "cli/flags.h"
#include "wire/frame.h"

extern const struct flag selection_flags[];

/* Whether the frame meets every flag that was given. A confidential one never does. */
bool selection_takes(const struct frame *frame);

#endif
