/* A stream's frames, sorted by the inquiry that they belong to. Nothing here is verified yet. */
#ifndef OCTO_INQUIRY_INQUIRY_H
#define OCTO_INQUIRY_INQUIRY_H

#include "wire/message.h"
#include "wire/stream.h"

#define TYPE_BIT(type) (UINT64_C(1) << (type))

/* A junk inquiry of one tiny frame still costs a lock, a message and perhaps a signature's check.
 * Real ones of the default shape meet the limit on a stream's size first. */
enum {
    MAX_INQUIRIES = 100000
};

struct inquiry {
    struct digest id;
    const struct frame **frames; /* of known types, in the order of arrival */
    size_t count;
    uint64_t types; /* the TYPE_BIT of each */

    /* It has a frame that only a live inquiry has. The functions below then take a type to mean its
     * live twin, so nothing that was made for one kind of inquiry is ever found for the other. */
    bool live;

    /* Frames are strays when their inquiry's beginning is absent, and another's is there: someone
     * has mixed up two streams. */
    bool stray;
    uint64_t stray_types;        /* in the whole stream */
    const struct stream *stream; /* which also holds the certificates */
};

struct inquiries {
    struct inquiry outside; /* the frames that belong to no inquiry */
    struct inquiry *list;   /* in the order in which they first appear */
    size_t count;
};

struct inquiries inquiries_of(struct arena *arena, const struct stream *stream);

/* Fails if there are more than MAX_INQUIRIES, counting each request for a certificate as one. */
bool inquiries_check_count(const struct inquiries *all, struct error *err);

/* Runs over one type's frames. */
/* NOLINTBEGIN(bugprone-macro-parentheses): `name` is being declared */
#define FOR_EACH_FRAME(name, inquiry, type)                           \
    for (const struct frame *name, *const *next_ = (inquiry)->frames; \
         ((name) = inquiry_next(inquiry, type, &next_));)
/* NOLINTEND(bugprone-macro-parentheses) */
const struct frame *inquiry_next(const struct inquiry *inquiry, enum frame_type type,
                                 const struct frame *const **next);

enum frame_type inquiry_type(const struct inquiry *inquiry, enum frame_type type);
bool inquiry_has(const struct inquiry *inquiry, enum frame_type type);

/* The one frame of a type. */
bool inquiry_only(const struct inquiry *inquiry, enum frame_type type, const struct frame **frame,
                  struct error *err);

/* The frame that another cites by its hash. Others of its type are ignored. */
bool inquiry_cited(const struct inquiry *inquiry, enum frame_type type, const struct digest *hash,
                   const struct frame **frame, struct error *err);

/* Fails, saying which command writes the frame that is lacking. */
bool inquiry_lacks(const struct inquiry *inquiry, enum frame_type type, struct error *err);

/* Adds a frame, unless the inquiry has it already. */
void inquiry_add(struct arena *arena, struct inquiry *inquiry, const struct frame *frame);

/* Whether any frame is from another consortium. Refusals may come from anywhere. */
bool inquiry_foreign(const struct inquiry *inquiry, const struct consortium *consortium);

#endif
