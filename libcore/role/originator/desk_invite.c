/* octo-desk invite: judging what the bank asks for, and making a case with its invitation. */
#include <stdio.h>
#include <string.h>

#include "base/random.h"
#include "inquiry/roster.h"
#include "ledger/amount.h"
#include "ledger/id.h"
#include "role/originator/desk.h"
#include "store/membership.h"

/* No message quotes an id or an amount, since the bank's software may log it. */
#define REQUIRE(desk, condition, ...) \
    TRY((condition) || desk_refuse_with(desk, PROBLEM_BAD_REQUEST, __VA_ARGS__))

struct invite {
    struct desk_case made;
    struct invitation_message invitation;
};

static bool read_id(struct desk *desk, const char *text, struct case_terms *terms)
{
    WIPED(struct id, id);
    REQUIRE(desk, text, "id is required: the borrower's id, as the exchanger has registered it");
    REQUIRE(desk,
            id_parse_registered(&id, span_of_text(text), desk->home.consortium.ids, &desk->err),
            "id cannot be a person's id; it takes a letter or digit, no control character, and at "
            "most %d bytes",
            MAX_ID_SIZE);
    memcpy(terms->borrower, id.typed, sizeof terms->borrower);
    HASH(&terms->person, "desk/person", span_of_text(id.normal));
    return true;
}

static bool read_amount(struct desk *desk, const char *name, const char *text, bool money,
                        uint64_t *amount)
{
    unsigned decimals = money ? (unsigned)desk->home.consortium.charter.decimals : 0;
    REQUIRE(desk, !text || amount_parse(amount, text, decimals, &desk->err),
            "%s must be a number in a string, like \"3\", with at most %u decimals and 64 bits",
            name, decimals);
    return true;
}

static bool read_question(struct desk *desk, const struct case_request *request,
                          struct case_terms *terms)
{
    uint64_t limits = 0;
    FOR_EACH_FIGURE (figure, ALL_FIGURES) {
        limits |= request->limits[figure] ? FIGURE_BIT(figure) : 0;
        TRY(read_amount(desk, figure_name(figure), request->limits[figure], figure_is_money(figure),
                        &terms->limits[figure]));
    }
    REQUIRE(desk, (limits != 0) + (request->opened != 0) + request->look == 1,
            "give exactly one of limits, ask and look");
    REQUIRE(desk, !(request->public_limits & ~limits),
            "public may name only figures that are in limits");
    terms->question = (struct figure_question){request->opened, request->public_limits,
                                               limits & ~request->public_limits};
    return true;
}

static bool read_hold(struct desk *desk, const struct case_request *request,
                      struct case_terms *terms)
{
    REQUIRE(desk, !request->hold == !request->hold_instalment,
            "hold and hold_instalment go together; for a loan with no instalments, give \"0\"");
    if (!request->hold)
        return true;
    TRY(read_amount(desk, "hold", request->hold, true, &terms->hold) &&
        read_amount(desk, "hold_instalment", request->hold_instalment, true,
                    &terms->hold_instalment));
    REQUIRE(desk, terms->hold, "hold must be more than 0; for no hold, leave it out");
    REQUIRE(desk, terms->hold < BALANCE_LIMIT && terms->hold_instalment < BALANCE_LIMIT,
            "hold and hold_instalment must each be below 2^48 minor units");
    REQUIRE(desk, !request->look, "a look places no hold; leave hold out");
    REQUIRE(desk, home_newest_keys(&desk->home)->roles & ROLE_LENDER,
            "only a lender can place a hold, and this bank is an originator alone; leave hold out");
    return true;
}

static bool read_texts(struct desk *desk, const struct case_request *request,
                       struct invitation_message *invitation)
{
    const char *purpose = request->purpose ? request->purpose : "";
    const char *address = request->return_url ? request->return_url : "";
    REQUIRE(desk, strlen(purpose) <= MAX_PURPOSE_SIZE, "purpose may have at most %d bytes",
            MAX_PURPOSE_SIZE);
    REQUIRE(desk,
            !*address || (strlen(address) <= MAX_ADDRESS_SIZE && address_is_valid(address, false)),
            "return_url must be an https address of at most %d bytes, with no user's name, and "
            "with spaces, quotes and brackets percent-encoded",
            MAX_ADDRESS_SIZE);
    snprintf(invitation->purpose, sizeof invitation->purpose, "%s", purpose);
    snprintf(invitation->return_url, sizeof invitation->return_url, "%s", address);
    return true;
}

/* Two requests are the same if they mean the same, however they are spelt. */
static bool read_request(struct desk *desk, const struct case_request *request,
                         struct invite *invite)
{
    struct case_terms *terms = &invite->made.terms;
    WIPED(struct stored_figures, limits);
    terms->min_coverage = FULL_COVERAGE;
    TRY(read_id(desk, request->id, terms) &&
        desk_check_reference(desk, "reference", request->reference));
    TRY(read_question(desk, request, terms) && read_hold(desk, request, terms) &&
        read_texts(desk, request, &invite->invitation));
    REQUIRE(desk,
            !request->min_coverage || (amount_parse(&terms->min_coverage, request->min_coverage,
                                                    COVERAGE_DECIMALS, &desk->err) &&
                                       terms->min_coverage <= FULL_COVERAGE),
            "min_coverage must be from 0 to 1, with at most %d decimals, like \"0.9\"",
            COVERAGE_DECIMALS);
    snprintf(invite->made.reference, sizeof invite->made.reference, "%s", request->reference);
    limits = figures_to_store(terms->limits);
    HASH(&invite->made.request, "desk/request", SPAN_OF(terms->person),
         UINT_FIELD(terms->question.opened), UINT_FIELD(terms->question.public_limits),
         UINT_FIELD(terms->question.private_limits), SPAN_OF(limits), UINT_FIELD(terms->hold),
         UINT_FIELD(terms->hold_instalment), UINT_FIELD(terms->min_coverage),
         span_of_text(invite->invitation.purpose), span_of_text(invite->invitation.return_url));
    return true;
}

static bool sign_invitation(struct desk *desk, struct invite *invite)
{
    struct desk_case *made = &invite->made;
    struct invitation_message *invitation = &invite->invitation;
    struct membership membership;
    WRITER(limits);
    WRITER(frames);
    TRY(membership_load_as(&desk->home, &desk->arena, ROLE_ORIGINATOR, &membership, &desk->err));
    FOR_EACH_FIGURE (figure, made->terms.question.public_limits)
        write_uint(&limits, 8, made->terms.limits[figure]);
    invitation->certificate = *frame_hash(&membership.certificate);
    memcpy(invitation->desk, desk->settings.address, sizeof invitation->desk);
    invitation->expires = made->expires;
    invitation->figures = made->terms.question;
    invitation->limits = span_copy(&desk->arena, writer_span(&limits));
    invitation->hold = made->terms.hold;
    invitation->hold_instalment = made->terms.hold_instalment;
    invitation->min_coverage = made->terms.min_coverage;
    TRY(invitation_check(invitation, &desk->err));
    write_bytes(&frames, membership.certificate.bytes);
    message_write(&frames,
                  &(struct envelope){&desk->home.consortium, .signer = membership.keys->identity},
                  MESSAGE(invitation, invitation));
    made->invitation = span_copy(&desk->arena, writer_span(&frames));
    return true;
}

static void make_link(struct desk *desk, struct invite *invite)
{
    WIPED(struct link, link);
    WRITER(text);
    random_bytes(&link.token, sizeof link.token);
    memcpy(link.desk, desk->settings.address, sizeof link.desk);
    invite->invitation.token_hash = token_hash(&link.token);
    link_write(&text, desk->settings.wallet, &link);
    invite->made.link = span_copy(&desk->arena, writer_span(&text));
}

static bool make_case(struct desk *desk, void *context)
{
    struct invite *invite = context;
    struct desk_case *made = &invite->made;
    struct db *db = &desk->home.db;
    WIPED(struct desk_case, older);
    if (desk->found)
        return digest_equal(&desk->current.request, &made->request) ||
               desk_refuse(desk, PROBLEM_REFERENCE_USED);
    TRY(desk_may_write(desk));
    random_bytes(&made->id, sizeof made->id);
    made->created = desk->now;
    made->expires = desk->now + DESK_PATIENCE;
    make_link(desk, invite);
    TRY(sign_invitation(desk, invite) &&
        desk_token_list(desk->home.path, &invite->invitation.token_hash, &desk->err));
    while (desk_cases_find_open(db, &desk->arena, &made->terms.person, &older))
        desk_end(desk, &older, older.expires < desk->now ? CASE_EXPIRED : CASE_CANCELLED);
    desk_cases_add(db, made, &invite->invitation.token_hash);
    return true;
}

bool desk_invite(struct desk *desk, const struct case_request *request)
{
    WIPED(struct invite, invite);
    return read_request(desk, request, &invite) &&
           desk_transact(desk, (struct case_key){.reference = request->reference}, make_case,
                         &invite);
}
