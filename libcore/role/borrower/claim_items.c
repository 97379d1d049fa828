/* Telling each item from its lender's blank, and opening it with her secrets. */
#include "role/borrower/claim_items.h"

#include "base/secret.h"
#include "inquiry/derive.h"
#include "inquiry/pass.h"
#include "store/statements.h"

struct attempt {
    size_t item;      /* which it is tried on */
    uint64_t applies; /* a mask: that item is from the secret's lender */
    uint64_t opens;
    struct figure_values debt;
    struct scalar r;
};

static void take(struct examined_item *item, uint64_t fits, const struct figure_values *debt,
                 struct scalar blinding)
{
    item->readable |= fits;
    item->blinding = scalar_select(fits, blinding, item->blinding);
    mask_copy(fits, &item->debt, debt, sizeof item->debt);
}

/* Nothing says which lenders are on passes, or under which key. So each item is tried as that key's
 * blank, and as her item under it. */
static void try_pass(struct examined_item *examined, const struct item *items,
                     const struct item_origin *plain, size_t count, const struct point *K,
                     const struct key *tau)
{
    ARENA(arena);
    struct key *sigma_prime = arena_new(&arena, count, sizeof *sigma_prime);
    struct item_origin *origins = arena_new(&arena, count, sizeof *origins);
    struct item *blanks = arena_new(&arena, count, sizeof *blanks);
    struct scalar *rho = arena_new(&arena, count, sizeof *rho);
    for (size_t i = 0; i < count; i++) {
        pass_seed(&sigma_prime[i], plain[i].sigma, K);
        origins[i] = (struct item_origin){plain[i].ctx, plain[i].lender, &sigma_prime[i]};
    }
    items_blank(blanks, rho, origins, count);
#pragma omp parallel for if (count > 4)
    for (size_t i = 0; i < count; i++) {
        WIPED(struct figure_values, debt);
        WIPED(struct scalar, r);
        uint64_t blank = mask_bytes_equal(&blanks[i], &items[i], sizeof *blanks);
        uint64_t hers = item_open(&items[i], origins[i], tau, &debt, &r);
        take(&examined[i], blank, &(struct figure_values){0}, rho[i]);
        take(&examined[i], hers, &debt, r);
        examined[i].on_passes |= blank | hers;
    }
}

struct examined_item *items_examine(struct step *step, const struct opened *opened,
                                    const struct live_bundle *bundle, const struct key *kappa,
                                    const struct passes *passes, struct span bytes)
{
    const struct roster *roster = &bundle->roster;
    const struct item *items = (const void *)bytes.data;
    struct examined_item *examined = arena_new(step->arena, roster->covered, sizeof *examined);
    size_t *places = arena_new(step->arena, roster->total, sizeof *places), count = 0;
    struct key *sigma = arena_copy(step->arena, bundle->message.seeds);
    seeds_cipher(sigma, roster->covered, kappa, &opened->ctx);
    for (size_t i = 0; i < roster->total; i++)
        if (roster->entries[i].covered)
            examined[places[i] = count++].lender = &roster->entries[i];

    struct item_origin *origins = arena_new(step->arena, count, sizeof *origins);
    struct item *blanks = arena_new(step->arena, count, sizeof *blanks);
    struct scalar *rho = arena_new(step->arena, count, sizeof *rho);
    for (size_t i = 0; i < count; i++)
        origins[i] = (struct item_origin){&opened->ctx, examined[i].lender->name, &sigma[i]};
    items_blank(blanks, rho, origins, count);
    for (size_t i = 0; i < count; i++) {
        examined[i].blinding = rho[i];
        examined[i].readable = mask_bytes_equal(&blanks[i], &items[i], sizeof *blanks);
    }
    for (size_t k = 0; k < passes->count; k++)
        try_pass(examined, items, origins, count, &passes->under[k].K, &passes->under[k].tau);

    /* A secret whose lender is not covered is tried all the same, on the first item, and the
     * outcome dropped. */
    struct lender_secret *secrets;
    size_t secret_count = statements_secrets(step->db, step->arena, &secrets);
    struct attempt *attempts = arena_new(step->arena, secret_count, sizeof *attempts);
#pragma omp parallel for if (secret_count > 4)
    for (size_t k = 0; k < secret_count; k++) {
        const struct roster_entry *lender = roster_find(roster, secrets[k].lender);
        struct attempt *attempt = &attempts[k];
        size_t i = attempt->item = lender ? places[lender - roster->entries] : 0;
        attempt->applies = mask_from_bit(lender && lender->covered);
        attempt->opens = attempt->applies & item_open(&items[i], origins[i], &secrets[k].tau,
                                                      &attempt->debt, &attempt->r);
    }
    for (const struct attempt *attempt = attempts; attempt < attempts + secret_count; attempt++) {
        struct examined_item *item = &examined[attempt->item];
        item->known |= attempt->applies != 0;
        take(item, attempt->opens, &attempt->debt, attempt->r);
    }
    return examined;
}
