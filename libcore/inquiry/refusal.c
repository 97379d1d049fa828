/* Writing refusals, and deciding which still count. */
#include "inquiry/refusal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void refusal_write(struct writer *out, const struct envelope *envelope, struct refuser refuser,
                   const struct error *failure)
{
    _Static_assert(sizeof failure->message <= MAX_REASON_SIZE, "every reason must fit");
    struct refusal_message refusal = {.status = fault_status(failure->fault),
                                      .withheld = refuser.withheld,
                                      .reason = span_of_text(error_public_reason(failure))};
    snprintf(refusal.step, sizeof refusal.step, "%s", refuser.step);
    snprintf(refusal.lender, sizeof refusal.lender, "%s", refuser.lender ? refuser.lender : "");
    snprintf(refusal.code, sizeof refusal.code, "%s", fault_code(failure->fault));
    message_write(out, envelope, MESSAGE(refusal, &refusal));
}

/* The code may be a later release's. Another command's wrong usage is this one's lack of input. */
static enum fault fault_of(const struct refusal_message *refusal)
{
    enum fault fault = fault_find(refusal->code);
    if (fault && fault_status(fault) == refusal->status && refusal->status != STATUS_USAGE)
        return fault;
    switch (refusal->status) {
    case STATUS_USAGE:
    case STATUS_UNREADABLE:
        return FAULT_MISSING;
    case STATUS_SYSTEM:
        return FAULT_SYSTEM;
    case STATUS_NOT_YET:
        return FAULT_BUSY;
    default:
        return FAULT_REFUSED;
    }
}

/* The lenders whose responses an inquiry holds, sorted. */
struct responders {
    char (*names)[MAX_NAME_SIZE + 1];
    size_t count;
};

static int by_name(const void *a, const void *b)
{
    return strcmp(a, b);
}

static struct responders list_responders(struct arena *arena, const struct inquiry *inquiry)
{
    struct responders all = {arena_new(arena, inquiry->count, sizeof *all.names)};
    struct response_message response;
    struct error ignored;
    FOR_EACH_FRAME (frame, inquiry, FRAME_RESPONSE)
        if (message_read(frame, NULL, MESSAGE(response, &response), &ignored))
            memcpy(all.names[all.count++], response.lender, sizeof *all.names);
    qsort(all.names, all.count, sizeof *all.names, by_name);
    return all;
}

static bool is_unresolved(const struct inquiry *inquiry, struct responders responders,
                          const struct refusal_message *refusal)
{
    enum frame_type withheld = (enum frame_type)refusal->withheld;
    if (withheld != FRAME_RESPONSE)
        return !layout_of(withheld) || !inquiry_has(inquiry, withheld);
    return !inquiry_has(inquiry, FRAME_CLOSURE) && !inquiry_has(inquiry, FRAME_BUNDLE) &&
           !bsearch(refusal->lender, responders.names, responders.count, sizeof *responders.names,
                    by_name);
}

static bool relay(const struct refusal_message *refusal, struct error *err)
{
    error_set(err, true, fault_of(refusal), "stopped at %s: %.*s", refusal->step,
              (int)refusal->reason.size, (const char *)refusal->reason.data);
    return true;
}

bool refusal_is_final(const struct inquiry *inquiry, struct error *err)
{
    struct refusal_message refusal;
    FOR_EACH_FRAME (frame, inquiry, FRAME_REFUSAL) {
        if (!message_read(frame, NULL, MESSAGE(refusal, &refusal), err))
            return true;
        if (fault_status(fault_of(&refusal)) == STATUS_REJECTED || digest_is_zero(&inquiry->id))
            return relay(&refusal, err);
    }
    return false;
}

/* With `except`, only the refusals of the other lenders count. */
static bool find_unresolved(const struct inquiry *inquiry, const char *except, struct error *err)
{
    ARENA(arena);
    struct refusal_message refusal;
    TRY(inquiry_has(inquiry, FRAME_REFUSAL));
    struct responders responders = list_responders(&arena, inquiry);
    FOR_EACH_FRAME (frame, inquiry, FRAME_REFUSAL)
        if (message_read(frame, NULL, MESSAGE(refusal, &refusal), err) &&
            is_unresolved(inquiry, responders, &refusal) &&
            (!except ||
             (refusal.withheld == FRAME_RESPONSE && strcmp(refusal.lender, except) != 0)))
            return relay(&refusal, err);
    return false;
}

bool refusal_is_unresolved(const struct inquiry *inquiry, struct error *err)
{
    return find_unresolved(inquiry, NULL, err);
}

bool refusal_by_lender(const struct inquiry *inquiry, const char *except, struct error *err)
{
    return find_unresolved(inquiry, except ? except : "", err);
}
