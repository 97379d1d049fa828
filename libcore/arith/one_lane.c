/* Table reads and moves for any engine with one lane, where a pack is a single. */
#include <string.h>

#include "arith/engine.h"

void one_lane_select(const struct modulus *modulus, limb *out, const limb *table, size_t entries,
                     const limb *indexes)
{
    mpn_sec_tabselect(out, table, (mp_size_t)modulus->size, (mp_size_t)entries,
                      (mp_size_t)indexes[0]);
}

void one_lane_gather(const struct modulus *modulus, limb *pack, const limb *const *singles,
                     size_t count)
{
    memcpy(pack, singles[count - 1], modulus->size * LIMB_SIZE);
}

void one_lane_scatter(const struct modulus *modulus, limb *const *singles, size_t count,
                      const limb *pack)
{
    memcpy(singles[count - 1], pack, modulus->size * LIMB_SIZE);
}
