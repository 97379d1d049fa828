/* Opening, for display, whatever is covered for a home. */
#ifndef OCTO_INQUIRY_REVEAL_H
#define OCTO_INQUIRY_REVEAL_H

#include "store/home.h"
#include "wire/message.h"

/* After message_split(): true, with all the fields in `parts`, if this home can open the frame. */
bool reveal(struct arena *arena, struct home *home, const struct frame *frame,
            struct message_parts *parts, struct span *plaintext);

#endif
