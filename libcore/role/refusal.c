#include "role/refusal.h"

#include <stdio.h>

void refusal_write(struct writer *out, const struct envelope *envelope, const char *step,
                   enum frame_type withheld, const struct error *failure)
{
    _Static_assert(sizeof failure->message <= MAX_REASON_SIZE, "every reason must fit");
    struct refusal_message refusal = {.status = fault_status(failure->fault),
                                      .withheld = withheld,
                                      .reason = span_of_text(error_public_reason(failure))};
    snprintf(refusal.step, sizeof refusal.step, "%s", step);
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

static bool find(const struct inquiry *inquiry, bool final, struct error *err)
{
    FOR_EACH_FRAME (frame, inquiry, FRAME_REFUSAL) {
        struct refusal_message refusal;
        if (!message_read(frame, NULL, MESSAGE(refusal, &refusal), err))
            return true;
        enum fault fault = fault_of(&refusal);
        enum frame_type withheld = (enum frame_type)refusal.withheld;
        if (final ? fault_status(fault) == STATUS_REJECTED || digest_is_zero(&inquiry->id)
                  : !layout_of(withheld) || !inquiry_has(inquiry, withheld)) {
            error_set(err, true, fault, "stopped at %s: %.*s", refusal.step,
                      (int)refusal.reason.size, (const char *)refusal.reason.data);
            return true;
        }
    }
    return false;
}

bool refusal_is_final(const struct inquiry *inquiry, struct error *err)
{
    return find(inquiry, true, err);
}

bool refusal_is_standing(const struct inquiry *inquiry, struct error *err)
{
    return find(inquiry, false, err);
}
