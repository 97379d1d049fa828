/* The fields of each type of frame, and how the frame is signed and encrypted. */
#include "wire/layouts.h"

#include "wire/messages.h"

/* A count or a width is a number, or BY(measure) if the charter sets it. */
#define BY(name) 0, .measure = MEASURE_##name
#define MEMBER_SIZE(member) sizeof(((struct STRUCT *)0)->member)
#define FIELD(label, member, type, items, bytes, ...)                                   \
    {                                                                                   \
        .name = label, .offset = offsetof(struct STRUCT, member), .kind = FIELD_##type, \
        .count = {.fixed = items}, .width = {.fixed = bytes}, __VA_ARGS__               \
    }

/* Each list of fields describes the struct that STRUCT names. */
#define NUMBER(member, bytes, ...) FIELD(#member, member, NUMBER, 1, bytes, __VA_ARGS__)
#define TIME(member) FIELD(#member, member, TIME, 1, 8)
#define FLAGS(member) FIELD(#member, member, FLAGS, 1, 1)
#define OBJECT(member) FIELD(#member, member, OBJECT, 1, MEMBER_SIZE(member))
#define TEXT(member) FIELD(#member, member, TEXT, 1, MEMBER_SIZE(member) - 1)
#define COLUMN(member, items, bytes, ...)                                                 \
    {                                                                                     \
        .name = #member, .offset = offsetof(struct STRUCT, member), .kind = FIELD_COLUMN, \
        .count = {.fixed = items}, .width = {.fixed = bytes}, __VA_ARGS__                 \
    }
#define AT_MOST .at_most = true
#define WHEN(flags) .when = (flags)

/* NOLINTBEGIN(bugprone-macro-parentheses): a member's name cannot stand in parentheses */
#define LENDERS                                                                \
    FIELD("names", lenders.names, WORDS, MAX_LENDERS, MAX_NAME_SIZE, AT_MOST), \
        FIELD("keys", lenders.keys, COLUMN, MAX_LENDERS, PUBLIC_KEY_SIZE, AT_MOST)
#define ROOT_PROOF(branches)                                                                      \
    COLUMN(proof.A, BY(branches), BY(CIPHERTEXT)), COLUMN(proof.e, BY(branches), CHALLENGE_SIZE), \
        COLUMN(proof.z, BY(branches), BY(RESIDUE))
#define PLAINTEXT_PROOF                                               \
    COLUMN(c, 1, BY(CIPHERTEXT)), COLUMN(proof.A, 1, BY(CIPHERTEXT)), \
        COLUMN(proof.w, 1, BY(RESIDUE)), COLUMN(proof.z, 1, BY(RESIDUE))
#define COMPARISONS(PUBLIC, PRIVATE)                                                      \
    PUBLIC(range.side, 1, RANGE_SIDE_SIZE), PUBLIC(range.bits, RANGE_BITS, POINT_SIZE),   \
        PUBLIC(range.proof.moves, RANGE_MOVES, POINT_SIZE),                               \
        PUBLIC(range.proof.shares, RANGE_SHARES, SCALAR_SIZE),                            \
        PUBLIC(range.proof.responses, RANGE_RESPONSES, SCALAR_SIZE),                      \
        PRIVATE(private.trapdoor, 2, POINT_SIZE),                                         \
        PRIVATE(private.consistency.u, AMOUNT_BITS, POINT_SIZE),                          \
        PRIVATE(private.consistency.v, AMOUNT_BITS, POINT_SIZE),                          \
        PRIVATE(private.consistency.proof.moves, CONSISTENCY_MOVES, POINT_SIZE),          \
        PRIVATE(private.consistency.proof.shares, CONSISTENCY_SHARES, SCALAR_SIZE),       \
        PRIVATE(private.consistency.proof.responses, CONSISTENCY_RESPONSES, SCALAR_SIZE), \
        PRIVATE(private.gates, ALL_GATES, GATE_SIZE),                                     \
        PRIVATE(private.input_hashes, ALL_WIRE_VALUES, DIGEST_SIZE),                      \
        PRIVATE(private.input_labels, ALL_WIRE_VALUES, LABEL_SIZE),                       \
        PRIVATE(private.limit_senders, CIRCUITS, POINT_SIZE),                             \
        PRIVATE(private.limit_replies, ALL_WIRE_VALUES, LABEL_SIZE),                      \
        PRIVATE(private.output_locks, ALL_PAIRS, SCALAR_SIZE),                            \
        PRIVATE(private.output_points, ALL_PAIRS, POINT_SIZE),                            \
        PRIVATE(private.input_keys, CIRCUITS, INPUT_KEYS_SIZE),                           \
        PRIVATE(private.choice_senders, CIRCUITS, POINT_SIZE),                            \
        PRIVATE(private.choice_replies, ALL_PAIRS, KEY_SIZE)
#define WHEN_PUBLIC(member, items, bytes) COLUMN(member, items, bytes, WHEN(ASK_PUBLIC_LIMIT))
#define WHEN_PRIVATE(member, items, bytes) COLUMN(member, items, bytes, WHEN(ASK_PRIVATE_LIMIT))
#define EACH_FIGURE(member, items, bytes) COLUMN(member, FIGURES *(items), bytes, AT_MOST)
#define FIGURE_QUESTION \
    NUMBER(figures.opened, 1), NUMBER(figures.public_limits, 1), NUMBER(figures.private_limits, 1)
/* NOLINTEND(bugprone-macro-parentheses) */

#define STRUCT charter_message
/* A plain charter has all but the last. */
static const struct field ids_charter[] = {
    TEXT(name),
    TIME(created),
    OBJECT(signing_key),
    OBJECT(sealing_key),
    NUMBER(bits, 2),
    NUMBER(dimensions, 1),
    FIELD("side_1", sides[0], NUMBER, 1, 4),
    FIELD("side_2", sides[1], NUMBER, 1, 4),
    FIELD("side_3", sides[2], NUMBER, 1, 4),
    FIELD("side_4", sides[3], NUMBER, 1, 4),
    NUMBER(replace, 1),
    NUMBER(epsilon, 4),
    NUMBER(delta, 8),
    NUMBER(repeats, 4),
    NUMBER(noise_mean, 4),
    TEXT(currency),
    NUMBER(decimals, 1),
    NUMBER(lifetime, 4),
    COLUMN(ring.M, MAX_MODULUS_SIZE, 1, AT_MOST),
    COLUMN(ring.S, MAX_MODULUS_SIZE, 1, AT_MOST),
    COLUMN(ring.T, MAX_MODULUS_SIZE, 1, AT_MOST),
    TEXT(ids),
};
#undef STRUCT

#define STRUCT charter_proof_message
static const struct field charter_proof[] = {
    COLUMN(proof.A, PARAMETER_ROUNDS, BY(RESIDUE)),
    COLUMN(proof.z, PARAMETER_ROUNDS, BY(RESIDUE)),
};
#undef STRUCT

#define STRUCT request_message
static const struct field request[] = {
    TEXT(name),
    FLAGS(roles),
    OBJECT(signing_key),
    OBJECT(sealing_key),
    COLUMN(n, 1, BY(RESIDUE), WHEN(ROLE_ORIGINATOR)),
    COLUMN(modulus.w, 1, BY(RESIDUE), WHEN(ROLE_ORIGINATOR)),
    COLUMN(modulus.x, MODULUS_ROUNDS, BY(RESIDUE), WHEN(ROLE_ORIGINATOR)),
    COLUMN(modulus.z, MODULUS_ROUNDS, BY(RESIDUE), WHEN(ROLE_ORIGINATOR)),
    COLUMN(modulus.a, MODULUS_ROUNDS, 1, WHEN(ROLE_ORIGINATOR)),
    COLUMN(modulus.b, MODULUS_ROUNDS, 1, WHEN(ROLE_ORIGINATOR)),
    COLUMN(factors.P, 1, BY(RESIDUE), WHEN(ROLE_ORIGINATOR)),
    COLUMN(factors.Q, 1, BY(RESIDUE), WHEN(ROLE_ORIGINATOR)),
    COLUMN(factors.A, 1, BY(RESIDUE), WHEN(ROLE_ORIGINATOR)),
    COLUMN(factors.B, 1, BY(RESIDUE), WHEN(ROLE_ORIGINATOR)),
    COLUMN(factors.R, 1, BY(RESIDUE), WHEN(ROLE_ORIGINATOR)),
    COLUMN(factors.z_1, 1, BY(FACTORS_Z), WHEN(ROLE_ORIGINATOR)),
    COLUMN(factors.z_2, 1, BY(FACTORS_Z), WHEN(ROLE_ORIGINATOR)),
    COLUMN(factors.w_1, 1, BY(FACTORS_W), WHEN(ROLE_ORIGINATOR)),
    COLUMN(factors.w_2, 1, BY(FACTORS_W), WHEN(ROLE_ORIGINATOR)),
    COLUMN(factors.v, 1, BY(FACTORS_V), WHEN(ROLE_ORIGINATOR)),
};
#undef STRUCT

#define STRUCT certificate_message
static const struct field certificate[] = {
    TEXT(name),
    FLAGS(roles),
    TIME(issued),
    OBJECT(signing_key),
    OBJECT(sealing_key),
    OBJECT(request),
    COLUMN(n, 1, BY(RESIDUE), WHEN(ROLE_ORIGINATOR)),
};
#undef STRUCT

#define STRUCT grant_message
static const struct field grant[] = {
    OBJECT(certificate),
    OBJECT(directory_key),
};
#undef STRUCT

#define STRUCT succession_message
static const struct field succession[] = {
    OBJECT(certificate),
    OBJECT(previous),
    NUMBER(roles, 1),
    NUMBER(revoked, 1),
};
#undef STRUCT

#define STRUCT bus_notice_message
static const struct field bus_notice[] = {
    TIME(issued),
    OBJECT(salt),
    FIELD("nodes", nodes, WORDS, MAX_NODES_SIZE, 1, AT_MOST),
    FIELD("authority", authority, WORDS, MAX_AUTHORITY_SIZE, 1, AT_MOST),
};
#undef STRUCT

#define STRUCT directory_message
static const struct field directory[] = {
    NUMBER(first, 8),
    NUMBER(end, 8),
    COLUMN(tags, MAX_DIRECTORY_TAGS, TAG_SIZE, AT_MOST),
};
#undef STRUCT

#define STRUCT card_message
static const struct field card[] = {
    NUMBER(serial, 8),
    NUMBER(generation, 4),
    OBJECT(tag),
    TEXT(id),
};
#undef STRUCT

#define STRUCT kit_message
static const struct field kit[] = {
    OBJECT(card),
    OBJECT(tau_e),
};
#undef STRUCT

#define STRUCT statement_message
static const struct field statement[] = {
    OBJECT(certificate), OBJECT(tag), NUMBER(balance, 8),
    NUMBER(epoch, 4),    TIME(since), OBJECT(tau_i),
};
#undef STRUCT

#define STRUCT secrets_message
static const struct field secrets[] = {
    FLAGS(roles),
    OBJECT(seed),
    OBJECT(lasting),
    COLUMN(paillier, 6, BY(RESIDUE), WHEN(ROLE_ORIGINATOR)),
};
#undef STRUCT

#define STRUCT application_message
static const struct field application[] = {
    COLUMN(card, 1, CARD_FRAME_SIZE),
    OBJECT(tau_o),
};
#undef STRUCT

#define STRUCT query_message
static const struct field query[] = {
    OBJECT(certificate),
    NUMBER(group, 8),
    COLUMN(ciphertexts, BY(QUERY), BY(CIPHERTEXT)),
};
#undef STRUCT

#define STRUCT validity_message
static const struct field validity[] = {
    OBJECT(query),
    ROOT_PROOF(VALIDITY),
};
#undef STRUCT

#define STRUCT question_message
static const struct field question[] = {
    FLAGS(asks),
    NUMBER(limit, 8, WHEN(ASK_PUBLIC_LIMIT)),
    COLUMN(private.limit_requests, AMOUNT_BITS, POINT_SIZE, WHEN(ASK_PRIVATE_LIMIT)),
    COLUMN(private.choice_requests, CIRCUITS, POINT_SIZE, WHEN(ASK_PRIVATE_LIMIT)),
};
#undef STRUCT

#define STRUCT roster_message
static const struct field roster[] = {
    LENDERS,
};
#undef STRUCT

#define STRUCT challenge_message
static const struct field challenge[] = {
    OBJECT(nonce),    OBJECT(query),    OBJECT(question), OBJECT(certificate), OBJECT(roster),
    NUMBER(group, 8), NUMBER(users, 4), TIME(opened),     TIME(expires),
};
#undef STRUCT

#define STRUCT response_message
static const struct field response[] = {
    OBJECT(ctx),
    TEXT(lender),
    COLUMN(ciphertexts, BY(CIPHERTEXTS_IN_RESPONSE), BY(CIPHERTEXT)),
};
#undef STRUCT

#define STRUCT closure_message
static const struct field closure[] = {
    OBJECT(ctx),
    LENDERS,
};
#undef STRUCT

#define STRUCT claim_message
static const struct field claim[] = {
    OBJECT(ctx),
    COLUMN(claim.k_sum, 1, POINT_SIZE),
    COLUMN(claim.k_count, 1, POINT_SIZE),
    COLUMN(claim.k_sq, 1, POINT_SIZE),
    COLUMN(claim.proof.moves, CLAIM_MOVES, POINT_SIZE),
    COLUMN(claim.proof.responses, CLAIM_RESPONSES, SCALAR_SIZE),
    COLUMN(r_o, 1, SCALAR_SIZE),
};
#undef STRUCT

#define STRUCT consent_message
static const struct field consent[] = {
    OBJECT(ctx),
    OBJECT(token),
    OBJECT(roster),
    OBJECT(claim),
    COLUMN(delta_r_b, 1, SCALAR_SIZE),
    PLAINTEXT_PROOF,
};
#undef STRUCT

#define STRUCT answer_message
static const struct field answer[] = {
    OBJECT(ctx),
    OBJECT(claim),
    FLAGS(asks),
    COLUMN(sum.value, 1, OPENING_VALUE_SIZE, WHEN(ASK_SUM)),
    COLUMN(sum.blinding, 1, SCALAR_SIZE, WHEN(ASK_SUM)),
    COLUMN(count.value, 1, OPENING_VALUE_SIZE, WHEN(ASK_COUNT)),
    COLUMN(count.blinding, 1, SCALAR_SIZE, WHEN(ASK_COUNT)),
    COLUMN(variance.bridge, 1, POINT_SIZE, WHEN(ASK_VARIANCE)),
    COLUMN(variance.square, 1, POINT_SIZE, WHEN(ASK_VARIANCE)),
    COLUMN(variance.numerator, 1, VARIANCE_NUMERATOR_SIZE, WHEN(ASK_VARIANCE)),
    COLUMN(variance.blinding, 1, SCALAR_SIZE, WHEN(ASK_VARIANCE)),
    COLUMN(variance.proof.moves, VARIANCE_MOVES, POINT_SIZE, WHEN(ASK_VARIANCE)),
    COLUMN(variance.proof.responses, VARIANCE_RESPONSES, SCALAR_SIZE, WHEN(ASK_VARIANCE)),
    COMPARISONS(WHEN_PUBLIC, WHEN_PRIVATE),
};
_Static_assert(COUNT_OF(answer) <= MAX_FIELDS, "the longest list must fit");
#undef STRUCT

#define STRUCT table_message
static const struct field table[] = {
    OBJECT(ctx),   OBJECT(consent), OBJECT(roster),
    OBJECT(claim), PLAINTEXT_PROOF, COLUMN(y, BY(SLOTS), USER_SECRET_SIZE),
};
#undef STRUCT

#define STRUCT match_message
static const struct field match[] = {
    OBJECT(ctx),
    OBJECT(table),
    ROOT_PROOF(MATCH),
};
#undef STRUCT

#define STRUCT authorization_message
static const struct field authorization[] = {
    OBJECT(ctx),
    OBJECT(table),
    OBJECT(match),
};
#undef STRUCT

#define STRUCT bundle_message
static const struct field bundle[] = {
    OBJECT(ctx),
    OBJECT(authorization),
    OBJECT(roster),
    OBJECT(claim),
    COLUMN(delta_r, 1, SCALAR_SIZE),
    COLUMN(responses, BY(BUNDLE), BY(RESPONSE), AT_MOST),
};
#undef STRUCT

#define STRUCT refusal_message
static const struct field refusal[] = {
    NUMBER(status, 1), NUMBER(withheld, 2),
    TEXT(step),        TEXT(code),
    TEXT(lender),      FIELD("reason", reason, WORDS, MAX_REASON_SIZE, 1, AT_MOST),
};
#undef STRUCT

#define STRUCT evidence_message
static const struct field evidence[] = {
    OBJECT(ctx),
    OBJECT(bundle),
    OBJECT(tau_o),
    NUMBER(limit, 8),
    OBJECT(ask_seed),
    COLUMN(openings.types, BY(BUNDLE), 1, AT_MOST),
    COLUMN(openings.values, BY(BUNDLE), RETRIEVAL_VALUE_SIZE, AT_MOST),
    COLUMN(openings.randomness, BY(BUNDLE), BY(OPENING), AT_MOST),
};
#undef STRUCT

#define STRUCT links_message
static const struct field links[] = {
    OBJECT(certificate),
    OBJECT(tag),
    COLUMN(links, MAX_LINKS, KEY_SIZE, AT_MOST),
};
#undef STRUCT

#define STRUCT members_key_message
static const struct field members_key[] = {
    NUMBER(number, 4),
    COLUMN(k, 1, SCALAR_SIZE),
    OBJECT(directory_key),
};
#undef STRUCT

/* A live inquiry. Its challenge and its authorization have the fields above. */

#define STRUCT application_message
static const struct field live_application[] = {
    COLUMN(card, 1, CARD_FRAME_SIZE), OBJECT(link),
    NUMBER(allowed.opened, 1),        NUMBER(allowed.limits, 1),
    NUMBER(allowed.hold, 8),          NUMBER(allowed.hold_instalment, 8),
    NUMBER(allowed.min_group, 4),
};
#undef STRUCT

#define STRUCT consent_message
static const struct field live_consent[] = {
    OBJECT(token),
    TIME(date),
    OBJECT(kappa),
    PLAINTEXT_PROOF,
};
#undef STRUCT

#define STRUCT question_message
static const struct field live_question[] = {
    FIGURE_QUESTION,
    EACH_FIGURE(limits, 1, 8),
    EACH_FIGURE(private.limit_requests, AMOUNT_BITS, POINT_SIZE),
    EACH_FIGURE(private.choice_requests, CIRCUITS, POINT_SIZE),
};
#undef STRUCT

#define STRUCT table_message
static const struct field live_table[] = {
    OBJECT(ctx),        OBJECT(consent), TIME(date),
    OBJECT(kappa_hash), PLAINTEXT_PROOF, COLUMN(y, BY(SLOTS), USER_SECRET_SIZE),
};
#undef STRUCT

#define STRUCT response_message
static const struct field live_response[] = {
    OBJECT(ctx),
    TEXT(lender),
    OBJECT(authorization),
    TIME(as_of),
    NUMBER(figures, 1),
    COLUMN(ciphertexts, BY(CIPHERTEXTS_IN_RESPONSE), BY(CIPHERTEXT)),
    COLUMN(sealed_seed, 1, SEALED_SEED_SIZE),
};
#undef STRUCT

#define STRUCT bundle_message
static const struct field live_bundle[] = {
    OBJECT(ctx),
    OBJECT(authorization),
    OBJECT(roster),
    OBJECT(kappa_hash),
    COLUMN(covered, MAX_LENDERS, 1, AT_MOST),
    COLUMN(responses, MAX_LENDERS, DIGEST_SIZE, AT_MOST),
    COLUMN(figures, MAX_LENDERS, 1, AT_MOST),
    COLUMN(as_of, MAX_LENDERS, 8, AT_MOST),
    COLUMN(seeds, MAX_LENDERS, KEY_SIZE, AT_MOST),
};
#undef STRUCT

#define STRUCT items_message
static const struct field items[] = {
    OBJECT(ctx),
    OBJECT(bundle),
    OBJECT(sealed_statement),
    NUMBER(hold, 8),
    NUMBER(hold_instalment, 8),
    COLUMN(items, MAX_LENDERS, RETRIEVAL_ITEM_SIZE, AT_MOST),
};
#undef STRUCT

#define STRUCT sealed_statement_message
static const struct field sealed_statement[] = {
    OBJECT(ctx),
    COLUMN(statement, 1, STATEMENT_FRAME_SIZE),
};
#undef STRUCT

#define STRUCT pass_message
#define EACH_KEY(label, items, bytes) \
    FIELD(#label, passes.label, COLUMN, MAX_MEMBERS_KEYS *(items), bytes, AT_MOST)
static const struct field pass[] = {
    OBJECT(ctx),
    EACH_KEY(K, 1, POINT_SIZE),
    EACH_KEY(pass, 1, POINT_SIZE),
    EACH_KEY(proof.moves, PASS_MOVES, POINT_SIZE),
    EACH_KEY(proof.responses, PASS_RESPONSES, SCALAR_SIZE),
};
#undef STRUCT

#define STRUCT claim_message
static const struct field live_claim[] = {
    OBJECT(ctx),
    OBJECT(items),
    COLUMN(claim.k_sum, 1, POINT_SIZE),
    COLUMN(claim.k_count, 1, POINT_SIZE),
    COLUMN(claim.k_instalment, 1, POINT_SIZE),
    COLUMN(claim.k_arrears, 1, POINT_SIZE),
    COLUMN(claim.proof.moves, LIVE_CLAIM_MOVES, POINT_SIZE),
    COLUMN(claim.proof.responses, LIVE_CLAIM_RESPONSES, SCALAR_SIZE),
};
#undef STRUCT

#define STRUCT answer_message
static const struct field live_answer[] = {
    OBJECT(ctx),
    OBJECT(claim),
    FIGURE_QUESTION,
    EACH_FIGURE(opening.value, 1, OPENING_VALUE_SIZE),
    EACH_FIGURE(opening.blinding, 1, SCALAR_SIZE),
    COMPARISONS(EACH_FIGURE, EACH_FIGURE),
};
#undef STRUCT

#define STRUCT evidence_message
static const struct field live_evidence[] = {
    OBJECT(ctx),
    OBJECT(bundle),
    OBJECT(tau_o),
    EACH_FIGURE(limits, 1, 8),
    EACH_FIGURE(ask_seeds, 1, KEY_SIZE),
    COLUMN(openings.types, MAX_LENDERS, 1, AT_MOST),
    COLUMN(openings.values, MAX_LENDERS, RETRIEVAL_ITEM_SIZE, AT_MOST),
    COLUMN(openings.randomness, MAX_LENDERS, BY(OPENING), AT_MOST),
};
#undef STRUCT

/* A desk. */

#define STRUCT invitation_message
static const struct field invitation[] = {
    OBJECT(certificate),     TEXT(desk),
    OBJECT(token_hash),      TIME(expires),
    FIGURE_QUESTION,         EACH_FIGURE(limits, 1, 8),
    NUMBER(hold, 8),         NUMBER(hold_instalment, 8),
    NUMBER(min_coverage, 4), TEXT(purpose),
    TEXT(return_url),
};
#undef STRUCT

#define STRUCT decline_message
static const struct field decline[] = {
    OBJECT(invitation),
};
#undef STRUCT

#define assent decline
#define live_challenge challenge
#define live_authorization authorization

#define LAYOUT(list, command, roles, ...)                                      \
    {                                                                          \
        .name = #list, .fields = {list, COUNT_OF(list)}, .made_by = (command), \
        .needed_by = (roles), __VA_ARGS__                                      \
    }
#define SIGNED .has_signature = true
#define SEALED(clear_fields) .cover = COVER_SEALED, .clear = (clear_fields)
#define SHARED(clear_fields) .cover = COVER_SHARED, .clear = (clear_fields)
#define HERS(clear_fields) SHARED(clear_fields), .under_app_key = true
#define LIVE .live = true
#define LIVE_FOR(type) LIVE, .twin = FRAME_##type
#define CONFIDENTIAL .confidential = true

enum {
    L = ROLE_LENDER,
    O = ROLE_ORIGINATOR,
    E = ROLE_EXCHANGER,
    B = ROLE_BORROWER
};

static const struct layout layouts[] = {
    [FRAME_CHARTER] = {"charter",
                       {ids_charter, COUNT_OF(ids_charter) - 1},
                       SIGNED,
                       .needed_by = L | O | B,
                       .made_by = "octo-keygen exchanger"},
    [FRAME_IDS_CHARTER] = LAYOUT(ids_charter, "octo-keygen exchanger --ids", L | O | B, SIGNED,
                                 .twin = FRAME_CHARTER),
    [FRAME_CHARTER_PROOF] = LAYOUT(charter_proof, "octo-keygen exchanger", L | O, SIGNED),
    [FRAME_REQUEST] = LAYOUT(request, "octo-keygen lender or originator", E, SIGNED),
    [FRAME_CERTIFICATE] = LAYOUT(certificate, "octo-enroll member", L | O | E | B, SIGNED),
    [FRAME_GRANT] = LAYOUT(grant, "octo-enroll member", L, SEALED(1), SIGNED),
    [FRAME_SUCCESSION] = LAYOUT(succession, "octo-enroll member --replace", L | O, SIGNED),
    [FRAME_BUS_NOTICE] = LAYOUT(bus_notice, "octo-bus setup", L | O, SIGNED),
    [FRAME_DIRECTORY] = LAYOUT(directory, "octo-enroll list", L, SIGNED),
    [FRAME_CARD] = LAYOUT(card, "octo-enroll kit", B, SIGNED, CONFIDENTIAL),
    [FRAME_KIT] = LAYOUT(kit, "octo-enroll kit", B, SIGNED, CONFIDENTIAL),
    [FRAME_STATEMENT] = LAYOUT(statement, "octo-book statement", B, SIGNED, CONFIDENTIAL),
    [FRAME_SECRETS] = LAYOUT(secrets, "octo-keygen", 0, CONFIDENTIAL),
    [FRAME_MEMBERS_KEY] = LAYOUT(members_key, "octo-keygen members-key", 0, CONFIDENTIAL),
    [FRAME_LINKS] = LAYOUT(links, "octo-book statement", B, SIGNED, CONFIDENTIAL),

    [FRAME_APPLICATION] = LAYOUT(application, "octo-wallet apply", O, SEALED(0), CONFIDENTIAL),
    [FRAME_QUERY] = LAYOUT(query, "octo-query", L | O | E, SIGNED),
    [FRAME_VALIDITY] = LAYOUT(validity, "octo-query", E, SIGNED),
    [FRAME_QUESTION] =
        LAYOUT(question, "octo-query --ask or octo-cmp ask", O | E | B, SHARED(0), SIGNED),
    [FRAME_ROSTER] = LAYOUT(roster, "octo-verify query", O | E | B, SIGNED),
    [FRAME_CHALLENGE] = LAYOUT(challenge, "octo-verify query", L | O | E | B, SIGNED),
    [FRAME_RESPONSE] = LAYOUT(response, "octo-pir", E, SEALED(2), SIGNED),
    [FRAME_CLOSURE] = LAYOUT(closure, "octo-noise close", O | E | B, SIGNED),
    [FRAME_CLAIM] = LAYOUT(claim, "octo-prove consent", O | B, SHARED(1)),
    [FRAME_CONSENT] = LAYOUT(consent, "octo-prove consent", E, SEALED(1)),
    [FRAME_ANSWER] =
        LAYOUT(answer, "octo-cmp answer (or, for --ask, octo-prove consent)", O, SHARED(1)),
    [FRAME_TABLE] = LAYOUT(table, "octo-verify consent", O | E, SIGNED),
    [FRAME_MATCH] = LAYOUT(match, "octo-prove match", E, SIGNED),
    [FRAME_AUTHORIZATION] = LAYOUT(authorization, "octo-verify match", O | E, SIGNED),
    [FRAME_BUNDLE] = LAYOUT(bundle, "octo-noise mix", O, SIGNED),
    [FRAME_REFUSAL] = LAYOUT(refusal, "any filter", L | O | E | B),
    [FRAME_EVIDENCE] = LAYOUT(evidence, "octo-verify result --evidence", 0, CONFIDENTIAL),

    [FRAME_LIVE_APPLICATION] = LAYOUT(live_application, "octo-wallet apply --live", O, SEALED(0),
                                      CONFIDENTIAL, LIVE_FOR(APPLICATION)),
    [FRAME_LIVE_CONSENT] =
        LAYOUT(live_consent, "octo-wallet apply --live", O | E, SEALED(0), LIVE_FOR(CONSENT)),
    [FRAME_LIVE_QUESTION] = LAYOUT(live_question, "octo-query --ask or octo-cmp ask", O | E | B,
                                   SHARED(0), SIGNED, LIVE_FOR(QUESTION)),
    [FRAME_LIVE_CHALLENGE] =
        LAYOUT(live_challenge, "octo-verify query", L | O | E | B, SIGNED, LIVE_FOR(CHALLENGE)),
    [FRAME_LIVE_TABLE] = LAYOUT(live_table, "octo-verify query", O | E, SIGNED, LIVE_FOR(TABLE)),
    [FRAME_LIVE_AUTHORIZATION] =
        LAYOUT(live_authorization, "octo-verify match", L | O | E, SIGNED, LIVE_FOR(AUTHORIZATION)),
    [FRAME_LIVE_RESPONSE] = LAYOUT(live_response, "octo-pir", O | E, SIGNED, LIVE_FOR(RESPONSE)),
    [FRAME_LIVE_BUNDLE] = LAYOUT(live_bundle, "octo-noise mix", O | B, SIGNED, LIVE_FOR(BUNDLE)),
    [FRAME_ITEMS] = LAYOUT(items, "octo-verify bundle", O | B, SHARED(3), SIGNED, LIVE),
    [FRAME_SEALED_STATEMENT] = LAYOUT(sealed_statement, "octo-verify bundle", B, HERS(1), LIVE),
    [FRAME_PASS] = LAYOUT(pass, "octo-verify bundle", B, HERS(1), LIVE),
    [FRAME_LIVE_CLAIM] = LAYOUT(live_claim, "octo-prove claim", O | B, SHARED(2), LIVE_FOR(CLAIM)),
    [FRAME_LIVE_ANSWER] = LAYOUT(live_answer, "octo-cmp answer (or, for --ask, octo-prove claim)",
                                 O, SHARED(1), LIVE_FOR(ANSWER)),
    [FRAME_LIVE_EVIDENCE] =
        LAYOUT(live_evidence, "octo-verify result --evidence", 0, CONFIDENTIAL, LIVE_FOR(EVIDENCE)),

    [FRAME_INVITATION] = LAYOUT(invitation, "octo-desk", B, SIGNED, CONFIDENTIAL),
    [FRAME_DECLINE] = LAYOUT(decline, "octo-link decline", O, SHARED(0), LIVE),
    [FRAME_ASSENT] = LAYOUT(assent, "octo-link allow", O, SHARED(0), LIVE),
};

const struct layout *layout_of(enum frame_type type)
{
    return (size_t)type < COUNT_OF(layouts) && layouts[type].name ? &layouts[type] : NULL;
}

enum frame_type layout_live_type(enum frame_type type)
{
    for (enum frame_type live = FRAME_LIVE_APPLICATION; type && live < FRAME_TYPE_LIMIT; live++)
        if (layouts[live].twin == type)
            return live;
    return type;
}

bool layout_serves_as(enum frame_type type, enum frame_type purpose)
{
    return type == purpose || (purpose && layout_of(type) && layouts[type].twin == purpose);
}
