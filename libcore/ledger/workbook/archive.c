/* Opening the archive with libzip, finding parts by name, and keeping the budget. */
#include "ledger/workbook/archive.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/scratch.h"

#define MAX_FILE_SIZE (1024 * MIB)
#define MAX_UNPACKED_SIZE (4096 * MIB)

enum {
    MAX_DIRECTORY_SIZE = 2 * MIB, /* some 25,000 entries */
    /* A ledger unpacks to about 10 times its size, and takes 30 times as much work. Only filler
     * reaches these ratios, and what is free takes a fraction of a second. */
    MAX_UNPACKED_RATIO = 200,
    FREE_UNPACKED = 16 * MIB,
    MAX_WORK_RATIO = 500,
    FREE_WORK = 128 * MIB,
    /* From APPNOTE.TXT, 4.3.12 to 4.3.16. */
    ENTRY_SIZE = 46,
    END_SIZE = 22,
    END64_SIZE = 56,
    LOCATOR_SIZE = 20,
    BUFFER_SIZE = 128 * 1024 /* holds the end of an archive, with the longest comment */
};

bool workbook_damaged(const char *problem, struct error *err)
{
    return fail_privately(err, FAULT_INPUT,
                          "the workbook is damaged (%s); export it again, or save it as CSV",
                          problem);
}

bool workbook_too_large(const char *limit, struct error *err)
{
    return fail_privately(err, FAULT_TOO_LARGE,
                          "the workbook is past the limit of %s; export only the ledger, or save "
                          "it as CSV",
                          limit);
}

static uint64_t little(const uint8_t *bytes, size_t width)
{
    return __builtin_bswap64(load_uint(bytes, width)) >> (64 - 8 * width);
}

/* libzip has no limit of its own, and may load the directory of every end record in the tail. */
static bool directory_is_small(int fd, uint64_t file_size, uint8_t *tail)
{
    uint64_t start = file_size > BUFFER_SIZE ? file_size - BUFFER_SIZE : 0, total = 0;
    ssize_t got = pread(fd, tail, BUFFER_SIZE, (off_t)start);
    for (const uint8_t *at = tail; at - tail + END_SIZE <= got; at++) {
        if (memcmp(at, "PK\5\6", 4) != 0)
            continue;
        uint64_t count = little(at + 10, 2), size = little(at + 12, 4);
        uint8_t end64[END64_SIZE];
        if (at - tail >= LOCATOR_SIZE && memcmp(at - LOCATOR_SIZE, "PK\6\7", 4) == 0 &&
            pread(fd, end64, END64_SIZE, (off_t)little(at - 12, 8)) == END64_SIZE)
            count = little(end64 + 32, 8), size = little(end64 + 40, 8);
        else if (size > file_size)
            continue; /* packed bytes that look like one by chance */
        TRY(count <= MAX_DIRECTORY_SIZE && size <= MAX_DIRECTORY_SIZE);
        total += size > count * ENTRY_SIZE ? size : count * ENTRY_SIZE;
    }
    return total <= MAX_DIRECTORY_SIZE;
}

/* Appends a name in plain form: in lower case, with no percent escape, backslash, . or .. */
static void write_name(struct writer *out, const char *name)
{
    char *start = (char *)write_space(out, strlen(name) + 1), *end = start, *segment = start;
    do {
        int c = (uint8_t)*name;
        if (c == '%' && isxdigit((uint8_t)name[1]) && isxdigit((uint8_t)name[2])) {
            c = (int)strtol((char[]){name[1], name[2], 0}, NULL, 16);
            name += 2;
        }
        if (c && c != '/' && c != '\\') {
            *end++ = (char)tolower(c);
            continue;
        }
        *end = 0;
        if (strcmp(segment, "..") == 0)
            for (end = segment - (segment > start); end > start && end[-1] != '/';)
                end--;
        else if (!*segment || strcmp(segment, ".") == 0)
            end = segment;
        else if (*name)
            *end++ = '/';
        segment = end;
    } while (*name++);
    *end = 0;
    out->size = (size_t)((uint8_t *)end + 1 - out->data);
}

bool archive_open(struct archive *archive, int fd, struct span start, const char *folder,
                  struct error *err)
{
    struct stat status;
    uint8_t *buffer = arena_new(&archive->arena, BUFFER_SIZE, 1);
    bool is_file = fstat(fd, &status) == 0 && S_ISREG(status.st_mode);
    SCOPED(descriptor_close)
    int own = is_file ? fcntl(fd, F_DUPFD_CLOEXEC, 0) : scratch_open(folder);
    TRY(own >= 0 || scratch_failed(folder, errno, err));
    archive->size = is_file ? (uint64_t)status.st_size : 0;
    /* An archive is read from its end, which a pipe does not allow. */
    while (!is_file && start.size && (archive->size += start.size) <= MAX_FILE_SIZE) {
        TRY(descriptor_write(own, start) || scratch_failed(folder, errno, err));
        ssize_t got = descriptor_read(fd, buffer, BUFFER_SIZE);
        if (got < 0)
            return fail_privately(err, FAULT_SYSTEM, "cannot be read: %s", strerror(errno));
        start = SPAN(buffer, (size_t)got);
    }
    TRY(archive->size <= MAX_FILE_SIZE || workbook_too_large("1 GiB", err));
    TRY(directory_is_small(own, archive->size, buffer) ||
        workbook_too_large("2 MiB for the list of its parts", err));
    lseek(own, 0, SEEK_SET);
    archive->zip = zip_fdopen(own, 0, NULL);
    TRY(archive->zip || workbook_damaged("it is cut short, or no ZIP archive", err));
    own = -1; /* NOLINT(clang-analyzer-deadcode.DeadStores): libzip has closed it */
    for (zip_int64_t i = 0; i < zip_get_num_entries(archive->zip, 0); i++) {
        const char *name = zip_get_name(archive->zip, (zip_uint64_t)i, 0);
        write_name(&archive->names, name ? name : "");
    }
    return true;
}

void archive_close(struct archive *archive)
{
    if (archive->zip)
        zip_discard(archive->zip);
    writer_release(&archive->names);
    arena_release(&archive->arena);
}

static bool is_filler(uint64_t unpacked, uint64_t packed)
{
    return unpacked > FREE_UNPACKED && unpacked / MAX_UNPACKED_RATIO > packed;
}

static bool admit(struct archive *archive, struct part *part, struct error *err)
{
    zip_stat_t status;
    if (zip_stat_index(archive->zip, part->index, 0, &status) != 0 ||
        (status.comp_method != ZIP_CM_STORE && status.comp_method != ZIP_CM_DEFLATE))
        return workbook_damaged("a part is packed in a way that .xlsx does not allow", err);
    /* Entries can overlap, so that one run of bytes unpacks many times. */
    if (status.comp_size > archive->size - archive->packed)
        return workbook_damaged("its parts overlap", err);
    if (status.size > MAX_UNPACKED_SIZE - archive->unpacked)
        return workbook_too_large("4 GiB unpacked", err);
    archive->packed += status.comp_size;
    archive->unpacked += part->size = status.size;
    return !(is_filler(status.size, status.comp_size) ||
             is_filler(archive->unpacked, archive->packed)) ||
           workbook_too_large("200 times its packed size when unpacked", err);
}

static bool find(struct archive *archive, const char *source, const char *target,
                 struct part **part, struct error *err)
{
    WRITER(path);
    WRITER(wanted);
    write_format(&path, "%s/../%s", strspn(target, "/\\") ? "" : source, target);
    write_name(&wanted, writer_text(&path));
    *part = NULL;
    const char *names = writer_text(&archive->names);
    for (size_t at = 0, index = 0; at < archive->names.size;
         at += strlen(names + at) + 1, index++) {
        if (strcmp(names + at, (char *)wanted.data) != 0)
            continue;
        TRY(!*part || workbook_damaged("two parts have one name", err));
        *part = arena_new(&archive->arena, 1, sizeof **part);
        **part = (struct part){archive, names + at, index};
    }
    return true;
}

bool archive_claim(struct archive *archive, const char *source, const char *target,
                   struct part **part, struct error *err)
{
    TRY(find(archive, source, target, part, err));
    /* Some writers leave out the slash that should start a name from the root. */
    TRY(*part || find(archive, "", target, part, err));
    return !*part || admit(archive, *part, err);
}

bool part_charge(struct part *part, uint64_t work, struct error *err)
{
    struct archive *archive = part->archive;
    if ((part->work += work) > part->most_work) {
        archive->work += part->work - part->most_work;
        part->most_work = part->work;
    }
    return archive->work <= FREE_WORK + MAX_WORK_RATIO * archive->packed ||
           workbook_too_large("500 times its packed size in XML and cells", err);
}
