/* Making and opening items and blanks, and sealing their seeds. */
#include "inquiry/item.h"

#include <stdlib.h>
#include <string.h>

#include "base/secret.h"
#include "compare/place.h"

#define ORIGIN_FIELDS(origin) \
    SPAN_OF(*(origin).ctx), span_of_text((origin).lender), SPAN_OF(*(origin).sigma)

#define AMOUNT_FIELD(id, ...) , UINT_FIELD(debt[FIGURE_##id])

static uint8_t *note_amount(struct item *item, enum figure figure)
{
    return item->note + NOTE_AMOUNT_SIZE * figures_rank(AMOUNT_FIGURES, figure);
}

static void mask_note(struct item *item, struct item_origin origin, const struct key *tau)
{
    uint8_t mask[sizeof item->note];
    PRF(&mask, tau, "live/note", ORIGIN_FIELDS(origin), SPAN_OF(item->C));
    xor_into(item->note, mask, sizeof mask);
    sodium_memzero(mask, sizeof mask);
}

void items_make(struct item *items, struct scalar *r, struct item_origin origin,
                const struct item_source *sources, struct point *C, size_t count)
{
#pragma omp parallel for if (count > CURVE_CHUNK)
    for (size_t i = 0; i < count; i++) {
        WIPED(struct wide, wide);
        const uint64_t *debt = sources[i].debt.of;
        PRF(&wide, &sources[i].tau, "live/blinding",
            ORIGIN_FIELDS(origin) AMOUNT_ROWS(AMOUNT_FIELD));
        r[i] = scalar_from_wide(&wide);
        FOR_EACH_FIGURE (figure, AMOUNT_FIGURES)
            store_uint(note_amount(&items[i], figure), NOTE_AMOUNT_SIZE, debt[figure]);
    }
    commitments_blind(C, r, count);
#pragma omp parallel for if (count > CURVE_CHUNK)
    for (size_t i = 0; i < count; i++) {
        items[i].C = C[i];
        mask_note(&items[i], origin, &sources[i].tau);
    }
}

void items_blank(struct item *blanks, struct scalar *rho, const struct item_origin *origins,
                 size_t count)
{
    ARENA(arena);
    struct point *C = arena_new(&arena, count, sizeof *C);
#pragma omp parallel for if (count > CURVE_CHUNK)
    for (size_t i = 0; i < count; i++) {
        WIPED(struct wide, wide);
        struct item_origin origin = origins[i];
        PRF(&wide, origin.sigma, "live/blank", SPAN_OF(*origin.ctx), span_of_text(origin.lender));
        PRF(&blanks[i].note, origin.sigma, "live/blank-note", SPAN_OF(*origin.ctx),
            span_of_text(origin.lender));
        rho[i] = scalar_from_wide(&wide);
    }
    commitments_to_zero(C, rho, count);
    for (size_t i = 0; i < count; i++)
        blanks[i].C = C[i];
}

uint64_t item_open(const struct item *item, struct item_origin origin, const struct key *tau,
                   struct figure_values *debt, struct scalar *r)
{
    WIPED(struct item, again);
    WIPED(struct item_source, source);
    WIPED(struct point, C);
    again = *item;
    mask_note(&again, origin, tau);
    *debt = (struct figure_values){0};
    FOR_EACH_FIGURE (figure, AMOUNT_FIGURES)
        debt->of[figure] = load_uint(note_amount(&again, figure), NOTE_AMOUNT_SIZE);
    source = (struct item_source){*tau, *debt};
    commitments_prepare(&C, true, debt, 1);
    items_make(&again, r, origin, &source, &C, 1);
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
