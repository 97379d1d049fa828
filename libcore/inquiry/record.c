/* Reading an inquiry's frames against those that cite them, and checking its public proofs. */
#include "inquiry/record.h"

#include "base/clock.h"
#include "inquiry/item.h"
#include "proof/validity.h"
#include "wire/columns.h"
#include <inttypes.h>

bool record_certificate(struct step *step, const struct frame *frame, struct originator *originator)
{
    originator->hash = *frame_hash(frame);
    TRY(certificate_read(step->consortium, frame, ROLE_ORIGINATOR, &originator->certificate,
                         step->err));
    return paillier_public_load(step->arena, originator->certificate.n, &originator->key) ||
           fail_publicly_for(step->err, FAULT_BAD_KEY);
}

bool record_originator(struct step *step, const struct digest *hash, struct originator *originator)
{
    const struct frame *frame;
    return inquiry_cited(&step->inquiry, FRAME_CERTIFICATE, hash, &frame, step->err) &&
           record_certificate(step, frame, originator);
}

bool record_from_originator(struct step *step, const struct originator *originator,
                            const struct frame *frame, struct message message)
{
    return message_read(frame, step->consortium, message, step->err) &&
           message_verify(frame, &originator->certificate.signing_key, originator->certificate.name,
                          step->err);
}

/* A step that has no use for a frame still notices when another has taken its place. */
static bool not_swapped(struct step *step, enum frame_type type, const struct digest *hash)
{
    const struct frame *frame;
    return !inquiry_has(&step->inquiry, type) ||
           inquiry_cited(&step->inquiry, type, hash, &frame, step->err);
}

bool record_challenge(struct step *step, struct opened *opened)
{
    struct challenge_message *challenge = &opened->challenge;
    size_t slots = step->consortium->slots;
    const struct frame *frame;
    TRY(inquiry_only(&step->inquiry, FRAME_CHALLENGE, &frame, step->err));
    TRY(consortium_read(step->consortium, frame, MESSAGE(challenge, challenge), step->err));
    opened->ctx = *frame_hash(frame);
    if (challenge->users < 1 || challenge->users > slots || challenge->group >= INT64_MAX / slots ||
        challenge->opened > INT64_MAX / 2 ||
        challenge->expires != challenge->opened + step->consortium->lifetime)
        return fail_publicly_for(step->err, FAULT_BAD_VALUE);
    return not_swapped(step, FRAME_QUERY, &challenge->query) &&
           not_swapped(step, FRAME_QUESTION, &challenge->question);
}

bool record_opened(struct step *step, struct opened *opened)
{
    return record_challenge(step, opened) &&
           record_originator(step, &opened->challenge.certificate, &opened->originator);
}

bool record_not_postdated(struct step *step, const struct opened *opened)
{
    return opened->challenge.opened <= step->now + CLOCK_SLACK ||
           fail_publicly(step->err, FAULT_CLOCK,
                         "the inquiry was opened at %s, which is in the future by this machine's "
                         "clock; correct this clock or the exchanger's",
                         clock_format(opened->challenge.opened).text);
}

bool record_unexpired(struct step *step, const struct opened *opened)
{
    /* A lender dates its next import after any opening that it has answered, so one from the future
     * would freeze its book. */
    TRY(record_not_postdated(step, opened));
    return step->now <= opened->challenge.expires ||
           fail_publicly(step->err, FAULT_EXPIRED,
                         "the inquiry expired at %s; the borrower must apply again",
                         clock_format(opened->challenge.expires).text);
}

bool record_opened_unexpired(struct step *step, struct opened *opened)
{
    return record_opened(step, opened) && record_unexpired(step, opened);
}

bool record_check_group(struct step *step, const struct challenge_message *challenge,
                        uint64_t min_group)
{
    return challenge->users >= min_group ||
           fail_publicly(
               step->err, FAULT_DECLINED,
               "the borrower's group has only %" PRIu64
               " registered users, fewer than she will hide among; she must wait until "
               "the exchanger has registered more, or apply again with a lower --min-group",
               challenge->users);
}

bool record_names_ctx(struct step *step, const struct opened *opened, const struct frame *frame,
                      const struct digest *ctx)
{
    return digest_equal(ctx, &opened->ctx) ||
           fail_publicly(step->err, FAULT_FOREIGN_INQUIRY,
                         "the %s frame belongs to another inquiry; use this inquiry's own frames",
                         message_name(frame_type(frame)));
}

bool record_from_exchanger(struct step *step, const struct opened *opened, struct message message,
                           struct digest *hash)
{
    const struct frame *frame;
    TRY(inquiry_only(&step->inquiry, message.type, &frame, step->err));
    TRY(consortium_read(step->consortium, frame, message, step->err));
    *hash = *frame_hash(frame);
    return record_names_ctx(step, opened, frame, message.fields);
}

bool record_link(struct step *step, enum frame_type from, const struct digest *cited,
                 enum frame_type to, const struct digest *hash)
{
    return digest_equal(cited, hash) ||
           fail_publicly(step->err, FAULT_SWAPPED,
                         "the %s frame was made for another %s frame: one of them was swapped; use "
                         "the original stream",
                         message_name(from), message_name(to));
}

bool record_query(struct step *step, const struct opened *opened, struct query_message *query)
{
    const struct frame *frame;
    return inquiry_cited(&step->inquiry, FRAME_QUERY, &opened->challenge.query, &frame,
                         step->err) &&
           message_read(frame, step->consortium, MESSAGE(query, query), step->err);
}

/* Figures to open, or else limits, each figure's either public or private. */
static bool is_live_question(const struct question_message *question)
{
    struct figure_question asked = question->figures;
    size_t private = figures_count(asked.private_limits);
    return question_figures(asked) <= ALL_FIGURES && !asked.opened != !question_limits(asked) &&
           !(asked.public_limits & asked.private_limits) &&
           question->limits.size == 8 * figures_count(asked.public_limits) &&
           question->private.limit_requests.size == private * AMOUNT_BITS * POINT_SIZE &&
           question->private.choice_requests.size == private * CIRCUITS * POINT_SIZE;
}

struct figure_question question_of(const struct question_message *question)
{
    uint64_t sum = FIGURE_BIT(FIGURE_SUM), asks = question->asks;
    _Static_assert((ASK_SUM | ASK_COUNT) == BALANCE_FIGURES, "the two kinds number them alike");
    return !asks
               ? question->figures
               : (struct figure_question){asks & BALANCE_FIGURES, asks & ASK_PUBLIC_LIMIT ? sum : 0,
                                          asks & ASK_PRIVATE_LIMIT ? sum : 0};
}

uint64_t question_public_limit(const struct question_message *question, enum figure figure)
{
    return question->asks
               ? question->limit
               : load_uint(span_item(question->limits,
                                     figures_rank(question->figures.public_limits, figure), 8)
                               .data,
                           8);
}

struct private_ask question_private_ask(const struct question_message *question, enum figure figure)
{
    uint64_t set = question_of(question).private_limits;
    struct private_ask ask;
    COLUMNS_PICK(&ask, &question->private, figures_rank(set, figure), figures_count(set));
    return ask;
}

static bool open_question(struct step *step, const struct opened *opened, const struct key *tau_o,
                          struct question_message *question)
{
    const struct frame *frame;
    return inquiry_cited(&step->inquiry, FRAME_QUESTION, &opened->challenge.question, &frame,
                         step->err) &&
           message_open(step->arena, frame, step->consortium, (struct opener){.tau_o = tau_o},
                        MESSAGE(question, question), step->err);
}

bool record_no_question(struct step *step, const struct opened *opened, const struct key *tau_o,
                        struct question_message *question)
{
    TRY(open_question(step, opened, tau_o, question));
    return !question_figures(question->figures) || fail_publicly_for(step->err, FAULT_NOT_ALLOWED);
}

bool record_question(struct step *step, const struct opened *opened, const struct key *tau_o,
                     struct question_message *question)
{
    TRY(open_question(step, opened, tau_o, question));
    if (step->inquiry.live)
        return is_live_question(question) ||
               fail_publicly(step->err, FAULT_BAD_VALUE,
                             "the question is malformed, or of a kind that this release does not "
                             "know; ask another, or upgrade");
    uint64_t asks = question->asks;
    return (asks >= 1 && asks <= ASK_FIGURES) || asks == ASK_PUBLIC_LIMIT ||
           asks == ASK_PRIVATE_LIMIT ||
           fail_publicly(step->err, FAULT_BAD_VALUE,
                         "this release does not know that kind of question; ask another, or "
                         "upgrade the tools");
}

bool record_check_validity(struct step *step, const struct originator *originator,
                           const struct frame *query_frame, const struct frame *validity_frame)
{
    struct query_message query;
    struct validity_message validity;
    TRY(record_from_originator(step, originator, query_frame, MESSAGE(query, &query)));
    TRY(record_from_originator(step, originator, validity_frame, MESSAGE(validity, &validity)));
    TRY(record_link(step, FRAME_VALIDITY, &validity.query, FRAME_QUERY, frame_hash(query_frame)));
    const struct proof_scope *scope =
        validity_scope(step, &originator->certificate.signing_key, frame_hash(query_frame));
    return validity_verify(scope, &originator->key, &step->consortium->retrieval.shape,
                           query.ciphertexts, &validity.proof) ||
           fail_publicly_for(step->err, FAULT_INVALID_QUERY);
}

bool record_check_consent(struct step *step, const struct opened *opened,
                          const struct table_message *table)
{
    return plaintext_verify(step->inquiry.live
                                ? live_consent_scope(step, &opened->originator.hash, table->date,
                                                     &table->kappa_hash)
                                : consent_scope(step, opened, &table->roster, &table->claim),
                            &opened->originator.key, table->c, &table->proof) ||
           fail_publicly_for(step->err, FAULT_INVALID_CONSENT);
}

bool record_check_match(struct step *step, const struct opened *opened,
                        const struct table_message *table, const struct digest *table_hash,
                        const struct frame *match_frame)
{
    struct query_message query;
    struct match_message match;
    TRY(record_query(step, opened, &query));
    TRY(record_from_originator(step, &opened->originator, match_frame, MESSAGE(match, &match)));
    TRY(record_names_ctx(step, opened, match_frame, &match.ctx));
    TRY(record_link(step, FRAME_MATCH, &match.table, FRAME_TABLE, table_hash));
    struct match_statement statement = {&step->consortium->retrieval.shape, query.ciphertexts,
                                        table->c, table->y};
    return match_verify(match_scope(step, opened, table_hash), &opened->originator.key, &statement,
                        &match.proof) ||
           fail_publicly_for(step->err, FAULT_INVALID_MATCH);
}

const struct proof_scope *validity_scope(const struct step *step, const struct public_key *prover,
                                         const struct digest *query)
{
    return STEP_SCOPE(step, prover, *query);
}

const struct proof_scope *consent_scope(const struct step *step, const struct opened *opened,
                                        const struct digest *roster, const struct digest *claim)
{
    return STEP_SCOPE(step, NULL, opened->ctx, *roster, *claim);
}

const struct proof_scope *live_consent_scope(const struct step *step,
                                             const struct digest *certificate, uint64_t date,
                                             const struct digest *kappa_hash)
{
    WRITER(binding);
    write_bytes(&binding, SPAN_OF(*certificate));
    write_uint(&binding, 8, date);
    write_bytes(&binding, SPAN_OF(*kappa_hash));
    return step_scope(step, NULL, binding.data, binding.size);
}

const struct proof_scope *match_scope(const struct step *step, const struct opened *opened,
                                      const struct digest *table)
{
    return STEP_SCOPE(step, &opened->originator.certificate.signing_key, opened->ctx, *table);
}

const struct proof_scope *claim_scope(const struct step *step, const struct opened *opened,
                                      const struct digest *roster)
{
    return STEP_SCOPE(step, NULL, opened->ctx, *roster);
}

const struct proof_scope *answer_scope(const struct step *step, const struct opened *opened,
                                       const struct digest *claim)
{
    return STEP_SCOPE(step, NULL, opened->ctx, *claim);
}
