/* Makes a borrower, and bends columns, for the tests of the curve's proofs. */
#include "support/curve_forgery.h"

#include <string.h>

#include "base/random.h"

const struct proof_scope curve_scope = {
    .charter = {{1}}, .inquiry = {{2}}, .binding = {(const uint8_t *)"ctx", 3}};

struct claim_secrets borrower_with(const uint64_t *balances, size_t count)
{
    struct claim_secrets secrets;
    struct key seed;
    random_bytes(&seed, sizeof seed);
    claim_start(&secrets, &seed);
    for (size_t i = 0; i < count; i++)
        claim_add(&secrets, balances[i]);
    return secrets;
}

struct claimed claimed_by(const struct claim_secrets *secrets)
{
    struct claimed claimed = {0};
    for (enum claim_part part = 0; part < CLAIM_PARTS; part++)
        claimed.commitments[part] = claim_commitment(secrets, part);
    return claimed;
}

void add_order(uint8_t scalar[SCALAR_SIZE])
{
    uint8_t minus_one[SCALAR_SIZE];
    unsigned carry = 1;
    scalar_store(minus_one, scalar_sub(scalar_from_uint(0), scalar_from_uint(1)));
    for (size_t i = SCALAR_SIZE; i-- > 0; carry >>= 8) {
        carry += (unsigned)scalar[i] + minus_one[i];
        scalar[i] = (uint8_t)carry;
    }
}

/* Has room for one more byte. */
static uint8_t *copy_of(struct arena *arena, struct span bytes)
{
    return memcpy(arena_new(arena, bytes.size + 1, 1), bytes.data, bytes.size);
}

struct span with_order_added(struct arena *arena, struct span scalars, size_t index)
{
    uint8_t *copy = copy_of(arena, scalars);
    add_order(copy + index * SCALAR_SIZE);
    return SPAN(copy, scalars.size);
}

struct span with_top_bit(struct arena *arena, struct span points, size_t index)
{
    uint8_t *copy = copy_of(arena, points);
    copy[(index + 1) * POINT_SIZE - 1] |= 0x80;
    return SPAN(copy, points.size);
}

struct span with_last_byte(struct arena *arena, struct span bytes, uint8_t flips)
{
    uint8_t *copy = copy_of(arena, bytes);
    copy[bytes.size - 1] ^= flips;
    return SPAN(copy, bytes.size);
}

struct span with_extra_byte(struct arena *arena, struct span bytes)
{
    return SPAN(copy_of(arena, bytes), bytes.size + 1);
}

static void count_item(void *reader, const struct trace_item *item)
{
    struct tally *tally = reader;
    tally->statements += item->kind == TRACE_STATEMENT;
    tally->hashed += item->kind == TRACE_HASHED;
    if (item->kind == TRACE_CURVE_EQUATION)
        ++*(item->verdict == VERDICT_HOLDS ? &tally->holding : &tally->failing);
}

void tally_start(struct tally *tally)
{
    *tally = (struct tally){.trace = {count_item, tally}, .scope = curve_scope};
    tally->scope.trace = &tally->trace;
}
