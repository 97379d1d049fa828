/* Any command line is wrong usage, or gives the numbers that libc reads in it. The input is its
 * words, one a line. */
#include <math.h>

#include "cli/cli.h"

/* This tool has flags of most kinds, and a parser of its own. Its cli_main is kept out, since that
 * would take libFuzzer's exit for a library's. */
#define cli_main(tool, argc, argv) ((void)(tool), (void)(argc), (void)(argv), 0)
#define main keygen_main
int main(int argc, char **argv);
#include "octo-keygen.c" /* NOLINT(bugprone-suspicious-include): its tables are static */
#undef main

#include "cli/arguments.h"
#include "cli/ledger_options.h"
#include "frames/select.h"
#include "support/fuzzing.h"

enum {
    MAX_WORDS = 16,
    DECIMALS = 6
};

static uint64_t as_of;

static const struct flag time_flags[] = {{"as-of", "TIME", "", flag_time, &as_of}, {0}};

static const struct command other_commands[] = {
    {"select", .traits = FILTER, .flags = selection_flags, .run = run_accept},
    {"import", .traits = PRINTS_JSON, .operands = "FILE", .least_operands = 1, .most_operands = 1,
     .flags = time_flags, .shared_flags = ledger_flags, .run = run_accept},
    {0},
};

static void check_command_line(const struct tool *tool, char *const *words, int count)
{
    char *argv[MAX_WORDS + 1];
    struct call call = {.tool = tool};
    struct error err = {0};
    enum request request;
    memcpy(argv, words, sizeof argv);
    if (arguments_parse(&call, count, argv, &request, &err))
        REQUIRE(request != REQUEST_RUN || (call.command && call.operand_count < (size_t)count));
    else
        REQUIRE(err.fault == FAULT_USAGE && err.message[0]);
}

static void check_value(const char *word)
{
    uint64_t value;
    struct flag flag = {"value", .target = &value, .decimals = DECIMALS};
    struct error err;
    char *end;
    if (flag_count(&flag, word, &err))
        REQUIRE(value == strtoull(word, &end, 10) && !*end);
    if (flag_duration(&flag, word, &err))
        REQUIRE(value >= strtoull(word, &end, 10) && strlen(end) <= 1);
    uint64_t opened = 0, limits = 0;
    if (questions_parse("ask", word, ASK_FIGURES, &value, &err))
        REQUIRE(value && !(value & ~(uint64_t)ASK_FIGURES));
    if (figures_parse("allow", word, &opened, &limits, &err))
        REQUIRE((opened | limits) && (opened | limits) <= ALL_FIGURES);
    if (flag_decimal(&flag, word, &err)) {
        long double expected = strtold(word, &end) * powl(10, DECIMALS);
        REQUIRE(!*end && fabsl(expected - value) <= expected * 1e-15L);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ARENA(arena);
    char *words[MAX_WORDS + 1] = {NULL};
    int count = 1;
    words[0] = arena_new(&arena, 1, 1);
    for (size_t start = 0, end = 0; start < size && count < MAX_WORDS; start = ++end) {
        while (end < size && data[end] != '\n')
            end++;
        words[count] = memcpy(arena_new(&arena, end - start + 1, 1), data + start, end - start);
        check_value(words[count++]);
    }
    check_command_line(&(struct tool){"keygen", .commands = commands}, words, count);
    check_command_line(&(struct tool){"other", .commands = other_commands}, words, count);
    return 0;
}
