/* Checking a charter, and working out the sizes that follow from it. */
#include "wire/consortium.h"

#include <string.h>

#include "base/clock.h"
#include "proof/validity.h"
#include "wire/message.h"

#define LETTERS_AND_DIGITS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"

const char name_rule[] =
    "1 to 64 ASCII letters, digits, '.', '_' or '-', the first a letter or digit";

bool name_valid(const char *name)
{
    size_t length = strlen(name);
    return length <= MAX_NAME_SIZE && strspn(name, LETTERS_AND_DIGITS) > 0 &&
           strspn(name, LETTERS_AND_DIGITS "._-") == length;
}

const char *role_description(unsigned roles)
{
    switch (roles) {
    case ROLE_LENDER:
        return "a lender";
    case ROLE_ORIGINATOR:
        return "an originator";
    case ROLE_MEMBER:
        return "a lender and originator";
    case ROLE_EXCHANGER:
        return "the exchanger";
    default:
        return "a borrower";
    }
}

static bool take_shape(struct consortium *consortium, struct error *err)
{
    const struct charter_message *charter = &consortium->charter;
    struct shape *shape = &consortium->retrieval.shape;
    bool valid = charter->dimensions >= 1 && charter->dimensions <= MAX_DIMENSIONS;
    consortium->slots = 1;
    for (size_t i = 0; valid && i < MAX_DIMENSIONS; i++) {
        size_t side = shape->sides[i] = size_from(charter->sides[i]);
        if (i >= charter->dimensions) {
            valid = side == 0;
            continue;
        }
        valid = side >= 1 && side <= MAX_SLOTS / consortium->slots;
        consortium->slots *= side;
    }
    if (!valid)
        return fail_privately(
            err, FAULT_USAGE,
            "--shape takes 1 to 4 sides, like 100x100, with at most 1,000,000 slots");
    shape->dimensions = size_from(charter->dimensions);
    consortium->retrieval.replace = size_from(charter->replace);
    if (charter->replace < 1 || charter->replace > charter->dimensions)
        return fail_privately(err, FAULT_USAGE,
                              "--replace must be from 1 to %zu, the shape's dimensions",
                              shape->dimensions);
    return true;
}

static bool check_terms(const struct charter_message *charter, struct error *err)
{
    size_t currency = strlen(charter->currency);
    if (!name_valid(charter->name))
        return fail_privately(err, FAULT_USAGE, "--name takes %s", name_rule);
    if (charter->bits != 1024 && charter->bits != 2048 && charter->bits != 3072)
        return fail_privately(err, FAULT_USAGE,
                              "--bits must be 2048 or 3072, or 1024 with --insecure");
    if (!currency || strspn(charter->currency, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") != currency)
        return fail_privately(err, FAULT_USAGE,
                              "--currency takes 1 to 8 capital letters, like USD");
    if (charter->decimals > MAX_DECIMALS)
        return fail_privately(err, FAULT_USAGE, "--decimals must be from 0 to %d", MAX_DECIMALS);
    if (charter->lifetime < 1 || charter->lifetime > MAX_LIFETIME_DAYS * (DAY / SECOND))
        return fail_privately(err, FAULT_USAGE, "--lifetime must be from 1s to %dd",
                              MAX_LIFETIME_DAYS);
    if (charter->repeats < 1 || charter->repeats > MAX_REPEATS)
        return fail_privately(err, FAULT_USAGE, "--repeats must be from 1 to %d", MAX_REPEATS);
    if (charter->epsilon < 1 || charter->epsilon > 1000 * EPSILON_UNIT)
        return fail_privately(err, FAULT_USAGE, "--epsilon must be above 0 and at most 1000");
    if (charter->delta < 1 || charter->delta >= DELTA_UNIT)
        return fail_privately(err, FAULT_USAGE, "--delta must be above 0 and below 1");
    return true;
}

static bool too_large(const char *frame, struct error *err)
{
    return fail_privately(
        err, FAULT_USAGE,
        "with these parameters a %s frame could pass the limit of 256 MiB; choose a "
        "smaller or squarer --shape, a lower --replace or --repeats, or a higher --epsilon",
        frame);
}

/* Everything but the sizes that the noise's mean decides. */
static bool take_parameters(struct consortium *consortium, struct error *err)
{
    const struct charter_message *charter = &consortium->charter;
    TRY(check_terms(charter, err));
    TRY(take_shape(consortium, err));
    consortium->live_retrieval =
        (struct retrieval){consortium->retrieval.shape, .replace = 1, .live = true};
    consortium->size = size_from(charter->bits / 8);
    consortium->lifetime = charter->lifetime * SECOND;
    return noise_scale(&consortium->retrieval, (uint32_t)charter->epsilon,
                       (uint32_t)charter->repeats, &consortium->noise_scale) ||
           too_large("bundle", err);
}

static bool take_measures(struct consortium *consortium, struct error *err)
{
    const struct shape *shape = &consortium->retrieval.shape;
    size_t size = consortium->size, *measures = consortium->measures;

    uint64_t max_noise =
        noise_total_bound(consortium->noise_scale, (uint32_t)consortium->charter.noise_mean,
                          consortium->retrieval.replace + 1);
    consortium->max_noise = size_from(max_noise);

    measures[MEASURE_RESIDUE] = size;
    measures[MEASURE_CIPHERTEXT] = 2 * size;
    measures[MEASURE_RESPONSE] = 2 * size * shape_response_length(shape);
    measures[MEASURE_OPENING] = measures[MEASURE_RESPONSE] - size;
    measures[MEASURE_FACTORS_Z] = factors_z_size(size);
    measures[MEASURE_FACTORS_W] = factors_w_size(size);
    measures[MEASURE_FACTORS_V] = factors_v_size(size);
    measures[MEASURE_SLOTS] = consortium->slots;
    measures[MEASURE_QUERY] = shape_query_length(shape);
    measures[MEASURE_VALIDITY] = validity_branches(shape);
    measures[MEASURE_MATCH] = shape_match_length(shape);
    measures[MEASURE_CIPHERTEXTS_IN_RESPONSE] = shape_response_length(shape);
    measures[MEASURE_BUNDLE] = size_from(MAX_LENDERS + max_noise);

    const char *oversized = message_oversized(consortium);
    return !oversized || too_large(oversized, err);
}

bool charter_settle(struct charter_message *charter, struct error *err)
{
    struct consortium candidate = {.charter = *charter};
    uint32_t mean;
    TRY(take_parameters(&candidate, err));
    if (!noise_mean(&candidate.retrieval, (uint32_t)charter->epsilon, charter->delta,
                    (uint32_t)charter->repeats, &mean))
        return too_large("bundle", err);
    charter->noise_mean = candidate.charter.noise_mean = mean;
    return take_measures(&candidate, err);
}

bool consortium_load(struct consortium *consortium, const struct frame *frame, struct error *err)
{
    *consortium = (struct consortium){.id = *frame_hash(frame), .frame = frame->bytes};
    struct charter_message *charter = &consortium->charter;
    TRY(message_read(frame, NULL, MESSAGE(charter, charter), err));
    TRY(message_verify(frame, &charter->signing_key, "its exchanger", err));
    if (frame_type(frame) == FRAME_IDS_CHARTER && !id_rule_parse(&consortium->ids, charter->ids))
        return fail_privately(err, FAULT_BAD_VALUE,
                              "the charter declares a kind of id that this release does not know; "
                              "upgrade the tools");
    if (!take_parameters(consortium, err) || !take_measures(consortium, err))
        return fail_privately(err, FAULT_BAD_VALUE, "the charter's parameters are impossible: %s",
                              err->message);
    if (!charter->noise_mean || !digest_is_zero(frame_charter(frame)) ||
        !digest_is_zero(frame_inquiry(frame)) || !sealing_key_usable(&charter->sealing_key) ||
        charter->ring.M.size != consortium->size || charter->ring.S.size != consortium->size ||
        charter->ring.T.size != consortium->size)
        return fail_privately(err, FAULT_BAD_VALUE,
                              "the charter's keys are malformed; ask for it again");
    return true;
}

bool consortium_read(const struct consortium *consortium, const struct frame *frame,
                     struct message message, struct error *err)
{
    return message_read(frame, consortium, message, err) &&
           message_verify(frame, &consortium->charter.signing_key, "the exchanger", err);
}

bool certificate_read(const struct consortium *consortium, const struct frame *frame, unsigned role,
                      struct certificate_message *certificate, struct error *err)
{
    TRY(consortium_read(consortium, frame, MESSAGE(certificate, certificate), err));
    if (!name_valid(certificate->name) || !sealing_key_usable(&certificate->sealing_key))
        return fail_publicly_for(err, FAULT_BAD_VALUE);
    if (!(certificate->roles & role))
        return fail_publicly(err, FAULT_NOT_MEMBER,
                             "the certificate does not make %s %s; use the certificate of a member "
                             "that has that role",
                             certificate->name, role_description(role));
    return true;
}
