/* What each type of frame holds, decoded. layouts.c says how the fields are laid out and guarded,
 * and octo-frames(5) what they mean. A span points into the frame, or into its plaintext. */
#ifndef OCTO_WIRE_MESSAGES_H
#define OCTO_WIRE_MESSAGES_H

#include "base/limits.h"
#include "compare/compare.h"
#include "crypto/retrieval_evidence.h"
#include "proof/factors.h"
#include "proof/match.h"
#include "proof/modulus.h"
#include "proof/opening.h"
#include "proof/pass.h"
#include "proof/range.h"
#include "proof/variance.h"
#include "wire/frame.h"
#include "wire/id_rule.h"
#include "wire/identity.h"

enum role {
    ROLE_LENDER = 1,
    ROLE_ORIGINATOR = 2,
    ROLE_EXCHANGER = 4,
    ROLE_BORROWER = 8,
    ROLE_MEMBER = ROLE_LENDER | ROLE_ORIGINATOR,
    ROLE_ANY = ROLE_MEMBER | ROLE_EXCHANGER | ROLE_BORROWER,
};

/* A question asks for some of the figures, or for one of the comparisons. */
enum ask {
    ASK_SUM = 1,
    ASK_COUNT = 2,
    ASK_VARIANCE = 4,
    ASK_PUBLIC_LIMIT = 8,
    ASK_PRIVATE_LIMIT = 16,
    ASK_FIGURES = ASK_SUM | ASK_COUNT | ASK_VARIANCE,
    ASK_LIMIT = ASK_PUBLIC_LIMIT | ASK_PRIVATE_LIMIT,
};

enum {
    MAX_CURRENCY_SIZE = 8,
    MAX_MODULUS_SIZE = 384,
    MAX_DIRECTORY_TAGS = 65536,
    MAX_WORD_SIZE = 32,
    MAX_REASON_SIZE = 1024,
    CARD_FRAME_SIZE = FRAME_OVERHEAD + 8 + 4 + TAG_SIZE + MAX_ID_SIZE + SIGNATURE_SIZE,
    STATEMENT_FRAME_SIZE =
        FRAME_OVERHEAD + DIGEST_SIZE + TAG_SIZE + 8 + 4 + 8 + KEY_SIZE + SIGNATURE_SIZE,
    SEALED_SEED_SIZE = crypto_box_SEALBYTES + DIGEST_SIZE + MAX_NAME_SIZE + KEY_SIZE,
    MAX_LINKS = 10000,
    MAX_ADDRESS_SIZE = 512,
    MAX_PURPOSE_SIZE = 256,
};

/* Enrolment. */

struct charter_message {
    char name[MAX_NAME_SIZE + 1];
    uint64_t created;
    struct public_key signing_key, sealing_key;
    uint64_t bits, dimensions, sides[MAX_DIMENSIONS], replace;
    uint64_t epsilon, delta; /* in EPSILON_UNIT and DELTA_UNIT */
    uint64_t repeats, noise_mean;
    char currency[MAX_CURRENCY_SIZE + 1];
    uint64_t decimals;
    uint64_t lifetime; /* seconds */
    struct ring_pedersen ring;
    char ids[MAX_ID_RULE_SIZE + 1]; /* only in an ids_charter; see wire/id_rule.h */
};
#define ids_charter_message charter_message

struct charter_proof_message {
    struct parameter_proof proof;
};

struct request_message {
    char name[MAX_NAME_SIZE + 1];
    uint64_t roles;
    struct public_key signing_key, sealing_key;
    struct span n; /* this and the proofs: an originator's only */
    struct modulus_proof modulus;
    struct factor_proof factors;
};

struct certificate_message {
    char name[MAX_NAME_SIZE + 1];
    uint64_t roles, issued;
    struct public_key signing_key, sealing_key;
    struct digest request;
    struct span n;
};

struct grant_message {
    struct digest certificate;
    struct key directory_key;
};

struct succession_message {
    struct digest certificate, previous;
    uint64_t roles;   /* all that the name's earlier certificates had */
    uint64_t revoked; /* 0 unless `previous` was */
};

enum {
    MAX_NODES_SIZE = 4096,
    MAX_AUTHORITY_SIZE = 2048
};

struct bus_notice_message {
    uint64_t issued;
    struct digest salt;    /* the broker's TLS keys follow from it and the exchanger's secret */
    struct span nodes;     /* each HOST:PORT, and a space */
    struct span authority; /* the X.509 certificate that vouches for the nodes, in PEM */
};

struct directory_message {
    uint64_t first, end; /* `end` is that of the whole listing, so that a cut one is noticed */
    struct span tags;
};

struct card_message {
    uint64_t serial, generation;
    struct tag tag;
    char id[MAX_ID_SIZE + 1];
};

struct kit_message {
    struct digest card;
    struct key tau_e;
};

struct statement_message {
    struct digest certificate;
    struct tag tag;
    uint64_t balance, epoch, since;
    struct key tau_i;
};

struct links_message {
    struct digest certificate;
    struct tag tag;
    struct span links;
};

struct secrets_message {
    uint64_t roles;
    struct key seed;    /* of the signing and sealing keys */
    struct key lasting; /* outlives a replacement of those */
    struct span paillier;
};

/* A desk. */

struct invitation_message {
    struct digest certificate;
    char desk[MAX_ADDRESS_SIZE + 1];
    struct digest token_hash;
    uint64_t expires;
    struct figure_question figures;
    struct span limits; /* the public ones, as in a live question */
    uint64_t hold, hold_instalment;
    uint64_t min_coverage;                                                /* in millionths */
    char purpose[MAX_PURPOSE_SIZE + 1], return_url[MAX_ADDRESS_SIZE + 1]; /* may be empty */
};

struct decline_message {
    struct digest invitation;
};
#define assent_message decline_message

/* An inquiry. Where the two kinds have a frame for the same purpose, one struct serves both
 * layouts, and the members that a layout lacks stay zero. */

#define live_application_message application_message
#define live_consent_message consent_message
#define live_question_message question_message
#define live_challenge_message challenge_message
#define live_table_message table_message
#define live_authorization_message authorization_message
#define live_response_message response_message
#define live_bundle_message bundle_message
#define live_claim_message claim_message
#define live_answer_message answer_message
#define live_evidence_message evidence_message

struct members_key_message {
    uint64_t number;
    struct span k;
    struct key directory_key;
};

struct application_message {
    struct span card; /* the whole frame */
    struct key tau_o;

    struct key link; /* live */
    struct allowance allowed;
};

struct query_message {
    struct digest certificate;
    uint64_t group;
    struct span ciphertexts;
};

struct validity_message {
    struct digest query;
    struct root_proof proof;
};

struct question_message {
    uint64_t asks;
    uint64_t limit;             /* if it is public */
    struct private_ask private; /* if live, each column holds all the comparisons' items in turn */

    struct figure_question figures; /* live */
    struct span limits;             /* the public ones */
};

/* In rising order of name. */
struct lenders {
    struct span names; /* MAX_NAME_SIZE bytes each, padded with zeros */
    struct span keys;  /* their signing keys */
};

struct roster_message {
    struct lenders lenders;
};

struct challenge_message {
    struct key nonce;
    struct digest query, question, certificate, roster;
    uint64_t group, users, opened, expires;
};

struct response_message {
    struct digest ctx;
    char lender[MAX_NAME_SIZE + 1];
    struct span ciphertexts;

    struct digest authorization; /* live */
    uint64_t as_of, figures;
    struct span sealed_seed;
};

struct closure_message {
    struct digest ctx;
    struct lenders lenders;
};

struct claim_message {
    struct digest ctx;
    struct claim claim;
    struct span r_o;

    struct digest items; /* live */
};

struct consent_message {
    struct digest ctx;
    struct key token;
    struct digest roster, claim;
    struct span delta_r_b, c;
    struct plaintext_proof proof;

    uint64_t date; /* live */
    struct key kappa;
};

struct answer_message {
    struct digest ctx, claim;
    uint64_t asks;
    struct opening sum, count;
    struct variance variance;
    struct range range;
    struct private_answer private;

    struct figure_question
        figures; /* live: these, `range` and `private` hold all the figures' items in turn */
    struct opening opening;
};

struct table_message {
    struct digest ctx, consent, roster, claim;
    struct span c;
    struct plaintext_proof proof;
    struct span y;

    uint64_t date; /* live */
    struct digest kappa_hash;
};

struct match_message {
    struct digest ctx, table;
    struct root_proof proof;
};

struct authorization_message {
    struct digest ctx, table, match;
};

struct bundle_message {
    struct digest ctx, authorization, roster, claim;
    struct span delta_r, responses; /* if live, the responses' hashes */

    struct digest kappa_hash; /* live */
    struct span covered; /* a byte for each lender of the roster; the rest are for those covered */
    struct span figures, as_of, seeds;
};

struct items_message {
    struct digest ctx, bundle;
    struct digest sealed_statement; /* zero unless the originator is a lender */
    uint64_t hold, hold_instalment;
    struct span items;
};

struct sealed_statement_message {
    struct digest ctx;
    struct span statement; /* the whole frame */
};

struct pass_message {
    struct digest ctx;
    struct proven_pass passes; /* each column holds all the keys' items in turn */
};

struct refusal_message {
    uint64_t status;
    uint64_t withheld; /* the type of frame that the step would have written, or 0 */
    char step[MAX_WORD_SIZE + 1], code[MAX_WORD_SIZE + 1];
    char lender[MAX_NAME_SIZE + 1]; /* whose response is withheld, if one is */
    struct span reason;
};

struct evidence_message {
    struct digest ctx, bundle;
    struct key tau_o;
    uint64_t limit; /* this and the seed: zero unless the limit is private */
    struct key ask_seed;
    struct openings openings;

    struct span limits, ask_seeds; /* live: for the private limits */
};

#endif
