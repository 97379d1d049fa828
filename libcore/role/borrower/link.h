/* octo-link: her side of a desk. She allows an invitation, reviews her items, and sends or
 * declines.
 *
 *     new --> allowed --> sending ----> sent
 *                +------> declining --> declined
 *                +------> looked
 *
 * Each call may be made again, and gives the same bytes. What it writes is stored first. No
 * application or reply comes out before she has chosen. */
#ifndef OCTO_ROLE_BORROWER_LINK_H
#define OCTO_ROLE_BORROWER_LINK_H

#include "inquiry/invitation.h"
#include "role/borrower/steps.h"
#include "store/invitations.h"

enum link_stage {
    LINK_NEW,
    LINK_ALLOWED,
    LINK_SENDING,
    LINK_DECLINING,
    LINK_SENT,
    LINK_DECLINED,
    LINK_LOOKED,
};

const char *link_stage_name(enum link_stage stage);

struct link_status {
    enum link_stage stage;
    struct digest inquiry; /* zero while it is new */
    bool has_reply;        /* false while the answer that she chose to send is still to be made */
};

bool link_status(struct home *home, const struct link *link, struct link_status *status,
                 struct error *err);

/* What she will not go below, whatever an invitation says. */
struct link_floor {
    uint64_t coverage; /* in millionths */
    uint64_t group;
};

/* For her first screen: an invitation that she could allow now. It needs no wallet. */
bool link_offer(const struct consortium *consortium, const struct stream *stream,
                const struct link *link, struct link_floor floor, struct invitation *invitation,
                struct error *err);

/* The invitation that she allowed for this link. `stream` must be empty, and holds its frames. */
bool link_allowed(struct home *home, const struct link *link, struct stream *stream,
                  struct invitation *invitation, struct error *err);

/* The same as it is stored. Both fail if she has not allowed the link. */
bool link_require(struct home *home, const struct link *link, struct allowed_invitation *allowed,
                  struct error *err);

/* Writes her application. Once she has allowed, the stream is ignored. */
bool link_allow(struct home *home, const struct link *link, const struct stream *stream,
                struct link_floor floor, struct writer *out, struct error *err);

/* Examines the desk's frames, for her second screen. After FAULT_NO_ANSWER the review is filled in
 * too, and says which items she cannot read. It lasts as long as the home is open. A look is
 * then finished either way. */
bool link_review(struct home *home, const struct link *link, const struct stream *stream,
                 struct review *review, struct error *err);

/* After the review, and from the same frames: makes the answer, and keeps it. */
bool link_prepare(struct home *home, const struct link *link, const struct stream *stream,
                  struct error *err);

/* Stores her one choice. She may decline as soon as she has allowed, and send after a review. */
bool link_choose(struct home *home, const struct link *link, enum choice choice, struct error *err);

/* Writes what she chose. For an answer, link_prepare() must have run, before her choice or since.
 */
bool link_reply(struct home *home, const struct link *link, struct writer *out, struct error *err);

/* The desk has her reply. */
bool link_finish(struct home *home, const struct link *link, struct error *err);

/* The desk has turned her application down, as it does one from an old kit: lets her allow the link
 * anew. It refuses once items have come, since the link would then serve a second inquiry. */
bool link_retry(struct home *home, const struct link *link, struct error *err);

/* For the files that make up this module: once she has chosen to send and the answer is made,
 * stores it as her reply. */
void link_gather_answer(struct home *home, struct allowed_invitation *allowed);

#endif
