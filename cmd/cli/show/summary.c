/* Printing a summary as aligned lines, or as JSON. */
#include "cli/show/summary.h"

#include <string.h>

#include "cli/show/json.h"
#include "cli/stderr.h"
#include "ledger/amount.h"

enum {
    KEY_WIDTH = 20
};

struct summary summary_start(struct call *call)
{
    struct summary summary = {call};
    if (call->json)
        json_open(&summary.text, NULL, '{');
    return summary;
}

void summary_text(struct summary *summary, const char *key, const char *text)
{
    if (summary->call->json) {
        json_text(&summary->text, key, text);
        return;
    }
    for (const char *letter = key; *letter; letter++)
        write_format(&summary->text, "%c", *letter == '_' ? ' ' : *letter);
    write_format(&summary->text, ":%*s%s\n", KEY_WIDTH - (int)strlen(key), "", text);
}

void summary_number(struct summary *summary, const char *key, uint64_t number)
{
    if (summary->call->json)
        json_number(&summary->text, key, number);
    else
        summary_text(summary, key, amount_format(number, 0).text);
}

void summary_flag(struct summary *summary, const char *key, bool value)
{
    if (summary->call->json)
        json_bool(&summary->text, key, value);
    else if (value)
        summary_text(summary, key, "yes");
}

void summary_rare(struct summary *summary, const char *key, uint64_t number)
{
    if (number || summary->call->json)
        summary_number(summary, key, number);
}

bool summary_finish(struct summary *summary, struct error *err)
{
    struct output *output = &summary->call->output;
    if (summary->call->json)
        json_end(&summary->text);
    stderr_clear_progress();
    bool written = output_drain(output, &summary->text, err) && output_flush(output, err);
    writer_release(&summary->text);
    return written;
}
