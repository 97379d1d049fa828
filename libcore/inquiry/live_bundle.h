/* A live bundle: which lenders it covers, what their books have, and the responses that it names.
 */
#ifndef OCTO_INQUIRY_LIVE_BUNDLE_H
#define OCTO_INQUIRY_LIVE_BUNDLE_H

#include "inquiry/item.h"
#include "inquiry/roster.h"

struct live_bundle {
    struct bundle_message message;
    struct digest hash;
    struct roster roster; /* covers those whose responses it names */
};

bool live_bundle_read(struct step *step, const struct opened *opened, struct live_bundle *bundle);

/* Checks the named responses, and gives their ciphertexts in roster order. Any others are ignored.
 */
bool live_bundle_responses(struct step *step, const struct opened *opened,
                           const struct live_bundle *bundle, struct span *ciphertexts);

/* The same check for one lender's, which is the `index`-th that the bundle names. */
bool live_bundle_check_response(struct step *step, const struct opened *opened,
                                const struct live_bundle *bundle, const struct roster_entry *lender,
                                size_t index);

/* Opens the items, which the originator must have signed, and made from this bundle. */
bool live_bundle_items(struct step *step, const struct opened *opened,
                       const struct live_bundle *bundle, const struct key *tau_o,
                       struct items_message *items, struct digest *hash);

/* A copy of the bundle's roster that covers only those whose books have all of `figures`, and are
 * good for `since` or later. */
struct roster live_bundle_reporting(struct arena *arena, const struct roster *roster,
                                    uint64_t figures, uint64_t since);

/* Why a lender of the bundle's roster is not among those, like "silent" or "no arrears"; and all
 * such lenders, each with its reason. */
struct figure_list live_bundle_shortcoming(const struct roster_entry *lender, uint64_t figures);
struct name_list live_bundle_missing(const struct roster *reporting, const struct roster *roster,
                                     uint64_t figures);

/* Requires that such a roster covers at least one lender, and `least` millionths of all. */
bool live_bundle_check_coverage(const struct roster *reporting, const struct roster *roster,
                                uint64_t figures, uint64_t least, struct error *err);

/* Whether a response could say this of a book. */
bool book_report_valid(uint64_t figures, uint64_t as_of);

#endif
