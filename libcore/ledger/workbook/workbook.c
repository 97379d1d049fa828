/* Opening the archive, and following its relations to the sheets, strings and styles. */
#include "ledger/workbook/workbook.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/scratch.h"

#define MAX_WORKBOOK_SIZE (1024 * MIB)

enum {
    COPY_SIZE = 256 * 1024,
    MAX_NAME_LENGTH = 1024
};

static bool too_large(struct error *err)
{
    return fail_privately(err, FAULT_TOO_LARGE,
                          "the workbook is past the limit of 1 GiB; export it as CSV");
}

/* An archive is read from its end, which a pipe does not allow. */
static bool copy_pipe(int from, int to, struct span piece, const char *folder, struct error *err)
{
    ARENA(arena);
    uint8_t *buffer = arena_new(&arena, COPY_SIZE, 1);
    for (uint64_t size = 0; piece.size;) {
        TRY((size += piece.size) <= MAX_WORKBOOK_SIZE || too_large(err));
        TRY(descriptor_write(to, piece) || scratch_failed(folder, errno, err));
        ssize_t got = descriptor_read(from, buffer, COPY_SIZE);
        if (got < 0)
            return fail_privately(err, FAULT_SYSTEM, "cannot be read: %s", strerror(errno));
        piece = SPAN(buffer, (size_t)got);
    }
    return true;
}

static bool open_archive(struct workbook *workbook, int fd, struct span start, const char *folder,
                         struct error *err)
{
    struct stat status;
    bool is_file = fstat(fd, &status) == 0 && S_ISREG(status.st_mode);
    TRY(!is_file || (uint64_t)status.st_size <= MAX_WORKBOOK_SIZE || too_large(err));
    int own = is_file ? fcntl(fd, F_DUPFD_CLOEXEC, 0) : scratch_open(folder);
    TRY(own >= 0 || scratch_failed(folder, errno, err));
    bool whole = is_file || copy_pipe(fd, own, start, folder, err);
    lseek(own, 0, SEEK_SET);
    workbook->archive = whole ? zip_fdopen(own, 0, NULL) : NULL;
    if (workbook->archive)
        return true; /* and libzip has closed the descriptor */
    close(own);
    return whole && workbook_damaged("it is cut short, or no ZIP archive", err);
}

static const char *keep(struct workbook *workbook, const char *text)
{
    struct span bytes = SPAN(text, strnlen(text, MAX_NAME_LENGTH));
    char *copy = arena_new(&workbook->arena, bytes.size + 1, 1);
    return memcpy(copy, bytes.data, bytes.size);
}

/* How much of a part's name is its folder, with the slash. */
static int folder_size(const char *part)
{
    const char *slash = part ? strrchr(part, '/') : NULL;
    return slash ? (int)(slash + 1 - part) : 0;
}

static void take_target(struct workbook *workbook, const char **part, const char **attributes)
{
    const char *target = part_attribute(attributes, "Target"), *base = workbook->main_part;
    if (*part)
        return;
    WRITER(name);
    write_format(&name, "%.*s%s", *target == '/' ? 0 : folder_size(base), base ? base : "",
                 target + (*target == '/'));
    *part = keep(workbook, writer_text(&name));
}

static bool on_relation(void *context, const char *name, const char **attributes, struct error *err)
{
    struct workbook *workbook = context;
    const char *type = strrchr(part_attribute(attributes, "Type"), '/');
    (void)err;
    if (strcmp(name, "Relationship") != 0 || !type)
        return true;
    if (strcmp(type, "/officeDocument") == 0)
        take_target(workbook, &workbook->main_part, attributes);
    else if (strcmp(type, "/sharedStrings") == 0)
        take_target(workbook, &workbook->strings_part, attributes);
    else if (strcmp(type, "/styles") == 0)
        take_target(workbook, &workbook->styles_part, attributes);
    for (size_t i = 0; strcmp(type, "/worksheet") == 0 && i < workbook->sheet_count; i++)
        if (strcmp(workbook->sheets[i].relation, part_attribute(attributes, "Id")) == 0)
            take_target(workbook, &workbook->sheets[i].part, attributes);
    return true;
}

static bool on_setting(void *context, const char *name, const char **attributes, struct error *err)
{
    struct workbook *workbook = context;
    if (strcmp(name, "workbookPr") == 0)
        workbook->styles.from_1904 |= part_attribute_is_set(attributes, "date1904");
    if (strcmp(name, "calcPr") == 0)
        workbook->wants_calculation = part_attribute_is_set(attributes, "fullCalcOnLoad");
    if (strcmp(name, "sheet") != 0)
        return true;
    if (workbook->sheet_count == MAX_SHEETS)
        return fail_privately(err, FAULT_TOO_LARGE,
                              "the workbook has more than %d sheets; export only the ledger's",
                              MAX_SHEETS);
    workbook->sheets[workbook->sheet_count++] =
        (struct sheet){keep(workbook, part_attribute(attributes, "name")),
                       keep(workbook, part_attribute(attributes, "id")),
                       .hidden = strstr(part_attribute(attributes, "state"), "idden") != NULL};
    return true;
}

static bool has_part(const struct workbook *workbook, const char *part)
{
    return part && zip_name_locate(workbook->archive, part, ZIP_FL_NOCASE) >= 0;
}

bool workbook_open(struct workbook *workbook, int fd, struct span start, const char *folder,
                   marks_reader *read_marks, struct error *err)
{
    static const struct part_listener relations = {on_relation}, settings = {on_setting};
    workbook->styles.read_marks = read_marks;
    TRY(open_archive(workbook, fd, start, folder, err));
    zip_t *archive = workbook->archive;
    if (has_part(workbook, "_rels/.rels"))
        TRY(part_read(archive, "_rels/.rels", MAX_OTHER_PART_SIZE, &relations, workbook, err));
    const char *main = workbook->main_part;
    if (main && !strstr(main, ".bin"))
        TRY(part_read(archive, main, MAX_OTHER_PART_SIZE, &settings, workbook, err));
    if (!main || !workbook->sheet_count)
        return fail_privately(err, FAULT_INPUT,
                              "this is a ZIP archive, but no .xlsx workbook; unpack it, or open it "
                              "and save it as .xlsx");
    WRITER(name);
    write_format(&name, "%.*s_rels/%s.rels", folder_size(main), main, main + folder_size(main));
    return part_read(archive, writer_text(&name), MAX_OTHER_PART_SIZE, &relations, workbook, err) &&
           (!has_part(workbook, workbook->styles_part) ||
            number_styles_read(&workbook->styles, archive, workbook->styles_part, err)) &&
           (!has_part(workbook, workbook->strings_part) ||
            shared_strings_read(&workbook->strings, archive, workbook->strings_part, folder, err));
}

void workbook_close(struct workbook *workbook)
{
    if (workbook->archive)
        zip_discard(workbook->archive);
    shared_strings_release(&workbook->strings);
    number_styles_release(&workbook->styles);
    arena_release(&workbook->arena);
}
