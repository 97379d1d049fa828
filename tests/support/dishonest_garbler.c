/* Builds a private answer that a test can change before it is sent. */
#include "support/dishonest_garbler.h"

#include "base/random.h"

void draft_fill(struct draft *draft)
{
    random_bytes(draft->offers, sizeof draft->offers);
#pragma omp parallel for
    for (size_t i = 0; i < CIRCUITS; i++)
        garbler_make_parcel(&draft->parcels[i], &draft->garbler, i, draft->offers[i]);
}

void draft_invert_limit(struct draft *draft, size_t index)
{
    struct circuit_secrets secrets;
    circuit_draw(&secrets, &draft->offers[index][CHOICE_OPEN]);
    for (size_t j = 0; j < AMOUNT_BITS; j++)
        for (size_t b = 0; b < 2; b++)
            xor_into(&draft->parcels[index].circuit.limit_replies[j][b], &secrets.D, LABEL_SIZE);
}

void draft_break(struct draft *draft, size_t index)
{
    for (size_t b = 0; b < 2; b++)
        draft->parcels[index].circuit.output_locks[b][SCALAR_SIZE - 1] ^= 1;
}

void draft_toggle_keys(struct draft *draft, size_t index)
{
    input_keys_cipher(&draft->parcels[index].input_keys, &draft->offers[index][CHOICE_EVALUATE]);
}
