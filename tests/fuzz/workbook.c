/* Any workbook is read or refused with a reason. An input that is no archive is the XML of a sheet,
 * its strings and its styles, with a zero byte after each, so that no checksum stands in the way.
 */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zip.h>

#include "base/descriptor.h"
#include "ledger/ledger.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void add_part(zip_t *archive, const char *name, struct span xml)
{
    zip_int64_t index =
        zip_file_add(archive, name, zip_source_buffer(archive, xml.data, xml.size, 0), 0);
    if (index < 0 || zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0) != 0)
        abort();
}

static void pack(struct writer *out, struct span input)
{
    static const char *const parts[] = {"sheet", "strings", "styles"};
    zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *archive = zip_open_from_source(memory, ZIP_TRUNCATE, NULL);
    zip_source_keep(memory);
    add_part(archive, "_rels/.rels",
             span_of_text("<Relationship Type='/officeDocument' Target='book'/>"));
    add_part(archive, "book", span_of_text("<sheet name='a' id='1'/>"));
    add_part(archive, "_rels/book.rels",
             span_of_text("<r><Relationship Id='1' Type='/worksheet' Target='sheet'/>"
                          "<Relationship Type='/sharedStrings' Target='strings'/>"
                          "<Relationship Type='/styles' Target='styles'/></r>"));
    for (size_t i = 0; i < COUNT_OF(parts) && input.size; i++) {
        struct span xml;
        read_bytes(&input, strnlen((const char *)input.data, input.size), &xml);
        add_part(archive, parts[i], xml);
        read_bytes(&input, 1, &xml);
    }
    zip_stat_t status;
    if (zip_close(archive) != 0 || zip_source_stat(memory, &status) != 0 ||
        zip_source_open(memory) != 0 ||
        zip_source_read(memory, write_space(out, status.size), status.size) < 0)
        abort();
    zip_source_free(memory);
}

static bool check_row(void *last_line, const struct ledger_row *row, struct error *err)
{
    if (row->line <= *(uint64_t *)last_line || !row->id.normal[0])
        abort();
    *(uint64_t *)last_line = row->line;
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    WRITER(file);
    WRITER(path);
    if (size >= 2 && memcmp(data, "PK", 2) == 0)
        write_bytes(&file, SPAN(data, size));
    else
        pack(&file, SPAN(data, size));
    SCOPED(descriptor_close) int fd = memfd_create("workbook", 0);
    if (!descriptor_write(fd, writer_span(&file)))
        abort();
    write_format(&path, "/dev/fd/%d", fd);

    struct ledger_options options = {writer_text(&path), "a", {[FIGURE_SUM] = "b"}, .folder = "."};
    SCOPED(ledger_summary_release) struct ledger_summary summary;
    struct error err = {0};
    uint64_t last_line = 0;
    if (!ledger_read(&options, "USD", check_row, &last_line, &summary, &err) &&
        (err.fault == FAULT_NONE || err.fault == FAULT_SYSTEM))
        abort();
    return 0;
}
