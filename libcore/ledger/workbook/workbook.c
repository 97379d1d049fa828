/* Following a workbook's relations to its sheets, strings and styles. */
#include "ledger/workbook/workbook.h"

#include <string.h>

enum {
    MAX_NAME_SIZE = 1024
};

static const char *keep(struct workbook *workbook, const char *text)
{
    WRITER(copy);
    write_bytes(&copy, SPAN(text, strnlen(text, MAX_NAME_SIZE)));
    string_unescape(&copy, 0);
    write_uint(&copy, 1, 0);
    return arena_copy(&workbook->archive.arena, writer_span(&copy));
}

struct relations {
    struct workbook *workbook;
    const char *source; /* the name of the part whose they are */
    size_t count;
};

static bool relate_sheet(struct workbook *workbook, struct sheet *sheet, const char *target,
                         struct error *err)
{
    TRY(archive_claim(&workbook->archive, workbook->main_part->name, target, &sheet->part, err));
    if (!sheet->part)
        return workbook_damaged("a sheet's part is missing", err);
    for (const struct sheet *other = workbook->sheets; other < workbook->sheets + MAX_SHEETS;
         other++)
        TRY(other == sheet || !other->part || other->part->index != sheet->part->index ||
            workbook_damaged("two sheets share one part", err));
    return true;
}

static bool on_relation(void *context, const char *name, const char **attributes, struct error *err)
{
    struct relations *relations = context;
    struct workbook *workbook = relations->workbook;
    const char *type = strrchr(part_attribute(attributes, "Type"), '/'),
               *target = part_attribute(attributes, "Target"),
               *id = part_attribute(attributes, "Id");
    if (!is_name(name, "Relationship") || !type)
        return true;
    TRY(++relations->count <= 16 * MAX_SHEETS || workbook_too_large("4096 relations", err));
    struct part **parts[] = {&workbook->main_part, &workbook->strings_part, &workbook->styles_part};
    static const char *const types[] = {"/officeDocument", "/sharedStrings", "/styles"};
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (is_name(type, types[i]) && !*parts[i])
            return archive_claim(&workbook->archive, relations->source, target, parts[i], err);
    for (size_t i = 0; i < workbook->sheet_count; i++) {
        struct sheet *sheet = &workbook->sheets[i];
        if (sheet->related || !is_name(sheet->relation, id))
            continue;
        sheet->related = true;
        TRY(!is_name(type, "/worksheet") || relate_sheet(workbook, sheet, target, err));
    }
    return true;
}

static bool follow_relations(struct workbook *workbook, const char *source, struct error *err)
{
    const char *slash = strrchr(source, '/');
    struct part *part;
    WRITER(name);
    write_format(&name, "_rels/%s.rels", slash ? slash + 1 : source);
    return archive_claim(&workbook->archive, source, writer_text(&name), &part, err) &&
           part_read(part, &(struct part_listener){on_relation},
                     &(struct relations){workbook, source}, err);
}

static bool on_setting(void *context, const char *name, const char **attributes, struct error *err)
{
    struct workbook *workbook = context;
    if (is_name(name, "workbookPr"))
        workbook->formats.from_1904 |= part_attribute_is_set(attributes, "date1904");
    if (is_name(name, "calcPr"))
        workbook->wants_calculation = part_attribute_is_set(attributes, "fullCalcOnLoad") ||
                                      strspn(part_attribute(attributes, "calcCompleted"), "0f");
    if (!is_name(name, "sheet"))
        return true;
    TRY(workbook->sheet_count < MAX_SHEETS || workbook_too_large("256 sheets", err));
    workbook->sheets[workbook->sheet_count++] =
        (struct sheet){keep(workbook, part_attribute(attributes, "name")),
                       keep(workbook, part_attribute(attributes, "id")),
                       .hidden = strstr(part_attribute(attributes, "state"), "idden") != NULL};
    return true;
}

bool workbook_open(struct workbook *workbook, int fd, struct span start, const char *folder,
                   marks_reader *read_marks, struct error *err)
{
    workbook->strings.folder = folder;
    workbook->formats.read_marks = read_marks;
    TRY(archive_open(&workbook->archive, fd, start, folder, err) &&
        follow_relations(workbook, "", err));
    struct part *main = workbook->main_part;
    if (main && !strstr(main->name, ".bin"))
        TRY(part_read(main, &(struct part_listener){on_setting}, workbook, err));
    if (!main || !workbook->sheet_count)
        return fail_privately(err, FAULT_INPUT,
                              "this is a ZIP archive, but no .xlsx workbook; unpack it, or open it "
                              "and save it as .xlsx");
    TRY(follow_relations(workbook, main->name, err));
    /* Excel lists an old module of macros as a sheet, with an empty relation. */
    for (size_t i = 0; i < workbook->sheet_count; i++)
        TRY(workbook->sheets[i].related || !*workbook->sheets[i].relation ||
            workbook_damaged("a sheet's part is missing", err));
    return formats_read(&workbook->formats, workbook->styles_part, err) &&
           shared_strings_read(&workbook->strings, workbook->strings_part, err);
}

void workbook_close(struct workbook *workbook)
{
    shared_strings_release(&workbook->strings);
    formats_release(&workbook->formats);
    archive_close(&workbook->archive);
}
