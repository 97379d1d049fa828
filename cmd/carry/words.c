/* Words, numbers and the paths of our tools, on a command line. */
#include "carry/words.h"

#include <libgen.h>
#include <stdlib.h>
#include <unistd.h>

#include "ledger/amount.h"
#include "store/file.h"

void words_add(struct words *words, const char *const *more)
{
    for (; *more; more++) {
        if (words->count == MAX_WORDS)
            abort();
        words->list[words->count++] = *more;
    }
}

void words_add_number(struct words *words, const char *flag, uint64_t number, unsigned decimals)
{
    struct amount_text digits = amount_format(number, decimals);
    WORDS_ADD(words, flag, arena_copy(&words->arena, SPAN_OF(digits.text)));
}

void words_add_tool(struct words *words, const char *name)
{
    char own[PATH_MAX] = "", *path = arena_new(&words->arena, PATH_MAX, 1);
    struct error ignored;
    bool found = readlink("/proc/self/exe", own, sizeof own - 1) > 0 &&
                 path_join(path, dirname(own), name, &ignored);
    WORDS_ADD(words, found ? path : name);
}

void words_release(struct words *words)
{
    arena_release(&words->arena);
}
