/* Counting and timing the lenders' responses. */
#include "role/exchanger/tally.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/words.h"
#include "store/file.h"
#include "store/inquiries.h"
#include "store/usage.h"

enum {
    MAX_TIMES_SIZE = MAX_LENDERS * (MAX_NAME_SIZE + 32)
};

static int by_name(const void *a, const void *b)
{
    return strcmp(a, b);
}

bool arrival_times_read(struct arena *arena, const char *path, struct arrival_times *times,
                        struct error *err)
{
    const char *text;
    WRITER(list);
    TRY(file_read_text(arena, path, MAX_TIMES_SIZE, &text, err));
    for (struct arrival_time next; !words_ended(text); write_bytes(&list, SPAN_OF(next)))
        if (!take_word(&text, next.lender, sizeof next.lender) || !take_time(&text, &next.time))
            return fail_privately(err, FAULT_INPUT,
                                  "%s must have lines like 'acme 1797714000.25': a lender, and "
                                  "seconds since 1970",
                                  path);
    *times = (struct arrival_times){arena_copy(arena, writer_span(&list)),
                                    list.size / sizeof *times->list};
    qsort(times->list, times->count, sizeof *times->list, by_name);
    return true;
}

void tally_due(struct step *step, const struct roster *roster)
{
    for (size_t i = 0; i < roster->total; i++) {
        inquiries_await(step->db, &step->inquiry.id, roster->entries[i].name, step->now);
        usage_add(step->db, roster->entries[i].name, step->now, (struct usage){.due = 1});
    }
}

void tally_response(struct step *step, const char *lender, const struct arrival_times *times)
{
    uint64_t since = inquiries_end_wait(step->db, &step->inquiry.id, lender);
    if (!since)
        return;
    const struct arrival_time *noted =
        times && times->count
            ? bsearch(lender, times->list, times->count, sizeof *times->list, by_name)
            : NULL;
    uint64_t arrived = noted && noted->time < step->now ? noted->time : step->now;
    uint64_t waited = arrived > since ? arrived - since : 0;
    usage_add(step->db, lender, since,
              (struct usage){.answered = 1, .waited = waited, .longest = waited});
}
