/* Running her two steps on the frames that a desk sent for a link. */
#include "base/clock.h"
#include "role/borrower/link.h"

/* Frames of any other inquiry are ignored: she is deciding about this one alone. */
static bool run(const struct step_kind *kind, void *options, struct home *home,
                const struct link *link, const struct stream *stream, struct error *err)
{
    WRITER(unsent);
    struct allowed_invitation allowed;
    struct inquiries all = inquiries_of(&home->arena, stream);
    TRANSACTION(&home->db);
    TRY(link_require(home, link, &allowed, err));
    size_t at = 0;
    while (at < all.count && !digest_equal(&all.list[at].id, &allowed.inquiry))
        at++;
    if (at == all.count || !all.list[at].live || inquiry_foreign(&all.list[at], &home->consortium))
        return fail_privately(err, FAULT_FOREIGN_INQUIRY,
                              "what the desk sent is not for your application; try again, or "
                              "decline and ask the lender for a new link");
    struct step step = {home,
                        &home->db,
                        &home->consortium,
                        .inquiry = all.list[at],
                        .now = clock_now(),
                        .options = options,
                        .arena = &home->arena,
                        .out = &unsent,
                        .err = err};
    bool ok = step_run(kind, &step);
    TRY(db_check(&home->db, err) && ok && link_require(home, link, &allowed, err));
    link_gather_answer(home, &allowed);
    return db_commit(&home->db, err);
}

bool link_review(struct home *home, const struct link *link, const struct stream *stream,
                 struct review *review, struct error *err)
{
    *review = (struct review){0};
    bool ok = run(&step_claim, &(struct claim_options){.review = review}, home, link, stream, err);
    /* Also with an unreadable item, which a decline would give away. */
    if (review->is_look && (ok || err->fault == FAULT_NO_ANSWER))
        TRY(link_finish(home, link, err));
    return ok;
}

bool link_prepare(struct home *home, const struct link *link, const struct stream *stream,
                  struct error *err)
{
    return run(&step_answer, NULL, home, link, stream, err);
}
