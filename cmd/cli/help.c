/* Writing --help from the tables of commands and flags. */
#include <ctype.h>
#include <stdio.h>

#include "cli/arguments.h"

static void write_flag(struct writer *out, const struct flag *flag)
{
    char letter[] = {'-', flag->letter, ',', 0}, left[64];
    snprintf(left, sizeof left, "%-3s --%s %s", flag->letter ? letter : "", flag->name,
             flag->value ? flag->value : "");
    write_format(out, "  %-27s %s", left, flag->help);
    if (flag->fallback)
        write_format(out, " (default %s)", flag->fallback);
    write_format(out, "\n");
}

/* Like "octo-wallet apply --to CERT [flags] [FILE...]". */
static void write_usage(struct writer *out, const struct tool *tool, const struct command *command)
{
    struct call call = {.tool = tool, .command = command};
    struct flag flags[MAX_FLAGS];
    size_t count = arguments_flags(&call, flags);
    write_format(out, "Usage: %s%s%s", tool->name, command->name ? " " : "",
                 command->name ? command->name : "");
    for (size_t i = 0; i < count; i++)
        if (flags[i].required)
            write_format(out, " --%s %s", flags[i].name, flags[i].value);
    write_format(out, " [flags]");
    if (command->traits & READS_FRAMES)
        write_format(out, " [FILE...]");
    else if (command->operands)
        write_format(out, " %s", command->operands);
    write_format(out, "\n\n%c%s.\n\nFlags:\n", toupper(command->summary[0]), command->summary + 1);
    for (size_t i = 0; i < count; i++)
        write_flag(out, &flags[i]);
}

void help_write(struct writer *out, const struct call *call)
{
    const struct tool *tool = call->tool;
    if (call->command) {
        write_usage(out, tool, call->command);
    } else {
        write_format(out, "Usage: %s SUBCOMMAND [flags]\n\n%c%s.\n\nSubcommands:\n", tool->name,
                     toupper(tool->summary[0]), tool->summary + 1);
        for (const struct command *command = tool->commands; command->run; command++)
            write_format(out, "  %-12s %s\n", command->name, command->summary);
        write_format(out, "\nFlags:\n");
    }
    write_flag(
        out, &(struct flag){
                 "help", .letter = 'h',
                 .help = call->command
                             ? "show this help"
                             : "show this help; after a subcommand, show that subcommand's help"});
    write_flag(out,
               &(struct flag){"version", .help = "show the version and the arithmetic engine"});
    if (call->command && call->command->example)
        write_format(out, "\nExample:\n  %s\n", call->command->example);
    write_format(out, "\nSee %s(1), and octo(7) for a tour and a glossary.\n", tool->name);
}
