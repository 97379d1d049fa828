/* Records honest inquiries, for tests to rewind to. */
#include "support/recordings.h"

#include "role/exchanger/enroll_standing.h"

struct recording enrolment, figures, closed, limit;

void forget(enum party party, enum frame_type type)
{
    assert_int_equal(db_run(&parties.homes[party].db, "DELETE FROM outputs WHERE type = ?",
                            VALUES(INT_VALUE(type))),
                     1);
}

void revoke_member(const char *name)
{
    assert_true(enrol_revoke(&parties.homes[EX], name, &parties.failure));
}

void stream_from(const struct recording *other, const char *next)
{
    for (size_t i = 0; i <= other->acts; i++)
        if (strcmp(other->snapshots[i].act, next) == 0)
            parties.now.stream = other->snapshots[i].situation.stream;
}

void once_already(void)
{
    struct span before = parties.now.stream;
    EXPECT(mark.act, NONE);
    parties.now.stream = before;
}

int recordings_setup(void **state)
{
    if (parties_setup(state) != 0 || parties_record(&enrolment, ENROLMENT))
        return -1;
    parties_ask(ASK_FIGURES, 0);
    enum fault fault = parties_record(&figures, "certificate apply query open acme zenith consent "
                                                "lock match authorize mix result");
    parties_rewind_to(&figures, "zenith");
    fault |= parties_record(&closed, "close consent lock match authorize mix result");
    parties_rewind_to(&enrolment, "");
    parties_ask(ASK_PUBLIC_LIMIT, 5);
    return (int)(fault | parties_record(&limit, "certificate apply query ask open consent answer"));
}

int recordings_setup_live(void **state)
{
    if (parties_setup_live(state) != 0 || parties_record(&enrolment, LIVE_ENROLMENT))
        return -1;
    parties_ask_live((struct figure_question){ALL_FIGURES}, parties_totals);
    enum fault fault = parties_record(&figures, LIVE_FIGURES);
    parties_rewind_to(&enrolment, "");
    parties_ask_live((struct figure_question){.public_limits = BALANCE_FIGURES}, parties_totals);
    return (int)(fault | parties_record(&limit, LIVE_COMPARISON));
}
