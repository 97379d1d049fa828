/* Messages on their way from libnats's threads to the main one, and an account for each member, so
 * that none can use up what the others need. For connection.c alone. */
#ifndef OCTO_BUS_MAILBOX_H
#define OCTO_BUS_MAILBOX_H

#include "bus/connection.h"

void mailbox_open(void);

/* Any thread may call this. It copies the message, or drops it if too much of its sender's is
 * waiting. So a flood delays another's message by at most that much. */
void mailbox_post(const char *subject, struct span bytes);

/* Whether so many bytes may be sent on the subject now. The broker holds up whoever sends to a
 * reader that is far behind, and at this rate none gets that far before it is cut off. */
bool mailbox_may_send(const char *subject, size_t size);

#endif
