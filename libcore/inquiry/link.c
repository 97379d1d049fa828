/* Links, their tokens, and the addresses that a wallet will call or show. */
#include <string.h>

#include "base/text.h"
#include "inquiry/invitation.h"

#define DIGITS "0123456789"
#define LOWER "abcdefghijklmnopqrstuvwxyz"
#define UNRESERVED LOWER "ABCDEFGHIJKLMNOPQRSTUVWXYZ" DIGITS "-._~"

bool token_parse(struct token *token, struct span text)
{
    WRITER(again);
    TRY(text.size == 2 * TOKEN_SIZE &&
        sodium_hex2bin(token->bytes, TOKEN_SIZE, (const char *)text.data, text.size, NULL, NULL,
                       NULL) == 0);
    write_hex(&again, SPAN_OF(*token));
    return sodium_memcmp(again.data, text.data, text.size) == 0;
}

struct digest token_hash(const struct token *token)
{
    struct digest hash;
    HASH(&hash, "desk/token", SPAN_OF(*token));
    return hash;
}

static bool take(const char **text, const char *prefix)
{
    TRY(strncmp(*text, prefix, strlen(prefix)) == 0);
    *text += strlen(prefix);
    return true;
}

static bool take_some(const char **text, const char *characters)
{
    size_t length = strspn(*text, characters);
    *text += length;
    return length > 0;
}

static bool take_host(const char **text)
{
    return take(text, "[") ? take_some(text, DIGITS "abcdefABCDEF:.") && take(text, "]")
                           : take_some(text, UNRESERVED);
}

static bool take_loopback(const char **text)
{
    return take(text, "127.0.0.1") || take(text, "localhost") || take(text, "[::1]");
}

/* Much less than RFC 3986 allows, so that a browser, curl and a reader all see the same host. */
bool address_is_valid(const char *address, bool base)
{
    const char *rest = address;
    TRY(take(&rest, "https://") ? take_host(&rest)
                                : take(&rest, "http://") && take_loopback(&rest));
    TRY(!take(&rest, ":") || take_some(&rest, DIGITS));
    TRY(!*rest || strchr("/?#", *rest));
    take_some(&rest, base ? UNRESERVED "/%" : UNRESERVED "/%?#!$&()*+,;=:@");
    return !*rest;
}

void link_write(struct writer *out, const char *wallet, const struct link *link)
{
    write_format(out, "%s#desk=", wallet);
    for (const char *at = link->desk; *at; at++)
        write_format(out, strchr(UNRESERVED, *at) ? "%c" : "%%%02X", (unsigned char)*at);
    write_format(out, "&token=");
    write_hex(out, SPAN_OF(link->token));
}

static bool decode_address(char address[MAX_ADDRESS_SIZE + 1], struct span text)
{
    size_t length = 0;
    for (struct span piece; read_bytes(&text, 1, &piece); length++) {
        uint8_t byte = piece.data[0];
        TRY(byte != '%' ||
            (read_bytes(&text, 2, &piece) &&
             sodium_hex2bin(&byte, 1, (const char *)piece.data, 2, NULL, NULL, NULL) == 0));
        TRY(byte && length < MAX_ADDRESS_SIZE);
        address[length] = (char)byte;
    }
    address[length] = 0;
    return address_is_valid(address, true) && address[length - 1] != '/';
}

bool link_parse(struct link *link, const char *text, struct error *err)
{
    const char *rest = strnlen(text, MAX_LINK_SIZE + 1) <= MAX_LINK_SIZE ? strchr(text, '#') : NULL;
    if (rest && take(&rest, "#desk=")) {
        struct span desk = SPAN(rest, strcspn(rest, "&"));
        rest += desk.size;
        if (take(&rest, "&token=") && decode_address(link->desk, desk)) {
            struct span token = SPAN(rest, strcspn(rest, " \t\r\n"));
            rest += token.size;
            take_some(&rest, " \t\r\n");
            if (!*rest && token_parse(&link->token, token))
                return true;
        }
    }
    return fail_privately(err, FAULT_USAGE,
                          "that is not a whole link from a lender's desk; copy all of it, in "
                          "quotes, or ask the lender for another");
}
