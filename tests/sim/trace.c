/* Keeping and printing the story and the counts. */
#include "sim/trace.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/bytes.h"
#include "sim/chance.h"

struct line {
    uint64_t time;
    unsigned deal;
    char text[200];
};

uint64_t true_time, seen[SIGHTS], steps_taken;

static struct writer story;

void trace_start(void)
{
    story.size = 0;
    true_time = DAWN;
}

void trace_step(unsigned deal, const char *format, ...)
{
    struct line line = {true_time, deal};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line.text, sizeof line.text, format, arguments);
    va_end(arguments);
    write_bytes(&story, SPAN_OF(line));
    true_time += any_up_to(10 * SECOND);
    steps_taken++;
}

void trace_print(bool (*wanted)(unsigned deal, const char *text))
{
    const struct line *lines = (const struct line *)story.data;
    for (const struct line *line = lines; line < lines + story.size / sizeof *lines; line++) {
        if (wanted && !wanted(line->deal, line->text))
            continue;
        if (line->deal)
            printf("# %s  L%-3u %s\n", moment_text(line->time).text, line->deal, line->text);
        else
            printf("# %s       %s\n", moment_text(line->time).text, line->text);
    }
}

bool trace_shows_life(void)
{
    static const struct {
        uint64_t least;
        const char *text;
    } sights[] = {
#define SIGHT(name, least, text) {least, text},
#include "sim/sights.def"
#undef SIGHT
    };
    bool alive = true;
    printf("# %8" PRIu64 " steps\n", steps_taken);
    for (size_t i = 0; i < SIGHTS; i++) {
        bool enough = seen[i] > sights[i].least * steps_taken / 100000;
        printf("# %8" PRIu64 " %s%s\n", seen[i], sights[i].text, enough ? "" : ": TOO FEW");
        alive &= enough;
    }
    return alive;
}

struct time_text duration_text(uint64_t duration)
{
    struct time_text out;
    snprintf(out.text, sizeof out.text, "%ud%02u:%02u:%02u", (unsigned)(duration / DAY),
             (unsigned)(duration / HOUR % 24), (unsigned)(duration / MINUTE % 60),
             (unsigned)(duration / SECOND % 60));
    return out;
}

struct time_text moment_text(uint64_t time)
{
    return duration_text(time - DAWN);
}
