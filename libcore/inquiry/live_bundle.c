/* Reading a live bundle, the responses that it names, and the items made from them. */
#include "inquiry/live_bundle.h"

#include <stdio.h>
#include <string.h>

bool book_report_valid(uint64_t figures, uint64_t as_of)
{
    return as_of ? as_of <= INT64_MAX / 2 && figures <= ALL_FIGURES &&
                       (figures & BALANCE_FIGURES) == BALANCE_FIGURES
                 : !figures;
}

static bool apply_bundle(const struct bundle_message *bundle, struct roster *roster)
{
    size_t count = bundle->figures.size;
    TRY(bundle->covered.size == roster->total && count > 0);
    TRY(bundle->responses.size == count * DIGEST_SIZE && bundle->as_of.size == count * 8 &&
        bundle->seeds.size == count * KEY_SIZE);
    roster->covered = 0;
    for (size_t i = 0; i < roster->total; i++) {
        struct roster_entry *lender = &roster->entries[i];
        TRY(bundle->covered.data[i] <= 1);
        lender->covered = bundle->covered.data[i];
        if (!lender->covered)
            continue;
        TRY(roster->covered < count);
        lender->figures = bundle->figures.data[roster->covered];
        lender->as_of = load_uint(span_item(bundle->as_of, roster->covered++, 8).data, 8);
        TRY(book_report_valid(lender->figures, lender->as_of));
    }
    return roster->covered == count;
}

bool live_bundle_read(struct step *step, const struct opened *opened, struct live_bundle *bundle)
{
    TRY(record_from_exchanger(step, opened, MESSAGE(bundle, &bundle->message), &bundle->hash));
    TRY(roster_full(step, opened, &bundle->roster));
    TRY(record_link(step, FRAME_LIVE_BUNDLE, &bundle->message.roster, FRAME_ROSTER,
                    &bundle->roster.hash));
    return apply_bundle(&bundle->message, &bundle->roster) ||
           fail_publicly(step->err, FAULT_BAD_VALUE,
                         "the bundle's lists do not fit the roster; tell the exchanger's operator");
}

struct named_response {
    const struct roster_entry *lender;
    const struct frame *frame; /* NULL if the stream lacks it */
    struct span ciphertexts;
    bool sound;
};

/* Any thread may run this. */
static bool check_named(const struct step *step, const struct opened *opened,
                        const struct live_bundle *bundle, struct named_response *named,
                        struct error *err)
{
    const struct roster_entry *lender = named->lender;
    struct response_message response;
    if (!named->frame)
        return fail_publicly(err, FAULT_MISSING,
                             "the input lacks the response of %s that the bundle names; use all "
                             "that octo-noise mix wrote",
                             lender->name);
    TRY(message_read(named->frame, step->consortium, MESSAGE(live_response, &response), err));
    TRY(message_verify(named->frame, &lender->key, lender->name, err));
    named->ciphertexts = response.ciphertexts;
    return (digest_equal(frame_inquiry(named->frame), &step->inquiry.id) &&
            digest_equal(&response.ctx, &opened->ctx) &&
            digest_equal(&response.authorization, &bundle->message.authorization) &&
            strcmp(response.lender, lender->name) == 0 && response.figures == lender->figures &&
            response.as_of == lender->as_of) ||
           fail_publicly(err, FAULT_SWAPPED,
                         "the response of %s is not what the bundle says it is; tell the "
                         "exchanger's operator",
                         lender->name);
}

static struct named_response named_at(const struct step *step, const struct live_bundle *bundle,
                                      const struct roster_entry *lender, size_t index)
{
    const struct digest *hash =
        (const void *)span_item(bundle->message.responses, index, DIGEST_SIZE).data;
    return (struct named_response){lender, stream_find(step->inquiry.stream, hash)};
}

bool live_bundle_check_response(struct step *step, const struct opened *opened,
                                const struct live_bundle *bundle, const struct roster_entry *lender,
                                size_t index)
{
    struct named_response named = named_at(step, bundle, lender, index);
    return check_named(step, opened, bundle, &named, step->err);
}

bool live_bundle_responses(struct step *step, const struct opened *opened,
                           const struct live_bundle *bundle, struct span *ciphertexts)
{
    const struct roster *roster = &bundle->roster;
    size_t size = step->consortium->measures[MEASURE_RESPONSE], count = 0;
    struct named_response *named = arena_new(step->arena, roster->covered, sizeof *named);
    uint8_t *all = arena_new(step->arena, roster->covered, size);
    for (size_t i = 0; i < roster->total; i++)
        if (roster->entries[i].covered) {
            named[count] = named_at(step, bundle, &roster->entries[i], count);
            count++;
        }
#pragma omp parallel for if (count > 16)
    for (size_t i = 0; i < count; i++) {
        struct error ignored;
        named[i].sound = check_named(step, opened, bundle, &named[i], &ignored);
    }
    for (size_t i = 0; i < count; i++) {
        TRY(named[i].sound ||
            check_named(step, opened, bundle, &named[i], step->err)); /* for the reason */
        memcpy(all + i * size, named[i].ciphertexts.data, size);
    }
    *ciphertexts = SPAN(all, count * size);
    return true;
}

bool live_bundle_items(struct step *step, const struct opened *opened,
                       const struct live_bundle *bundle, const struct key *tau_o,
                       struct items_message *items, struct digest *hash)
{
    const struct frame *frame;
    if (!inquiry_only(&step->inquiry, FRAME_ITEMS, &frame, step->err))
        return step->err->fault == FAULT_CONFLICT &&
               fail_publicly_for(step->err, FAULT_SECOND_ITEMS);
    *hash = *frame_hash(frame);
    TRY(record_from_originator(step, &opened->originator, frame, MESSAGE(items, items)));
    TRY(message_open(step->arena, frame, step->consortium, (struct opener){.tau_o = tau_o},
                     MESSAGE(items, items), step->err));
    TRY(record_names_ctx(step, opened, frame, &items->ctx));
    TRY(record_link(step, FRAME_ITEMS, &items->bundle, FRAME_LIVE_BUNDLE, &bundle->hash));
    return items->items.size == bundle->roster.covered * sizeof(struct item) ||
           fail_publicly(
               step->err, FAULT_BAD_VALUE,
               "there is not one item for each lender that the bundle covers; apply again");
}

struct roster live_bundle_reporting(struct arena *arena, const struct roster *roster,
                                    uint64_t figures, uint64_t since)
{
    struct roster reporting = roster_copy(arena, roster);
    reporting.covered = 0;
    for (struct roster_entry *lender = reporting.entries;
         lender < reporting.entries + reporting.total; lender++) {
        lender->covered =
            lender->covered && !(figures & ~lender->figures) && lender->as_of >= since;
        reporting.covered += lender->covered;
    }
    return reporting;
}

struct figure_list live_bundle_shortcoming(const struct roster_entry *lender, uint64_t figures)
{
    uint64_t lacked = figures & ~lender->figures;
    struct figure_list why = {"no "};
    if (!lender->covered)
        return (struct figure_list){"silent"};
    if (!lender->as_of)
        return (struct figure_list){"never imported"};
    if (!lacked)
        return (struct figure_list){"old book"};
    snprintf(why.text + 3, sizeof why.text - 3, "%.*s", (int)sizeof why.text - 4,
             figures_join(lacked, "", ", ", " or ").text);
    return why;
}

struct name_list live_bundle_missing(const struct roster *reporting, const struct roster *roster,
                                     uint64_t figures)
{
    struct name_list missing = {0};
    for (size_t i = 0; i < roster->total; i++) {
        WRITER(text);
        if (reporting->entries[i].covered)
            continue;
        write_format(&text, "%s (%s)", roster->entries[i].name,
                     live_bundle_shortcoming(&roster->entries[i], figures).text);
        name_list_add(&missing, writer_text(&text));
    }
    return missing;
}

bool live_bundle_check_coverage(const struct roster *reporting, const struct roster *roster,
                                uint64_t figures, uint64_t least, struct error *err)
{
    if (reporting->covered && roster_reaches(reporting, least))
        return true;
    struct name_list missing = live_bundle_missing(reporting, roster, figures);
    if (!reporting->covered)
        return fail_publicly(err, FAULT_COVERAGE,
                             "no lender's book can answer this question: %s; ask another, or wait "
                             "for them to import",
                             missing.text);
    return fail_publicly(
        err, FAULT_COVERAGE,
        "only %zu of %zu lenders can answer this question, without %s. What is "
        "owed there may go unseen. Have those lenders import a current ledger with that figure, or "
        "accept the risk with --min-coverage 0.%02zu at this step",
        reporting->covered, roster->total, missing.text, reporting->covered * 100 / roster->total);
}
