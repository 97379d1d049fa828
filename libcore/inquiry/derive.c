/* The derivations that octo-protocol(7) lists. */
#include "inquiry/derive.h"

#include "compare/place.h"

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

void derive_live_tau_o(struct key *out, const struct key *link)
{
    PRF(out, link, "live/key", span_of_text("tau_o"));
}

void derive_live_token(struct key *out, const struct key *tau_o)
{
    PRF(out, tau_o, "live/key", span_of_text("token"));
}

struct digest derive_live_inquiry_from_token(const char *originator, const struct key *token)
{
    struct digest id;
    HASH(&id, "live/inquiry", span_of_text(originator), SPAN_OF(*token));
    return id;
}

struct digest derive_live_inquiry(const char *originator, const struct key *tau_o)
{
    WIPED(struct key, token);
    derive_live_token(&token, tau_o);
    return derive_live_inquiry_from_token(originator, &token);
}

void derive_live_y(uint8_t (*out)[USER_SECRET_SIZE], const struct key *tau_e,
                   const struct digest *inquiry, uint64_t date)
{
    PRF(out, tau_e, "live/y", SPAN_OF(*inquiry), UINT_FIELD(date));
}

void derive_live_vacant_y(uint8_t (*out)[USER_SECRET_SIZE], const struct key *lasting,
                          const struct digest *ctx, uint64_t slot)
{
    PRF(out, lasting, "live/vacant", SPAN_OF(*ctx), UINT_FIELD(slot));
}

struct digest derive_kappa_hash(const struct key *kappa)
{
    struct digest kappa_hash;
    HASH(&kappa_hash, "live/kappa", SPAN_OF(*kappa));
    return kappa_hash;
}

void seeds_cipher(struct key *seeds, size_t count, const struct key *kappa,
                  const struct digest *ctx)
{
    WIPED(struct key, mask);
    for (size_t i = 0; i < count; i++) {
        PRF(&mask, kappa, "live/seed", SPAN_OF(*ctx), UINT_FIELD(i));
        xor_into(&seeds[i], &mask, sizeof mask);
    }
}

struct digest derive_live_scope(const struct digest *inquiry)
{
    struct digest scope;
    HASH(&scope, "live/scope", SPAN_OF(*inquiry));
    return scope;
}

struct digest derive_figure_scope(const struct digest *inquiry, enum figure figure)
{
    struct digest scope;
    HASH(&scope, "live/figure", SPAN_OF(*inquiry), UINT_FIELD(figure));
    return scope;
}

void derive_ask_seed(struct key *out, const struct key *seed, enum figure figure)
{
    PRF(out, seed, "live/ask", UINT_FIELD(figure));
}
