#include "support/plays.h"

#include "role/enrol.h"

struct play enrolment, figures, closed, limit;

void forget(enum party party, enum frame_type type)
{
    assert_int_equal(db_run(&cast.homes[party].db, "DELETE FROM outputs WHERE type = ?",
                            VALUES(INT_VALUE(type))),
                     1);
}

void revoke_member(const char *name)
{
    assert_true(enrol_revoke(&cast.homes[EX], name, &cast.failure));
}

void stream_from(const struct play *other, const char *next)
{
    for (size_t i = 0; i <= other->acts; i++)
        if (strcmp(other->scenes[i].act, next) == 0)
            cast.now.stream = other->scenes[i].situation.stream;
}

void once_already(void)
{
    struct span before = cast.now.stream;
    EXPECT(mark.act, NONE);
    cast.now.stream = before;
}

int plays_setup(void **state)
{
    if (cast_setup(state) != 0 || cast_record(&enrolment, ENROLMENT))
        return -1;
    cast_ask(ASK_FIGURES, 0);
    enum fault fault = cast_record(&figures, "certificate apply query open acme zenith consent "
                                             "lock match authorize mix result");
    cast_rewind_to(&figures, "zenith");
    fault |= cast_record(&closed, "close consent lock match authorize mix result");
    cast_rewind_to(&enrolment, "");
    cast_ask(ASK_PUBLIC_LIMIT, 5);
    return (int)(fault | cast_record(&limit, "certificate apply query ask open consent answer"));
}
