/* Reading the styles, and taking their format codes apart. */
#include "ledger/workbook/formats.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    /* Excel keeps some 250 formats of up to 255 characters, and 65,490 styles. */
    MAX_FORMATS = 16384,
    MAX_CODE_SIZE = 1024,
    MAX_STYLES = 1024 * 1024,
    MAX_SECTIONS = 3, /* a fourth is for text */
    MAX_WIDTH = 64
};

struct format {
    unsigned long id;
    size_t count;
    struct section sections[MAX_SECTIONS];
};

union style {
    unsigned long id; /* until all formats have been read */
    const struct format *format;
};

/* One section, with its parts sorted. */
struct scan {
    struct writer shown; /* its literal text, and places */
    struct writer bare;  /* what is neither quoted nor a place, in lower case */
    size_t places, zeros;
    bool names_currency; /* as [$Br-45E] does, whether or not the caller knows it */
    bool scaled;         /* a comma after the digits divides by a thousand */
};

static void scan_release(struct scan *scan)
{
    writer_release(&scan->shown);
    writer_release(&scan->bare);
}

/* [$€-407], [>=100], [h] or a colour. */
static void scan_bracket(struct scan *scan, struct section *section, const char *at, size_t size)
{
    size_t signs = strspn(at, "<=>");
    if (*at == '$') {
        scan->names_currency |= strcspn(at + 1, "-]") > 0;
        write_format(&scan->shown, " %.*s ", (int)strcspn(at + 1, "-]"), at + 1);
    } else if (signs && signs < sizeof section->test) {
        memcpy(section->test, at, signs);
        section->bound = strtod(at + signs, NULL);
    } else if (size && strspn(at, "hmsHMS") == size) {
        write_format(&scan->bare, ":s");
    }
}

/* Returns the size of the token that it took. */
static size_t scan_token(struct scan *scan, struct section *section, const char *at)
{
    size_t size = 1;
    bool general = strncasecmp(at, "General", strlen("General")) == 0;
    if (*at == '"' || *at == '[') {
        size = strcspn(at + 1, *at == '"' ? "\"" : "]");
        if (*at == '"')
            write_bytes(&scan->shown, SPAN(at + 1, size));
        else
            scan_bracket(scan, section, at + 1, size);
        return size + 1 + (at[size + 1] != 0);
    }
    if (strchr("\\_*", *at) && at[1]) { /* the last two pad with the next character */
        while ((at[size + 1] & 0xC0) == 0x80)
            size++;
        write_bytes(&scan->shown, *at == '\\' ? SPAN(at + 1, size) : SPAN(" ", 1));
        return size + 1;
    }
    if (general || strchr("0#?", *at)) {
        write_uint(&scan->shown, 1, PLACE);
        scan->places++;
        scan->zeros += *at == '0';
        scan->scaled |= at[1] == ',' && (!at[2] || !strchr("0#?", at[2]));
        return general ? strlen("General") : 1;
    }
    bool exponent = scan->places && tolower((uint8_t)*at) == 'e' && strspn(at + 1, "+-");
    write_uint(&scan->bare, 1, exponent ? '.' : (uint8_t)tolower((uint8_t)*at));
    if (!exponent && *at != '@' && !(scan->places && strchr(".,", *at)))
        write_bytes(&scan->shown, SPAN(at, 1));
    return 1;
}

/* Letters or digits make a whole number into a code if they lead straight into it, or if it has a
 * fixed width: "C"0 and 0000"/A" do, and "KES "0 and 0" days" do not. */
static bool is_code(const struct scan *scan, const char *shown, bool has_word)
{
    const char *first = strchr(shown, PLACE), *lead = first;
    while (lead > shown && strchr("-/", lead[-1]))
        lead--;
    for (const char *at = shown; *at; at++)
        has_word |= isalnum((uint8_t)*at) != 0;
    if (scan->zeros == scan->places && scan->zeros > 1)
        return has_word;
    return lead > shown && isalnum((uint8_t)lead[-1]) &&
           strspn(first, (char[]){PLACE, 0}) == scan->places;
}

static void settle_number(struct section *section, struct scan *scan, marks_reader *read_marks)
{
    char *shown = (char *)writer_text(&scan->shown);
    const char *bare = writer_text(&scan->bare), *first = strchr(shown, PLACE);
    bool whole = first && !strpbrk(bare, ".,%");
    /* 0\.00 shows cents as if they were whole units. */
    bool false_point = first && memchr(first, '.', (size_t)(strrchr(shown, PLACE) - first));
    /* A unit comes after its number, so a word before "N"#,##0.00 is a currency. */
    bool is_money = scan->names_currency || (first && !whole && !strrchr(shown, PLACE)[1]);
    strncat(section->pattern, shown, sizeof section->pattern - 1);
    for (char *at = shown; (at = strchr(at, PLACE));)
        *at = ' ';
    struct format_marks *marks = &section->marks;
    *marks = read_marks(writer_span(&scan->shown));
    if (whole && scan->shown.size < sizeof section->pattern &&
        is_code(scan, section->pattern, marks->other))
        section->shows = SHOWS_CODE;
    section->width = whole && scan->zeros < MAX_WIDTH ? scan->zeros : 0;
    marks->other = (marks->other && !is_money) || false_point || strchr(bare, '%');
    /* Where large numbers are shown short, the words are K, M or Cr for crore. */
    if (scan->scaled || section->bound > 1)
        marks->credit = marks->other = false;
}

static void parse_code(struct format *format, const char *at, marks_reader *read_marks)
{
    do {
        SCOPED(scan_release) struct scan scan = {0};
        struct section *section = &format->sections[format->count];
        while (*at && *at != ';')
            at += scan_token(&scan, section, at);
        const char *bare = writer_text(&scan.bare);
        if (strchr(bare, '@') && !scan.places && format->count)
            return;
        /* Without places, m is a month unless it stands with hours or seconds. */
        bool time = scan.places ? strstr(bare, ":s") || strstr(bare, "ss.") : !!strpbrk(bare, "hs");
        if (strstr(bare, "yy") || ((time || !scan.places) && strpbrk(bare, time ? "yd" : "ymd")))
            section->shows = SHOWS_DATE;
        else if (time)
            section->shows = SHOWS_TIME;
        else
            settle_number(section, &scan, read_marks);
    } while (++format->count < MAX_SECTIONS && *at++);
}

/* Those that matter, in every locale: 27 to 58 are East Asian, and the higher ones Thai. */
static const struct format *built_in(unsigned long id)
{
    static const struct format plain = {0, 1}, date = {0, 1, {{SHOWS_DATE}}},
                               time = {0, 1, {{SHOWS_TIME}}},
                               percent = {0, 1, {{.marks.other = true}}};
    static const struct {
        uint8_t first, last;
        const struct format *format;
    } ranges[] = {{9, 10, &percent}, {14, 17, &date},    {18, 21, &time}, {22, 22, &date},
                  {27, 31, &date},   {32, 35, &time},    {36, 36, &date}, {45, 47, &time},
                  {50, 58, &date},   {67, 68, &percent}, {71, 74, &date}, {75, 76, &time},
                  {77, 77, &date},   {78, 80, &time},    {81, 81, &date}};
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (id >= ranges[i].first && id <= ranges[i].last)
            return ranges[i].format;
    return &plain;
}

static bool on_open(void *context, const char *name, const char **attributes, struct error *err)
{
    struct formats *formats = context;
    union style style = {strtoul(part_attribute(attributes, "numFmtId"), NULL, 10)};
    /* Other lists hold the same elements, for conditional formats and named styles. */
    formats->in_formats |= is_name(name, "numFmts");
    formats->in_styles |= is_name(name, "cellXfs");
    if (formats->in_formats && is_name(name, "numFmt")) {
        const char *code = part_attribute(attributes, "formatCode");
        struct format format = {style.id};
        TRY((formats->formats.size < MAX_FORMATS * sizeof format &&
             strlen(code) <= MAX_CODE_SIZE) ||
            workbook_too_large("16384 number formats, of 1 KiB each", err));
        parse_code(&format, code, formats->read_marks);
        write_bytes(&formats->formats, SPAN_OF(format));
    } else if (formats->in_styles && is_name(name, "xf")) {
        write_bytes(&formats->styles, SPAN_OF(style));
    }
    return formats->styles.size <= MAX_STYLES * sizeof style ||
           workbook_too_large("2^20 styles", err);
}

static bool on_close(void *context, const char *name, struct error *err)
{
    struct formats *formats = context;
    (void)err;
    formats->in_formats &= !is_name(name, "numFmts");
    formats->in_styles &= !is_name(name, "cellXfs");
    return true;
}

static int compare_ids(const void *first, const void *second)
{
    unsigned long a = *(const unsigned long *)first, b = *(const unsigned long *)second;
    return (a > b) - (a < b);
}

bool formats_read(struct formats *formats, struct part *part, struct error *err)
{
    TRY(part_read(part, &(struct part_listener){on_open, on_close}, formats, err));
    size_t size = sizeof(struct format), count = formats->formats.size / size;
    write_space(&formats->formats, 0); /* qsort() wants an address even for nothing */
    qsort(formats->formats.data, count, size, compare_ids);
    union style *styles = (union style *)formats->styles.data;
    for (size_t i = 0; i < formats->styles.size / sizeof *styles; i++) {
        const struct format *own =
            bsearch(&styles[i].id, formats->formats.data, count, size, compare_ids);
        styles[i].format = own ? own : built_in(styles[i].id);
    }
    return true;
}

void formats_release(struct formats *formats)
{
    writer_release(&formats->formats);
    writer_release(&formats->styles);
}

const struct section *formats_section(const struct formats *formats, uint64_t style, int sign,
                                      const char *size)
{
    const union style *styles = (const union style *)formats->styles.data;
    const struct format *format =
        style < formats->styles.size / sizeof *styles ? styles[style].format : built_in(0);
    const struct section *section = format->sections;
    for (size_t i = 0; i + 1 < format->count; i++, section++) {
        double value = section->test[0] ? sign * strtod(size, NULL) : sign;
        const char *test = section->test[0] ? section->test : i ? "<" : ">";
        if (strchr(test, value < section->bound ? '<' : value > section->bound ? '>' : '='))
            break;
    }
    return section;
}
