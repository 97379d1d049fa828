/* Unpacking and parsing a part, within limits. */
#include "ledger/workbook/part.h"

#include <expat.h>
#include <inttypes.h>
#include <string.h>

#include "base/progress.h"
#include "ledger/text.h"

enum {
    PIECE_SIZE = 256 * 1024,
    MAX_WORD_SIZE = 32,
    MAX_RATIO = 200, /* a sheet packs to about a tenth; only filler packs this well */
    RATIO_FROM = 16 * 1024 * 1024,
    MAX_DEPTH = 64,
    MAX_PARSER_MEMORY = 32 * 1024 * 1024
};

struct unpacker {
    zip_file_t *file;
    uint64_t size, done;
    struct arena arena;
    uint8_t *piece; /* with room for a word before it */
};

static void unpacker_release(struct unpacker *unpacker)
{
    if (unpacker->file)
        zip_fclose(unpacker->file);
    arena_release(&unpacker->arena);
}

bool workbook_damaged(const char *problem, struct error *err)
{
    return fail_privately(err, FAULT_INPUT,
                          "the workbook is damaged (%s); export it again, or save it as CSV",
                          problem);
}

static bool unpacker_open(struct unpacker *unpacker, zip_t *archive, const char *name,
                          uint64_t limit, struct error *err)
{
    zip_stat_t status;
    if (zip_stat(archive, name, ZIP_FL_NOCASE, &status) != 0)
        return workbook_damaged("a part is missing", err);
    if (status.size > limit ||
        (status.size > RATIO_FROM && status.size / MAX_RATIO > status.comp_size))
        return fail_privately(err, FAULT_TOO_LARGE,
                              "the workbook's part %s unpacks to %" PRIu64 " MiB, past the limit "
                              "of %" PRIu64 " MiB or %d times its packed size; export it as CSV",
                              text_quote(span_of_text(name)).text, status.size / MIB, limit / MIB,
                              MAX_RATIO);
    unpacker->size = status.size;
    unpacker->piece =
        (uint8_t *)arena_new(&unpacker->arena, MAX_WORD_SIZE + PIECE_SIZE, 1) + MAX_WORD_SIZE;
    unpacker->file = zip_fopen_index(archive, status.index, 0);
    return unpacker->file || workbook_damaged(zip_strerror(archive), err);
}

/* The piece is empty at the end. */
static bool unpack(struct unpacker *unpacker, struct span *piece, struct error *err)
{
    zip_int64_t got = zip_fread(unpacker->file, unpacker->piece, PIECE_SIZE);
    if (got < 0)
        return workbook_damaged(zip_file_strerror(unpacker->file), err);
    *piece = SPAN(unpacker->piece, (size_t)got);
    unpacker->done += piece->size;
    if (unpacker->done > unpacker->size)
        return workbook_damaged("a part is larger than it says", err);
    progress_report("reading the workbook", unpacker->done, unpacker->size);
    return true;
}

bool part_contains(zip_t *archive, const char *name, uint64_t limit, const char *word, bool *found,
                   struct error *err)
{
    SCOPED(unpacker_release) struct unpacker unpacker = {0};
    struct span piece;
    TRY(unpacker_open(&unpacker, archive, name, limit, err));
    uint8_t *start = unpacker.piece - MAX_WORD_SIZE;
    do {
        TRY(unpack(&unpacker, &piece, err));
        *found = memmem(start, MAX_WORD_SIZE + piece.size, word, strlen(word)) ||
                 memchr(piece.data, 0, piece.size); /* UTF-16 would hide it */
        memmove(start, start + piece.size, MAX_WORD_SIZE);
    } while (piece.size && !*found);
    return true;
}

/* expat keeps every distinct name, and a whole tag, so its memory is rationed. */

static _Thread_local size_t parser_memory;

struct block {
    size_t size;
    max_align_t data[];
};

static struct block *block_of(void *data)
{
    return (struct block *)((uint8_t *)data - offsetof(struct block, data));
}

static void *parser_new(size_t size)
{
    if (size > MAX_PARSER_MEMORY - parser_memory)
        return NULL;
    struct block *block = memory_new(1, sizeof *block + size);
    parser_memory += block->size = size;
    return block->data;
}

static void parser_free(void *data)
{
    if (!data)
        return;
    struct block *block = block_of(data);
    parser_memory -= block->size;
    memory_free(block, sizeof *block + block->size);
}

static void *parser_grow(void *data, size_t size)
{
    void *grown = parser_new(size);
    if (grown && data) {
        memcpy(grown, data, size < block_of(data)->size ? size : block_of(data)->size);
        parser_free(data);
    }
    return grown;
}

struct parse {
    XML_Parser parser;
    const struct part_listener *listener;
    void *context;
    struct error *err;
    size_t depth;
    bool stopped;
};

static void parse_release(struct parse *parse)
{
    XML_ParserFree(parse->parser);
}

static void go_on_if(struct parse *parse, bool well)
{
    parse->stopped = !well;
    if (!well)
        XML_StopParser(parse->parser, XML_FALSE);
}

static const char *without_prefix(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

static void on_open(void *context, const char *name, const char **attributes)
{
    struct parse *parse = context;
    if (parse->stopped)
        return;
    if (++parse->depth > MAX_DEPTH)
        go_on_if(parse, workbook_damaged("its XML is nested too deep", parse->err));
    else
        go_on_if(parse, parse->listener->open(parse->context, without_prefix(name), attributes,
                                              parse->err));
}

static void on_close(void *context, const char *name)
{
    struct parse *parse = context;
    parse->depth--;
    if (!parse->stopped && parse->listener->close)
        go_on_if(parse, parse->listener->close(parse->context, without_prefix(name), parse->err));
}

static void on_text(void *context, const char *text, int size)
{
    struct parse *parse = context;
    if (!parse->stopped && parse->listener->text)
        go_on_if(parse,
                 parse->listener->text(parse->context, SPAN(text, (size_t)size), parse->err));
}

static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset)
{
    struct parse *parse = context;
    (void)name, (void)system, (void)public, (void)has_subset;
    go_on_if(parse, workbook_damaged("its XML has a document type, which could define entities",
                                     parse->err));
}

bool part_read(zip_t *archive, const char *name, uint64_t limit,
               const struct part_listener *listener, void *context, struct error *err)
{
    static const XML_Memory_Handling_Suite rationed = {parser_new, parser_grow, parser_free};
    SCOPED(unpacker_release) struct unpacker unpacker = {0};
    TRY(unpacker_open(&unpacker, archive, name, limit, err));
    SCOPED(parse_release)
    struct parse parse = {XML_ParserCreate_MM(NULL, &rationed, NULL), listener, context, err};
    if (!parse.parser)
        memory_exhausted();
    XML_SetUserData(parse.parser, &parse);
    XML_SetElementHandler(parse.parser, on_open, on_close);
    XML_SetCharacterDataHandler(parse.parser, on_text);
    XML_SetStartDoctypeDeclHandler(parse.parser, on_doctype);
    struct span piece;
    do {
        TRY(unpack(&unpacker, &piece, err));
        if (XML_Parse(parse.parser, (const char *)piece.data, (int)piece.size, !piece.size) !=
            XML_STATUS_OK)
            return !parse.stopped &&
                   workbook_damaged(XML_ErrorString(XML_GetErrorCode(parse.parser)), err);
    } while (piece.size);
    return true;
}

const char *part_attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (strcmp(without_prefix(attributes[0]), name) == 0)
            return attributes[1];
    return "";
}

bool part_attribute_is_set(const char **attributes, const char *name)
{
    const char *value = part_attribute(attributes, name);
    return *value == '1' || *value == 't';
}
