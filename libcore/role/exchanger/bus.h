/* The exchanger's part in the bus: its notice, the members' keys, and the broker's configuration.
 */
#ifndef OCTO_ROLE_EXCHANGER_BUS_H
#define OCTO_ROLE_EXCHANGER_BUS_H

#include "inquiry/bus_keys.h"
#include "inquiry/bus_notice.h"
#include "store/members.h"

/* bus_members.c. Those of the member's certificate, whatever its standing. */
bool bus_keys_of_member(struct home *home, const struct member *member, struct bus_keys *keys,
                        struct error *err);

/* bus_setup.c. With no nodes, those of the last notice stay. It writes the notice's frame. */
bool bus_set_up(struct home *home, const struct nodes *nodes, bool new_keys, struct writer *out,
                struct error *err);

/* bus_config.c. Writes into the folder all that each node needs, leaving alone what is unchanged.
 */
bool bus_write_config(struct home *home, const char *folder, struct error *err);

/* bus_tls.c. In PEM. The same arguments always give the same bytes, and nothing expires: a new salt
 * is what ends a key. */
struct broker_tls {
    struct writer authority, certificate, key;
};
bool broker_tls_make(struct broker_tls *tls, const struct key *lasting, const struct digest *salt,
                     const struct nodes *nodes, struct error *err);
void broker_tls_release(struct broker_tls *tls);

#endif
