/* Parsing a command line against a command's table of flags. */
#include "cli/arguments.h"

#include <stdio.h>
#include <string.h>

#include "base/warning.h"

/* A command that has its own use for a common flag's letter goes without that flag. */
static bool letter_taken(const struct flag *flags, size_t count, const struct flag *common)
{
    for (size_t i = 0; i < count; i++)
        if (common->letter && flags[i].letter == common->letter)
            return true;
    return false;
}

size_t arguments_flags(struct call *call, struct flag flags[MAX_FLAGS])
{
    const struct command *command = call->command;
    const struct {
        unsigned traits;
        struct flag flag;
    } common[] = {
        {PRINTS_JSON, {"json", NULL, "print JSON, one object per line", flag_switch, &call->json}},
        {USES_HOME,
         {"home", "DIR", "this party's home folder (default $OCTO_HOME, or $XDG_DATA_HOME/octo)",
          flag_text, &call->home_path, 'H'}},
        {PASSES_ON,
         {"new", NULL, "write only this step's frames, and not the input", flag_switch,
          &call->only_new}},
        {WRITES_FRAMES,
         {"armour", NULL, "write frames as text (ASCII armour), which survives mail", flag_switch,
          &call->output.armoured, 'a'}},
        {WRITES_FRAMES | WRITES_TEXT,
         {"output", "FILE", "write to FILE, replacing it only when the output is complete",
          flag_text, &call->output.path, 'o'}},
        {~0U,
         {"threads", "N", "use at most N threads", flag_count, &call->threads, 'j', .least = 1,
          .most = 1024}},
    };
    size_t count = 0;
    for (const struct flag *flag = command->flags; flag && flag->name; flag++)
        flags[count++] = *flag;
    for (const struct flag *flag = command->shared_flags; flag && flag->name; flag++)
        flags[count++] = *flag;
    for (size_t i = 0; i < COUNT_OF(common); i++)
        if ((common[i].traits & command->traits) && !letter_taken(flags, count, &common[i].flag))
            flags[count++] = common[i].flag;
    return count;
}

/* Whether two words differ by one or two slips of the finger. */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than the known word is long */
static bool resembles(const char *a, size_t length, const char *b, unsigned slips)
{
    if (!length || !*b)
        return length + strlen(b) <= slips;
    if (*a == *b)
        return resembles(a + 1, length - 1, b + 1, slips);
    return slips &&
           (resembles(a + 1, length - 1, b + 1, slips - 1) ||
            resembles(a + 1, length - 1, b, slips - 1) || resembles(a, length, b + 1, slips - 1));
}

static bool choose_command(struct call *call, const char *word, struct error *err)
{
    const char *likely = NULL;
    WRITER(names);
    for (const struct command *command = call->tool->commands; command->run; command++) {
        if (word && strcmp(word, command->name) == 0) {
            call->command = command;
            snprintf(call->name, sizeof call->name, "%s %s", call->tool->name, word);
            return true;
        }
        if (word && !likely && resembles(word, strlen(word), command->name, 2))
            likely = command->name;
        write_format(&names, "%s%s", names.size ? ", " : "", command->name);
    }
    if (likely)
        return fail_privately(err, FAULT_USAGE, "unknown subcommand '%s'; did you mean '%s %s'?",
                              word, call->tool->name, likely);
    if (word && word[0] != '-')
        return fail_privately(err, FAULT_USAGE, "unknown subcommand '%s'; use one of: %s", word,
                              writer_text(&names));
    return fail_privately(err, FAULT_USAGE,
                          "a subcommand must come first: one of %s; see %s --help",
                          writer_text(&names), call->tool->name);
}

struct parser {
    struct call *call;
    char **next;
    struct flag flags[MAX_FLAGS];
    bool given[MAX_FLAGS];
    size_t count;
};

/* `attached` is the value that shares the flag's word, or NULL. */
static bool apply(struct parser *parser, size_t index, const char *attached, struct error *err)
{
    const struct flag *flag = &parser->flags[index];
    if (attached && !flag->value)
        return fail_privately(err, FAULT_USAGE, "--%s takes no value", flag->name);
    if (!attached && flag->value && !*parser->next)
        return fail_privately(err, FAULT_USAGE, "--%s needs a value: --%s %s", flag->name,
                              flag->name, flag->value);
    if (parser->given[index] && !flag->adds)
        warn_user("--%s is given more than once, and only the last counts", flag->name);
    parser->given[index] = true;
    parser->call->traits &= ~flag->lifts;
    return flag->parse(flag, attached || !flag->value ? attached : *parser->next++, err);
}

static bool parse_long(struct parser *parser, const char *word, struct error *err)
{
    const char *likely = NULL;
    size_t length = strcspn(word, "=");
    for (size_t i = 0; i < parser->count; i++) {
        const char *name = parser->flags[i].name;
        if (resembles(word, length, name, 0))
            return apply(parser, i, word[length] ? word + length + 1 : NULL, err);
        if (!likely && (resembles(word, length, name, 2) || !strncmp(word, name, length)))
            likely = name;
    }
    if (likely)
        return fail_privately(err, FAULT_USAGE, "unknown flag --%.*s; did you mean --%s?",
                              (int)length, word, likely);
    return fail_privately(err, FAULT_USAGE, "unknown flag --%.*s; see %s --help", (int)length, word,
                          parser->call->name);
}

static bool parse_letters(struct parser *parser, const char *letters, struct error *err)
{
    for (; *letters; letters++) {
        size_t i = 0;
        while (i < parser->count && parser->flags[i].letter != *letters)
            i++;
        if (i == parser->count)
            return fail_privately(err, FAULT_USAGE, "unknown flag -%c; see %s --help", *letters,
                                  parser->call->name);
        if (parser->flags[i].value)
            return apply(parser, i, letters[1] ? letters + 1 : NULL, err);
        TRY(apply(parser, i, NULL, err));
    }
    return true;
}

static bool check_complete(const struct parser *parser, struct error *err)
{
    const struct call *call = parser->call;
    const struct command *command = call->command;
    for (size_t i = 0; i < parser->count; i++)
        if (parser->flags[i].required && !parser->given[i])
            return fail_privately(err, FAULT_USAGE, "--%s %s is required; see %s --help",
                                  parser->flags[i].name, parser->flags[i].value, call->name);
    if (call->operand_count < command->least_operands)
        return fail_privately(err, FAULT_USAGE, "%s is required; see %s --help", command->operands,
                              call->name);
    if (!(command->traits & READS_FRAMES) && call->operand_count > command->most_operands)
        return fail_privately(err, FAULT_USAGE, "unexpected operand '%s'; see %s --help",
                              call->operands[command->most_operands], call->name);
    return true;
}

static enum request request_in(const char *word)
{
    if (word && (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0))
        return REQUEST_HELP;
    return word && strcmp(word, "--version") == 0 ? REQUEST_VERSION : REQUEST_RUN;
}

bool arguments_parse(struct call *call, int argc, char **argv, enum request *request,
                     struct error *err)
{
    struct parser parser = {.call = call, .next = argv + (argc > 0)};
    if (!call->tool->commands->name)
        call->command = call->tool->commands;
    *request = request_in(*parser.next);
    if (*request)
        return true;
    if (!call->command)
        TRY(choose_command(call, *parser.next++, err));

    call->traits = call->command->traits;
    parser.count = arguments_flags(call, parser.flags);
    for (const struct flag *flag = parser.flags; flag < parser.flags + parser.count; flag++)
        TRY(!flag->fallback || flag->parse(flag, flag->fallback, err));

    char **operands = parser.next;
    call->operands = (const char *const *)operands;
    for (bool flags_end = false; *parser.next;) {
        char *word = *parser.next++;
        if (flags_end || word[0] != '-' || !word[1])
            operands[call->operand_count++] = word;
        else if (strcmp(word, "--") == 0)
            flags_end = true;
        else if ((*request = request_in(word)))
            return true;
        else
            TRY(word[1] == '-' ? parse_long(&parser, word + 2, err)
                               : parse_letters(&parser, word + 1, err));
    }
    return check_complete(&parser, err);
}
