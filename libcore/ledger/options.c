/* Naming the file and its lines, and warning of them. */
#include "ledger/options.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/warning.h"

uint64_t ledger_figures(const struct ledger_options *options)
{
    uint64_t set = 0;
    FOR_EACH_FIGURE (figure, AMOUNT_FIGURES)
        set |= options->amount_columns[figure] ? FIGURE_BIT(figure) : 0;
    return set;
}

bool ledger_is_standard_input(const struct ledger_options *options)
{
    return !options->path || strcmp(options->path, "-") == 0;
}

const char *ledger_name(const struct ledger_options *options)
{
    return ledger_is_standard_input(options) ? "standard input" : options->path;
}

struct quoted line_name(uint64_t line)
{
    struct quoted name;
    uint64_t sheet = line >> SHEET_SHIFT;
    int size =
        snprintf(name.text, sizeof name.text, "line %" PRIu64, line - (sheet << SHEET_SHIFT));
    if (sheet)
        snprintf(name.text + size, sizeof name.text - (size_t)size, " of sheet @%" PRIu64, sheet);
    return name;
}

void cite_first(struct cited_cell *cited, uint64_t line, struct span cell)
{
    if (!cited->line)
        *cited = (struct cited_cell){line, text_quote(cell)};
}

bool ledger_notice(const struct ledger_options *options, uint64_t line, bool grave,
                   struct error *err, const char *format, ...)
{
    char text[ERROR_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (grave)
        return fail_privately(err, FAULT_INPUT, "%s: %s", LINE(line), text);
    warn_user("%s: %s: %s", ledger_name(options), LINE(line), text);
    return true;
}
