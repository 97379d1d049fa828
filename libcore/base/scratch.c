/* Opening a file with no name. */
#include "base/scratch.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/bytes.h"

int scratch_open(const char *folder)
{
    int fd = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    if (fd >= 0)
        return fd;
    WRITER(path); /* not every file system has O_TMPFILE */
    write_format(&path, "%s/sorting-XXXXXX", folder);
    fd = mkostemp((char *)writer_text(&path), O_CLOEXEC);
    if (fd >= 0)
        unlink(writer_text(&path));
    return fd;
}

bool scratch_failed(const char *folder, int cause, struct error *err)
{
    return fail_privately(err, FAULT_SYSTEM,
                          "cannot keep a working file in %s: %s; check its free space and "
                          "permissions",
                          folder, strerror(cause));
}
