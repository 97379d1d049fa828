/* Escaping text for terminals and for JSON. */
#include "base/text.h"

#include <sodium.h>

void write_hex(struct writer *out, struct span bytes)
{
    size_t size = 2 * bytes.size + 1;
    char *digits = (char *)write_space(out, size);
    if (bytes.size)
        sodium_bin2hex(digits, size, bytes.data, bytes.size);
    out->size--;
}

/* The length of the UTF-8 character that begins `text`, or 0 if none does. */
static size_t character_at(struct span text, uint32_t *character)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    uint8_t lead = text.data[0];
    size_t length = lead < 0x80 ? 1 : lead < 0xc0 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (length == 0 || length > text.size || lead > 0xf4)
        return 0;
    uint32_t value = length == 1 ? lead : lead & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text.data[i] & 0xc0) != 0x80)
            return 0;
        value = value << 6 | (text.data[i] & 0x3fU);
    }
    *character = value;
    bool surrogate = value >= 0xd800 && value <= 0xdfff;
    return value >= least[length] && value <= 0x10ffff && !surrogate ? length : 0;
}

static bool steers_the_terminal(uint32_t c)
{
    return c < 0x20 || (c >= 0x7f && c < 0xa0) || (c >= 0x2028 && c <= 0x202e) ||
           (c >= 0x2066 && c <= 0x2069);
}

void write_escaped(struct writer *out, struct span text)
{
    while (text.size) {
        uint32_t c = 0;
        size_t length = character_at(text, &c);
        struct span piece = {0};
        read_bytes(&text, length ? length : 1, &piece);
        if (length && !steers_the_terminal(c))
            write_bytes(out, piece);
        else
            for (size_t i = 0; i < piece.size; i++)
                write_format(out, "\\x%02x", piece.data[i]);
    }
}

void write_json_string(struct writer *out, struct span text)
{
    write_uint(out, 1, '"');
    while (text.size) {
        uint32_t c = 0;
        size_t length = character_at(text, &c);
        struct span piece = {0};
        read_bytes(&text, length ? length : 1, &piece);
        if (!length || steers_the_terminal(c))
            write_format(out, "\\u%04x", length ? c : 0xfffd);
        else if (c == '"' || c == '\\')
            write_format(out, "\\%c", (int)c);
        else
            write_bytes(out, piece);
    }
    write_uint(out, 1, '"');
}
