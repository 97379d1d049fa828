/* Usage: make-ledgers COUNT
 * Writes that many seeded ledgers into the current folder, every other one a report with subtotals,
 * and an index like those in tests/ledgers. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/ledger_maker.h"

static void print_book(FILE *index, const struct made_ledger *made)
{
    uint64_t cents = 0;
    for (size_t i = 0; i < made->count; i++) {
        bool is_last = i + 1 == made->count;
        cents += made->loans[i].cents;
        if (!is_last && strcmp(made->loans[i].id, made->loans[i + 1].id) == 0)
            continue;
        fprintf(index, "%s %" PRIu64 ".%02" PRIu64 "%s", made->loans[i].id, cents / 100,
                cents % 100, is_last ? "\n" : ", ");
        cents = 0;
    }
}

int main(int argc, char **argv)
{
    static struct made_ledger made;
    FILE *index = argc == 2 && memory_init() ? fopen("INDEX.tsv", "w") : NULL;
    if (!index)
        return 2;
    fputs("file\tcharter\tread with\tthe book before\tright\n", index);
    for (uint64_t seed = 0; seed < strtoull(argv[1], NULL, 10); seed++) {
        char name[32];
        made_ledger_make(&made, seed, seed % 2);
        if (made.is_twin)
            continue;
        snprintf(name, sizeof name, "%" PRIu64 ".csv", seed);
        FILE *file = fopen(name, "w");
        if (!file || fputs(writer_text(&made.text), file) < 0 || fclose(file))
            return 1;
        fprintf(index, "%s\t\t\t\t", name);
        print_book(index, &made);
    }
    made_ledger_release(&made);
    return fclose(index) != 0;
}
