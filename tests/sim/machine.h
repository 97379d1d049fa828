/* A party's machine: a real home, a clock that may be wrong, and a power supply that may fail. */
#ifndef OCTO_TESTS_SIM_MACHINE_H
#define OCTO_TESTS_SIM_MACHINE_H

#include "store/home.h"

struct machine {
    const char *name;
    char path[PATH_MAX];
    struct home home;    /* stays open between commands, to save time */
    int64_t clock_error; /* negative if it is slow */
    uint64_t booted;     /* in true time */
};

/* The folder that holds the homes, and how many commands there are to each crash, or 0. */
extern char machines_folder[PATH_MAX / 2];
extern uint64_t commands_per_crash;

/* Names a machine, whose home is still to be made at its path. */
void machine_start(struct machine *machine, const char *name);

/* Opens the home afresh, as each run of a tool does. Call it whenever the key files change. */
void machine_reopen(struct machine *machine);

/* Closes the home, and deletes it. */
void machine_stop(struct machine *machine);

/* Sets the clock, which is a step unless it already had that error. */
void machine_set_clock(struct machine *machine, int64_t error);

/* A backup is the name and the bytes of each file in the home. */
struct span machine_back_up(struct machine *machine, struct arena *arena);
void machine_put_back(struct machine *machine, struct span backup);

/* What the latest command wrote, and why it failed. */
extern struct command {
    struct writer out;
    struct error err;
} command;

enum ending {
    REFUSED,
    DONE,
    CRASHED /* it may have committed, but nobody saw its output or its exit status */
};

/* Makes a call to the library on a machine, as one step. The last arguments are trace_step()'s. */
#define RUN(machine, call, ...) (command_begin(machine), command_end(call, __VA_ARGS__))

/* The same, again after each crash. True if it is done. */
#define INSIST(...)                                     \
    ({                                                  \
        enum ending ending_;                            \
        while ((ending_ = RUN(__VA_ARGS__)) == CRASHED) \
            ;                                           \
        ending_ == DONE;                                \
    })

void command_begin(struct machine *machine);
enum ending command_end(bool ok, unsigned deal, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Ends the program, with the story so far, unless something that cannot fail has worked. */
void must(bool worked, const char *what);

#endif
