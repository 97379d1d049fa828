/* Writing cases and problems. */
#include "desk/show.h"

#include "cli/show/json.h"
#include "role/originator/result.h"
#include "verify/show_result.h"

/* The type is about:blank, whose title is the status's own phrase. The code tells them apart. */
static const char *phrase(unsigned http)
{
    static const struct {
        unsigned http;
        const char *phrase;
    } phrases[] = {
        {400, "Bad Request"},        {401, "Unauthorized"},       {404, "Not Found"},
        {405, "Method Not Allowed"}, {409, "Conflict"},           {410, "Gone"},
        {411, "Length Required"},    {413, "Content Too Large"},  {422, "Unprocessable Content"},
        {429, "Too Many Requests"},  {503, "Service Unavailable"}};
    for (size_t i = 0; i < COUNT_OF(phrases); i++)
        if (phrases[i].http == http)
            return phrases[i].phrase;
    return "Internal Server Error";
}

static void write_problem(struct writer *out, unsigned http, const char *code, const char *detail)
{
    json_text(out, "type", "about:blank");
    json_text(out, "title", phrase(http));
    json_number(out, "status", http);
    json_text(out, "code", code);
    json_text(out, "detail", detail);
}

void show_problem(struct writer *out, enum problem problem, const char *detail)
{
    const struct problem_kind *kind = problem_kind(problem);
    json_open(out, NULL, '{');
    write_problem(out, kind->http, kind->code, detail ? detail : kind->words);
    json_end(out);
}

void show_case_result(struct writer *out, const struct step *step,
                      const struct result_check *checked)
{
    struct result result = {&step->consortium->charter, &step->inquiry.id, result_borrower(step),
                            checked};
    show_result(out, &result, true);
}

static void write_result(struct writer *out, const struct desk *desk)
{
    struct span members = desk->current.result;
    members.size -= sizeof "}\n" - 1;
    write_format(out, ",\"result\":");
    write_bytes(out, members);
    if (desk->has_hold)
        json_text(out, "hold_state", hold_state_name(desk->hold.state));
    json_close(out, '}');
}

static void write_trouble(struct writer *out, const struct desk_case *shown)
{
    enum status status = fault_status(shown->trouble.fault);
    json_open(out, shown->state == CASE_FAILED ? "problem" : "trouble", '{');
    write_problem(out, status == STATUS_NOT_YET || status == STATUS_SYSTEM ? 503 : 422,
                  fault_code(shown->trouble.fault), shown->trouble.message);
    json_close(out, '}');
}

static void write_hold(struct writer *out, const struct desk *desk)
{
    if (!desk->has_hold) {
        write_format(out, ",\"hold_state\":null");
        return;
    }
    json_text(out, "hold_state", hold_state_name(desk->hold.state));
    if (desk->hold.state == HOLD_OPEN)
        json_text(out, "hold_lapses", clock_format(desk->hold.lapses).text);
}

void show_case(struct writer *out, const struct desk *desk)
{
    const struct desk_case *shown = &desk->current;
    WRITER(link);
    write_bytes(&link, shown->link);
    json_open(out, NULL, '{');
    json_text(out, "case", case_id_format(&shown->id).text);
    json_text(out, "reference", shown->reference);
    json_text(out, "link", writer_text(&link));
    json_text(out, "state", case_state_name(shown));
    json_text(out, "expires", clock_format(shown->expires).text);
    write_hold(out, desk);
    if (*shown->payout)
        json_text(out, "payout", shown->payout);
    if (case_is_taken(shown))
        json_hex(out, "inquiry", SPAN_OF(shown->inquiry));
    json_number(out, "cases_last_day", desk->recent);
    json_number(out, "failed_applications", shown->failed);
    if (shown->result.size > sizeof "}\n")
        write_result(out, desk);
    else if (shown->trouble.fault)
        write_trouble(out, shown);
    json_end(out);
}
