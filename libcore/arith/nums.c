/* Makes, slices and copies vectors of numbers, and converts them to and from bytes. */
#include "arith/nums.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>

/* base/memory.c refers to this only weakly, which would not bring it into a static link. */
__attribute__((used)) static const __typeof__(&mp_set_memory_functions) wiping_hook =
    mp_set_memory_functions;

struct nums nums_new(struct arena *arena, size_t count, size_t width)
{
    return (struct nums){arena_new(arena, count, width * LIMB_SIZE), count, width};
}

limb *nums_at(struct nums nums, size_t index)
{
    return nums_slice(nums, index, 1).limbs;
}

struct nums nums_slice(struct nums nums, size_t first, size_t count)
{
    if (first > nums.count || count > nums.count - first)
        abort();
    return (struct nums){nums.limbs + first * nums.width, count, nums.width};
}

void nums_copy(struct nums out, struct nums in)
{
    size_t shared = in.width < out.width ? in.width : out.width;
    for (size_t i = 0; i < out.count; i++) {
        memmove(nums_at(out, i), nums_at(in, i), shared * LIMB_SIZE);
        memset(nums_at(out, i) + shared, 0, (out.width - shared) * LIMB_SIZE);
    }
}

/* From the processor's order of bytes, or back to it. */
static limb big_endian(limb word)
{
    return (limb)(htobe64(word) >> (BYTE_ORDER == LITTLE_ENDIAN ? 64 - LIMB_BITS : 0));
}

void nums_load(struct nums out, struct span bytes)
{
    size_t size = out.count ? bytes.size / out.count : 0, whole = size / LIMB_SIZE;
    if (size * out.count != bytes.size || size > out.width * LIMB_SIZE)
        abort();
    for (size_t i = 0; i < out.count; i++) {
        const uint8_t *from = bytes.data + i * size;
        limb *to = nums_at(out, i);
        memset(to, 0, out.width * LIMB_SIZE);
        for (size_t j = 0; j < whole; j++) {
            memcpy(&to[j], from + size - (j + 1) * LIMB_SIZE, LIMB_SIZE);
            to[j] = big_endian(to[j]);
        }
        if (size % LIMB_SIZE)
            to[whole] = (limb)load_uint(from, size % LIMB_SIZE);
    }
}

void nums_store(uint8_t *out, size_t size, struct nums nums)
{
    size_t whole = size / LIMB_SIZE;
    for (size_t i = 0; i < nums.count; i++, out += size) {
        const limb *from = nums_at(nums, i);
        for (size_t j = 0; j < whole; j++) {
            limb word = j < nums.width ? big_endian(from[j]) : 0;
            memcpy(out + size - (j + 1) * LIMB_SIZE, &word, LIMB_SIZE);
        }
        store_uint(out, size % LIMB_SIZE, whole < nums.width ? from[whole] : 0);
    }
}

struct span nums_bytes(struct arena *arena, size_t size, struct nums nums)
{
    uint8_t *bytes = arena_new(arena, nums.count, size);
    nums_store(bytes, size, nums);
    return SPAN(bytes, nums.count * size);
}
