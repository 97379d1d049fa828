/* Changes frames in the parties' stream, and asserts what comes of it. */
#include "support/tampering.h"

#include "support/curve_forgery.h"

struct mark mark;

struct forgery taken(enum frame_type type)
{
    return parties_forge(parties_frame(type));
}

static struct forgery *kept(struct forgery forgery)
{
    return arena_copy(&parties.scratch, SPAN_OF(forgery));
}

void put(const struct forgery *forgery)
{
    parties_replace(parties_frame(forgery->type), forgery_write(forgery));
}

void put_and_relink(const struct forgery *forgery)
{
    struct frame old[MAX_ACTS] = {parties_frame(forgery->type)}, frame;
    struct frame new[MAX_ACTS] = {{forgery_write(forgery)}};
    size_t count = 1;
    for (struct span rest = parties.now.stream; frame_take(&rest, &frame);) {
        struct forgery mended = parties_forge(frame);
        bool cites = false;
        for (size_t i = 0; i < count; i++)
            cites |= forgery_relink(&mended, frame_hash(&old[i]), frame_hash(&new[i]));
        if (cites && mended.type == FRAME_CONSENT)
            forgery_prove_consent(&mended, parties.homes[ALICE].keys[0], &parties.key.public);
        if (cites) {
            old[count] = frame;
            new[count++].bytes = forgery_write(&mended);
        }
    }
    for (size_t i = 0; i < count; i++)
        parties_replace(old[i], new[i].bytes);
}

const struct forgery *changed(enum frame_type type, const char *field, enum change change)
{
    struct forgery *forgery = kept(taken(type));
    assert_true(forgery_change(forgery, forgery_field(forgery, field), 0, change));
    return forgery;
}

const struct forgery *with_number(enum frame_type type, const char *field, uint64_t number)
{
    struct forgery *forgery = kept(taken(type));
    forgery_set_number(forgery, field, number);
    return forgery;
}

const struct forgery *with_text(enum frame_type type, const char *field, const char *text)
{
    struct forgery *forgery = kept(taken(type));
    forgery_set_text(forgery, field, text);
    return forgery;
}

const struct forgery *with_bytes(enum frame_type type, const char *field, struct span bytes)
{
    struct forgery *forgery = kept(taken(type));
    forgery_set(forgery, field, bytes);
    return forgery;
}

const struct forgery *badly_signed(enum frame_type type)
{
    struct forgery *forgery = kept(taken(type));
    forgery->signer = NULL;
    return forgery;
}

const struct forgery *badly_covered(enum frame_type type)
{
    struct frame frame = parties_frame(type);
    struct forgery *forgery = kept(forgery_open(&parties.scratch, &frame, NULL, 0));
    forgery->cover = with_last_byte(&parties.scratch, forgery->cover, 1);
    forgery->signer = taken(type).signer;
    return forgery;
}

/* A frame that grew could be past its size limit, and no step would ever see it. */
const struct forgery *misshapen(enum frame_type type)
{
    struct frame frame = parties_frame(type);
    struct forgery *forgery = kept(forgery_open(&parties.scratch, &frame, NULL, 0));
    forgery->signer = taken(type).signer;
    if (forgery->cover.size)
        forgery->cover.size = 1;
    else
        forgery->values[forgery->count - 1].bytes.size--;
    return forgery;
}

void drop(enum frame_type type)
{
    parties_replace(parties_frame(type), SPAN("", 0));
}

void add_too(const struct forgery *forgery)
{
    parties_add(forgery_write(forgery));
}

void meddle(enum party party, const char *sql)
{
    db_script(&parties.homes[party].db, sql);
    assert_true(db_check(&parties.homes[party].db, &parties.failure));
}
