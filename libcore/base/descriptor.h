/* Reading and writing descriptors. These wait even on one that is non-blocking, which is how ssh
 * and some schedulers leave those that they share. */
#ifndef OCTO_BASE_DESCRIPTOR_H
#define OCTO_BASE_DESCRIPTOR_H

#include <sys/types.h>

#include "base/bytes.h"

/* Like read(): 0 at the end, and -1 with errno set on failure. */
ssize_t descriptor_read(int descriptor, void *to, size_t room);

/* Writes all of `bytes`. On failure errno says why. */
bool descriptor_write(int descriptor, struct span bytes);

/* For SCOPED(). A negative descriptor is left alone. */
void descriptor_close(const int *descriptor);

#endif
