/* octo-wallet show: reading what a wallet holds. */
#include "role/borrower/wallet.h"

bool wallet_read(struct home *home, struct wallet_contents *contents, struct error *err)
{
    *contents = (struct wallet_contents){home_newest_keys(home)->card.id};
    contents->loan_count = statements_at(&home->db, &home->arena, INT64_MAX, &contents->loans);
    contents->application_count =
        applications_list(&home->db, &home->arena, &contents->applications);
    for (size_t i = 0; i < contents->loan_count; i++)
        contents->total += contents->loans[i].balance;
    contents->live_count = live_applications_list(&home->db, &home->arena, &contents->live);
    contents->report_count = reports_list(&home->db, &home->arena, &contents->reports);
    return db_check(&home->db, err);
}
