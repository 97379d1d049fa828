/* The current case's link as a QR code. */
#ifndef OCTO_DESK_QR_H
#define OCTO_DESK_QR_H

#include "role/originator/desk.h"

/* The image holds only numbers, and none of the link's text. */
bool qr_write_svg(struct writer *out, struct desk *desk);
bool qr_write_for_terminal(struct writer *out, struct desk *desk);

#endif
