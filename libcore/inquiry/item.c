/* Making and opening items and blanks, and sealing their seeds. */
#include "inquiry/item.h"

#include <stdlib.h>
#include <string.h>

#include "base/secret.h"
#include "compare/place.h"

#define ORIGIN_FIELDS(origin) \
    SPAN_OF(*(origin).ctx), span_of_text((origin).lender), SPAN_OF(*(origin).sigma)

static void mask_note(struct item *item, struct item_origin origin, const struct key *tau)
{
    uint8_t mask[sizeof item->note];
    PRF(&mask, tau, "live/note", ORIGIN_FIELDS(origin), SPAN_OF(item->C));
    xor_into(item->note, mask, sizeof mask);
    sodium_memzero(mask, sizeof mask);
}

struct scalar item_make(struct item *item, struct item_origin origin, const struct key *tau,
                        struct debt debt, struct point prepared)
{
    WIPED(struct wide, wide);
    uint64_t x = debt.balance, m = debt.instalment, a = debt.arrears;
    PRF(&wide, tau, "live/blinding", ORIGIN_FIELDS(origin), UINT_FIELD(x), UINT_FIELD(m),
        UINT_FIELD(a));
    struct scalar r = scalar_from_wide(&wide);
    item->C = point_add(prepared, point_mul_base(r));
    store_uint(item->note, NOTE_AMOUNT_SIZE, x);
    store_uint(item->note + NOTE_AMOUNT_SIZE, NOTE_AMOUNT_SIZE, m);
    store_uint(item->note + 2 * NOTE_AMOUNT_SIZE, NOTE_AMOUNT_SIZE, a);
    mask_note(item, origin, tau);
    return r;
}

struct scalar item_blank(struct item *blank, struct item_origin origin)
{
    WIPED(struct wide, wide);
    PRF(&wide, origin.sigma, "live/blank", SPAN_OF(*origin.ctx), span_of_text(origin.lender));
    PRF(&blank->note, origin.sigma, "live/blank-note", SPAN_OF(*origin.ctx),
        span_of_text(origin.lender));
    struct scalar rho = scalar_from_wide(&wide);
    blank->C = point_mul_base(rho);
    return rho;
}

uint64_t item_open(const struct item *item, struct item_origin origin, const struct key *tau,
                   struct debt *debt, struct scalar *r)
{
    WIPED(struct item, again);
    again = *item;
    mask_note(&again, origin, tau);
    *debt = (struct debt){load_uint(again.note, NOTE_AMOUNT_SIZE),
                          load_uint(again.note + NOTE_AMOUNT_SIZE, NOTE_AMOUNT_SIZE),
                          load_uint(again.note + 2 * NOTE_AMOUNT_SIZE, NOTE_AMOUNT_SIZE)};
    *r = item_make(&again, origin, tau, *debt, commit_to_debt(*debt));
    return mask_bytes_equal(&again, item, sizeof again);
}

struct seed_box {
    struct digest ctx;
    char lender[MAX_NAME_SIZE]; /* padded with zeros */
    struct key sigma;
};

static void address_box(struct seed_box *box, const struct digest *ctx, const char *lender)
{
    box->ctx = *ctx;
    memcpy(box->lender, lender, strnlen(lender, sizeof box->lender));
}

struct span item_seal_seed(struct arena *arena, struct item_origin origin,
                           const struct public_key *exchanger)
{
    WIPED(struct seed_box, box);
    uint8_t *sealed = arena_new(arena, SEALED_SEED_SIZE, 1);
    address_box(&box, origin.ctx, origin.lender);
    box.sigma = *origin.sigma;
    if (crypto_box_seal(sealed, (const uint8_t *)&box, sizeof box, exchanger->bytes) != 0)
        abort();
    DECLASSIFY(sealed, SEALED_SEED_SIZE, "it is sealed");
    return SPAN(sealed, SEALED_SEED_SIZE);
}

bool item_open_seed(const struct response_message *response, const struct identity *exchanger,
                    struct key *sigma)
{
    WIPED(struct seed_box, box);
    struct seed_box expected = {0};
    address_box(&expected, &response->ctx, response->lender);
    TRY(crypto_box_seal_open((uint8_t *)&box, response->sealed_seed.data, SEALED_SEED_SIZE,
                             exchanger->sealing_key.bytes, exchanger->sealing_secret) == 0);
    *sigma = box.sigma;
    return memcmp(&box, &expected, offsetof(struct seed_box, sigma)) == 0;
}
