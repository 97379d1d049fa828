/* Reading and writing descriptors, whether or not they block. */
#include "base/descriptor.h"

#include <errno.h>
#include <poll.h>
#include <unistd.h>

ssize_t descriptor_read(int descriptor, void *to, size_t room)
{
    ssize_t size;
    while ((size = read(descriptor, to, room)) < 0 && (errno == EAGAIN || errno == EINTR))
        poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, -1);
    return size;
}

bool descriptor_write(int descriptor, struct span bytes)
{
    while (bytes.size) {
        ssize_t written = write(descriptor, bytes.data, bytes.size);
        struct span done;
        if (written >= 0)
            read_bytes(&bytes, (size_t)written, &done);
        else if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
        else if (errno != EINTR)
            return false;
    }
    return true;
}

void descriptor_close(const int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
}
