/* uncover DIRECTORY HOME... < FRAMES: writes each frame's fields to a file of its own, from under
 * the cover if it has one, as the seeds of tests/fuzz/message.c. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "inquiry/reveal.h"
#include "wire/stream.h"

/* Only the frame's clear fields, if no home opens it. */
static bool find_fields(struct arena *arena, const struct frame *frame, char **homes,
                        struct span *fields, struct error *err)
{
    struct message_parts parts;
    TRY(message_split(frame, NULL, &parts, err));
    *fields = parts.clear;
    for (; parts.cover.size && *homes; homes++) {
        HOME(home);
        TRY(home_open(&home, *homes, ROLE_ANY, err) && home_connect(&home, err));
        if (reveal(arena, &home, frame, &parts, fields))
            break;
    }
    return true;
}

static bool write_seeds(const char *directory, char **homes, struct error *err)
{
    STREAM(stream);
    struct source source = source_of_file(&stream.arena, &(int){STDIN_FILENO});
    TRY(stream_read(&stream, &source, err));
    for (size_t i = 0; i < stream.count; i++) {
        WRITER(path);
        struct span fields;
        enum frame_type type = frame_type(stream.frames[i]);
        TRY(find_fields(&stream.arena, stream.frames[i], homes, &fields, err));
        write_format(&path, "%s/%s.%zu", directory, message_name(type), i);
        FILE *file = fopen(writer_text(&path), "wb");
        if (!file || fprintf(file, "%c%c", type, 0) != 2 ||
            fwrite(fields.data, 1, fields.size, file) != fields.size || fclose(file) != 0)
            return fail_privately(err, FAULT_SYSTEM, "cannot write %s", writer_text(&path));
    }
    return true;
}

int main(int argc, char **argv)
{
    struct error err = {.message = "usage: uncover DIRECTORY HOME... < FRAMES"};
    if (argc > 2 && memory_init() && write_seeds(argv[1], argv + 2, &err))
        return 0;
    fprintf(stderr, "uncover: %s\n", err.message);
    return 1;
}
