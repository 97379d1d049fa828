/* Usage: corpus FOLDER...
 * Gives each file in the folders to the fuzzing target that it is linked with. */
#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "support/fuzzing.h"

static void try_file(DIR *folder, const char *name)
{
    WRITER(input);
    uint8_t piece[4096];
    SCOPED(descriptor_close) int file = openat(dirfd(folder), name, O_RDONLY);
    REQUIRE(file >= 0);
    for (ssize_t size; (size = descriptor_read(file, piece, sizeof piece)) > 0;)
        write_bytes(&input, SPAN(piece, (size_t)size));
    LLVMFuzzerTestOneInput((const uint8_t *)writer_text(&input), input.size);
}

int main(int argc, char **argv)
{
    size_t tried = 0;
    for (int i = 1; i < argc; i++) {
        DIR *folder = opendir(argv[i]);
        for (const struct dirent *entry; folder && (entry = readdir(folder));)
            if (entry->d_name[0] != '.') {
                try_file(folder, entry->d_name);
                tried++;
            }
        if (folder)
            closedir(folder);
    }
    printf("%zu inputs\n", tried);
    return !tried;
}
