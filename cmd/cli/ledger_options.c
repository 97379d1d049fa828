/* The flags that say how to read a CSV file. */
#include "cli/ledger_options.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

struct ledger_options ledger_options;

static bool flag_delimiter(const struct flag *flag, const char *text, struct error *err)
{
    static const char *const names[][2] = {
        {"comma", ","}, {"semicolon", ";"}, {"tab", "\t"}, {"\\t", "\t"}, {"bar", "|"}};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(text, names[i][0]) == 0)
            text = names[i][1];
    *(char *)flag->target = text[0];
    return (strlen(text) == 1 && isascii(text[0]) && !isalnum(text[0]) &&
            !strchr("\"\r\n", text[0])) ||
           fail_privately(
               err, FAULT_USAGE,
               "--delimiter takes comma, semicolon, tab, bar or one ASCII sign, not '%s'", text);
}

static bool flag_totals(const struct flag *flag, const char *text, struct error *err)
{
    static const char *const names[] = {
        [TOTALS_AUTO] = "auto", [TOTALS_LAST] = "last", [TOTALS_NONE] = "none"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(text, names[i]) == 0) {
            *(enum totals *)flag->target = (enum totals)i;
            return true;
        }
    return fail_privately(err, FAULT_USAGE, "--totals takes auto, last or none, not '%s'", text);
}

const struct flag ledger_flags[] = {
    {"id-column", "NAME", "the column of ids, by name or as @N by position", flag_text,
     &ledger_options.id_column, .fallback = "id"},
    {"encoding", "NAME", "the encoding of a non-Unicode file, like windows-1252 or gb18030",
     flag_text, &ledger_options.encoding},
    {"delimiter", "SIGN", "comma, semicolon, tab, bar or another sign (default: detect it)",
     flag_delimiter, &ledger_options.delimiter},
    {"totals", "WHICH", "which row is a totals line: auto, last or none", flag_totals,
     &ledger_options.totals, .fallback = "auto"},
    {"no-header", NULL, "the first row is data; give columns as @N", flag_switch,
     &ledger_options.no_header},
    {"ragged", NULL, "allow rows with fewer or more cells than the header", flag_switch,
     &ledger_options.ragged},
    {0},
};

bool ledger_options_finish(const struct call *call, struct error *err)
{
    ledger_options.path = call->operand_count ? call->operands[0] : NULL;
    return ledger_options.path || !isatty(STDIN_FILENO) ||
           fail_privately(err, FAULT_USAGE,
                          "no input: name a CSV file, or pipe one in; see %s --help", call->name);
}

void summarise_ledger(struct summary *summary, const struct ledger_summary *file)
{
    summary_number(summary, "rows", file->rows);
    summary_rare(summary, "skipped_rows", file->skipped);
    summary_rare(summary, "totals_line", file->totals_line);
}
