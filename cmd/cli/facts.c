#include "cli/facts.h"

#include <string.h>

#include "cli/json.h"
#include "cli/report.h"
#include "ledger/amount.h"

enum {
    KEY_WIDTH = 19
};

struct facts facts_start(struct call *call)
{
    struct facts facts = {call};
    if (call->json)
        json_open(&facts.text, NULL, '{');
    return facts;
}

void fact_text(struct facts *facts, const char *key, const char *text)
{
    if (facts->call->json) {
        json_text(&facts->text, key, text);
        return;
    }
    for (const char *letter = key; *letter; letter++)
        write_format(&facts->text, "%c", *letter == '_' ? ' ' : *letter);
    write_format(&facts->text, ":%*s%s\n", KEY_WIDTH - (int)strlen(key), "", text);
}

void fact_number(struct facts *facts, const char *key, uint64_t number)
{
    if (facts->call->json)
        json_number(&facts->text, key, number);
    else
        fact_text(facts, key, amount_format(number, 0).text);
}

void fact_flag(struct facts *facts, const char *key, bool value)
{
    if (facts->call->json)
        json_bool(&facts->text, key, value);
    else if (value)
        fact_text(facts, key, "yes");
}

void fact_rare(struct facts *facts, const char *key, uint64_t number)
{
    if (number || facts->call->json)
        fact_number(facts, key, number);
}

bool facts_finish(struct facts *facts, struct error *err)
{
    struct output *output = &facts->call->output;
    if (facts->call->json)
        json_end(&facts->text);
    report_clear();
    bool written = output_drain(output, &facts->text, err) && output_flush(output, err);
    writer_release(&facts->text);
    return written;
}
