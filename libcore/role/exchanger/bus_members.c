/* The exchanger works out a member's keys for the bus. */
#include <string.h>

#include "role/exchanger/bus.h"
#include "wire/message.h"

bool bus_keys_of_member(struct home *home, const struct member *member, struct bus_keys *keys,
                        struct error *err)
{
    ARENA(arena);
    struct span reply = members_reply(&home->db, &arena, &member->certificate);
    struct certificate_message certificate;
    struct frame frame;
    *keys = (struct bus_keys){.lends = member->roles & ROLE_LENDER};
    memcpy(keys->member, member->name, sizeof keys->member);
    return db_take_frame(&home->db, &reply, &frame, err) &&
           message_read(&frame, &home->consortium, MESSAGE(certificate, &certificate), err) &&
           bus_keys_derive(keys, home->keys[0]->identity, &certificate.sealing_key,
                           &member->certificate, err);
}
