/* How far she is with a link, and how to call its desk. */
#include "base/text.h"
#include "cli/show/json.h"
#include "link/screens.h"

void show_status(struct writer *out, const struct link *link, const struct link_status *status,
                 bool json)
{
    if (json) {
        json_open(out, NULL, '{');
        json_text(out, "stage", link_stage_name(status->stage));
        json_text(out, "desk", link->desk);
        json_hex(out, "token", SPAN_OF(link->token));
        json_hex(out, "inquiry", SPAN_OF(status->inquiry));
        json_bool(out, "has_reply", status->has_reply);
        json_end(out);
        return;
    }
    write_format(out, "%s %s ", link_stage_name(status->stage), link->desk);
    write_hex(out, SPAN_OF(link->token));
    write_format(out, " ");
    write_hex(out, SPAN_OF(status->inquiry));
    write_format(out, " %s\n", status->has_reply ? "reply" : "no-reply");
}
