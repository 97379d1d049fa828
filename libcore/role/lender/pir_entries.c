/* What a lender puts in a group's slots: commitments for a statement inquiry, and items for a live
 * one. */
#include <string.h>

#include "base/secret.h"
#include "inquiry/derive.h"
#include "role/lender/passes.h"
#include "role/lender/pir.h"
#include "role/lender/prepare.h"
#include "store/book.h"
#include "store/book_peaks.h"
#include "store/holds.h"

size_t commit_to_balances(struct step *step, const struct opened *opened, const struct key *lasting,
                          struct retrieval_entry **out)
{
    const struct challenge_message *challenge = &opened->challenge;
    uint64_t first = challenge->group * step->consortium->slots;
    struct book_entry *entries;
    book_note_opening(step->db, challenge->opened);
    size_t count =
        book_entries(step->db, step->arena, first, challenge->users, challenge->opened, &entries);

    struct point *commitments = arena_new(step->arena, count, sizeof *commitments);
    struct scalar *blindings = arena_new(step->arena, count, sizeof *blindings);
    struct prepared_entry *amounts = arena_new(step->arena, count, sizeof *amounts);
    for (size_t i = 0; i < count; i++)
        amounts[i] = (struct prepared_entry){entries[i].serial, {{entries[i].balance}}};
    prepared_points(step->db, false, amounts, count, commitments);
    for (size_t i = 0; i < count; i++) {
        WIPED(struct key, tau_i);
        derive_tau_i(&tau_i, lasting, &entries[i].tag);
        blindings[i] = derive_blinding(&tau_i, &opened->ctx, entries[i].balance);
    }
    commitments_blind(commitments, blindings, count);
    DECLASSIFY(commitments, count * sizeof *commitments, "a commitment hides its amount");

    *out = arena_new(step->arena, count, sizeof **out);
    for (size_t i = 0; i < count; i++) {
        (*out)[i].slot = (uint32_t)(entries[i].serial - first);
        memcpy((*out)[i].value, &commitments[i], RETRIEVAL_VALUE_SIZE);
    }
    return count;
}

size_t make_items(struct step *step, const struct opened *opened, const struct key *lasting,
                  const struct members_key *members_key, struct item_origin origin,
                  struct retrieval_entry **out)
{
    const struct challenge_message *challenge = &opened->challenge;
    uint64_t first = challenge->group * step->consortium->slots;
    struct book_peak *peaks;
    book_note_opening(step->db, challenge->opened);
    holds_lapse(step->db, step->now);
    size_t count =
        book_peaks(step->db, step->arena, first, challenge->users, challenge->opened, &peaks);

    struct prepared_entry *amounts = arena_new(step->arena, count, sizeof *amounts);
    struct point *prepared = arena_new(step->arena, count, sizeof *prepared);
    struct retrieval_entry *entries = *out = arena_new(step->arena, count, sizeof *entries);
    for (size_t i = 0; i < count; i++)
        amounts[i] = (struct prepared_entry){peaks[i].serial, peaks[i].debt};
    prepared_points(step->db, true, amounts, count, prepared);

    struct item_source *sources = arena_new(step->arena, count, sizeof *sources);
    struct item *items = arena_new(step->arena, count, sizeof *items);
    const struct key *from_passes =
        members_key ? lender_pass_secrets(step->home, step->arena, members_key, peaks, count)
                    : NULL;
#pragma omp parallel for if (count > CURVE_CHUNK)
    for (size_t i = 0; i < count; i++) {
        if (members_key)
            sources[i].tau = from_passes[i];
        else if (peaks[i].held)
            sources[i].tau = peaks[i].link;
        else
            derive_tau_i(&sources[i].tau, lasting, &peaks[i].tag);
        sources[i].debt = peaks[i].debt;
    }
    items_make(items, arena_new(step->arena, count, sizeof(struct scalar)), origin, sources,
               prepared, count);
    DECLASSIFY(items, count * sizeof *items,
               "a commitment hides its amounts, and a note is masked");
    for (size_t i = 0; i < count; i++) {
        entries[i].slot = (uint32_t)(peaks[i].serial - first);
        memcpy(entries[i].value, &items[i], sizeof *items);
    }
    return count;
}
