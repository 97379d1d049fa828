/* The subcommands of octo-book that have files of their own, and what they share. */
#ifndef OCTO_BOOK_VERBS_H
#define OCTO_BOOK_VERBS_H

#include "cli/cli.h"
#include "ledger/amount.h"
#include "store/membership.h"

extern const struct flag import_flags[], book_show_flags[], reverse_flags[];
extern struct import_options importing; /* what import_flags set */

bool run_import(struct call *call, struct error *err);
bool run_book_show(struct call *call, struct error *err);
bool run_pay(struct call *call, struct error *err);
bool run_release(struct call *call, struct error *err);
bool run_reverse(struct call *call, struct error *err);
bool run_passes(struct call *call, struct error *err);
bool run_holds(struct call *call, struct error *err);

struct amount_text money(const struct home *home, unsigned __int128 amount);
bool open_lender(const struct call *call, struct home *home, struct membership *membership,
                 struct error *err);

#endif
