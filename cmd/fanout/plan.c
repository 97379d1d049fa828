/* Working out which lenders owe a response, and what each is sent. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fanout/fanout.h"
#include "inquiry/carrying.h"
#include "role/exchanger/bus.h"

enum {
    SECONDS_AN_INQUIRY = 2
};

struct roster_entry *lender_owes(const struct lender *lender, const struct asked *asked)
{
    struct roster_entry *entry = roster_find(&asked->roster, lender->name);
    return entry && !entry->covered ? entry : NULL;
}

size_t lender_debts(const struct fanout *fanout, const struct lender *lender)
{
    size_t count = 0;
    for (size_t i = 0; i < fanout->asked_count; i++)
        count += lender_owes(lender, &fanout->asked[i]) != NULL;
    return count;
}

void lender_note(struct lender *lender, const char *format, ...)
{
    char text[2 * ERROR_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    lender->trouble.size = 0;
    write_bytes(&lender->trouble, span_of_text(text));
}

static int by_id(const void *a, const void *b)
{
    return memcmp(a, b, DIGEST_SIZE);
}

struct asked *fanout_asked(const struct fanout *fanout, const struct digest *id)
{
    return bsearch(id, fanout->asked, fanout->asked_count, sizeof *fanout->asked, by_id);
}

bool fanout_add_frames(const struct fanout *fanout, const struct lender *lender,
                       const struct asked *only, struct cargo *out, struct error *err)
{
    for (size_t i = 0; i < fanout->input->count; i++) {
        const struct frame *frame = fanout->input->frames[i];
        const struct asked *asked = fanout_asked(fanout, frame_inquiry(frame));
        bool wanted = only ? asked == only : asked && (!lender || lender_owes(lender, asked));
        if ((wanted || digest_is_zero(frame_inquiry(frame))) && carrying_for_lender(frame))
            TRY(cargo_add(out, frame->bytes, err));
    }
    return true;
}

/* A lender answers a batch in one call, so each further inquiry adds to the default times. */
static void allow_for_batch(struct fanout_options *options, size_t inquiries)
{
    uint64_t extra = inquiries > 1 ? (inquiries - 1) * SECONDS_AN_INQUIRY : 0;
    if (!options->timeout)
        options->timeout = TIMEOUT_SECONDS + extra;
    if (!options->deadline)
        options->deadline = DEADLINE_SECONDS + options->tries * extra;
}

static bool list_inquiries(struct fanout *fanout)
{
    struct inquiries all = inquiries_of(&fanout->arena, fanout->input);
    TRY(inquiries_check_count(&all, fanout->err));
    allow_for_batch(&fanout->options, all.count);
    fanout->asked = arena_new(&fanout->arena, all.count, sizeof *fanout->asked);
    for (size_t i = 0; i < all.count; i++) {
        struct inquiry_status status = inquiry_status(&fanout->arena, &all.list[i], clock_now());
        if (status.awaits_responses && status.responded.covered < status.responded.total)
            fanout->asked[fanout->asked_count++] = (struct asked){all.list[i].id, status.responded};
    }
    qsort(fanout->asked, fanout->asked_count, sizeof *fanout->asked, by_id);
    return true;
}

static bool has_answered(const struct fanout *fanout, const char *name)
{
    for (size_t i = 0; i < fanout->asked_count; i++) {
        const struct roster_entry *entry = roster_find(&fanout->asked[i].roster, name);
        if (entry && entry->covered)
            return true;
    }
    return false;
}

static bool add_lender(struct fanout *fanout, const struct member *member)
{
    const struct route *route = routes_find(&fanout->routes, member->name);
    bool on_bus = route && route->kind == BY_BUS;
    size_t debts = lender_debts(fanout, &(struct lender){member->name});
    fanout->bus_has_answered |= on_bus && has_answered(fanout, member->name);
    if (!debts)
        return true;
    struct lender *lender = &fanout->lenders[fanout->count++];
    *lender = (struct lender){member->name, route, PHASE_OVER, .reply = {debts}};
    if (!member_is_enrolled(member))
        lender_note(lender, "it has been revoked, so it is not asked");
    else if (!route)
        lender_note(lender, "%s does not list it; add a line", fanout->routes.path);
    else
        lender->phase = PHASE_ASKING;
    return lender->phase == PHASE_OVER || !on_bus ||
           bus_keys_of_member(fanout->home, member, &lender->keys, fanout->err);
}

bool fanout_plan(struct fanout *fanout)
{
    struct home *home = fanout->home;
    struct member *members;
    TRY(routes_read(&fanout->arena, home, fanout->options.lenders, &fanout->routes, fanout->err) &&
        remote_find_config(&fanout->arena, home->path, &fanout->options.ssh_config, fanout->err) &&
        list_inquiries(fanout));
    size_t count = members_list(&home->db, &fanout->arena, &members);
    fanout->lenders = arena_new(&fanout->arena, count, sizeof *fanout->lenders);
    for (size_t i = 0; i < count; i++)
        TRY(add_lender(fanout, &members[i]));
    return db_check(&home->db, fanout->err) &&
           fanout_add_frames(fanout, NULL, NULL, &fanout->everything, fanout->err);
}

static int by_name(const void *name, const void *lender)
{
    return strcmp(name, ((const struct lender *)lender)->name);
}

struct lender *fanout_find(const struct fanout *fanout, const char *name)
{
    return bsearch(name, fanout->lenders, fanout->count, sizeof *fanout->lenders, by_name);
}

void fanout_release(struct fanout *fanout)
{
    for (struct lender *lender = fanout->lenders; lender < fanout->lenders + fanout->count;
         lender++) {
        lender_hang_up(fanout, lender);
        cargo_release(&lender->request);
        writer_release(&lender->responses);
        writer_release(&lender->trouble);
    }
    cargo_release(&fanout->everything);
    writer_release(&fanout->accepted);
    arena_release(&fanout->arena);
}
