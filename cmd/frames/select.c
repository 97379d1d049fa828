/* The flags of octo-frames select, and the test that they make of each frame. */
#include "frames/select.h"

#include <string.h>

#include "inquiry/inquiry.h"

static unsigned roles;
static uint64_t only_types, dropped_types;
static const char *id_prefix;

static bool flag_role(const struct flag *flag, const char *text, struct error *err)
{
    static const struct {
        const char *name;
        unsigned roles;
    } names[] = {{"lender", ROLE_LENDER},
                 {"originator", ROLE_ORIGINATOR},
                 {"exchanger", ROLE_EXCHANGER},
                 {"borrower", ROLE_BORROWER},
                 {"auditor", ROLE_ANY}};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(text, names[i].name) == 0) {
            roles |= names[i].roles;
            return true;
        }
    return fail_privately(err, FAULT_USAGE,
                          "--%s takes lender, originator, exchanger, borrower or auditor, not '%s'",
                          flag->name, text);
}

static bool flag_types(const struct flag *flag, const char *text, struct error *err)
{
    for (const char *word = text;; word++) {
        size_t length = strcspn(word, ",");
        enum frame_type type = FRAME_TYPE_LIMIT - 1;
        while (type && !(layout_of(type) &&
                         span_equal_var(SPAN(word, length), span_of_text(message_name(type)))))
            type--;
        if (!type)
            return fail_privately(err, FAULT_USAGE,
                                  "--%s: '%.*s' is not a type of frame; octo-frames(5) lists them",
                                  flag->name, (int)length, word);
        for (enum frame_type other = FRAME_CHARTER; other < FRAME_TYPE_LIMIT; other++)
            *(uint64_t *)flag->target |= layout_serves_as(other, type) ? TYPE_BIT(other) : 0;
        word += length;
        if (!*word)
            return true;
    }
}

const struct flag selection_flags[] = {
    {"for", "ROLE", "only what a lender, originator, exchanger, borrower or auditor needs",
     flag_role, .adds = true},
    {"inquiry", "ID", "leave out other inquiries; the id's first digits are enough", flag_inquiry,
     &id_prefix},
    {"type", "TYPES", "only frames of these types, like query,challenge", flag_types, &only_types,
     .adds = true},
    {"except", "TYPES", "leave out frames of these types", flag_types, &dropped_types,
     .adds = true},
    {0},
};

bool selection_takes(const struct frame *frame)
{
    const struct layout *layout = layout_of(frame_type(frame));
    if (id_prefix && !digest_is_zero(frame_inquiry(frame)) &&
        !digest_begins_with(frame_inquiry(frame), id_prefix))
        return false;
    if (!layout) /* a later release may need it */
        return !only_types;
    uint64_t bit = TYPE_BIT(frame_type(frame));
    return !layout->confidential && (!roles || (layout->needed_by & roles)) &&
           (!only_types || (only_types & bit)) && !(dropped_types & bit);
}
