/* The parser of a flag that names a person. */
#include "cli/flags.h"
#include "ledger/id.h"

bool flag_person(const struct flag *flag, const char *text, struct error *err)
{
    static struct id id;
    *(const struct id **)flag->target = &id;
    return id_parse_registered(&id, span_of_text(text), (struct id_rule){IDS_DEFAULT}, err) ||
           fail_privately(err, FAULT_USAGE, "--%s: %s", flag->name, err->message);
}
