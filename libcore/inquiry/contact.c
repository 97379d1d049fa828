/* Reading what a call for vitals left behind. */
#include "inquiry/contact.h"

#include <string.h>
#include <unistd.h>

#include "base/words.h"
#include "store/file.h"

enum {
    MAX_PART_SIZE = 4096
};

/* A file that is not there is empty. */
static bool read_part(struct arena *arena, const char *folder, const char *name, const char **text,
                      struct error *err)
{
    char path[PATH_MAX];
    *text = "";
    return path_join(path, folder, name, err) &&
           (access(path, F_OK) != 0 || file_read_text(arena, path, MAX_PART_SIZE, text, err));
}

bool contact_read(struct arena *arena, const char *folder, const char *name,
                  struct contact *contact, struct error *err)
{
    char own[PATH_MAX], route[sizeof "spool"];
    const char *call, *vitals, *serial;
    *contact = (struct contact){CONTACT_NO_ROUTE};
    TRY(path_join(own, folder, name, err) && read_part(arena, own, "call", &call, err) &&
        read_part(arena, own, "vitals", &vitals, err) &&
        read_part(arena, own, "serial", &serial, err) &&
        read_part(arena, own, "trouble", &contact->trouble, err));
    if (!*call)
        return true;
    if (!take_word(&call, route, sizeof route) || !take_time(&call, &contact->began) ||
        !take_time(&call, &contact->ended))
        return fail_privately(err, FAULT_INPUT,
                              "%s/call must hold a route and two times; see octo-vitals(1)", own);
    contact->spooled = strcmp(route, "spool") == 0;

    if (*vitals)
        contact->outcome =
            vitals_parse(vitals, &contact->vitals) ? CONTACT_VITALS : CONTACT_GARBLED;
    else if (*serial)
        contact->outcome = take_number(&serial, &contact->vitals.entries) && words_ended(serial)
                               ? CONTACT_FIRST_RELEASE
                               : CONTACT_GARBLED;
    else
        contact->outcome = CONTACT_SILENT;
    return true;
}
