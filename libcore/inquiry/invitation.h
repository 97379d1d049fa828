/* A desk's invitation: what an originator will ask of a borrower, and the link that leads her to
 * it.
 *
 *     WALLET#desk=DESK&token=TOKEN
 *
 * A browser sends no fragment to the wallet's server. The token lets her call the desk, and the
 * signed invitation names both the desk and the token's hash, so it serves no other link. */
#ifndef OCTO_INQUIRY_INVITATION_H
#define OCTO_INQUIRY_INVITATION_H

#include "inquiry/inquiry.h"

enum {
    TOKEN_SIZE = 16,
    MAX_LINK_SIZE = 2048
};

struct token {
    uint8_t bytes[TOKEN_SIZE];
};

/* From exactly 32 hexadecimal digits, in lower case. */
bool token_parse(struct token *token, struct span text);
struct digest token_hash(const struct token *token);

/* An https address with a plain host, or an http one on loopback. One that others are appended to,
 * a `base`, has no query and no fragment. */
bool address_is_valid(const char *address, bool base);

struct link {
    char desk[MAX_ADDRESS_SIZE + 1]; /* with no slash at the end */
    struct token token;
};

void link_write(struct writer *out, const char *wallet, const struct link *link);

/* It ignores the wallet's address, and blanks around the link. */
bool link_parse(struct link *link, const char *text, struct error *err);

struct invitation {
    struct digest hash;
    struct invitation_message terms;
    struct certificate_message originator;
    const struct frame *frame, *certificate; /* in the stream */
};

/* Whether it asks nothing, so that she only sees her own report. */
bool invitation_is_look(const struct invitation_message *terms);

/* Requires terms that a wallet would take, but for the time. */
bool invitation_check(const struct invitation_message *terms, struct error *err);

/* The stream's one invitation, which a member of this consortium must have signed for this link. It
 * may have expired. */
bool invitation_read(const struct consortium *consortium, const struct stream *stream,
                     const struct link *link, struct invitation *invitation, struct error *err);

bool invitation_unexpired(const struct invitation *invitation, uint64_t now, struct error *err);

#endif
