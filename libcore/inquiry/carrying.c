/* Choosing and checking frames, for whoever carries them. */
#include "inquiry/carrying.h"

#include <string.h>

bool carrying_application(const struct stream *stream, struct digest *id, struct error *err)
{
    ARENA(arena);
    struct inquiries all = inquiries_of(&arena, stream);
    uint64_t live = TYPE_BIT(FRAME_LIVE_APPLICATION) | TYPE_BIT(FRAME_LIVE_CONSENT);
    if (all.count != 1 || (all.list->types & ~TYPE_BIT(FRAME_ASSENT)) !=
                              (all.list->live ? live : TYPE_BIT(FRAME_APPLICATION)))
        return fail_privately(err, FAULT_MISSING,
                              "the file must hold one application and nothing more; have the "
                              "borrower send hers again");
    *id = all.list->id;
    return true;
}

static bool is_among(const struct inquiries *all, const struct digest *id)
{
    for (size_t i = 0; i < all->count; i++)
        if (digest_equal(&all->list[i].id, id))
            return true;
    return false;
}

static bool has_only_its_own(const struct inquiry *replied, const struct inquiries *requested,
                             const char *lender)
{
    struct response_message response;
    struct error ignored;
    size_t count = 0;
    for (size_t i = 0; i < replied->count; i++)
        if (layout_serves_as(frame_type(replied->frames[i]), FRAME_RESPONSE))
            TRY(count++ == 0 && is_among(requested, &replied->id) &&
                message_read(replied->frames[i], NULL, MESSAGE(response, &response), &ignored) &&
                strcmp(response.lender, lender) == 0);
    return true;
}

bool carrying_check_reply(const struct stream *request, const struct stream *reply,
                          const char *lender, struct error *err)
{
    ARENA(arena);
    struct inquiries requested = inquiries_of(&arena, request),
                     replied = inquiries_of(&arena, reply);
    bool own = has_only_its_own(&replied.outside, &requested, lender);
    for (size_t i = 0; own && i < replied.count; i++)
        own = has_only_its_own(&replied.list[i], &requested, lender);
    return own ||
           fail_privately(
               err, FAULT_REFUSED,
               "it sent responses that it was not asked for, so they were dropped; check its home");
}

bool carrying_takes(const struct frame *frame, const struct digest *inquiry, uint64_t types)
{
    const struct layout *layout = layout_of(frame_type(frame));
    return layout && !layout->confidential && (types & TYPE_BIT(frame_type(frame))) &&
           (!inquiry || digest_is_zero(frame_inquiry(frame)) ||
            digest_equal(frame_inquiry(frame), inquiry));
}

uint64_t carrying_types(enum frame_type type)
{
    return TYPE_BIT(type) | TYPE_BIT(layout_live_type(type));
}

/* A later release may need a frame that this one does not know. */
bool carrying_for_lender(const struct frame *frame)
{
    const struct layout *layout = layout_of(frame_type(frame));
    return !layout ||
           ((layout->needed_by & ROLE_LENDER) &&
            carrying_takes(frame, NULL, ~(TYPE_BIT(FRAME_REFUSAL) | TYPE_BIT(FRAME_DIRECTORY))));
}

void carrying_reasons(const struct stream *stream, struct writer *out)
{
    struct refusal_message refusal;
    struct span last = SPAN("", 0);
    struct error ignored;
    for (size_t i = 0, shown = 0; i < stream->count && shown < 3; i++)
        if (frame_type(stream->frames[i]) == FRAME_REFUSAL &&
            message_read(stream->frames[i], NULL, MESSAGE(refusal, &refusal), &ignored) &&
            !span_equal_var(refusal.reason, last)) {
            write_format(out, "%s", shown++ ? "; " : "");
            write_bytes(out, last = refusal.reason);
        }
}

#define ALPHANUMERIC "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"

const char destination_rule[] = "HOST, USER@HOST or ssh://USER@HOST:PORT";

bool destination_valid(const char *destination)
{
    return strspn(destination, ALPHANUMERIC "_") > 0 &&
           !destination[strspn(destination, ALPHANUMERIC "[]_.@:/-")];
}
