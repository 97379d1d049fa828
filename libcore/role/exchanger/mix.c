/* octo-noise mix: making the bundle, of shuffled responses and noise or, for a live inquiry, of
 * hashes and seeds. */
#include "role/exchanger/mix.h"

#include <string.h>

#include "base/random.h"
#include "inquiry/derive.h"
#include "role/exchanger/collect.h"
#include "role/exchanger/noise.h"
#include "role/exchanger/steps.h"
#include "store/inquiries.h"
#include "store/usage.h"

static struct noise noise_slice(struct noise noise, size_t first, size_t count)
{
    return (struct noise){count, noise.response_size, noise.responses + first * noise.response_size,
                          noise.blindings + first};
}

/* Draws how much noise there is of each type, and returns the total. A total past the frame's limit
 * is drawn again, which happens less than once in 2^64. */
static size_t draw_counts(const struct consortium *consortium, size_t counts[MAX_DIMENSIONS + 1])
{
    size_t total;
    do {
        total = 0;
        for (size_t type = 0; type <= consortium->retrieval.replace; type++)
            total += counts[type] =
                noise_count_var(consortium->noise_scale, (uint32_t)consortium->charter.noise_mean);
    } while (total > consortium->max_noise);
    return total;
}

/* Its addresses show the order, though only to someone who watches this machine's caches. */
static void shuffle_var(struct arena *arena, uint8_t *items, size_t count, size_t size)
{
    uint8_t *spare = arena_new(arena, size, 1);
    for (; count > 1; count--) {
        uint8_t *last = items + (count - 1) * size, *chosen = items + random_below(count) * size;
        memcpy(spare, chosen, size);
        memmove(chosen, last, size);
        memcpy(last, spare, size);
    }
}

/* Returns the responses and the noise in random order, and takes r_z from `*delta_r`. */
static struct span gather(struct step *step, const struct opened *opened,
                          const struct roster *roster, struct scalar *delta_r)
{
    const struct consortium *consortium = step->consortium;
    size_t counts[MAX_DIMENSIONS + 1] = {0}, next = 0;
    struct noise all =
        noise_room(step->arena, consortium, roster->covered + draw_counts(consortium, counts));
    for (size_t i = 0; i < roster->total; i++)
        if (roster->entries[i].covered)
            inquiries_find_response(step->db, &step->inquiry.id, roster->entries[i].name,
                                    noise_slice(all, next++, 1).responses, all.response_size);
    for (size_t type = 0; type <= consortium->retrieval.replace; next += counts[type++]) {
        struct pool pool = {opened->originator.hash, type};
        size_t taken = pool_take(step->db, &pool, noise_slice(all, next, counts[type]));
        make_noise(consortium, &opened->originator.key, type,
                   noise_slice(all, next + taken, counts[type] - taken));
    }
    for (size_t i = roster->covered; i < roster->covered + counts[0]; i++)
        *delta_r = scalar_sub(*delta_r, all.blindings[i]);
    shuffle_var(step->arena, all.responses, all.count, all.response_size);
    return SPAN(all.responses, all.count * all.response_size);
}

static bool bundle_with_noise(struct step *step, const struct opened *opened,
                              const struct locked_consent *consent, struct bundle_message *bundle)
{
    struct roster roster;
    TRY(roster_cited(step, opened, &consent->roster, &roster));
    TRY(collect_require_all(step, &roster,
                            "add their responses and run this again. It is too late for octo-noise "
                            "close, which works only before the consent is accepted"));

    struct scalar delta_r = consent->delta_r_b;
    bundle->ctx = opened->ctx;
    bundle->roster = consent->roster;
    bundle->claim = consent->claim;
    bundle->responses = gather(step, opened, &roster, &delta_r);
    bundle->delta_r = scalars_publish(step->arena, &delta_r, 1);
    return true;
}

/* There is no noise and no shuffle. The responses are written again, since the originator needs
 * them. */
static bool bundle_live(struct step *step, const struct opened *opened, const struct key *kappa,
                        struct bundle_message *bundle)
{
    struct roster roster, answered;
    TRY(roster_full(step, opened, &roster) && collect_enough(step, opened, &roster, &answered));
    size_t count = answered.covered,
           size = KEY_SIZE + message_size_limit(FRAME_LIVE_RESPONSE, step->consortium);
    uint8_t *covered = arena_new(step->arena, roster.total, 1),
            *kept = arena_new(step->arena, size, 1);
    uint8_t *figures = arena_new(step->arena, count, 1), *as_of = arena_new(step->arena, count, 8);
    struct digest *hashes = arena_new(step->arena, count, sizeof *hashes);
    struct key *seeds = arena_new(step->arena, count, sizeof *seeds);
    for (size_t i = 0, next = 0; i < roster.total; i++) {
        struct frame frame = {SPAN(kept + KEY_SIZE, size - KEY_SIZE)};
        struct response_message response;
        covered[i] = answered.entries[i].covered;
        if (!covered[i])
            continue;
        inquiries_find_response(step->db, &step->inquiry.id, roster.entries[i].name, kept, size);
        TRY(message_read(&frame, step->consortium, MESSAGE(response, &response), step->err));
        write_bytes(step->out, frame.bytes);
        memcpy(&seeds[next], kept, KEY_SIZE);
        hashes[next] = *frame_hash(&frame);
        figures[next] = (uint8_t)response.figures;
        store_uint(as_of + 8 * next++, 8, response.as_of);
    }
    seeds_cipher(seeds, count, kappa, &opened->ctx);
    *bundle = (struct bundle_message){opened->ctx,
                                      bundle->authorization,
                                      roster.hash,
                                      .kappa_hash = derive_kappa_hash(kappa),
                                      .covered = SPAN(covered, roster.total),
                                      .responses = SPAN(hashes, count * sizeof *hashes),
                                      .figures = SPAN(figures, count),
                                      .as_of = SPAN(as_of, 8 * count),
                                      .seeds = SPAN(seeds, count * sizeof *seeds)};
    return true;
}

static bool mix(struct step *step)
{
    WIPED(struct locked_consent, consent);
    struct opened opened;
    struct authorization_message authorization;
    struct bundle_message bundle;
    TRY(exchanger_resume(step, &opened));
    TRY(record_from_exchanger(step, &opened, MESSAGE(authorization, &authorization),
                              &bundle.authorization));
    if (!step_done(step, FRAME_AUTHORIZATION))
        return fail_publicly_for(step->err, FAULT_UNAUTHORIZED);
    TRY(collect_responses(step, &opened, NULL));
    if (step_repeat(step, FRAME_BUNDLE, NULL))
        return true;
    if (!inquiries_find_consent(step->db, &step->inquiry.id, &consent))
        return fail_publicly_for(step->err, FAULT_UNAUTHORIZED);
    TRY(step->inquiry.live ? bundle_live(step, &opened, &consent.kappa, &bundle)
                           : bundle_with_noise(step, &opened, &consent, &bundle));
    step_write(step, exchanger_signs(step), MESSAGE(bundle, &bundle));
    inquiries_finish(step->db, &step->inquiry.id);
    usage_add(step->db, opened.originator.certificate.name, opened.challenge.opened,
              (struct usage){.completed = 1});
    step_remember(step, FRAME_BUNDLE, 0, &bundle.authorization, opened.challenge.expires);
    return true;
}

const struct step_kind step_mix = {ROLE_EXCHANGER, FRAME_BUNDLE, mix, mix};
