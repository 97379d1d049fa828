/* Signing a borrower's balances, and the links of her holds. */
#include "inquiry/statement.h"

#include "base/secret.h"
#include "inquiry/derive.h"
#include "store/holds.h"
#include "wire/message.h"

void statement_write(const struct home *home, const struct keys *keys,
                     const struct digest *certificate, const struct book_account *account,
                     size_t index, struct writer *out)
{
    WIPED(struct statement_message, statement);
    statement =
        (struct statement_message){*certificate, account->tag, account->balances[index].amount,
                                   account->epoch, account->balances[index].since};
    derive_tau_i(&statement.tau_i, &keys->secrets.lasting, &account->tag);
    DECLASSIFY(&statement.tau_i, sizeof statement.tau_i, "the statement gives it to her");
    message_write(out, &(struct envelope){&home->consortium, .signer = keys->identity},
                  MESSAGE(statement, &statement));
}

void lender_write_statements(struct home *home, const struct membership *membership,
                             const struct book_account *account, struct writer *out)
{
    ARENA(arena);
    uint64_t horizon = book_horizon(clock_now(), home->consortium.lifetime);
    struct links_message links = {
        *frame_hash(&membership->certificate), account->tag,
        holds_links(&home->db, &arena, &account->tag, horizon, MAX_LINKS)};
    write_bytes(out, membership->certificate.bytes);
    for (size_t i = 0; i < account->count; i++)
        statement_write(home, membership->keys, &links.certificate, account, i, out);
    if (links.links.size)
        message_write(out,
                      &(struct envelope){&home->consortium, .signer = membership->keys->identity},
                      MESSAGE(links, &links));
}
