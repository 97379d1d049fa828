/* What the tools share. A tool is a table of commands, and a command a table of flags; those drive
 * both the parsing and the help. */
#ifndef OCTO_CLI_CLI_H
#define OCTO_CLI_CLI_H

#include "cli/flags.h"
#include "cli/output.h"
#include "store/home.h"

/* What a command does, from which its common flags and checks follow. */
enum trait {
    USES_HOME = 1,      /* -H */
    READS_FRAMES = 2,   /* its operands are files of frames */
    WRITES_FRAMES = 4,  /* -o and -a; no binary to a terminal; a refusal down a pipe on failure */
    WRITES_TEXT = 8,    /* -o */
    WRITES_SECRET = 16, /* so a file that it writes has mode 0600 */
    PASSES_ON = 32,     /* --new */
    PRINTS_JSON = 64,   /* --json */
    FILTER = USES_HOME | READS_FRAMES | WRITES_FRAMES | PASSES_ON,
};

struct call;

struct command {
    const char *name; /* NULL if the tool has no subcommands */
    const char *summary;
    const char *example;
    unsigned traits;
    const char *operands; /* for the help, like "ID"; READS_FRAMES implies "[FILE...]" */
    size_t least_operands, most_operands;
    const struct flag *flags, *shared_flags; /* each ends with an empty one, or is NULL */
    bool (*run)(struct call *call, struct error *err);
};

struct tool {
    const char *name;
    const char *summary;
    const struct command *commands; /* ends with an empty one */
};

/* One run of a command. */
struct call {
    const struct tool *tool;
    const struct command *command;
    unsigned traits;              /* the command's, less those that a flag has lifted */
    char name[MAX_WORD_SIZE + 1]; /* like "octo-verify query" */
    const char *const *operands;
    size_t operand_count;
    const char *home_path; /* from -H alone: see cli_home_path() */
    bool only_new, json;
    uint64_t threads;
    struct output output;
    enum status status; /* the exit code, if the command returns true */
};

int cli_main(const struct tool *tool, int argc, char **argv);

/* From -H, $OCTO_HOME, $XDG_DATA_HOME or $HOME. */
bool cli_home_path(const struct call *call, const char **path, struct error *err);

/* The same, and there must be a home there. */
bool cli_find_home(const struct call *call, const char **path, struct error *err);

/* Opens the keys and the state of a home that has one of `roles`. */
bool cli_open_home(const struct call *call, unsigned roles, struct home *home, struct error *err);

/* Keeps the highest status. */
void cli_raise_status(struct call *call, enum status status);

#endif
