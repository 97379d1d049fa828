/* Writing the pass that goes with her items. */
#include "inquiry/pass.h"
#include "role/originator/pass.h"
#include "store/members_keys.h"
#include "wire/columns.h"

/* It goes under the application key, which evidence never discloses. */
void originator_write_pass(struct step *step, const struct opened *opened,
                           const struct own_inquiry *own)
{
    struct members_keys held = members_keys_load(step->db, step->arena);
    if (!own->gives_pass || !held.count)
        return;
    struct pass_message message = {opened->ctx};
    struct point P = pass_base(&step->consortium->id, &own->tag);
    for (size_t i = 0; i < held.count; i++) {
        struct proven_pass proven =
            pass_prove(step->arena, STEP_SCOPE(step, NULL, opened->ctx), &held.list[i].k, P);
        COLUMNS_APPEND(step->arena, &message.passes, &proven);
    }
    step_write(step, (struct envelope){.tau_o = &own->link}, MESSAGE(pass, &message));
}
