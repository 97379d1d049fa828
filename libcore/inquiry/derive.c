/* The derivations that octo-protocol(7) lists. */
#include "inquiry/derive.h"

void derive_directory_key(struct key *out, const struct key *lasting)
{
    PRF(out, lasting, "key", span_of_text("directory"));
}

void derive_tau_e(struct key *out, const struct key *lasting, uint64_t serial, uint64_t generation)
{
    PRF(out, lasting, "tau_e", UINT_FIELD(serial), UINT_FIELD(generation));
}

void derive_vacant_y(uint8_t (*out)[USER_SECRET_SIZE], const struct key *lasting,
                     const struct digest *ctx, uint64_t slot)
{
    PRF(out, lasting, "vacant", SPAN_OF(*ctx), UINT_FIELD(slot));
}

void derive_tau_i(struct key *out, const struct key *lasting, const struct tag *tag)
{
    PRF(out, lasting, "tau_i", SPAN_OF(*tag));
}

void derive_y(uint8_t (*out)[USER_SECRET_SIZE], const struct key *tau_e, const struct digest *ctx)
{
    PRF(out, tau_e, "y", SPAN_OF(*ctx));
}

struct scalar derive_blinding(const struct key *tau_i, const struct digest *ctx, uint64_t balance)
{
    WIPED(struct wide, wide);
    PRF(&wide, tau_i, "blinding", SPAN_OF(*ctx), UINT_FIELD(balance));
    return scalar_from_wide(&wide);
}

void derive_token(struct key *out, const struct key *tau_o)
{
    PRF(out, tau_o, "key", span_of_text("token"));
}

struct digest derive_inquiry_from_token(const char *originator, const struct key *token)
{
    struct digest id;
    HASH(&id, "inquiry", span_of_text(originator), SPAN_OF(*token));
    return id;
}

struct digest derive_inquiry(const char *originator, const struct key *tau_o)
{
    WIPED(struct key, token);
    derive_token(&token, tau_o);
    return derive_inquiry_from_token(originator, &token);
}
