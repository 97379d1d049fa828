/* Unpacking a part, and parsing its XML with the rules for extensions of ECMA-376, part 3. */
#include "ledger/workbook/part.h"

#include <expat.h>
#include <malloc.h>
#include <string.h>
#include <sys/param.h>

#include "base/progress.h"

enum {
    PIECE_SIZE = 256 * 1024,
    MAX_WORD_SIZE = 32,
    MAX_DEPTH = 64,
    MAX_PREFIXES = 64,
    MAX_PARSER_MEMORY = 16 * MIB
};

/* expat keeps every distinct name, and a whole tag, so its memory is rationed. */

static _Thread_local size_t parser_memory;

static void *parser_new(size_t size)
{
    if (size > MAX_PARSER_MEMORY || parser_memory + size > MAX_PARSER_MEMORY)
        return NULL;
    void *block = memory_new(1, size);
    parser_memory += malloc_usable_size(block);
    return block;
}

static void parser_free(void *block)
{
    parser_memory -= malloc_usable_size(block);
    memory_free(block, malloc_usable_size(block));
}

static void *parser_grow(void *block, size_t size)
{
    void *grown = parser_new(size);
    if (grown && block) {
        memcpy(grown, block, MIN(size, malloc_usable_size(block)));
        parser_free(block);
    }
    return grown;
}

struct prefix {
    char name[MAX_WORD_SIZE];
    size_t depth; /* of the element that declares it */
    bool is_ours;
};

struct reading {
    struct part *part;
    const struct part_listener *listener;
    void *context;
    struct error *err;
    zip_file_t *file;
    uint64_t done;
    uint8_t *buffer; /* a piece, with room for a word before it */

    XML_Parser parser;
    bool stopped;
    size_t depth, skip_from; /* the depth of the element that is passed over, or 0 */
    struct prefix prefixes[MAX_PREFIXES];
    size_t prefix_count;
    bool chosen[MAX_DEPTH + 1]; /* the AlternateContent at this depth has had its branch */
    bool owes_cells;            /* a branch that was passed over had some */
};

static void reading_release(struct reading *reading)
{
    if (reading->file)
        zip_fclose(reading->file);
    memory_free(reading->buffer, MAX_WORD_SIZE + PIECE_SIZE);
    XML_ParserFree(reading->parser);
}

/* The piece is empty at the end. */
static bool unpack(struct reading *reading, struct span *piece, struct error *err)
{
    struct part *part = reading->part;
    if (!reading->file) {
        reading->file = zip_fopen_index(part->archive->zip, part->index, 0);
        TRY(reading->file || workbook_damaged(zip_strerror(part->archive->zip), err));
        reading->buffer = memory_new(MAX_WORD_SIZE + PIECE_SIZE, 1);
        part->work = 0;
    }
    zip_int64_t got = zip_fread(reading->file, reading->buffer + MAX_WORD_SIZE, PIECE_SIZE);
    TRY(got >= 0 || workbook_damaged(zip_file_strerror(reading->file), err));
    *piece = SPAN(reading->buffer + MAX_WORD_SIZE, (size_t)got);
    reading->done += piece->size;
    TRY(reading->done <= part->size || workbook_damaged("a part is larger than it says", err));
    progress_report("reading the workbook", reading->done, part->size);
    return part_charge(part, piece->size, err);
}

bool part_contains(struct part *part, const char *word, bool *found, struct error *err)
{
    SCOPED(reading_release) struct reading reading = {part};
    struct span piece;
    do {
        TRY(unpack(&reading, &piece, err));
        *found = memmem(reading.buffer, MAX_WORD_SIZE + piece.size, word, strlen(word)) ||
                 memchr(piece.data, 0, piece.size); /* UTF-16 would hide it */
        memmove(reading.buffer, reading.buffer + piece.size, MAX_WORD_SIZE);
    } while (piece.size && !*found);
    return true;
}

static void go_on_if(struct reading *reading, bool well)
{
    reading->stopped = !well;
    if (!well)
        XML_StopParser(reading->parser, XML_FALSE);
}

/* Names are too short for strchr() to pay. */
static const char *without_prefix(const char *name)
{
    for (const char *at = name; *at; at++)
        if (*at == ':')
            return at + 1;
    return name;
}

/* expat's own handling of namespaces is slower, and refuses a prefix that nobody declared. */
static bool declare_prefixes(struct reading *reading, const char **attributes)
{
    for (; *attributes; attributes += 2) {
        if (**attributes != 'x' || strncmp(*attributes, "xmlns:", strlen("xmlns:")) != 0)
            continue;
        TRY(reading->prefix_count < MAX_PREFIXES ||
            workbook_too_large("64 XML namespaces", reading->err));
        struct prefix *prefix = &reading->prefixes[reading->prefix_count++];
        *prefix = (struct prefix){.depth = reading->depth};
        strncat(prefix->name, without_prefix(*attributes), MAX_WORD_SIZE - 1);
        prefix->is_ours = strstr(attributes[1], "/spreadsheetml/2006/main") ||
                          strstr(attributes[1], "/ooxml/spreadsheetml/main") ||
                          strstr(attributes[1], "/package/2006/relationships");
    }
    return true;
}

static bool is_ours(const struct reading *reading, const char *prefix, size_t size, bool undeclared)
{
    for (const struct prefix *at = reading->prefixes + reading->prefix_count;
         at > reading->prefixes && size < MAX_WORD_SIZE; at--)
        if (!at[-1].name[size] && memcmp(at[-1].name, prefix, size) == 0)
            return at[-1].is_ours;
    return undeclared;
}

static bool open_element(struct reading *reading, const char *full_name, const char **attributes)
{
    const char *name = without_prefix(full_name);
    size_t depth = ++reading->depth;
    TRY(depth <= MAX_DEPTH || workbook_too_large("64 levels of XML", reading->err));
    TRY(declare_prefixes(reading, attributes));
    reading->part->work += ELEMENT_WORK;
    bool ours =
        name == full_name || is_ours(reading, full_name, (size_t)(name - full_name) - 1, true);
    if (reading->skip_from) {
        reading->owes_cells |=
            ours && is_name(name, "c") && !reading->chosen[reading->skip_from - 1];
        return true;
    }
    reading->chosen[depth] = !is_name(name, "AlternateContent");
    if (!reading->chosen[depth])
        return true;
    if (is_name(name, "Choice") || is_name(name, "Fallback")) {
        const char *needs = part_attribute(attributes, "Requires");
        ours = !reading->chosen[depth - 1] &&
               (!*needs || is_ours(reading, needs, strlen(needs), false));
        reading->chosen[depth - 1] |= ours;
        reading->owes_cells &= !ours;
    } else if (ours && !is_name(name, "extLst")) {
        return reading->listener->open(reading->context, name, attributes, reading->err);
    } else {
        ours = false;
    }
    reading->skip_from = ours ? 0 : depth;
    return true;
}

static void on_open(void *context, const char *name, const char **attributes)
{
    struct reading *reading = context;
    if (!reading->stopped)
        go_on_if(reading, open_element(reading, name, attributes));
}

static void on_close(void *context, const char *name)
{
    struct reading *reading = context;
    if (reading->stopped)
        return;
    size_t depth = reading->depth--;
    while (reading->prefix_count && reading->prefixes[reading->prefix_count - 1].depth == depth)
        reading->prefix_count--;
    if (reading->skip_from)
        reading->skip_from = reading->skip_from == depth ? 0 : reading->skip_from;
    else if (reading->owes_cells)
        go_on_if(reading, workbook_damaged("some cells are only in an extension", reading->err));
    else if (reading->listener->close)
        go_on_if(reading,
                 reading->listener->close(reading->context, without_prefix(name), reading->err));
}

static void on_text(void *context, const char *text, int size)
{
    struct reading *reading = context;
    if (!reading->stopped && !reading->skip_from && reading->listener->text)
        go_on_if(reading,
                 reading->listener->text(reading->context, SPAN(text, (size_t)size), reading->err));
}

static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset)
{
    struct reading *reading = context;
    (void)name, (void)system, (void)public, (void)has_subset;
    go_on_if(reading, workbook_damaged("its XML has a document type, which could define entities",
                                       reading->err));
}

bool part_read(struct part *part, const struct part_listener *listener, void *context,
               struct error *err)
{
    static const XML_Memory_Handling_Suite rationed = {parser_new, parser_grow, parser_free};
    SCOPED(reading_release) struct reading reading = {part, listener, context, err};
    XML_Parser parser = reading.parser = XML_ParserCreate_MM(NULL, &rationed, NULL);
    if (!parser)
        memory_exhausted();
    XML_SetUserData(parser, &reading);
    XML_SetElementHandler(parser, on_open, on_close);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetStartDoctypeDeclHandler(parser, on_doctype);
    for (struct span piece = {.size = 1}; part && piece.size;) {
        TRY(unpack(&reading, &piece, err));
        if (XML_Parse(parser, (const char *)piece.data, (int)piece.size, !piece.size)) {
            /* expat may scan an unfinished tag again with each piece. */
            XML_Index parsed = XML_GetCurrentByteIndex(parser);
            TRY(part_charge(part, parsed < 0 ? 0 : reading.done - (uint64_t)parsed, err));
        } else if (XML_GetErrorCode(parser) == XML_ERROR_NO_MEMORY) {
            return workbook_too_large("16 MiB for the tags and names of its XML", err);
        } else {
            return !reading.stopped &&
                   workbook_damaged(XML_ErrorString(XML_GetErrorCode(parser)), err);
        }
    }
    return true;
}

const char *part_attribute(const char **attributes, const char *name)
{
    const char *prefixed = "";
    for (; *attributes; attributes += 2) {
        const char *own = without_prefix(*attributes);
        if (!is_name(own, name))
            continue;
        if (own == *attributes)
            return attributes[1];
        if (strncmp(*attributes, "xmlns:", strlen("xmlns:")) != 0)
            prefixed = attributes[1];
    }
    return prefixed;
}

bool part_attribute_is_set(const char **attributes, const char *name)
{
    const char *value = part_attribute(attributes, name);
    return *value == '1' || *value == 't' || *value == 'T';
}
