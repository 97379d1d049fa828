/* The flags that say how to read a ledger or a list of users. */
#include "cli/ledger_options.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

#include "cli/stderr.h"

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
    static const char *const names[] = {[TOTALS_AUTO] = "auto",
                                        [TOTALS_LAST] = "last",
                                        [TOTALS_NONE] = "none",
                                        [TOTALS_GROUPS] = "groups"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(text, names[i]) == 0) {
            *(enum totals *)flag->target = (enum totals)i;
            return true;
        }
    return fail_privately(err, FAULT_USAGE, "--totals takes auto, last, groups or none, not '%s'",
                          text);
}

bool flag_repeated(const struct flag *flag, const char *text, struct error *err)
{
    struct flag_values *list = flag->target;
    if (list->count == MAX_FLAG_VALUES)
        return fail_privately(err, FAULT_USAGE, "--%s may be given at most %d times", flag->name,
                              MAX_FLAG_VALUES);
    list->values[list->count++] = text;
    return true;
}

static bool flag_expected_rows(const struct flag *flag, const char *text, struct error *err)
{
    ledger_options.expects_rows = true;
    return flag_count(flag, text, err);
}

const struct flag ledger_flags[] = {
    {"id-column", "NAME", "the column of ids, by name or as @N by position", flag_text,
     &ledger_options.id_column, .fallback = "id"},
    {"id-pattern", "REGEX", "the shape of a person's id, like 'C[0-9]{4}'", flag_text,
     &ledger_options.id_pattern},
    {"merge-ids", NULL, "count ids like 8-12-3456 and 8-123-456 as one person", flag_switch,
     &ledger_options.merge_ids},
    {"where", "COLUMN=VALUE", "read only the rows that have this value", flag_repeated,
     &ledger_options.where, .adds = true},
    {"where-not", "COLUMN=VALUE", "leave out the rows that have this value", flag_repeated,
     &ledger_options.where_not, .adds = true},
    {"skip", "REGEX", "leave out the rows whose text begins like this", flag_repeated,
     &ledger_options.skip, .adds = true},
    {"expect-rows", "N", "refuse the file unless it has this many people's rows",
     flag_expected_rows, &ledger_options.expected_rows},
    {"sheet", "NAME", "a workbook's sheet, by name or as @N by position", flag_text,
     &ledger_options.sheet},
    {"all-sheets", NULL, "read every sheet of a workbook that has the columns", flag_switch,
     &ledger_options.all_sheets},
    {"encoding", "NAME", "the encoding of a non-Unicode file, like windows-1252 or gb18030",
     flag_text, &ledger_options.encoding},
    {"delimiter", "SIGN", "comma, semicolon, tab, bar or another sign (default: detect it)",
     flag_delimiter, &ledger_options.delimiter},
    {"totals", "WHICH", "which rows are totals: auto, last, groups or none", flag_totals,
     &ledger_options.totals, .fallback = "auto"},
    {"no-header", NULL, "the first row is data; give columns as @N", flag_switch,
     &ledger_options.no_header},
    {"ragged", NULL, "allow rows with fewer or more cells than the header", flag_switch,
     &ledger_options.ragged},
    {0},
};

static void list_passed_over(uint64_t line, const char *reason, const char *text)
{
    stderr_say("%s is passed over: %s%s%s", LINE(line), reason, text ? ": " : "", text ? text : "");
}

bool ledger_options_finish(const struct call *call, bool dry_run, struct error *err)
{
    if (ledger_options.sheet && ledger_options.all_sheets)
        return fail_privately(err, FAULT_USAGE, "give either --sheet or --all-sheets");
    ledger_options.passed_over = dry_run ? list_passed_over : NULL;
    ledger_options.path = call->operand_count ? call->operands[0] : NULL;
    return ledger_options.path || !isatty(STDIN_FILENO) ||
           fail_privately(err, FAULT_USAGE,
                          "no input: name a CSV file or a workbook, or pipe one in; see %s --help",
                          call->name);
}

void summarise_ledger(struct summary *summary, const struct ledger_summary *file)
{
    summary_number(summary, "rows", file->rows);
    summary_rare(summary, "skipped_rows", file->skipped);
    summary_rare(summary, "totals_line", file->totals_line % (UINT64_C(1) << SHEET_SHIFT));
    summary_rare(summary, "total_rows", file->total_rows);
    summary_rare(summary, "excluded_rows", file->excluded);
    summary_rare(summary, "hidden_rows", file->hidden);
    /* People need not be told of a lone header. */
    if (summary->call->json || file->file_rows > file->rows + 1) {
        summary_number(summary, "header_rows", file->header_rows);
        summary_number(summary, "file_rows", file->file_rows);
    }
}
