/* Sorting a stream's frames by inquiry, and finding one among them. */
#include "inquiry/inquiry.h"

#include <stdlib.h>
#include <string.h>

struct placed {
    const struct frame *frame;
    size_t place, first; /* its place in the stream, and that of its inquiry's first frame */
};

static int compare_places(size_t a, size_t b)
{
    return (a > b) - (a < b);
}

static int by_inquiry(const void *left, const void *right)
{
    const struct placed *a = left, *b = right;
    int order = memcmp(frame_inquiry(a->frame), frame_inquiry(b->frame), DIGEST_SIZE);
    return order ? order : compare_places(a->place, b->place);
}

static int by_first_appearance(const void *left, const void *right)
{
    const struct placed *a = left, *b = right;
    int order = compare_places(a->first, b->first);
    return order ? order : compare_places(a->place, b->place);
}

/* Returns the number of known frames, and in `*groups` that of their inquiries. */
static size_t sort_frames(const struct stream *stream, struct placed *placed, size_t *groups)
{
    size_t count = 0;
    for (size_t i = 0; i < stream->count; i++)
        if (layout_of(frame_type(stream->frames[i])))
            placed[count++] = (struct placed){stream->frames[i], i, i};
    qsort(placed, count, sizeof *placed, by_inquiry);
    *groups = count;
    for (size_t i = 1; i < count; i++)
        if (digest_equal(frame_inquiry(placed[i].frame), frame_inquiry(placed[i - 1].frame))) {
            placed[i].first = placed[i - 1].first;
            --*groups;
        }
    qsort(placed, count, sizeof *placed, by_first_appearance);
    return count;
}

static bool has_beginning(const struct inquiry *inquiry)
{
    uint64_t types = inquiry->types & ~TYPE_BIT(FRAME_REFUSAL);
    return inquiry_has(inquiry, FRAME_APPLICATION) ||
           ((inquiry_has(inquiry, FRAME_QUERY) || inquiry_has(inquiry, FRAME_CHALLENGE)) &&
            (types & (types - 1)));
}

static void mark_strays(struct inquiries *all)
{
    uint64_t stray_types = 0;
    bool any_begun = false;
    for (size_t i = 0; i < all->count; i++)
        any_begun |= has_beginning(&all->list[i]);
    for (size_t i = 0; i < all->count; i++) {
        all->list[i].stray = any_begun && !has_beginning(&all->list[i]);
        stray_types |= all->list[i].stray ? all->list[i].types : 0;
    }
    for (size_t i = 0; i < all->count; i++)
        all->list[i].stray_types = stray_types;
}

struct inquiries inquiries_of(struct arena *arena, const struct stream *stream)
{
    ARENA(scratch);
    struct placed *placed = arena_new(&scratch, stream->count, sizeof *placed);
    size_t groups, count = sort_frames(stream, placed, &groups);
    const struct frame **frames = arena_new(arena, count, sizeof(struct frame *));
    struct inquiries all = {.outside = {.frames = frames, .stream = stream},
                            .list = arena_new(arena, groups, sizeof *all.list)};
    struct inquiry *inquiry = &all.outside;
    for (size_t i = 0; i < count; i++) {
        const struct digest *id = frame_inquiry(frames[i] = placed[i].frame);
        if (placed[i].first == placed[i].place) {
            inquiry = digest_is_zero(id) ? &all.outside : &all.list[all.count++];
            *inquiry = (struct inquiry){.id = *id, .frames = &frames[i], .stream = stream};
        }
        inquiry->count++;
        inquiry->types |= TYPE_BIT(frame_type(frames[i]));
        inquiry->live |= !digest_is_zero(id) && layout_of(frame_type(frames[i]))->live;
    }
    mark_strays(&all);
    return all;
}

bool inquiries_check_count(const struct inquiries *all, struct error *err)
{
    size_t count = all->count;
    FOR_EACH_FRAME (request, &all->outside, FRAME_REQUEST)
        count++;
    return count <= MAX_INQUIRIES ||
           fail_publicly(
               err, FAULT_TOO_LARGE,
               "the input is past the limit of 100,000 inquiries and requests; send it in "
               "parts, which octo-frames select --inquiry can make");
}

enum frame_type inquiry_type(const struct inquiry *inquiry, enum frame_type type)
{
    return inquiry->live ? layout_live_type(type) : type;
}

const struct frame *inquiry_next(const struct inquiry *inquiry, enum frame_type type,
                                 const struct frame *const **next)
{
    type = inquiry_type(inquiry, type);
    while (*next < inquiry->frames + inquiry->count) {
        const struct frame *frame = *(*next)++;
        if (frame_type(frame) == type)
            return frame;
    }
    return NULL;
}

bool inquiry_has(const struct inquiry *inquiry, enum frame_type type)
{
    return inquiry->types & TYPE_BIT(inquiry_type(inquiry, type));
}

bool inquiry_lacks(const struct inquiry *inquiry, enum frame_type type, struct error *err)
{
    type = inquiry_type(inquiry, type);
    if (inquiry->stray || (inquiry->stray_types & TYPE_BIT(type)))
        return fail_publicly_for(err, FAULT_FOREIGN_INQUIRY);
    return fail_publicly(err, FAULT_MISSING, "the input has no %s frame; %s must come before this",
                         message_name(type), layout_of(type)->made_by);
}

bool inquiry_only(const struct inquiry *inquiry, enum frame_type type, const struct frame **only,
                  struct error *err)
{
    *only = NULL;
    FOR_EACH_FRAME (frame, inquiry, type) {
        if (*only)
            return fail_publicly(err, FAULT_CONFLICT,
                                 "there are two different %s frames, but only one is allowed; go "
                                 "on from the stream that holds the first",
                                 message_name(type));
        *only = frame;
    }
    if (*only)
        return true;
    inquiry_lacks(inquiry, type, err);
    return false;
}

static const struct frame *find(const struct inquiry *inquiry, enum frame_type type,
                                const struct digest *hash)
{
    FOR_EACH_FRAME (frame, inquiry, type)
        if (digest_equal(frame_hash(frame), hash))
            return frame;
    return NULL;
}

bool inquiry_cited(const struct inquiry *inquiry, enum frame_type type, const struct digest *hash,
                   const struct frame **frame, struct error *err)
{
    bool certificate = type == FRAME_CERTIFICATE;
    *frame = certificate ? stream_find(inquiry->stream, hash) : find(inquiry, type, hash);
    if (*frame)
        return true;
    if (certificate ? stream_first(inquiry->stream, type) != NULL : inquiry_has(inquiry, type))
        return fail_publicly(err, FAULT_SWAPPED,
                             "the %s was swapped: it is not the one that the inquiry's other "
                             "frames refer to; go on from the original stream",
                             message_name(type));
    inquiry_lacks(inquiry, type, err);
    return false;
}

void inquiry_add(struct arena *arena, struct inquiry *inquiry, const struct frame *frame)
{
    if (find(inquiry, frame_type(frame), frame_hash(frame)))
        return;
    const struct frame **frames = arena_new(arena, inquiry->count + 1, sizeof(struct frame *));
    for (size_t i = 0; i < inquiry->count; i++)
        frames[i] = inquiry->frames[i];
    frames[inquiry->count++] = arena_copy(arena, SPAN_OF(*frame));
    inquiry->frames = frames;
    inquiry->types |= TYPE_BIT(frame_type(frame));
}

bool inquiry_foreign(const struct inquiry *inquiry, const struct consortium *consortium)
{
    for (size_t i = 0; i < inquiry->count; i++) {
        const struct frame *frame = inquiry->frames[i];
        bool charter = layout_serves_as(frame_type(frame), FRAME_CHARTER);
        if (frame_type(frame) != FRAME_REFUSAL &&
            !digest_equal(charter ? frame_hash(frame) : frame_charter(frame), &consortium->id))
            return true;
    }
    return false;
}
