/* octo-enroll list: the directory, a frame at a time. */
#include "role/exchanger/enroll_list.h"

#include <inttypes.h>

#include "role/exchanger/steps.h"
#include "store/users.h"

bool enrol_begin_listing(struct home *home, uint64_t since, uint64_t most, struct listing *listing,
                         struct error *err)
{
    uint64_t users = users_count(&home->db);
    TRY(db_check(&home->db, err));
    if (since > users)
        return fail_privately(err, FAULT_USAGE,
                              "--since is past the end: there are %" PRIu64 " users", users);
    *listing = (struct listing){since, users - since < most ? users : since + most};
    return true;
}

bool enrol_directory(struct home *home, struct listing *listing, struct writer *out,
                     struct error *err)
{
    ARENA(arena);
    uint64_t left = listing->end - listing->next;
    size_t count = left < MAX_DIRECTORY_TAGS ? left : MAX_DIRECTORY_TAGS;
    struct tag *tags = arena_new(&arena, count, sizeof *tags);
    struct envelope envelope = from_exchanger(home);
    struct directory_message directory = {
        listing->next, listing->end,
        SPAN(tags, users_tags(&home->db, listing->next, count, tags) * sizeof *tags)};
    message_write(out, &envelope, MESSAGE(directory, &directory));
    listing->next += count;
    return db_check(&home->db, err);
}
